//! Seeded perturbation, against stalling at a degenerate vertex.
//!
//! The bounds of what is basic are widened a little, and every priced row is shifted a little, so
//! that ties break and steps have length again. It is removed before any verdict.

use super::lp::Lp;
use super::point::Point;
use crate::Status;
use crate::tolerance::{LARGEST_SHIFT, PERTURBATION};

/// Each removal shrinks the next perturbation tenfold, this many times at most.
const MOST_SHRINKS: i32 = 2;

/// How much of a row's shift is noise of its own, which parts it from its duplicates.
const NOISE: f64 = 0.1;

#[derive(Clone, Debug, Default)]
pub struct Perturbation {
    is_active: bool,
    shifts: Vec<f64>,
    draws: u64,
    removals: i32,
}

impl Perturbation {
    pub fn is_active(&self) -> bool {
        self.is_active
    }

    /// Whether to perturb without waiting for a stall: not if that has been tried to no end.
    pub fn is_promising(&self) -> bool {
        !self.is_active && self.removals < MOST_SHRINKS
    }

    /// Starts a perturbation, or extends it to what has become basic since.
    pub fn apply(&mut self, lp: &Lp, point: &mut Point) {
        let scale = point.size * 0.1_f64.powi(self.removals.min(MOST_SHRINKS));
        for bounded in point.all_mut().filter(|bounded| bounded.status == Status::Basic) {
            let widening = scale * PERTURBATION * (1.0 + self.draw());
            (bounded.lower, bounded.upper) = (bounded.lower - widening, bounded.upper + widening);
        }
        if !self.is_active {
            // All rows may be tied, and the gaps between them must still be well above a tie.
            let size =
                (0.1 * PERTURBATION * lp.priced.len() as f64).clamp(PERTURBATION, LARGEST_SHIFT);
            self.shift_rows(lp, point, scale * size);
        }
        self.is_active = true;
    }

    /// Shifts the rows as if every column at a bound had moved a little way in. Pure noise would
    /// break the ties too, but every column would then be drawn in to hedge it.
    fn shift_rows(&mut self, lp: &Lp, point: &Point, size: f64) {
        let step = size / (lp.columns() as f64).sqrt();
        let moves = point.columns.iter().map(|column| match column.status {
            Status::AtLower if column.lower < column.upper => step * (0.5 + self.draw()),
            Status::AtUpper => -step * (0.5 + self.draw()),
            _ => 0.0,
        });
        let (vector, mut shifts) = (lp.by_source(moves), vec![0.0; lp.priced.len()]);
        lp.priced.multiply(None, &vector, &mut shifts, lp.parallel);
        shifts.iter_mut().for_each(|shift| *shift += NOISE * size * (2.0 * self.draw() - 1.0));
        self.shifts = shifts;
    }

    /// The caller restores the bounds.
    pub fn remove(&mut self) {
        (self.is_active, self.shifts, self.removals) = (false, Vec::new(), self.removals + 1);
    }

    /// What is added to a priced row's activity.
    #[inline]
    pub fn shift(&self, row: usize) -> f64 {
        self.shifts.get(row).copied().unwrap_or(0.0)
    }

    /// The next number in [0, 1) from SplitMix64.
    fn draw(&mut self) -> f64 {
        self.draws += 1;
        let mut bits = self.draws.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((bits ^ bits >> 31) >> 11) as f64 / (1_u64 << 53) as f64
    }
}
