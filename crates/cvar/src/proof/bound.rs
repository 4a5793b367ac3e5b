//! The Lagrangian bound, which proves both optimality and infeasibility.
//!
//! Any stress weights `q`, with `0 ≤ q_j ≤ p_j / (1 − β)` summing to 1, give `CVaR(x) ≥ Σ q_j
//! loss_j(x)`. Put that in the objective, and move each row of the mandate into it at any price of
//! the right sign. What remains is a sum of one concave function for each asset, with at most two
//! kinks, whose maximum over the bounds is read off directly. So the bound is valid whatever the
//! multipliers are; good ones only make it tight.

use crate::{ConstraintKind, Instance};

/// The objective `on_mean · mean − on_cvar · CVaR`, to be maximised.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tradeoff {
    pub(crate) on_mean: f64,
    pub(crate) on_cvar: f64,
}

impl Tradeoff {
    /// The least CVaR, whatever the mean.
    pub const MIN_CVAR: Self = Self { on_mean: 0.0, on_cvar: 1.0 };

    /// Any allowed portfolio will do.
    pub(crate) const NONE: Self = Self { on_mean: 0.0, on_cvar: 0.0 };

    /// Q(z): the largest `mean − z · CVaR`. An infinite `z` gives [`Tradeoff::MIN_CVAR`].
    pub fn at(z: f64) -> Self {
        if z == f64::INFINITY { Self::MIN_CVAR } else { Self { on_mean: 1.0, on_cvar: z } }
    }
}

/// The dual solution of a [`Program`](crate::Program).
#[derive(Clone, Debug)]
pub struct Multipliers {
    pub(crate) tradeoff: Tradeoff,
    /// `(row, q)`, in row order.
    pub(crate) stress: Vec<(usize, f64)>,
    /// For each row of the mandate, what the objective gains as its bound rises.
    pub(crate) rows: Vec<(ConstraintKind, f64)>,
}

/// `constant + Σ term_i(x_i)`: at least the tradeoff's value at every allowed portfolio.
#[derive(Clone, Debug)]
pub(crate) struct Lagrangian<'a> {
    pub instance: &'a Instance<'a>,
    /// The rows' prices that were used: those of the right sign.
    pub prices: Vec<(ConstraintKind, f64)>,
    constant: f64,
    slopes: Vec<f64>,
    on_size: f64,
    on_trade: f64,
    on_cost: f64,
}

impl<'a> Lagrangian<'a> {
    /// `stressed` holds the assets' returns under valid stress weights.
    pub fn new(instance: &'a Instance, multipliers: &Multipliers, stressed: &[f64]) -> Self {
        let (terms, Tradeoff { mut on_mean, on_cvar }) = (&instance.terms, multipliers.tradeoff);
        let mut slopes: Vec<f64> = stressed.iter().map(|stressed| on_cvar * stressed).collect();
        let (mut prices, mut constant, mut on_size, mut on_trade) = (Vec::new(), 0.0, 0.0, 0.0);
        for (kind, &(_, price)) in terms.rows().zip(&multipliers.rows) {
            let (min, max) = terms.range(kind);
            let bound = if price > 0.0 { max } else { min };
            if price == 0.0 || bound.is_infinite() {
                continue;
            }
            constant += price * bound;
            prices.push((kind, price));
            match kind {
                ConstraintKind::Budget => slopes.iter_mut().for_each(|slope| *slope -= price),
                ConstraintKind::Gross => on_size = price,
                ConstraintKind::Turnover => on_trade = price,
                ConstraintKind::Return => on_mean -= price,
                ConstraintKind::Limit(index) => {
                    let coefficients = &terms.limits[index].coefficients;
                    slopes.iter_mut().zip(coefficients).for_each(|(slope, a)| *slope -= price * a);
                }
                ConstraintKind::Weight(_) | ConstraintKind::Cvar => {}
            }
        }
        slopes
            .iter_mut()
            .zip(&instance.expected_returns)
            .for_each(|(slope, mean)| *slope += on_mean * mean);
        Self { instance, prices, constant, slopes, on_size, on_trade, on_cost: on_mean + on_cvar }
    }

    /// The largest value over the assets' bounds, cut off at `±radius`.
    pub fn maximum(&self, radius: f64) -> f64 {
        let terms = &self.instance.terms;
        let largest = |asset: usize| {
            let (lower, upper) = (terms.lower[asset], terms.upper[asset]);
            let corners = [-radius, radius, 0.0, terms.holdings[asset]];
            let values = corners.iter().map(|weight| self.term(asset, weight.clamp(lower, upper)));
            values.fold(f64::NEG_INFINITY, f64::max)
        };
        // `f64::max` would drop a NaN, and with it the evidence that something overflowed.
        if self.slopes.iter().any(|slope| !slope.is_finite()) {
            return f64::INFINITY;
        }
        self.constant + (0..self.slopes.len()).map(largest).sum::<f64>()
    }

    /// The slope of an asset's term just above `weight` if `side` is 1, or just below it if −1.
    pub fn slope(&self, asset: usize, weight: f64, side: f64) -> f64 {
        let sign = |offset: f64| if offset == 0.0 { side } else { offset.signum() };
        let holding = self.instance.terms.holdings[asset];
        self.slopes[asset]
            - self.on_size * sign(weight)
            - self.on_trades(asset) * sign(weight - holding)
    }

    fn term(&self, asset: usize, weight: f64) -> f64 {
        let trade = (weight - self.instance.terms.holdings[asset]).abs();
        self.slopes[asset] * weight - self.on_size * weight.abs() - self.on_trades(asset) * trade
    }

    fn on_trades(&self, asset: usize) -> f64 {
        self.on_trade + self.on_cost * self.instance.terms.costs[asset]
    }
}
