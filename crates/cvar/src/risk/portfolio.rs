//! Mean, VaR and CVaR of any weights, from the weights and the table alone.

use super::products::dot;
use super::series::{Episode, Minorant};
use super::tail::{Tail, TailScenario};
use crate::{Error, Instance, Risk, RiskCap};

/// Weights, and what they give on the scenarios. A *loss* is a value of the problem's [`Risk`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Portfolio {
    /// One weight for each asset.
    pub weights: Vec<f64>,
    /// The expected return, after costs. Under [`Risk::Active`], less the benchmark's.
    pub mean: f64,
    /// The largest loss that is reached with probability at least `1 − β`.
    pub var: f64,
    /// The mean of the worst `1 − β` of the losses.
    pub cvar: f64,
    /// `(mean − rf) / cvar`, if `cvar` is above 0.
    pub ratio: Option<f64>,
    /// Each asset's part of the CVaR: its mean loss over `tail`, and its trading cost. With
    /// `benchmark_contribution`, they sum to `cvar`. Against benchmark weights, it is the part that
    /// the asset's active weight plays.
    pub contributions: Vec<f64>,
    /// The scenarios that make up the CVaR, in row order.
    pub tail: Vec<TailScenario>,
    /// Against a benchmark that is given by its returns, their mean over `tail`. Otherwise 0.
    pub benchmark_contribution: f64,
    /// If the risk is the drawdown, the falls that `tail` lies in, earliest first.
    pub episodes: Vec<Episode>,
    /// Where it stands against each of the mandate's risk limits.
    pub risk_limits: Vec<RiskLimitValue>,
}

/// A risk limit, and a portfolio's value of what it limits.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RiskLimitValue {
    /// The limit's name.
    pub name: String,
    /// Its series.
    pub risk: Risk,
    /// Its confidence level, which is the problem's unless it has its own.
    pub beta: f64,
    /// The largest CVaR that it allows.
    pub max: f64,
    /// The portfolio's CVaR of that series at that level.
    pub value: f64,
}

impl Portfolio {
    /// How many weights are not zero.
    pub fn held(&self) -> usize {
        self.weights.iter().filter(|&&weight| weight != 0.0).count()
    }

    /// The weights as an `ndarray` view.
    #[cfg(feature = "ndarray")]
    pub fn weights_array(&self) -> ndarray::ArrayView1<'_, f64> {
        ndarray::aview1(&self.weights)
    }
}

impl Instance<'_> {
    /// Measures any weights, whether or not the mandate allows them.
    pub fn measure(&self, weights: Vec<f64>) -> Result<Portfolio, Error> {
        self.problem.assets().weights("weights", &weights)?;
        let losses = self.scenario_losses(&weights);
        let limits = self.cvars(&losses, 1);
        let measure = &self.measures[0];
        let values = measure.series.values(&self.table, losses);
        let tail = Tail::of(&self.table, &values, measure.tail_mass);
        let minorant = measure.minorant_at(&self.table, &values, &tail);
        Ok(self.portfolio(weights, &values, tail, &minorant, limits))
    }

    /// The loss in each scenario, costs included, or the value of the problem's other series.
    pub fn losses(&self, weights: &[f64]) -> Result<Vec<f64>, Error> {
        self.problem.assets().weights("weights", weights)?;
        Ok(self.measures[0].series.values(&self.table, self.scenario_losses(weights)))
    }

    /// `cost − returns · weights` in each scenario, from which every series follows.
    pub(crate) fn scenario_losses(&self, weights: &[f64]) -> Vec<f64> {
        self.table.losses(weights, self.terms.trading_costs(weights).sum())
    }

    /// The CVaR of each measure from the `first` on.
    pub(crate) fn cvars(&self, losses: &[f64], first: usize) -> Vec<f64> {
        self.measures[first..].iter().map(|measure| measure.cvar(&self.table, losses)).collect()
    }

    pub(crate) fn mean(&self, weights: &[f64]) -> f64 {
        let cost: f64 = self.terms.trading_costs(weights).sum();
        dot(&self.expected_returns, weights) - cost - self.hurdle
    }

    /// `minorant` must be exact at these weights. It is then their CVaR, split by asset.
    pub(crate) fn portfolio(
        &self,
        weights: Vec<f64>,
        values: &[f64],
        tail: Tail,
        minorant: &Minorant,
        limits: Vec<f64>,
    ) -> Portfolio {
        let Tail { var, cvar, scenarios } = tail;
        let mean = self.mean(&weights);
        let is_active = self.problem.risk() == Risk::Active;
        let benchmark = self.terms.benchmark.as_ref().filter(|_| is_active);
        let contribution = |(asset, cost): (usize, f64)| {
            let exposure = weights[asset] - benchmark.map_or(0.0, |benchmark| benchmark[asset]);
            minorant.on_cost * cost - exposure * minorant.returns[asset]
        };
        let limits = self.terms.risk_limits.iter().cloned().zip(limits);
        let limit_value = |(RiskCap { name, risk, beta, max }, value)| RiskLimitValue {
            name,
            risk,
            beta,
            max,
            value,
        };
        Portfolio {
            mean,
            var,
            cvar,
            ratio: (cvar > 0.0).then(|| (mean - self.problem.rf()) / cvar),
            contributions: self
                .terms
                .trading_costs(&weights)
                .enumerate()
                .map(contribution)
                .collect(),
            benchmark_contribution: if benchmark.is_some() { 0.0 } else { minorant.constant },
            episodes: self.measures[0].series.episodes(values, &scenarios),
            risk_limits: limits.map(limit_value).collect(),
            tail: scenarios,
            weights,
        }
    }
}
