//! Which priced rows are in each block's band, and for how long.
//!
//! Each band has its own size and radius. A band's age is measured in *renewal costs*: the number
//! of pivots that take as long as scanning and choosing the bands again.

use super::best::BestObjective;
use crate::basis::Side;
use crate::engine::lp::Lp;
use crate::engine::objective::Objective;
use crate::engine::scan::Scan;
use crate::engine::sides::Sides;
use crate::engine::stop::Stop;
use crate::engine::vertex::Vertex;
use crate::tolerance::TIE;

/// The first steps from a cold start are long, so up to this many rows all start in the band.
const COLD_ROWS: usize = 8000;

/// A band that is outgrown within this many renewal costs has not repaid a scan. It is widened
/// where it is, by the given factor.
const WIDEN_WITHIN: f64 = 0.1;
const WIDENING: f64 = 2.0;

/// One that is outgrown within this many leaves too much of the time to scans, so the next is
/// larger.
const GROW_WITHIN: f64 = 2.0;
const GROWTH: f64 = 1.3;

/// One that lasts `after` this many makes the pivots slower than they need be, so the next is
/// smaller by `factor`.
#[derive(Clone, Copy, Debug)]
struct Shrinking {
    after: f64,
    factor: f64,
}

/// A lone block of matrix columns and constants shrinks its band slowly, since a large core takes
/// more pivots on a narrow one.
const SLOW_SHRINKING: Shrinking = Shrinking { after: 10.0, factor: 0.6 };

/// Other models take a few very long steps whenever a block gains a price or a range column
/// enters. The width that those leave behind is of no use to the re-solves that follow.
const FAST_SHRINKING: Shrinking = Shrinking { after: 3.0, factor: 0.5 };

/// A scan's work on a row beside reading it, a pivot's beside its rate, and the copying of one
/// entry to a band, each in entries read.
const SCAN_ROW_COST: usize = 16;
const PIVOT_ROW_COST: usize = 8;
const COPY_COST: usize = 6;

/// About how many sampled activities fall inside a band when its radius is estimated, which gives
/// its size to about a seventh.
const RADIUS_SAMPLE: usize = 48;

/// However wide the band, the sample has at least this many activities in all.
const LEAST_RADIUS_SAMPLE: usize = 8 * RADIUS_SAMPLE;

/// The fewest rows worth copying, beside the core's: a pivot has other work that costs as much.
fn least_size(core_size: usize) -> usize {
    96 + core_size
}

/// A few times the geometric mean of the core's size and the number of rows, which balances pivots
/// against scans. A tiny core is taken to be about to grow.
fn first_size(core_size: usize, rows: usize) -> usize {
    if core_size <= 1 && rows <= COLD_ROWS { rows } else { 3 * (core_size.max(8) * rows).isqrt() }
}

/// What a scan and new bands cost, in pivots on the present ones.
fn renewal_cost(lp: &Lp, vertex: &Vertex) -> f64 {
    let core_size = vertex.factorisation.core_size();
    let working_columns = vertex.factorisation.working_columns().len();
    let mut scan_cost = 0;
    let mut band_rows = 0;
    for (index, (block, band)) in lp.blocks.iter().zip(&vertex.bands).enumerate() {
        if !lp.is_dormant(index) {
            scan_cost +=
                block.len() * (block.matrix_rows().entries_read(core_size) + SCAN_ROW_COST);
            band_rows += band.len();
        }
    }
    let band_rows = band_rows.max(1);
    let copy_cost = COPY_COST * band_rows * working_columns;
    let pivot_cost = band_rows * (core_size + PIVOT_ROW_COST);
    (scan_cost + copy_cost) as f64 / pivot_cost as f64
}

/// What becomes of the bands after a pass, from the least work to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum BandAction {
    Keep,
    /// Give the bands that are due more rows, around the point of the last scan.
    Widen,
    /// Scan, and choose the rows around the current point.
    Recentre,
}

/// New rows for a band.
#[derive(Clone, Debug)]
pub struct BandChoice {
    pub rows: Vec<usize>,
    /// How far from zero the rows left out are, if any that matters is.
    pub radius: Option<f64>,
}

/// How well a band's rows suit the point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Fit {
    /// They are to be chosen again.
    #[default]
    Due,
    /// They were chosen where the pivots since then started, so their age says how well they last.
    Centred,
    /// They will do, but an edit may have moved the point before any pivot did.
    OffCentre,
}

/// What is known about one block's band.
#[derive(Clone, Debug, Default)]
struct BandPlan {
    /// The wanted number of rows beside the core's, once a first band has been chosen.
    size: Option<usize>,
    fit: Fit,
    /// Pivots since its rows were chosen.
    age: u64,
}

impl BandPlan {
    /// Asks for new rows, `growth` times as many.
    fn renew(&mut self, growth: f64) {
        self.size = self.size.map(|size| (size as f64 * growth) as usize);
        self.fit = Fit::Due;
    }

    /// Decides on a band that was too narrow for a step.
    fn note_outgrown(&mut self, renewal_cost: f64) -> BandAction {
        let lasted = self.age as f64 / renewal_cost;
        if self.fit != Fit::Centred || lasted > GROW_WITHIN {
            self.renew(1.0);
            BandAction::Recentre
        } else if lasted > WIDEN_WITHIN {
            self.renew(GROWTH);
            BandAction::Recentre
        } else {
            self.renew(WIDENING);
            BandAction::Widen
        }
    }
}

#[derive(Clone, Debug)]
pub struct RowSifter {
    enabled: bool,
    shrinking: Shrinking,
    /// One for each block.
    plans: Vec<BandPlan>,
    /// The best objective that a scan has confirmed.
    best: BestObjective,
    /// Whether the last scan improved on it.
    has_progressed: bool,
}

impl RowSifter {
    pub fn new(lp: &Lp, enabled: bool) -> Self {
        let is_plain = matches!(&lp.blocks[..], [block] if !block.has_range_columns());
        Self {
            enabled,
            shrinking: if is_plain { SLOW_SHRINKING } else { FAST_SHRINKING },
            plans: vec![BandPlan::default(); lp.blocks.len()],
            best: BestObjective::default(),
            has_progressed: false,
        }
    }

    /// Starts on another objective.
    pub fn forget_progress(&mut self) {
        self.best = BestObjective::default();
    }

    /// Starts with the narrowest bands.
    pub fn expect_short_steps(&mut self) {
        for plan in &mut self.plans {
            plan.size = Some(0);
        }
    }

    /// Whether a block has several times the rows of the narrowest band.
    fn sifts(&self, rows: usize, core_size: usize) -> bool {
        self.enabled && rows > core_size + 3 * least_size(core_size)
    }

    /// Whether a block's band is to be chosen again.
    pub fn is_due(&self, block: usize) -> bool {
        self.plans[block].fit == Fit::Due
    }

    /// Learns from a scan that led to `objective`, and found rows on the wrong side in the blocks
    /// that are `misplaced`.
    pub fn note_scan(&mut self, objective: &Objective, misplaced: &[usize]) {
        self.has_progressed = self.best.improve(objective);
        for &block in misplaced {
            self.plans[block].renew(if self.has_progressed { 1.0 } else { WIDENING });
        }
    }

    /// How many more pivots may pass before a narrower band is tried, if any is to be.
    pub fn pivot_budget(&self, lp: &Lp, vertex: &Vertex) -> Option<u64> {
        let blocks = (0..lp.blocks.len()).filter(|&block| !lp.is_dormant(block));
        blocks.filter_map(|block| self.pivots_until_shrink(lp, vertex, block)).min()
    }

    fn pivots_until_shrink(&self, lp: &Lp, vertex: &Vertex, block: usize) -> Option<u64> {
        let core_size = vertex.factorisation.core_size();
        let is_wide = vertex.bands[block].len() > core_size + 2 * least_size(core_size);
        if !(is_wide && self.has_progressed && self.sifts(lp.blocks[block].len(), core_size)) {
            return None;
        }
        let lifetime = (self.shrinking.after * renewal_cost(lp, vertex)) as u64;
        Some(lifetime.saturating_sub(self.plans[block].age))
    }

    /// Learns that a pass of `pivots` ended with `stop`, and decides on the bands.
    pub fn note_pass(&mut self, lp: &Lp, vertex: &Vertex, stop: Stop, pivots: u64) -> BandAction {
        // Without a price the pivots follow no row's side, so there is no band to go on with.
        if vertex.objective.priced_blocks().next().is_none() {
            return BandAction::Recentre;
        }
        let mut action = BandAction::Keep;
        for block in vertex.objective.priced_blocks() {
            self.plans[block].age += pivots;
            if stop == Stop::Ray || stop == (Stop::BandOutgrown { block }) {
                action = action.max(self.plans[block].note_outgrown(renewal_cost(lp, vertex)));
            } else if self.pivots_until_shrink(lp, vertex, block) == Some(0) {
                self.plans[block].renew(self.shrinking.factor);
                action = BandAction::Recentre;
            }
        }
        // One scan serves all blocks. Bands that took turns would each ask for their own, and two
        // could do so for ever without a pivot.
        if action == BandAction::Recentre {
            for block in vertex.objective.priced_blocks() {
                self.plans[block].fit = Fit::Due;
            }
        }
        action
    }

    /// New rows for a block's band, unless it can keep those that it has.
    pub fn choose(
        &mut self,
        lp: &Lp,
        vertex: &Vertex,
        block: usize,
        sides: &Sides,
        scan: &Scan,
    ) -> Option<BandChoice> {
        let plan = &mut self.plans[block];
        if lp.is_dormant(block) {
            plan.fit = Fit::Due;
            return Some(BandChoice { rows: vertex.tight_rows_in(lp, block), radius: None });
        }
        if plan.fit != Fit::Due {
            if plan.age == 0 {
                plan.fit = Fit::OffCentre;
            }
            return None;
        }
        if vertex.objective.prices[block] > 0.0 {
            return Some(self.choose_nearest(lp, vertex, block, sides, scan));
        }
        // The rows play no part in the objective, so any band that has the tight ones will do.
        let rows = vertex.tight_rows_in(lp, block);
        let band = &vertex.bands[block];
        let will_do = !rows.is_empty() && rows.iter().all(|&row| band.position(row).is_some());
        (!will_do).then_some(BandChoice { rows, radius: None })
    }

    /// The rows that `scan` found nearest to zero.
    fn choose_nearest(
        &mut self,
        lp: &Lp,
        vertex: &Vertex,
        index: usize,
        sides: &Sides,
        scan: &Scan,
    ) -> BandChoice {
        let block = &lp.blocks[index];
        let core_size = vertex.factorisation.core_size();
        let size = self.plans[index].size.unwrap_or_else(|| first_size(core_size, block.len()));
        let size = size.max(least_size(core_size)).min(block.len());
        self.plans[index] = BandPlan { size: Some(size), fit: Fit::Centred, age: 0 };

        // Leaving out under a quarter of the rows saves less than the scans that it causes.
        let wanted = size + core_size;
        let is_partial = self.sifts(block.len(), core_size) && 4 * wanted < 3 * block.len();
        let radius = if is_partial { radius_holding(scan.activities(), wanted) } else { None };
        let mut rows = scan.rows_within(lp.kernels, sides, radius.unwrap_or(f64::INFINITY));
        rows.retain(|&row| block.weight(row) > 0.0 || sides.all()[row] == Side::Tight);
        BandChoice { rows, radius }
    }
}

/// About the distance from zero within which `count` activities lie, unless they have overflowed.
/// The sample runs through all rows at an odd stride, since neighbouring rows are often alike.
fn radius_holding(activities: &[f64], count: usize) -> Option<f64> {
    let stride = (count / RADIUS_SAMPLE).min(activities.len() / LEAST_RADIUS_SAMPLE) | 1;
    // Numbers without a sign are in the order of their bits, which compare faster.
    let mut sizes: Vec<u64> =
        activities.iter().step_by(stride).map(|activity| activity.abs().to_bits()).collect();
    let rank = (count / stride).min(sizes.len() - 1);
    let (_, &mut bits, _) = sizes.select_nth_unstable(rank);
    let radius = f64::from_bits(bits).max(TIE);
    radius.is_finite().then_some(radius)
}
