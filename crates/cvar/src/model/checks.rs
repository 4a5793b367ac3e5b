//! The checks on a mandate's numbers. Each gives the number as the solver will use it, or the
//! reason why it cannot; [`setting`], [`in_table`] and [`entry`] then say whose number it was.

use crate::tolerance::INFINITE_BOUND;
use crate::{Error, Problem, Setting};

pub type Checked<T> = Result<T, String>;

/// A key of the mandate, and the limit's name if the key lists several.
pub type Table<'a> = (&'a str, Option<&'a str>);

pub fn setting<T>(key: &str, checked: Checked<T>) -> Result<T, Error> {
    checked.map_err(|reason| Error::invalid(key, reason))
}

pub fn in_table<T>(problem: &Problem, table: Table, checked: Checked<T>) -> Result<T, Error> {
    checked.map_err(|reason| name(table).refuse(reason, problem))
}

/// One asset's entry in a table. The asset must exist.
pub fn entry<T>(
    problem: &Problem,
    table: Table,
    asset: usize,
    checked: Checked<T>,
) -> Result<T, Error> {
    let assets = problem.scenarios().assets();
    if asset >= assets {
        let reason = format!("names asset {asset}, but they run from 0 to {}", assets - 1);
        return Err(name(table).refuse(reason, problem));
    }
    checked.map_err(|reason| name(table).of_asset(asset).refuse(reason, problem))
}

fn name((key, limit): Table) -> Setting {
    match limit {
        Some(limit) => Setting::new(key).of_limit(limit),
        None => Setting::new(key),
    }
}

/// Checks that there is one finite number for each asset.
pub fn check_weights(problem: &Problem, key: &str, weights: &[f64]) -> Result<(), Error> {
    Error::check_length(key, weights.len(), problem.scenarios().assets(), "assets")?;
    for (asset, &weight) in weights.iter().enumerate() {
        entry(problem, (key, None), asset, finite(weight))?;
    }
    Ok(())
}

pub fn finite(value: f64) -> Checked<f64> {
    if value.abs() < INFINITE_BOUND {
        return Ok(value);
    }
    Err(format!("must be a finite number of a size under 1e20, not {value:?}"))
}

/// A cost for each unit traded.
pub fn rate(value: f64) -> Checked<f64> {
    finite(value).and_then(at_least_zero)
}

/// A cap on something that cannot be negative.
pub fn size_limit(value: f64) -> Checked<f64> {
    ceiling(value).and_then(at_least_zero)
}

fn at_least_zero(value: f64) -> Checked<f64> {
    if value >= 0.0 { Ok(value) } else { Err(format!("must be at least 0, not {value}")) }
}

pub fn floor(value: f64) -> Checked<f64> {
    if value <= -INFINITE_BOUND { Ok(f64::NEG_INFINITY) } else { finite(value) }
}

pub fn ceiling(value: f64) -> Checked<f64> {
    if value >= INFINITE_BOUND { Ok(f64::INFINITY) } else { finite(value) }
}

pub fn range(min: f64, max: f64) -> Checked<(f64, f64)> {
    let min = floor(min)?;
    let max = ceiling(max)?;
    if min <= max { Ok((min, max)) } else { Err(format!("has min {min} above max {max}")) }
}
