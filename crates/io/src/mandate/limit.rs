//! The linear limits of a mandate.

use super::assets::Assets;
use super::entry::Entry;
use super::error::{ErrorKind, Result};
use super::tables::{self, Named};

const KEYS: [&str; 5] = ["name", "assets", "coefficients", "min", "max"];

pub struct Limit {
    pub name: String,
    pub coefficients: Vec<(usize, f64)>,
    /// Whether it lists `assets`, so that its sides are shares of the wealth.
    pub is_group: bool,
    pub min: f64,
    pub max: f64,
}

pub fn limits(entry: &Entry, assets: &Assets) -> Result<Vec<Limit>> {
    tables::named(entry, KEYS)?.into_iter().map(|named| limit(named, assets)).collect()
}

fn limit(named: Named<{ KEYS.len() }>, assets: &Assets) -> Result<Limit> {
    let Named { name, table, fields: [_, members, coefficients, min, max] } = named;
    let malformed = |complaint| Err(table.error(ErrorKind::Malformed, complaint));

    let coefficients = match (&members, &coefficients) {
        (Some(list), None) => assets.members(list)?.into_iter().map(|asset| (asset, 1.0)).collect(),
        (None, Some(coefficients)) => assets.numbers(coefficients)?,
        (Some(_), Some(_)) => return malformed("has both `assets` and `coefficients`; keep one"),
        (None, None) => Vec::new(),
    };
    if coefficients.is_empty() {
        return malformed("names no asset; give it `assets` or `coefficients`");
    }
    if min.is_none() && max.is_none() {
        return malformed("limits nothing; give it `min`, `max` or both");
    }
    Ok(Limit {
        name,
        coefficients,
        is_group: members.is_some(),
        min: min.map_or(Ok(f64::NEG_INFINITY), |min| min.number())?,
        max: max.map_or(Ok(f64::INFINITY), |max| max.number())?,
    })
}
