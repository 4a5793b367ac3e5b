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
use super::duals::Duals;
use super::lp::Lp;
use super::objective::{Objective, Phase};
use super::pivoting::Stop;
use super::point::{Bounded, Point};
use super::sides::{Sides, indices_where};
use crate::tolerance::TIE;
use crate::{Side, Status};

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

#[derive(Clone, Debug, Default)]
pub struct Sifter {
    pub enabled: bool,
    /// The wanted number of rows in the band, beside the core's. Zero until the first is chosen.
    band_size: usize,
    /// Whether the band still suits the point.
    band_suits: bool,
    /// The best true objective since the objective was last changed.
    best: Option<f64>,
    /// Whether the last pass improved on it.
    progressed: bool,
    travel_limit: f64,
}

impl Sifter {
    pub fn new(enabled: bool) -> Self {
        Self { enabled, travel_limit: knob("TRAVEL", 0.7), ..Self::default() }
    }

    /// Starts on another objective.
    pub fn forget_best(&mut self) {
        self.best = None;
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

    /// Learns from how a pass of `pivots` ended, where `budget` would have paid for a new band.
    pub fn note_stop(&mut self, stop: Stop, pivots: u64, budget: u64, fresh_band: bool) {
        let factor = match stop {
            Stop::Outgrown if !fresh_band => 1.0,
            Stop::Ray | Stop::Outgrown if pivots == 0 => knob("G0", 2.5),
            Stop::Ray | Stop::Outgrown
                if (pivots as f64) < knob("GROWAT", 0.33) * budget as f64 =>
            {
                knob("G1", 1.5)
            }
            Stop::Ray | Stop::Outgrown => 1.0,
            Stop::Lasted => knob("SHRINK", 0.6),
            _ => return,
        };
        self.band_size = (self.band_size as f64 * factor) as usize;
        self.band_suits = false;
    }

    /// Whether a step would take the band's rows so far that rows outside it must be crossing too.
    pub fn is_outgrown(&self, lp: &Lp, band: &Band, rates: &[f64], step: f64) -> bool {
        band.radius.is_finite() && band.travel(lp, rates, step) > self.travel_limit * band.radius
    }

    /// How many pivots on this band cost as much as a few scans and gathers.
    pub fn budget(&self, lp: &Lp, band: &Band, width: usize, core_size: usize) -> u64 {
        let rows = band.rows.len();
        if !self.sifts_rows(lp, core_size)
            || rows <= core_size + 2 * least_band(core_size)
            || !self.progressed
        {
            return u64::MAX;
        }
        let scan = lp.priced.len() * (lp.priced.entries_read(core_size) + 16);
        let renewal = scan + 6 * rows * width;
        (knob("BUDGET", 6.0) as usize * renewal / (rows * (core_size + 8))).max(8) as u64
    }

    fn sifts_rows(&self, lp: &Lp, core_size: usize) -> bool {
        self.enabled && lp.priced.len() > core_size + 3 * least_band(core_size)
    }

    /// Brings `band` up to date for `columns`, and says whether it had to be chosen afresh.
    pub fn choose_band(
        &mut self,
        lp: &Lp,
        sides: &Sides,
        columns: &[usize],
        mut tight_rows: Vec<usize>,
        price: f64,
        band: &mut Band,
    ) -> bool {
        if price == 0.0 {
            tight_rows.sort_unstable();
            band.gather(lp, sides, tight_rows, columns, f64::INFINITY);
            self.band_suits = false;
            return true;
        }
        let (rows, core_size) = (lp.priced.len(), tight_rows.len());
        if self.band_suits && band.has_columns(lp, columns) {
            band.read_sides(sides);
            return false;
        }
        if self.band_size == 0 {
            self.band_size =
                (knob("BAND0", 2.0) * ((core_size.max(8) * rows) as f64).sqrt()) as usize;
        }
        self.band_size = self.band_size.max(least_band(core_size)).min(rows);
        let wanted = self.band_size + core_size;
        let radius = if self.sifts_rows(lp, core_size) && 4 * wanted < 3 * rows {
            radius_holding(&sides.activities, wanted)
        } else {
            f64::INFINITY
        };
        band.gather(lp, sides, rows_within(lp, sides, radius), columns, radius);
        self.band_suits = true;
        true
    }

    pub fn sifts_columns(&self, lp: &Lp, core_size: usize) -> bool {
        self.enabled
            && lp.priced.len() > 0
            && 2 * lp.columns() > 3 * (core_size + candidates(core_size))
    }

    /// A new working set of columns, if one outside `current` is worth entering.
    pub fn choose_columns(
        &self,
        lp: &Lp,
        point: &Point,
        current: &[usize],
        core_size: usize,
        duals: &Duals,
        tolerance: f64,
    ) -> Option<Vec<usize>> {
        let appeal =
            |c: usize| appeal(&point.columns[c], duals.reduced_costs[c]) / lp.metric[c].sqrt();
        let mut chosen = vec![false; lp.columns()];
        current.iter().for_each(|&column| chosen[column] = true);
        if !(0..lp.columns()).any(|column| !chosen[column] && appeal(column) > tolerance) {
            return None;
        }
        if !self.sifts_columns(lp, core_size) {
            return Some((0..lp.columns()).collect());
        }
        for (chosen, column) in chosen.iter_mut().zip(&point.columns) {
            *chosen &= !self.progressed || column.status == Status::Basic;
        }
        let others = (0..lp.columns()).filter(|&column| !chosen[column]);
        let mut others: Vec<_> = others.map(|column| (appeal(column), column)).collect();
        let count = candidates(core_size).min(others.len());
        if count < others.len() {
            others.select_nth_unstable_by(count, |a, b| b.0.total_cmp(&a.0));
        }
        others[..count].iter().for_each(|&(_, column)| chosen[column] = true);
        Some((0..lp.columns()).filter(|&column| chosen[column]).collect())
    }
}

/// The fewest rows worth copying, beside the core's.
fn least_band(core_size: usize) -> usize {
    knob("LEAST", 96.0) as usize + core_size
}

/// How many nonbasic columns join the working set.
fn candidates(core_size: usize) -> usize {
    (knob("CAND0", 30.0) + knob("CAND1", 1.0) * core_size as f64) as usize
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

fn rows_within(lp: &Lp, sides: &Sides, radius: f64) -> Vec<usize> {
    indices_where(sides.sides.len(), |row| {
        let matters = (sides.activities[row].abs() <= radius) & (lp.priced.weight(row) > 0.0);
        matters | (sides.sides[row] == Side::Tight)
    })
}
