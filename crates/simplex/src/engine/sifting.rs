//! Sifting: which rows and columns the next pivots work on.
//!
//! A priced row far from zero stays on its side, where it is a constant part of the gradient, so
//! the pivots need only a *band* of the nearest rows. Likewise they need only the columns that are
//! basic or nearly worth entering. Both are guesses that affect speed alone: a verdict comes only
//! after all rows have been scanned and all columns priced.
//!
//! Sifting ends. After each pass either the true objective is the best so far, which finitely many
//! vertices allow only finitely often, or the working set grows and nothing leaves it.

use super::band::Band;
use super::core::Core;
use super::duals::Duals;
use super::lp::Lp;
use super::objective::{Objective, Phase};
use super::pivoting::Stop;
use super::point::{Bounded, Point};
use super::scan::Scan;
use super::sides::Sides;
use crate::Side;
use crate::tolerance::TIE;

/// Overrides a tuning constant from the environment, while the constants are being measured.
pub fn knob(name: &str, default: f64) -> f64 {
    use std::sync::OnceLock;
    static K: OnceLock<Vec<(String, f64)>> = OnceLock::new();
    let k = K.get_or_init(|| {
        std::env::vars()
            .filter(|v| v.0.starts_with("K_"))
            .map(|v| (v.0[2..].to_string(), v.1.parse().unwrap()))
            .collect()
    });
    k.iter().find(|v| v.0 == name).map_or(default, |v| v.1)
}

/// How many activities are sampled to find the radius that gives a band of the wanted size.
const RADIUS_SAMPLE: usize = 512;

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
pub struct Sifter {
    pub enabled: bool,
    /// The wanted number of rows in the band, beside the core's. Zero until the first is chosen.
    band_size: usize,
    /// Whether the band still suits the point.
    band_suits: bool,
    /// Pivots since the band's rows were chosen, and since all columns were priced.
    band_pivots: u64,
    column_pivots: u64,
    /// Whether the band was chosen at the point where its first pivot was to start.
    band_is_centred: bool,
    /// The best true objective since the objective was last changed.
    best: Option<f64>,
    /// Whether the last scan improved on it.
    progressed: bool,
    /// The objective when columns were last dropped from the working set.
    columns_chosen_at: Option<f64>,
    travel_limit: f64,
}

impl Sifter {
    pub fn new(enabled: bool) -> Self {
        Self {
            enabled,
            column_pivots: u64::MAX,
            travel_limit: knob("TRAVEL", 0.55),
            ..Self::default()
        }
    }

    /// Starts on another objective.
    pub fn forget_best(&mut self) {
        (self.best, self.columns_chosen_at) = (None, None);
    }

    /// Learns from a scan that found `misplaced` rows on the wrong side.
    pub fn note_scan(&mut self, objective: &Objective, misplaced: usize) {
        self.progressed = objective.phase == Phase::Optimality
            && self.best.is_none_or(|best| objective.value < best - objective.tolerance);
        if self.progressed {
            self.best = Some(objective.value);
        } else if misplaced > 0 {
            self.band_size = self.band_size.saturating_mul(2);
        }
        self.band_suits &= misplaced == 0;
    }

    /// How many pivots may pass before the working set is reconsidered.
    pub fn allowance(&self, lp: &Lp, band: &Band, core: &Core) -> u64 {
        let for_band = self.band_life(lp, band, core).saturating_sub(self.band_pivots);
        let for_columns = column_life(lp, core).saturating_sub(self.column_pivots);
        for_band.min(for_columns).max(1)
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
        (self.band_pivots, self.column_pivots) =
            (self.band_pivots + pivots, self.column_pivots.saturating_add(pivots));
        if stop == Stop::Lasted {
            self.column_pivots = u64::MAX;
        }
        let (lasted, renewal) = (self.band_pivots as f64, renewal_cost(lp, band, core));
        let (fate, factor) = match stop {
            Stop::Ray | Stop::Outgrown if !self.band_is_centred => (Fate::Recentre, 1.0),
            Stop::Ray | Stop::Outgrown if lasted <= knob("WIDENAT", 0.1) * renewal => {
                (Fate::Widen, knob("G0", 2.0))
            }
            Stop::Ray | Stop::Outgrown if lasted < knob("GROWAT", 2.0) * renewal => {
                (Fate::Recentre, knob("G1", 1.3))
            }
            Stop::Ray | Stop::Outgrown => (Fate::Recentre, 1.0),
            _ if self.band_pivots >= self.band_life(lp, band, core) => {
                (Fate::Recentre, knob("SHRINK", 0.6))
            }
            _ => return Fate::Keep,
        };
        self.band_size = (self.band_size as f64 * factor) as usize;
        self.band_suits = false;
        fate
    }

    /// Whether a step would take the band's rows so far that rows outside it must be crossing too.
    pub fn is_outgrown(&self, lp: &Lp, band: &Band, rates: &[f64], step: f64) -> bool {
        band.radius.is_finite() && band.travel(lp, rates, step) > self.travel_limit * band.radius
    }

    /// A band that outlasts the cost of renewing it several times over is wider than it need be.
    fn band_life(&self, lp: &Lp, band: &Band, core: &Core) -> u64 {
        let core_size = core.basics.len();
        let can_shrink = self.sifts_rows(lp, core_size)
            && band.rows.len() > core_size + 2 * least_band(core_size);
        if can_shrink && self.progressed {
            (knob("BUDGET", 10.0) * renewal_cost(lp, band, core)).max(8.0) as u64
        } else {
            u64::MAX
        }
    }

    fn sifts_rows(&self, lp: &Lp, core_size: usize) -> bool {
        self.enabled && lp.priced.len() > core_size + 3 * least_band(core_size)
    }

    /// Chooses the band's rows anew, unless they still suit. With no `scan`, the rows play no
    /// part in the objective, and any band that has the core's rows will do.
    pub fn choose_rows(
        &mut self,
        lp: &Lp,
        sides: &Sides,
        scan: Option<&Scan>,
        core: &Core,
        band: &mut Band,
    ) {
        if self.band_suits {
            self.band_is_centred &= self.band_pivots > 0;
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
        if self.band_size == 0 && core_size <= 1 && rows <= knob("COLDROWS", 8000.0) as usize {
            // The first steps from a cold start are long.
            self.band_size = rows;
        } else if self.band_size == 0 {
            self.band_size = (knob("BAND0", 3.0)
                * ((core_size.max(8) * rows) as f64).powf(knob("BANDP", 0.5)))
                as usize;
        }
        self.band_size = self.band_size.max(least_band(core_size)).min(rows);
        let wanted = self.band_size + core_size;
        let is_partial =
            self.sifts_rows(lp, core_size) && (wanted as f64) < knob("WHOLE", 0.75) * rows as f64;
        let radius =
            if is_partial { radius_holding(&scan.activities, wanted) } else { f64::INFINITY };
        let mut chosen = scan.rows_within(lp, sides, radius);
        chosen.retain(|&row| lp.priced.weight(row) > 0.0 || sides.sides[row] == Side::Tight);
        band.set_rows(lp, chosen, radius);
        (self.band_suits, self.band_is_centred, self.band_pivots) = (true, true, 0);
    }

    /// Whether any pivot has been made since the columns outside the working set were priced.
    pub fn columns_have_aged(&self) -> bool {
        self.column_pivots > 0
    }

    /// Whether it is time to price the columns outside the working set.
    pub fn columns_are_due(&self, lp: &Lp, core: &Core) -> bool {
        self.column_pivots >= column_life(lp, core)
    }

    pub fn sifts_columns(&self, lp: &Lp, core_size: usize) -> bool {
        self.enabled
            && lp.priced.len() > 0
            && 2 * lp.columns() > 3 * (core_size + candidates(core_size))
    }

    /// A new working set of columns, if one outside the core's is worth entering.
    pub fn choose_columns(
        &mut self,
        lp: &Lp,
        point: &Point,
        core: &Core,
        objective: &Objective,
    ) -> Option<Vec<usize>> {
        // Pivots that improved the objective make it safe to drop columns.
        let may_drop = self
            .columns_chosen_at
            .is_none_or(|value| objective.value < value - objective.tolerance);
        self.column_pivots = 0;
        if core.columns.len() == lp.columns() {
            return None;
        }
        let reduced_costs = Duals::new(lp, core, objective).reduced_costs;
        let appeal = |c: usize| appeal(&point.columns[c], reduced_costs[c]) / lp.metric[c].sqrt();
        let mut chosen = vec![false; lp.columns()];
        core.columns.iter().for_each(|&column| chosen[column] = true);
        if !(0..lp.columns()).any(|column| !chosen[column] && appeal(column) > objective.tolerance)
        {
            return None;
        }
        if !self.sifts_columns(lp, core.basics.len()) {
            return Some((0..lp.columns()).collect());
        }
        if may_drop && objective.phase == Phase::Optimality {
            self.columns_chosen_at = Some(objective.value);
            chosen.fill(false);
            core.basics.iter().for_each(|&column| chosen[column] = true);
        }
        let others = (0..lp.columns()).filter(|&column| !chosen[column]);
        let mut others: Vec<_> = others.map(|column| (appeal(column), column)).collect();
        let count = candidates(core.basics.len()).min(others.len());
        if count < others.len() {
            others.select_nth_unstable_by(count, |a, b| b.0.total_cmp(&a.0));
        }
        others[..count].iter().for_each(|&(_, column)| chosen[column] = true);
        Some((0..lp.columns()).filter(|&column| chosen[column]).collect())
    }
}

/// What a scan and a new band cost, in pivots on this band.
fn renewal_cost(lp: &Lp, band: &Band, core: &Core) -> f64 {
    let (rows, core_size) = (band.rows.len().max(1), core.basics.len());
    let scan = lp.priced.len() * (lp.priced.entries_read(core_size) + 16);
    (scan + 6 * rows * core.columns.len()) as f64 / (rows * (core_size + 8)) as f64
}

/// How many pivots a partial set of columns serves for. Polishing it any longer is wasted if
/// better columns wait outside.
fn column_life(lp: &Lp, core: &Core) -> u64 {
    let is_partial = core.columns.len() < lp.columns();
    if is_partial {
        (knob("LIFE0", 14.0) + knob("LIFE1", 0.5) * core.basics.len() as f64) as u64
    } else {
        u64::MAX
    }
}

/// The fewest rows worth copying, beside the core's.
fn least_band(core_size: usize) -> usize {
    knob("LEAST", 96.0) as usize + core_size
}

/// How many nonbasic columns join the working set.
fn candidates(core_size: usize) -> usize {
    (knob("CAND0", 16.0) + knob("CAND1", 0.5) * core_size as f64) as usize
}

/// How fast the objective would fall if this column moved the better of the ways open to it.
fn appeal(column: &Bounded, reduced_cost: f64) -> f64 {
    let rising = if column.value < column.upper { -reduced_cost } else { f64::NEG_INFINITY };
    let falling = if column.value > column.lower { reduced_cost } else { f64::NEG_INFINITY };
    rising.max(falling)
}

/// About the distance from zero within which `count` activities lie. The sample runs through all
/// rows, since neighbouring rows are often alike.
fn radius_holding(activities: &[f64], count: usize) -> f64 {
    let stride = (count / 48).clamp(1, activities.len().div_ceil(RADIUS_SAMPLE)) | 1;
    let mut sizes: Vec<u64> =
        activities.iter().step_by(stride).map(|a| a.abs().to_bits()).collect();
    let rank = (count / stride).min(sizes.len() - 1);
    f64::from_bits(*sizes.select_nth_unstable(rank).1).max(TIE)
}
