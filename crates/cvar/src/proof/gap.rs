//! The gap: from a bound on a tradeoff to how much better the objective could be.
//!
//! The Lagrangian gives a number `B` with `mean − z · CVaR ≤ B` for every portfolio that the mandate
//! allows, leaving `max_cvar` aside. Call that cap `c`.
//!
//! **Utility**, with risk aversion `λ ≤ z`, of which the largest mean is the case `λ = 0`:
//!
//! ```text
//! mean − λ · CVaR  =  (mean − z · CVaR) + (z − λ) · CVaR  ≤  B + (z − λ) · c
//! ```
//!
//! So `z − λ` is the cap's multiplier, and with no cap only `z = λ` proves anything.
//!
//! **The least CVaR** has a tradeoff of its own, `−CVaR ≤ B`.
//!
//! **The ratio.** Let the portfolio have excess return `f`, CVaR `g` and ratio `r`, and let another
//! have `f′` and `g′`. The first line with `λ = r` bounds `f′ − r · g′` by `S = B − rf + (z − r) · c`.
//! Dividing by `r · g′`,
//!
//! ```text
//! (f′ / g′) / r − 1  ≤  (S / f) · (g / g′)
//! ```
//!
//! and `S / f` is the gap. Without the cap, `f′ − z · g′ ≤ B − rf` gives in the same way
//! `(z / r − 1) + ((B − rf) / f) · (g / g′)`. The smaller of the two counts.

use crate::tolerance::LEAST_OBJECTIVE;
use crate::{Instance, Objective, Portfolio, Tradeoff};

impl Instance<'_> {
    pub(super) fn gap(&self, portfolio: &Portfolio, tradeoff: Tradeoff, bound: f64) -> f64 {
        let scale = Scale { least: self.least_objective(tradeoff, &portfolio.weights) };
        let risk_aversion = match self.problem.objective() {
            Objective::MinCvar if tradeoff == Tradeoff::MIN_CVAR => {
                return scale.relative(bound + portfolio.cvar, portfolio.cvar);
            }
            Objective::MinCvar => return f64::INFINITY,
            _ if tradeoff.on_mean != 1.0 => return f64::INFINITY,
            Objective::MaxRatio => {
                return self.ratio_gap(portfolio, tradeoff.on_cvar, bound, scale);
            }
            Objective::MaxReturn => 0.0,
            Objective::Utility { risk_aversion } => risk_aversion,
        };
        if tradeoff.on_cvar < risk_aversion {
            return f64::INFINITY;
        }
        let utility = portfolio.mean - risk_aversion * portfolio.cvar;
        let best = bound + self.value_of_cap(tradeoff.on_cvar, risk_aversion);
        scale.relative(best - utility, utility)
    }

    fn ratio_gap(&self, portfolio: &Portfolio, z: f64, bound: f64, scale: Scale) -> f64 {
        let Some(ratio) = portfolio.ratio.filter(|&ratio| ratio > 0.0) else {
            return f64::INFINITY;
        };
        let excess = portfolio.mean - self.problem.rf();
        let surplus = bound - self.problem.rf();
        let without_cap = scale.relative(surplus, excess) + (z / ratio - 1.0).max(0.0);
        let with_cap = scale.relative(surplus + self.value_of_cap(z, ratio), excess);
        without_cap.min(with_cap)
    }

    /// `(z − own) · c`. A `z` below the ratio adds nothing, since a rival's CVaR is positive.
    fn value_of_cap(&self, z: f64, own: f64) -> f64 {
        if z > own { (z - own) * self.terms.max_cvar } else { 0.0 }
    }

    /// The least size that a gap in the tradeoff's value at these weights is relative to.
    #[doc(hidden)]
    pub fn least_objective(&self, tradeoff: Tradeoff, weights: &[f64]) -> f64 {
        LEAST_OBJECTIVE * self.usual_slope(tradeoff) * self.position_size(weights)
    }

    /// About how fast the tradeoff's value changes with a weight.
    #[doc(hidden)]
    pub fn usual_slope(&self, tradeoff: Tradeoff) -> f64 {
        let total: f64 = self.expected_returns.iter().map(|mean| mean.abs()).sum();
        let mean = (total / self.assets() as f64).max(LEAST_OBJECTIVE * self.unit());
        tradeoff.on_mean * mean + tradeoff.on_cvar * self.unit()
    }
}

/// What a distance is relative to: the objective, but no less than this.
#[derive(Clone, Copy)]
struct Scale {
    least: f64,
}

impl Scale {
    fn relative(self, distance: f64, objective: f64) -> f64 {
        if distance.is_nan() {
            return f64::INFINITY;
        }
        distance.max(0.0) / objective.abs().max(self.least)
    }
}
