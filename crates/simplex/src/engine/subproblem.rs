//! An optimum with a fixed working set, which is cheap to copy and to follow as bounds tighten.
//!
//! A tree search solves thousands of LPs that each differ from an earlier one in a bound, and of
//! most it wants only to know that they are worse than some value. So nothing here scans the caller's
//! matrix or confirms a verdict. Rows outside the bands keep their multipliers, which is valid
//! wherever the rows are. Columns outside the working set are not priced: the caller must check
//! that the multipliers prove what it needs.

use super::band::Band;
use super::direction::Direction;
use super::dual::DualStep;
use super::lp::Lp;
use super::pivoting::Pivoter;
use super::sides::Sides;
use super::stop::Stop;
use super::vertex::Vertex;
use crate::basis::{Basis, Side, Status};
use crate::monitor::{Monitor, Pivot, Snapshot, Variable};
use std::sync::Arc;

/// With a larger core, a copy for each level of a tree would take too much memory.
const LARGEST_CORE: usize = 128;

/// The working set has this many nonbasic columns for each basic one, and this many more.
const COLUMNS_PER_BASIC: usize = 2;
const SPARE_COLUMNS: usize = 32;

/// A band has this many rows for each that is short or tight, and this many more. Taking out a
/// whole column moves the rows much further than a few pivots do.
const ROWS_PER_PRICED: usize = 2;
const SPARE_ROWS: usize = 128;

/// One solve takes at most this many steps for each row in its bands. Only cycling would take more.
const STEPS_PER_ROW: usize = 2;

/// The dual method takes a step for each row that changes side, where a primal step carries dozens
/// across. But it can stop early, and that wins while there are at most this many short rows for
/// each basic column.
const DUAL_ROWS_PER_BASIC: usize = 2;

/// This many degenerate pivots in a row are a stall, which is left to the whole model.
const STALL: usize = 30;

/// It is worn after this many exchanges without a factorisation, or once its rows have travelled
/// this many radii of their band.
const MOST_UPDATES: usize = 600;
const MOST_TRAVEL: f64 = 0.6;

/// How far [`Subproblem::solve`] came.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reached {
    /// The optimum of the working set.
    Optimum,
    /// The rise that was asked for.
    Cutoff,
    /// No verdict: the working set has no feasible point, or the steps cycle.
    Nothing,
    /// The monitor stopped it.
    Interruption,
}

/// What does not change as bounds tighten.
#[derive(Debug)]
struct Frame<'a> {
    lp: Lp<'a>,
    /// The side of every priced row at first.
    sides: Vec<Side>,
    /// For each block, the short rows outside its band.
    short_outside: Vec<Vec<usize>>,
    /// For each band, its activities at first, and how near to zero they all were.
    centres: Vec<(Vec<f64>, f64)>,
    /// Whether the dual method is used throughout.
    is_dual: bool,
    objective: f64,
}

/// An optimum on a fixed working set.
#[derive(Clone, Debug)]
pub struct Subproblem<'a> {
    frame: Arc<Frame<'a>>,
    vertex: Vertex,
}

/// What the engine knows of one block at its optimum.
pub struct BlockState<'e> {
    pub sides: &'e Sides,
    /// Each row's activity, to within the last few pivots. Empty if the block has no price.
    pub activities: Vec<f64>,
}

impl BlockState<'_> {
    /// How many rows are short, or clear if those are fewer. 0 if the block has no price.
    fn minority(&self) -> usize {
        let short = self.sides.all().iter().filter(|&&side| side == Side::Short).count();
        short.min(self.activities.len().saturating_sub(short))
    }
}

impl<'a> Subproblem<'a> {
    /// `None` if the core is too large, or turns out singular.
    pub(super) fn new(
        lp: &Lp<'a>,
        optimum: &Vertex,
        reduced_costs: &[f64],
        blocks: &[BlockState],
    ) -> Option<Self> {
        if optimum.factorisation.core_size() > LARGEST_CORE {
            return None;
        }
        let columns = working_columns(lp, optimum, reduced_costs);
        let mut vertex = Vertex::new(lp, optimum.point.clone());
        let tight_rows = optimum.factorisation.tight_rows();
        vertex.factorisation.factorise(lp, &mut vertex.point, columns.clone(), &tight_rows);
        if vertex.factorisation.core_size() < optimum.factorisation.core_size() {
            return None;
        }
        let mut short_outside = Vec::new();
        let mut centres = Vec::new();
        for ((band, block), state) in vertex.bands.iter_mut().zip(&lp.blocks).zip(blocks) {
            let (rows, radius) = band_rows(state, |row| block.weight(row) > 0.0);
            let mut short = state.sides.rows_where(|side| side == Side::Short);
            short.retain(|row| rows.binary_search(row).is_err());
            short_outside.push(short);
            band.set_rows(block, rows);
            band.load_columns(block, &columns, false);
            band.load_point(lp, block, &vertex.point, state.sides, None);
            centres.push((band.activities().to_vec(), radius));
        }
        vertex.objective = optimum.objective.clone();
        vertex.price(lp);
        let frame = Frame {
            lp: Lp { parallel: false, ..lp.clone() },
            sides: blocks.iter().flat_map(|state| state.sides.all()).copied().collect(),
            short_outside,
            centres,
            is_dual: blocks.iter().map(BlockState::minority).sum::<usize>()
                <= DUAL_ROWS_PER_BASIC * vertex.factorisation.core_size(),
            objective: vertex.objective.value()?,
        };
        Some(Self { frame: Arc::new(frame), vertex })
    }

    /// Narrows some columns, each a `(column, lower, upper)`. `false` if that moves one that is
    /// outside the working set, which leaves the subproblem of no use.
    pub fn tighten(&mut self, bounds: impl IntoIterator<Item = (usize, f64, f64)>) -> bool {
        let lp = &self.frame.lp;
        let mut direction = self.direction();
        bounds.into_iter().all(|(column, lower, upper)| {
            column < lp.columns()
                && lower <= upper
                && self.vertex.tighten(
                    lp,
                    &mut direction,
                    column,
                    lp.scaled_bounds(column, lower, upper),
                )
        })
    }

    /// Solves to the optimum, or perhaps only until the objective is sure to rise by `cutoff` in all.
    pub fn solve(&mut self, cutoff: f64, monitor: &mut dyn Monitor) -> Reached {
        match self.dual_steps(cutoff, monitor) {
            Reached::Optimum if !self.frame.is_dual => self.primal_steps(monitor),
            reached => reached,
        }
    }

    /// From a point within its bounds.
    fn primal_steps(&mut self, monitor: &mut dyn Monitor) -> Reached {
        let lp = &self.frame.lp;
        let vertex = &mut self.vertex;
        vertex.correct_sides(lp);
        let mut pivoter = Pivoter::default();
        while pivoter.pivots() < MOST_UPDATES as u64 {
            match pivoter.run(lp, vertex, MOST_UPDATES as u64, STALL, monitor) {
                Stop::Finished => return Reached::Optimum,
                Stop::Interrupted => return Reached::Interruption,
                Stop::Refactorise if refactorise(lp, vertex) => {}
                _ => break,
            }
        }
        Reached::Nothing
    }

    /// Until the point is feasible, or unless the method is dual, just within its bounds.
    fn dual_steps(&mut self, cutoff: f64, monitor: &mut dyn Monitor) -> Reached {
        let mut direction = self.direction();
        let rows: usize = self.vertex.bands.iter().map(Band::len).sum();
        for _ in 0..STEPS_PER_ROW * (rows + SPARE_ROWS) {
            if self.rise() >= cutoff {
                return Reached::Cutoff;
            }
            let Some(infeasibility) = self.vertex.worst_infeasibility(self.frame.is_dual) else {
                return Reached::Optimum;
            };
            if !monitor.proceed(false) {
                return Reached::Interruption;
            }
            match self.vertex.dual_step(&self.frame.lp, &mut direction, infeasibility) {
                DualStep::Flipped => {}
                DualStep::Stuck => break,
                DualStep::Pivoted { entering, leaving, size } => monitor.pivoted(&Pivot {
                    entering,
                    leaving,
                    step: size * self.frame.lp.unit(entering),
                    objective: self.frame.objective + self.rise(),
                    side_changes: 0,
                    core_size: self.vertex.factorisation.core_size(),
                    degenerate: false,
                }),
            }
        }
        Reached::Nothing
    }

    /// How much the objective has risen since the optimum that this began at.
    pub fn rise(&self) -> f64 {
        self.vertex.objective.value().unwrap_or(f64::NAN) - self.frame.objective
    }

    /// Whether its optimum has strayed too far from the whole model's to be a guide.
    pub fn is_worn(&self) -> bool {
        let has_travelled = |(band, (centre, radius)): (&Band, &(Vec<f64>, f64))| {
            let squares: f64 =
                band.activities().iter().zip(centre).map(|(now, then)| (now - then).powi(2)).sum();
            squares > (MOST_TRAVEL * radius).powi(2) * band.len() as f64
        };
        let mut bands = self.vertex.bands.iter().zip(&self.frame.centres);
        self.vertex.factorisation.updates() > MOST_UPDATES || bands.any(has_travelled)
    }

    /// The point and the multipliers, in the caller's units.
    pub fn snapshot(&self) -> Snapshot {
        let lp = &self.frame.lp;
        let Vertex { point, factorisation, bands, objective, .. } = &self.vertex;
        let mut row_duals = vec![0.0; point.rows.len()];
        let mut priced_duals = Vec::new();
        for index in objective.priced_blocks() {
            let block = &lp.blocks[index];
            let short =
                self.frame.short_outside[index].iter().copied().chain(bands[index].short_rows());
            priced_duals.extend(
                short.map(|row| {
                    (block.first_row + row, block.price * block.scale * block.weight(row))
                }),
            );
        }
        for (position, &variable) in factorisation.nonbasics().iter().enumerate() {
            let dual = factorisation.tableau().reduced_cost(position);
            match variable {
                Variable::Column(_) => {}
                Variable::Row(row) => row_duals[row] = dual * lp.scaling.rows[row],
                Variable::Priced(row) => {
                    priced_duals.push((row, dual * lp.blocks[lp.locate(row).0].scale))
                }
            }
        }
        priced_duals.sort_by_key(|&(row, _)| row);
        Snapshot {
            values: lp.unscaled_values(point.values()),
            row_duals,
            priced_duals,
            prices: lp.blocks.iter().map(|block| block.price * block.scale).collect(),
        }
    }

    /// Its basis, from which the whole model can go on.
    pub fn basis(&self) -> Basis {
        let lp = &self.frame.lp;
        let point = &self.vertex.point;
        let mut sides = self.frame.sides.clone();
        for (band, block) in self.vertex.bands.iter().zip(&lp.blocks) {
            for (row, side) in band.sides() {
                sides[block.first_row + row] = side;
            }
        }
        let statuses = point.columns.iter().map(|column| column.status);
        let columns = statuses.zip(lp.unscaled_values(point.values())).collect();
        Basis::new(columns, point.rows.iter().map(|row| row.status).collect(), sides)
    }

    fn direction(&self) -> Direction {
        let mut direction = Direction::default();
        direction.reserve(&self.frame.lp, &self.vertex.factorisation, &self.vertex.bands);
        direction
    }
}

/// `false` if the core has turned out singular.
fn refactorise(lp: &Lp, vertex: &mut Vertex) -> bool {
    let Vertex { point, factorisation, .. } = vertex;
    let core_size = factorisation.core_size();
    let columns = factorisation.working_columns().to_vec();
    factorisation.factorise(lp, point, columns, &factorisation.tight_rows());
    let is_whole = factorisation.core_size() == core_size;
    vertex.price(lp);
    is_whole
}

/// The basic columns, and of those that can move, the ones away from zero and then the ones that
/// are nearest to being worth entering.
fn working_columns(lp: &Lp, optimum: &Vertex, reduced_costs: &[f64]) -> Vec<usize> {
    let mut columns = optimum.factorisation.basics().to_vec();
    let mut others = Vec::new();
    for (column, bounded) in optimum.point.columns.iter().enumerate() {
        if bounded.status != Status::Basic && bounded.lower < bounded.upper {
            let distance = reduced_costs[column].abs() / lp.metric[column].sqrt();
            others.push((if bounded.value == 0.0 { distance } else { -1.0 }, column));
        }
    }
    others.sort_by(|a, b| a.0.total_cmp(&b.0));
    others.truncate(COLUMNS_PER_BASIC * columns.len() + SPARE_COLUMNS);
    columns.extend(others.into_iter().map(|(_, column)| column));
    columns.sort_unstable();
    columns
}

/// The tight rows and those nearest to zero, in order, and how near every such row is.
fn band_rows(state: &BlockState, has_weight: impl Fn(usize) -> bool) -> (Vec<usize>, f64) {
    let sides = state.sides.all();
    let tight = sides.iter().filter(|&&side| side == Side::Tight).count();
    let wanted = ROWS_PER_PRICED * (state.minority() + tight) + SPARE_ROWS;
    let mut sizes: Vec<f64> = state.activities.iter().map(|activity| activity.abs()).collect();
    let is_partial = 3 * wanted < 2 * sizes.len();
    let radius = if is_partial {
        *sizes.select_nth_unstable_by(wanted, f64::total_cmp).1
    } else {
        f64::INFINITY
    };
    let is_near = |row: usize| state.activities.get(row).is_some_and(|it| it.abs() <= radius);
    let rows = (0..sides.len())
        .filter(|&row| sides[row] == Side::Tight || (is_near(row) && has_weight(row)));
    (rows.collect(), radius)
}
