//! The core: which columns are basic, which rows hold them, and the linear algebra between them.

use super::edges::Edges;
use super::larger;
use super::lp::Lp;
use super::objective::Objective;
use super::perturbation::Perturbation;
use super::point::Point;
use super::sides::Sides;
use crate::kernels::TILE;
use crate::tolerance::SINGULAR;
use crate::{Side, Status, Variable};

/// Solving for the basic columns takes one round of refinement, or a few from a poor start.
const MOST_REFINEMENTS: usize = 4;

/// A nonbasic variable that is worth releasing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Entering {
    pub slot: usize,
    /// 1 if it rises, −1 if it falls.
    pub direction: f64,
    /// How fast the objective falls, for each unit that it moves.
    pub slope: f64,
    pub length: f64,
}

#[derive(Clone, Debug, Default)]
pub struct Core {
    /// The columns of the working set, in order. All others stay where they are.
    pub columns: Vec<usize>,
    pub basics: Vec<usize>,
    /// The nonbasic columns of the working set, and the core's rows.
    pub slots: Vec<Variable>,
    pub edges: Edges,
    /// Exchanges since the last factorisation.
    pub updates: usize,
    /// What each slot pays, beyond its reduced cost, to rise and to fall. Infinite at a bound.
    tolls: [Vec<f64>; 2],
    /// Scratch: two values for each slot, and two for each basic column.
    in_slots: [Vec<f64>; 2],
    in_basics: [Vec<f64>; 2],
}

impl Core {
    /// Factors the basis that `point` and `tight_rows` describe, by Gauss-Jordan elimination with
    /// pivoting: from no basic column, each core row in turn is exchanged for the best one left.
    /// A row with no good pivot is released, and a column that no row wants is held where it is.
    pub fn factor(&mut self, lp: &Lp, point: &mut Point, sides: &mut Sides, tight_rows: &[usize]) {
        self.reset(lp);
        let held = (0..point.rows.len()).filter(|&row| point.rows[row].status != Status::Basic);
        let rows: Vec<_> = held
            .map(Variable::Row)
            .chain(tight_rows.iter().map(|&r| Variable::Priced(r)))
            .collect();
        let mut wanted: Vec<usize> = (0..self.slots.len())
            .filter(|&slot| point.columns[self.columns[slot]].status == Status::Basic)
            .collect();
        let flat = vec![0.0; lp.columns()];
        self.price(lp, &flat);
        for row in rows {
            self.load_pivot_row(row, |column| lp.entry(row, column));
            let size = |index: usize| self.edges.pivot(wanted[index]).abs();
            let best = (0..wanted.len()).max_by(|&a, &b| size(a).total_cmp(&size(b)));
            let length = |index: usize| self.edges.squared_length(wanted[index]).sqrt();
            match (best.filter(|&best| size(best) > SINGULAR * length(best)), row) {
                (Some(best), _) => {
                    self.exchange(wanted.swap_remove(best), row);
                    self.price(lp, &flat);
                }
                (None, Variable::Priced(row)) => sides.set(lp, row, Side::Clear),
                (None, Variable::Row(row) | Variable::Column(row)) => {
                    point.rows[row].status = Status::Basic;
                }
            }
        }
        wanted.into_iter().for_each(|slot| point.columns[self.columns[slot]].hold());
        self.updates = 0;
    }

    fn reset(&mut self, lp: &Lp) {
        let width = self.columns.len();
        let capacity = width.min(lp.row_bounds.len() + lp.priced.len()) + 1;
        self.slots.clear();
        self.slots.extend(self.columns.iter().map(|&column| Variable::Column(column)));
        self.edges.reset(width, capacity, lp.parallel);
        self.basics = Vec::with_capacity(capacity);
        self.in_basics = [(); 2].map(|()| vec![0.0; capacity]);
        self.in_slots = [(); 2].map(|()| vec![0.0; width.next_multiple_of(TILE)]);
        self.tolls = [(); 2].map(|()| vec![f64::INFINITY; width.next_multiple_of(TILE)]);
    }

    pub fn tight_rows(&self) -> Vec<usize> {
        let row =
            |slot: &Variable| if let Variable::Priced(row) = *slot { Some(row) } else { None };
        self.slots.iter().filter_map(row).collect()
    }

    /// Moves the basic columns until the core's rows hold, by iterative refinement on the original
    /// entries, and recomputes the other rows.
    pub fn settle(&self, lp: &Lp, point: &mut Point, perturbation: &Perturbation) {
        let mut activities = vec![0.0; lp.rows.padded_rows()];
        let mut corrections = vec![0.0; self.basics.len()];
        for round in 0..=MOST_REFINEMENTS {
            let nonzero = |term: &(usize, f64)| term.1 != 0.0;
            let support: Vec<_> = point.values().enumerate().filter(nonzero).collect();
            point.size = support.iter().fold(1.0, |size, term| size.max(term.1.abs()));
            lp.rows.combine(lp.kernels, &support, &mut activities, lp.parallel);
            let settled =
                corrections.iter().all(|change: &f64| change.abs() <= 1e3 * point.rounding());
            if round == MOST_REFINEMENTS || (round > 0 && settled) {
                break;
            }
            corrections.fill(0.0);
            for (slot, &variable) in self.slots.iter().enumerate() {
                let residual = match variable {
                    Variable::Column(_) => continue,
                    Variable::Row(row) => point.rows[row].value - activities[row],
                    Variable::Priced(row) => {
                        let terms = support.iter().map(|&(c, value)| value * lp.entry(variable, c));
                        -perturbation.shift(row) - terms.sum::<f64>()
                    }
                };
                let moves = corrections.iter_mut().zip(self.edges.edge(slot));
                moves.for_each(|(change, rate)| *change += residual * rate);
            }
            for (&column, change) in self.basics.iter().zip(&corrections) {
                point.columns[column].value += change;
            }
        }
        let basic_rows =
            point.rows.iter_mut().zip(activities).filter(|r| r.0.status == Status::Basic);
        basic_rows.for_each(|(row, activity)| row.value = activity);
    }

    /// Prices every edge for a new objective.
    pub fn reprice(&mut self, lp: &Lp, point: &Point, objective: &Objective) {
        (0..self.slots.len()).for_each(|slot| self.set_tolls(slot, lp, point, objective));
        self.price(lp, &objective.gradient);
    }

    pub fn set_tolls(&mut self, slot: usize, lp: &Lp, point: &Point, objective: &Objective) {
        let toll = |has_room: bool| if has_room { 0.0 } else { f64::INFINITY };
        let variable = self.slots[slot];
        (self.tolls[0][slot], self.tolls[1][slot]) = match (variable, point.get(variable)) {
            (Variable::Priced(row), _) => (0.0, objective.price * lp.priced.weight(row)),
            (_, bounded) => (
                toll(bounded.is_some_and(|bounded| bounded.value < bounded.upper)),
                toll(bounded.is_some_and(|bounded| bounded.value > bounded.lower)),
            ),
        };
    }

    /// Finishes any exchange, and computes the reduced cost and length of every edge.
    pub fn price(&mut self, lp: &Lp, gradient: &[f64]) {
        let [own_costs, own_lengths] = &mut self.in_slots;
        for ((slot, cost), length) in self.slots.iter().zip(&mut *own_costs).zip(&mut *own_lengths)
        {
            (*cost, *length) = match *slot {
                Variable::Column(column) => (gradient[column], lp.metric[column]),
                _ => (0.0, 0.0),
            };
        }
        let [costs, weights] = &mut self.in_basics;
        for ((&column, cost), weight) in self.basics.iter().zip(&mut *costs).zip(&mut *weights) {
            (*cost, *weight) = (gradient[column], lp.metric[column]);
        }
        self.edges.price([own_costs, own_lengths], [costs, weights]);
    }

    /// The steepest edge, if any falls by more than `tolerance` for each unit of length.
    pub fn choose_entering(&self, tolerance: f64) -> Option<Entering> {
        let [to_rise, to_fall] = self.tolls.each_ref().map(|tolls| tolls.as_chunks::<TILE>().0);
        // Slopes are measured in tolerances, so that their squares neither overflow nor vanish.
        let (mut best, mut steepest, scale) = (None, 1.0, 1.0 / tolerance);
        for (panel, prices) in self.edges.prices().enumerate() {
            let (costs, lengths) = (&prices.reduced_costs.0, &prices.squared_lengths.0);
            let scores: [f64; TILE] = std::array::from_fn(|lane| {
                let slope =
                    larger(-costs[lane] - to_rise[panel][lane], costs[lane] - to_fall[panel][lane]);
                larger(scale * slope, 0.0).powi(2) / lengths[lane]
            });
            for (lane, &score) in scores.iter().enumerate() {
                if score > steepest {
                    (best, steepest) = (Some(panel * TILE + lane), score);
                }
            }
        }
        best.map(|slot| {
            let (cost, length) =
                (self.edges.reduced_cost(slot), self.edges.squared_length(slot).sqrt());
            let (direction, toll) = if cost < 0.0 { (1.0, 0) } else { (-1.0, 1) };
            Entering { slot, direction, slope: cost.abs() - self.tolls[toll][slot], length }
        })
    }

    /// Finds how fast `leaving` moves along every edge. `entry` gives a row's entry in a column.
    pub fn load_pivot_row(&mut self, leaving: Variable, entry: impl Fn(usize) -> f64) {
        if let Some(position) = self.position(leaving) {
            return self.edges.load_basic_row(position);
        }
        let (in_slots, in_basics) = (&mut self.in_slots[0], &mut self.in_basics[0]);
        for (value, slot) in in_slots.iter_mut().zip(&self.slots) {
            *value = if let Variable::Column(column) = *slot { entry(column) } else { 0.0 };
        }
        in_basics.iter_mut().zip(&self.basics).for_each(|(value, &column)| *value = entry(column));
        self.edges.load_row(in_slots, in_basics);
    }

    /// Hands `slot` to `leaving`, whose pivot row is loaded. The core grows when a column gives way
    /// to a row, shrinks when a row gives way to a column, and otherwise swaps one for another.
    pub fn exchange(&mut self, slot: usize, leaving: Variable) {
        if let Variable::Column(column) = self.slots[slot] {
            self.basics.push(column);
            self.edges.add_basic(slot);
        }
        if let Some(position) = self.position(leaving) {
            self.basics.swap_remove(position);
            self.edges.remove_basic(position);
        }
        self.edges.exchange(slot);
        self.slots[slot] = leaving;
        self.updates += 1;
    }

    fn position(&self, variable: Variable) -> Option<usize> {
        let Variable::Column(column) = variable else { return None };
        self.basics.iter().position(|&basic| basic == column)
    }
}
