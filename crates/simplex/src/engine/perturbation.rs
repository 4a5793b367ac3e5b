//! Seeded perturbation, against stalling at a degenerate vertex.
//!
//! Every priced row is shifted a little, and the bounds of what is basic are widened a little, so
//! that ties break and steps have length again. It is removed before any verdict.

use super::point::Point;
use crate::Status;
use crate::tolerance::{LEAST_PERTURBATION, PERTURBATION};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Perturbation {
    /// Zero while the model is unperturbed.
    size: f64,
    seed: u64,
    removals: i32,
}

impl Perturbation {
    pub fn is_active(&self) -> bool {
        self.size > 0.0
    }

    /// Starts a perturbation, or draws a new one.
    pub fn apply(&mut self, point: &mut Point) {
        self.size =
            point.size * (PERTURBATION * 0.1_f64.powi(self.removals)).max(LEAST_PERTURBATION);
        self.seed += 1;
        for (index, bounded) in point.all_mut().enumerate() {
            if bounded.status == Status::Basic {
                let widening = self.size * (1.0 + self.draw(!index));
                (bounded.lower, bounded.upper) =
                    (bounded.lower - widening, bounded.upper + widening);
            }
        }
    }

    /// The caller restores the bounds.
    pub fn remove(&mut self) {
        (self.size, self.removals) = (0.0, self.removals + 1);
    }

    /// What is added to a priced row's activity.
    #[inline]
    pub fn shift(&self, row: usize) -> f64 {
        if self.is_active() { self.size * (2.0 * self.draw(row) - 1.0) } else { 0.0 }
    }

    /// A number in [0, 1) that depends on the seed and the key alone, by SplitMix64's mixer.
    fn draw(&self, key: usize) -> f64 {
        let mut bits = (key as u64 ^ self.seed << 40).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        bits = (bits ^ bits >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        bits = (bits ^ bits >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((bits ^ bits >> 31) >> 11) as f64 / (1_u64 << 53) as f64
    }
}
