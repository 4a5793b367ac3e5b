//! Checks on what the caller gives, each with its error's words.

use crate::error::Error;
use crate::tolerance::INFINITE_BOUND;

pub fn check_index(kind: &str, index: usize, count: usize) -> Result<(), Error> {
    if index < count {
        return Ok(());
    }
    Err(Error::Shape(format!("there is no {kind} {index} among {count}")))
}

pub fn check_finite(what: &str, index: usize, value: f64) -> Result<(), Error> {
    if value.is_finite() { Ok(()) } else { Err(Error::Value(format!("{what} {index} is {value}"))) }
}

pub fn check_bounds(kind: &str, index: usize, lower: f64, upper: f64) -> Result<(), Error> {
    if lower <= upper && lower < INFINITE_BOUND && upper > -INFINITE_BOUND {
        return Ok(());
    }
    Err(Error::Value(format!("no value lies in the bounds [{lower}, {upper}] of {kind} {index}")))
}

pub fn check_price(price: f64) -> Result<(), Error> {
    if price.is_finite() && price >= 0.0 {
        return Ok(());
    }
    Err(Error::Value(format!("the price must be finite and at least 0, not {price}")))
}

pub fn check_weights(weights: &[f64], rows: usize) -> Result<(), Error> {
    if weights.len() != rows {
        return Err(Error::Shape(format!("there are {} weights for {rows} rows", weights.len())));
    }
    match weights.iter().position(|weight| !(weight.is_finite() && *weight >= 0.0)) {
        Some(row) => Err(Error::Value(format!("the weight of row {row} is {}", weights[row]))),
        None => Ok(()),
    }
}
