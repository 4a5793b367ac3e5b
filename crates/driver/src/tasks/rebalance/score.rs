//! How good a list of trades in whole shares is.

/// A sum of weights that is this far beyond a bound is on it, but for rounding.
pub(super) const ROUNDING: f64 = 1e-12;

/// Less is better. All are in weight.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Score {
    /// By how much the cash is overdrawn.
    pub overdraft: f64,
    /// By how much single weights are out of bounds, in all.
    pub bounds: f64,
    /// By how much the other constraints are broken, in all.
    pub limits: f64,
    /// How far settled assets are from where they would be left.
    pub stray: f64,
    /// From the target, cash included: the root of the sum of squares.
    pub distance: f64,
}

/// What comes first. Each later part of a score counts only if those before it tie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Priority {
    /// As the answer is judged.
    Cash,
    /// For mending: a weight goes within its bounds, another makes up for it in its group, and a
    /// third pays for that. Each is then a gain by itself, which under [`Self::Cash`] it is not.
    Bounds,
}

impl Score {
    pub fn is_allowed(&self) -> bool {
        self.overdraft + self.bounds + self.limits == 0.0
    }

    pub fn beats(&self, other: &Self, priority: Priority) -> bool {
        for (own, other) in self.parts(priority).into_iter().zip(other.parts(priority)) {
            // Meeting a rule is better than missing it by however little.
            if (own - other).abs() > ROUNDING || (own == 0.0) != (other == 0.0) {
                return own < other;
            }
        }
        false
    }

    fn parts(&self, priority: Priority) -> [f64; 5] {
        let &Self { overdraft, bounds, limits, stray, distance } = self;
        match priority {
            Priority::Cash => [overdraft, bounds + limits, 0.0, stray, distance],
            Priority::Bounds => [bounds, limits, overdraft, stray, distance],
        }
    }
}
