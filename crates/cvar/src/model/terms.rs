//! A mandate once it is checked, and spelt out for every asset.

use super::checks::{
    ceiling, check_weights, entry, finite, floor, in_table, range, rate, setting, size_limit,
};
use crate::{ConstraintKind, Error, Limit, Problem, Setting};

/// A checked [`Mandate`](crate::Mandate). A missing bound is infinite.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Terms {
    /// Each asset's least weight.
    pub lower: Vec<f64>,
    /// Each asset's largest weight.
    pub upper: Vec<f64>,
    /// Each asset's cost for a unit traded.
    pub costs: Vec<f64>,
    /// Each asset's weight now.
    pub holdings: Vec<f64>,
    /// What the weights sum to.
    pub budget: f64,
    /// The largest sum of absolute weights.
    pub max_gross: f64,
    /// The largest sum of absolute trades.
    pub max_turnover: f64,
    /// The least mean.
    pub min_return: f64,
    /// The largest CVaR.
    pub max_cvar: f64,
    /// The linear limits.
    pub limits: Vec<LinearLimit>,
}

/// A checked [`Limit`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LinearLimit {
    /// The user's name for it.
    pub name: String,
    /// One coefficient for each asset.
    pub coefficients: Vec<f64>,
    /// The least value allowed.
    pub min: f64,
    /// The largest value allowed.
    pub max: f64,
}

impl Terms {
    pub(crate) fn new(problem: &Problem) -> Result<Self, Error> {
        let mandate = problem.mandate();
        let assets = problem.scenarios().assets();
        let min_weight = setting("min_weight", floor(mandate.min_weight))?;
        let max_weight = setting("max_weight", ceiling(mandate.max_weight))?;
        if min_weight > max_weight {
            let before = format!("is {min_weight}, above ");
            let after = format!(" {max_weight}");
            return Err(Setting::new("min_weight").contradict(&before, "max_weight", &after));
        }
        let limits = mandate.limits.iter().map(|limit| spell_out(problem, limit));
        let mut terms = Self {
            lower: vec![min_weight; assets],
            upper: vec![max_weight; assets],
            costs: vec![setting("cost", rate(mandate.cost))?; assets],
            holdings: mandate.holdings.clone().unwrap_or_else(|| vec![0.0; assets]),
            budget: setting("budget", finite(mandate.budget))?,
            max_gross: setting("max_gross", size_limit(mandate.max_gross))?,
            max_turnover: setting("max_turnover", size_limit(mandate.max_turnover))?,
            min_return: setting("min_return", floor(mandate.min_return))?,
            max_cvar: setting("max_cvar", ceiling(mandate.max_cvar))?,
            limits: limits.collect::<Result<_, _>>()?,
        };
        for (&asset, &(min, max)) in &mandate.bounds {
            let (lower, upper) = entry(problem, ("bounds", None), asset, range(min, max))?;
            terms.lower[asset] = lower;
            terms.upper[asset] = upper;
        }
        for (&asset, &cost) in &mandate.costs {
            terms.costs[asset] = entry(problem, ("costs", None), asset, rate(cost))?;
        }
        for (&asset, &view) in &mandate.expected_returns {
            entry(problem, ("expected_returns", None), asset, finite(view))?;
        }
        check_weights(problem, "holdings", &terms.holdings)?;
        Ok(terms)
    }

    /// What it costs to trade from the holdings to `weights`, asset by asset.
    pub(crate) fn trading_costs(&self, weights: &[f64]) -> impl Iterator<Item = f64> {
        self.trades(weights).zip(&self.costs).map(|(trade, cost)| trade * cost)
    }

    pub(crate) fn trades(&self, weights: &[f64]) -> impl Iterator<Item = f64> {
        weights.iter().zip(&self.holdings).map(|(weight, holding)| (weight - holding).abs())
    }
}

fn spell_out(problem: &Problem, limit: &Limit) -> Result<LinearLimit, Error> {
    let table = ("limit", Some(limit.name.as_str()));
    let (min, max) = in_table(problem, table, range(limit.min, limit.max))?;
    let mut coefficients = vec![0.0; problem.scenarios().assets()];
    for (&asset, &coefficient) in &limit.coefficients {
        coefficients[asset] = entry(problem, table, asset, finite(coefficient))?;
    }
    Ok(LinearLimit { name: limit.name.clone(), coefficients, min, max })
}

/// The LP's rows that every mandate has, in order. The linear limits follow them.
const FIXED_ROWS: [ConstraintKind; 4] = [
    ConstraintKind::Budget,
    ConstraintKind::Gross,
    ConstraintKind::Turnover,
    ConstraintKind::Return,
];

impl Terms {
    /// The constraints that are rows of the LP, in order.
    pub(crate) fn rows(&self) -> impl Iterator<Item = ConstraintKind> + use<> {
        FIXED_ROWS.into_iter().chain((0..self.limits.len()).map(ConstraintKind::Limit))
    }

    /// The least and the largest value allowed.
    pub(crate) fn range(&self, kind: ConstraintKind) -> (f64, f64) {
        match kind {
            ConstraintKind::Weight(asset) => (self.lower[asset], self.upper[asset]),
            ConstraintKind::Budget => (self.budget, self.budget),
            ConstraintKind::Gross => (f64::NEG_INFINITY, self.max_gross),
            ConstraintKind::Turnover => (f64::NEG_INFINITY, self.max_turnover),
            ConstraintKind::Return => (self.min_return, f64::INFINITY),
            ConstraintKind::Cvar => (f64::NEG_INFINITY, self.max_cvar),
            ConstraintKind::Limit(index) => (self.limits[index].min, self.limits[index].max),
        }
    }
}
