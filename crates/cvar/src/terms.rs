//! A mandate once it is checked, and spelt out for every asset.

use crate::tolerance::INFINITE_BOUND;
use crate::{Error, Limit, Problem};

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
        let (mandate, assets) = (problem.mandate(), problem.scenarios().assets());
        let min_weight = floor("min_weight", mandate.min_weight)?;
        let max_weight = ceiling("max_weight", mandate.max_weight)?;
        if min_weight > max_weight {
            return Err(Error::invalid(
                "min_weight",
                format!("is {min_weight}, above max_weight {max_weight}"),
            ));
        }
        let mut terms = Self {
            lower: vec![min_weight; assets],
            upper: vec![max_weight; assets],
            costs: vec![at_least_zero("cost", finite("cost", mandate.cost)?)?; assets],
            holdings: mandate.holdings.clone().unwrap_or_else(|| vec![0.0; assets]),
            budget: finite("budget", mandate.budget)?,
            max_gross: at_least_zero("max_gross", ceiling("max_gross", mandate.max_gross)?)?,
            max_turnover: at_least_zero(
                "max_turnover",
                ceiling("max_turnover", mandate.max_turnover)?,
            )?,
            min_return: floor("min_return", mandate.min_return)?,
            max_cvar: ceiling("max_cvar", mandate.max_cvar)?,
            limits: mandate
                .limits
                .iter()
                .map(|limit| spell_out(problem, limit))
                .collect::<Result<_, _>>()?,
        };
        for (&asset, &(min, max)) in &mandate.bounds {
            (terms.lower[asset], terms.upper[asset]) =
                entry(problem, "bounds", asset, |name| range(name, min, max))?;
        }
        for (&asset, &cost) in &mandate.costs {
            terms.costs[asset] =
                entry(problem, "costs", asset, |name| at_least_zero(name, finite(name, cost)?))?;
        }
        for (&asset, &view) in &mandate.expected_returns {
            entry(problem, "expected_returns", asset, |name| finite(name, view))?;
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

/// Checks that there is one finite number for each asset.
pub(crate) fn check_weights(problem: &Problem, table: &str, weights: &[f64]) -> Result<(), Error> {
    Error::check_length(table, weights.len(), problem.scenarios().assets(), "assets")?;
    let check =
        |(asset, &weight)| entry(problem, table, asset, |name| finite(name, weight)).map(drop);
    weights.iter().enumerate().try_for_each(check)
}

fn spell_out(problem: &Problem, limit: &Limit) -> Result<LinearLimit, Error> {
    let table = format!("limit.{}", limit.name);
    let (min, max) = range(&table, limit.min, limit.max)?;
    let mut coefficients = vec![0.0; problem.scenarios().assets()];
    for (&asset, &coefficient) in &limit.coefficients {
        coefficients[asset] = entry(problem, &table, asset, |name| finite(name, coefficient))?;
    }
    Ok(LinearLimit { name: limit.name.clone(), coefficients, min, max })
}

/// Runs `check` on one asset's entry in a table. Its name is only spelt out if it fails.
fn entry<T>(
    problem: &Problem,
    table: &str,
    asset: usize,
    check: impl Fn(&str) -> Result<T, Error>,
) -> Result<T, Error> {
    let assets = problem.scenarios().assets();
    if asset >= assets {
        return Err(Error::invalid(
            table,
            format!("names asset {asset}, but they run from 0 to {}", assets - 1),
        ));
    }
    check(table).or_else(|_| check(&format!("{table}.{}", problem.name(asset))))
}

fn finite(name: &str, value: f64) -> Result<f64, Error> {
    if value.abs() < INFINITE_BOUND {
        return Ok(value);
    }
    Err(Error::invalid(
        name,
        format!("must be a finite number of a size under 1e20, not {value:?}"),
    ))
}

fn at_least_zero(name: &str, value: f64) -> Result<f64, Error> {
    if value >= 0.0 {
        Ok(value)
    } else {
        Err(Error::invalid(name, format!("must be at least 0, not {value}")))
    }
}

pub(crate) fn floor(name: &str, value: f64) -> Result<f64, Error> {
    if value <= -INFINITE_BOUND { Ok(f64::NEG_INFINITY) } else { finite(name, value) }
}

fn ceiling(name: &str, value: f64) -> Result<f64, Error> {
    if value >= INFINITE_BOUND { Ok(f64::INFINITY) } else { finite(name, value) }
}

fn range(name: &str, min: f64, max: f64) -> Result<(f64, f64), Error> {
    let (min, max) = (floor(name, min)?, ceiling(name, max)?);
    if min <= max {
        Ok((min, max))
    } else {
        Err(Error::invalid(name, format!("has min {min} above max {max}")))
    }
}
