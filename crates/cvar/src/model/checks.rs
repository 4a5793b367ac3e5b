//! The checks on a mandate's numbers. Each gives the number as the solver will use it, or the
//! reason why it cannot; [`setting`], [`of_limit`] and [`Assets::entry`] then say whose number it was.

use crate::tolerance::INFINITE_BOUND;
use crate::{Error, Setting, Wording};

pub type Checked<T> = Result<T, String>;

/// A key of the mandate, and the limit's name if the key lists several.
pub type Key<'a> = (&'a str, Option<&'a str>);

pub fn setting<T>(key: &str, checked: Checked<T>) -> Result<T, Error> {
    of_limit((key, None), checked)
}

pub fn of_limit<T>(key: Key, checked: Checked<T>) -> Result<T, Error> {
    checked.map_err(|reason| name(key).refuse(reason, &()))
}

fn name((key, limit): Key) -> Setting {
    match limit {
        Some(limit) => Setting::new(key).of_limit(limit),
        None => Setting::new(key),
    }
}

/// The assets that a mandate's entries may refer to.
#[derive(Clone, Copy)]
pub struct Assets<'a> {
    pub count: usize,
    pub names: &'a dyn Wording,
}

impl Assets<'_> {
    /// One asset's entry under a key. The asset must exist.
    pub fn entry<T>(&self, key: Key, asset: usize, checked: Checked<T>) -> Result<T, Error> {
        if asset >= self.count {
            let reason = format!("names asset {asset}, but they run from 0 to {}", self.count - 1);
            return of_limit(key, Err(reason));
        }
        checked.map_err(|reason| name(key).of_asset(asset).refuse(reason, self.names))
    }

    /// Checks that there is one finite number for each asset.
    pub fn weights(&self, key: &str, weights: &[f64]) -> Result<(), Error> {
        Error::check_length(key, weights.len(), self.count, "assets")?;
        for (asset, &weight) in weights.iter().enumerate() {
            self.entry((key, None), asset, finite(weight))?;
        }
        Ok(())
    }
}

pub fn confidence(beta: f64) -> Checked<f64> {
    if (0.0..=1.0).contains(&beta) {
        return Ok(beta);
    }
    let meant = if beta > 1.0 && beta < 100.0 { beta } else { 95.0 };
    // Rounded, since 99.9 / 100 is 0.9990000000000001.
    let fraction = (meant * 1e8).round() / 1e10;
    Err(format!("must be from 0 to 1, not {beta}; for {meant}% write {fraction}"))
}

pub fn finite(value: f64) -> Checked<f64> {
    if value.abs() < INFINITE_BOUND {
        return Ok(value);
    }
    Err(format!("must be a finite number of a size under 1e20, not {value:?}"))
}

/// The costs of a unit bought and of a unit sold.
pub fn rates((buy, sell): (f64, f64)) -> Checked<(f64, f64)> {
    Ok((size(buy)?, size(sell)?))
}

pub fn size(value: f64) -> Checked<f64> {
    finite(value).and_then(at_least_zero)
}

/// A number of rows.
pub fn period(rows: f64) -> Checked<f64> {
    if finite(rows)? > 0.0 { Ok(rows) } else { Err(format!("must be above 0, not {rows}")) }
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
