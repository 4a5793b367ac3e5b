//! Which priced rows are in the band, and for how long.

use super::Record;
use crate::Side;
use crate::engine::band::Band;
use crate::engine::core::Core;
use crate::engine::lp::Lp;
use crate::engine::objective::Objective;
use crate::engine::pivoting::Stop;
use crate::engine::scan::Scan;
use crate::engine::sides::Sides;
use crate::tolerance::TIE;

/// How far the band's rows may travel, as a share of its radius, before it is outgrown. Beyond
/// this, pivots go to exploiting the rows that they cannot see.
const TRAVEL: f64 = 0.55;

/// The first steps from a cold start are long, so up to this many rows all start in the band.
const COLD_ROWS: usize = 8000;

/// A band that is outgrown within this many [renewal costs](renewal_cost) is widened where it is.
const WIDEN_WITHIN: f64 = 0.1;

/// One that is outgrown within this many is followed by a larger one.
const GROW_WITHIN: f64 = 2.0;

/// One that lasts this many is wider than it need be.
const SHRINK_AFTER: f64 = 10.0;

/// About how many sampled activities fall inside the band when its radius is estimated.
const RADIUS_SAMPLE: usize = 48;

/// The fewest rows worth copying, beside the core's.
fn least_size(core_size: usize) -> usize {
    96 + core_size
}

/// The geometric mean of the core's size and the number of rows balances pivots against scans.
fn first_size(core_size: usize, rows: usize) -> usize {
    if core_size <= 1 && rows <= COLD_ROWS { rows } else { 3 * (core_size.max(8) * rows).isqrt() }
}

/// What a scan and a new band cost, in pivots on this band. The small terms stand for the work on
/// each row that does not depend on the core's size.
fn renewal_cost(lp: &Lp, band: &Band, core: &Core) -> f64 {
    let (rows, core_size) = (band.rows.len().max(1), core.basics.len());
    let scan = lp.priced.len() * (lp.priced.entries_read(core_size) + 16);
    (scan + 6 * rows * core.columns.len()) as f64 / (rows * (core_size + 8)) as f64
}

/// What becomes of the band after a pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Keep,
    /// It was outgrown too soon to be worth a scan: take more rows around the last one.
    Widen,
    /// Scan, and choose its rows around the current point.
    Recentre,
}

#[derive(Clone, Debug, Default)]
pub struct RowSifter {
    enabled: bool,
    /// The wanted number of rows in the band, beside the core's. Zero until the first is chosen.
    size: usize,
    /// Whether the band still suits the point.
    suits: bool,
    /// Pivots since the band's rows were chosen.
    age: u64,
    /// Whether they were chosen at the point where those pivots started.
    is_centred: bool,
    /// The best true objective, and whether the last scan set it.
    record: Record,
    progressed: bool,
}

impl RowSifter {
    pub fn new(enabled: bool) -> Self {
        Self { enabled, ..Self::default() }
    }

    /// Starts on another objective.
    pub fn forget_record(&mut self) {
        self.record = Record::default();
    }

    fn sifts(&self, lp: &Lp, core_size: usize) -> bool {
        self.enabled && lp.priced.len() > core_size + 3 * least_size(core_size)
    }

    /// Learns from a scan that found `misplaced` rows on the wrong side.
    pub fn note_scan(&mut self, objective: &Objective, misplaced: usize) {
        self.progressed = self.record.is_broken_by(objective);
        if !self.progressed && misplaced > 0 {
            self.size = self.size.saturating_mul(2);
        }
        self.suits &= misplaced == 0;
    }

    /// How many more pivots may pass before a narrower band is tried.
    pub fn allowance(&self, lp: &Lp, band: &Band, core: &Core) -> u64 {
        let core_size = core.basics.len();
        let is_wide = band.rows.len() > core_size + 2 * least_size(core_size);
        if !(is_wide && self.progressed && self.sifts(lp, core_size)) {
            return u64::MAX;
        }
        ((SHRINK_AFTER * renewal_cost(lp, band, core)) as u64).saturating_sub(self.age)
    }

    /// Whether a step would take the band's rows so far that rows outside it must be crossing too.
    pub fn is_outgrown(lp: &Lp, band: &Band, rates: &[f64], step: f64) -> bool {
        band.radius.is_finite() && band.travel(lp, rates, step) > TRAVEL * band.radius
    }

    /// Learns from how a pass of `pivots` ended, and decides on the band.
    pub fn note_pass(
        &mut self,
        lp: &Lp,
        band: &Band,
        core: &Core,
        stop: Stop,
        pivots: u64,
    ) -> Fate {
        self.age += pivots;
        let (fate, growth) = match stop {
            Stop::Ray | Stop::Outgrown => match self.age as f64 / renewal_cost(lp, band, core) {
                _ if !self.is_centred => (Fate::Recentre, 1.0),
                lasted if lasted <= WIDEN_WITHIN => (Fate::Widen, 2.0),
                lasted if lasted <= GROW_WITHIN => (Fate::Recentre, 1.3),
                _ => (Fate::Recentre, 1.0),
            },
            _ if self.allowance(lp, band, core) == 0 => (Fate::Recentre, 0.6),
            _ => return Fate::Keep,
        };
        (self.size, self.suits) = ((self.size as f64 * growth) as usize, false);
        fate
    }

    /// Chooses the band's rows anew, unless they still suit. With no `scan`, the rows play no
    /// part in the objective, and any band that has the core's rows will do.
    pub fn choose(
        &mut self,
        lp: &Lp,
        sides: &Sides,
        scan: Option<&Scan>,
        core: &Core,
        band: &mut Band,
    ) {
        if self.suits {
            self.is_centred &= self.age > 0;
            return;
        }
        let Some(scan) = scan else {
            let mut rows = core.tight_rows();
            rows.sort_unstable();
            if rows.is_empty() || !rows.iter().all(|row| band.rows.binary_search(row).is_ok()) {
                band.set_rows(lp, rows, f64::INFINITY);
            }
            return;
        };
        let (rows, core_size) = (lp.priced.len(), core.basics.len());
        let size = if self.size == 0 { first_size(core_size, rows) } else { self.size };
        self.size = size.max(least_size(core_size)).min(rows);
        let wanted = self.size + core_size;
        let is_partial = self.sifts(lp, core_size) && 4 * wanted < 3 * rows;
        let radius =
            if is_partial { radius_holding(&scan.activities, wanted) } else { f64::INFINITY };
        let mut chosen = scan.rows_within(lp, sides, radius);
        chosen.retain(|&row| lp.priced.weight(row) > 0.0 || sides.sides[row] == Side::Tight);
        band.set_rows(lp, chosen, radius);
        (self.suits, self.is_centred, self.age) = (true, true, 0);
    }
}

/// About the distance from zero within which `count` activities lie. The sample runs through all
/// rows, since neighbouring rows are often alike.
fn radius_holding(activities: &[f64], count: usize) -> f64 {
    let stride = (count / RADIUS_SAMPLE).min(activities.len() / (8 * RADIUS_SAMPLE)) | 1;
    let mut sizes: Vec<u64> =
        activities.iter().step_by(stride).map(|a| a.abs().to_bits()).collect();
    let rank = (count / stride).min(sizes.len() - 1);
    f64::from_bits(*sizes.select_nth_unstable(rank).1).max(TIE)
}
