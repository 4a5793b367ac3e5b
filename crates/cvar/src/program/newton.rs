//! An objective and its caps, stated as a goal for the simplex's Newton start.

use super::lp::Program;
use crate::{Error, Tradeoff};
use starr_simplex::{Approach, Goal, Monitor, Risk, Role};

/// What the Newton start optimises.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub enum Aim {
    /// The LP at the prices that it has.
    AsPriced,
    /// A tradeoff, with no price on any risk limit.
    Tradeoff(Tradeoff),
    /// The ratio.
    Ratio,
}

/// Prices at which the basis that the Newton start left is nearly optimal.
#[doc(hidden)]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Suggestion {
    /// The objective's own price of CVaR. For the ratio, it is the best one or a little less.
    pub z: f64,
    /// What each cap adds to the price of its measure.
    pub cap_prices: Vec<f64>,
}

impl Program<'_> {
    /// Moves the basis near to the optimum within `caps`, each a measure and the most that its CVaR
    /// may be. `None` if the start failed or was stopped, which leaves the basis as it was.
    #[doc(hidden)]
    pub fn approach(
        &mut self,
        aim: Aim,
        caps: &[(usize, f64)],
        only_by_excerpts: bool,
        monitor: &mut dyn Monitor,
    ) -> Result<Option<Suggestion>, Error> {
        let instance = self.instance;
        let (on_mean, prices) = match aim {
            Aim::AsPriced => (self.tradeoff.on_mean, self.prices.clone()),
            Aim::Tradeoff(tradeoff) => (tradeoff.on_mean, vec![tradeoff.on_cvar]),
            Aim::Ratio => (1.0, Vec::new()),
        };
        let mut risks: Vec<Risk> =
            caps.iter().map(|&(measure, max)| self.risk(measure, Role::Capped, max)).collect();
        for (measure, &price) in prices.iter().enumerate().filter(|&(_, &price)| price > 0.0) {
            risks.push(self.risk(measure, Role::Priced(price), 0.0));
        }
        if matches!(aim, Aim::Ratio) {
            risks.push(self.risk(0, Role::Divisor, 0.0));
        }
        let slope = |asset: usize| -on_mean * instance.expected_returns[asset];
        let hurdle = instance.hurdle + instance.problem.rf();
        let constant = on_mean * (self.pieces.fixed_cost(&instance.terms) + hurdle);
        let goal =
            Goal { costs: self.column_slopes(slope, on_mean), constant, risks, only_by_excerpts };

        let Approach::Near(mut cap_prices) = self.solver.approach(&goal, monitor)? else {
            return Ok(None);
        };
        let z = match aim {
            Aim::Ratio => cap_prices[caps.len()],
            Aim::AsPriced | Aim::Tradeoff(_) => prices[0],
        };
        cap_prices.truncate(caps.len());
        Ok(Some(Suggestion { z, cap_prices }))
    }

    /// A measure's CVaR, less `max`.
    fn risk(&self, measure: usize, role: Role, max: f64) -> Risk {
        let rows = &self.instance.measures[measure].rows;
        let block = &self.blocks[measure];
        let slope = |asset: usize| rows.on_weights.as_ref().map_or(0.0, |slopes| slopes[asset]);
        let mut linear = self.column_slopes(slope, rows.on_cost);
        linear[block.level] = 1.0;
        let constant = rows.on_cost * self.pieces.fixed_cost(&self.instance.terms) - max;
        Risk { linear, constant, block: measure, scale: 1.0 / block.tail_mass, role }
    }

    /// For each column, the slope of `Σ slope(asset) · weight + on_cost · cost`.
    fn column_slopes(&self, slope: impl Fn(usize) -> f64, on_cost: f64) -> Vec<f64> {
        let mut slopes = vec![0.0; self.solver.values().len()];
        for (own, piece) in slopes.iter_mut().zip(&self.pieces.all) {
            *own = slope(piece.asset) + on_cost * piece.cost_slope(&self.instance.terms);
        }
        slopes
    }
}
