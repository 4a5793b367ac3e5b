//! The linear limits of a mandate.

use super::assets::Assets;
use super::entry::Entry;
use super::error::{ErrorKind, Result};
use super::grouping::{Group, Grouping};
use super::tables::{self, Named};
use crate::table::Attributes;

const KEYS: [&str; 9] =
    ["name", "assets", "coefficients", "where", "each", "attribute", "min", "max", "max_assets"];

pub struct Limit {
    pub name: String,
    pub coefficients: Vec<(usize, f64)>,
    /// Whether its coefficients are all 1, so that its sides are shares of the wealth.
    pub is_group: bool,
    pub min: f64,
    pub max: f64,
    pub max_assets: Option<usize>,
}

pub fn limits(
    entry: &Entry,
    assets: &Assets,
    attributes: Option<&Attributes>,
) -> Result<Vec<Limit>> {
    let mut limits = Vec::new();
    for named in tables::named(entry, KEYS)? {
        limits.extend(spell_out(named, assets, attributes)?);
    }
    Ok(limits)
}

/// One table makes one limit, or with `each` several.
fn spell_out(
    named: Named<{ KEYS.len() }>,
    assets: &Assets,
    attributes: Option<&Attributes>,
) -> Result<Vec<Limit>> {
    let Named { name, table, fields } = named;
    let [own_name, members, coefficients, filter, each, attribute, min, max, max_assets] = fields;
    let malformed = |complaint| Err(table.error(ErrorKind::Malformed, complaint));
    let is_group = coefficients.is_none() && attribute.is_none();
    let grouping = Grouping { filter, each, attribute };

    let groups = if grouping.first().is_none() {
        let coefficients = match (&members, &coefficients) {
            (Some(list), None) => assets.members(list)?.into_iter().map(|it| (it, 1.0)).collect(),
            (None, Some(coefficients)) => assets.numbers(coefficients)?,
            (Some(_), Some(_)) => {
                return malformed("has both `assets` and `coefficients`; keep one");
            }
            (None, None) => Vec::new(),
        };
        if coefficients.is_empty() {
            return malformed("names no asset; give it `assets` or `coefficients`");
        }
        vec![Group { name, coefficients }]
    } else if members.is_some() || coefficients.is_some() {
        return malformed(
            "chooses assets both by name and by attribute; keep `assets` or `coefficients`, or \
             else `where`, `each` and `attribute`",
        );
    } else {
        grouping.groups(own_name.map(|_| name.as_str()), attributes, assets.count())?
    };
    if min.is_none() && max.is_none() && max_assets.is_none() {
        return malformed("limits nothing; give it `min`, `max` or both, or `max_assets`");
    }
    let min = min.map_or(Ok(f64::NEG_INFINITY), |min| min.number())?;
    let max = max.map_or(Ok(f64::INFINITY), |max| max.number())?;
    let max_assets = max_assets.map_or(Ok(None), |count| count.count())?;
    let limit =
        |Group { name, coefficients }| Limit { name, coefficients, is_group, min, max, max_assets };
    Ok(groups.into_iter().map(limit).collect())
}
