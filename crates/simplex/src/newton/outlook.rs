//! How far to go along a direction.
//!
//! The textbook step stops short of the first slack or multiplier to reach zero. Among thousands of
//! rows one always does early, so here a few may pass, and are held back singly. That halves the
//! number of steps.

use super::pair::{LEAST_KEPT, Pair, Steps};

/// Rates of fall are counted in bins of a quarter of an octave, from 1 to 256.
const BINS: usize = 32;

/// Dropping this many of an `f64`'s bits leaves its exponent and its quarter of the octave.
const BIN_SHIFT: u32 = 50;

/// What may not be held back goes at most this share of the way to zero.
const MOST_FALL: f64 = 0.8;

/// How many quantities a whole step would take past zero, by how fast they fall for their size.
#[derive(Clone, Copy, Debug, Default)]
struct Falls {
    counts: [u32; BINS],
    /// The fastest fall among those that may not be held back.
    strict: f64,
}

impl Falls {
    #[inline]
    fn note(&mut self, value: f64, rate: f64) {
        if -rate > value {
            let bits = (-rate / value).to_bits().saturating_sub(1.0_f64.to_bits());
            self.counts[((bits >> BIN_SHIFT) as usize).min(BINS - 1)] += 1;
        }
    }

    fn merge(&mut self, other: &Self) {
        for (count, more) in self.counts.iter_mut().zip(other.counts) {
            *count += more;
        }
        self.strict = self.strict.max(other.strict);
    }

    /// The longest step, up to 1, that takes no more than `allowed` of them past zero.
    fn step(&self, allowed: f64) -> f64 {
        let mut fall = 1.0;
        let mut passed = 0.0;
        for (bin, &count) in self.counts.iter().enumerate().rev() {
            passed += f64::from(count);
            if passed > allowed {
                fall = f64::from_bits(1.0_f64.to_bits() + ((bin as u64 + 1) << BIN_SHIFT));
                break;
            }
        }
        1.0 / fall.max(self.strict / MOST_FALL)
    }
}

/// What a direction does to some pairs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Outlook {
    slacks: Falls,
    duals: Falls,
    is_dual_held_back: bool,
    /// The sum of the products is `gap + primal · by_primal + dual · by_dual + both · by_both`.
    pub gap: f64,
    by_primal: f64,
    by_dual: f64,
    by_both: f64,
    /// The sum of the pairs' weights.
    pub weight: f64,
}

impl Outlook {
    #[inline]
    pub fn note(&mut self, pair: &Pair) {
        self.slacks.note(pair.slack, pair.slack_rate);
        self.duals.note(pair.dual, pair.dual_rate);
        self.is_dual_held_back |= pair.dual_rate < (LEAST_KEPT - 1.0) * pair.dual;
        self.gap += pair.slack * pair.dual;
        self.by_primal += pair.slack_rate * pair.dual;
        self.by_dual += pair.slack * pair.dual_rate;
        self.by_both += pair.slack_rate * pair.dual_rate;
        self.weight += pair.weight;
    }

    /// Notes that a pair's multiplier may not be held back.
    pub fn note_strict(&mut self, pair: &Pair) {
        self.duals.strict = self.duals.strict.max(-pair.dual_rate / pair.dual);
    }

    pub fn merge(&mut self, other: &Self) {
        self.slacks.merge(&other.slacks);
        self.duals.merge(&other.duals);
        self.is_dual_held_back |= other.is_dual_held_back;
        self.gap += other.gap;
        self.by_primal += other.by_primal;
        self.by_dual += other.by_dual;
        self.by_both += other.by_both;
        self.weight += other.weight;
    }

    /// The longest steps that take no more than `allowed` slacks, and multipliers, past zero.
    pub fn steps(&self, allowed: f64) -> Steps {
        Steps { primal: self.slacks.step(allowed), dual: self.duals.step(allowed) }
    }

    /// Whether a whole step would have to hold back some multiplier.
    pub fn holds_back_duals(&self) -> bool {
        self.is_dual_held_back
    }

    pub fn gap_after(&self, Steps { primal, dual }: Steps) -> f64 {
        self.gap + primal * self.by_primal + dual * self.by_dual + primal * dual * self.by_both
    }
}
