//! The linear limits of a mandate.

use super::assets::Assets;
use super::entry::Entry;
use super::error::{ErrorKind, Result};
use super::spelling::{misplaced, standard, unknown};
use super::value::Shape;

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
    let tables = match &entry.value.shape {
        Shape::List(tables) => &tables[..],
        // `[limit]` for `[[limit]]` can only mean one thing.
        Shape::Table(_) => std::slice::from_ref(entry.value),
        _ => return Err(entry.expected("a list of tables, one for each [[limit]]")),
    };
    let numbered = tables.iter().zip(1..);
    numbered
        .map(|(table, number)| limit(Entry::new(format!("limit {number}"), table), assets))
        .collect()
}

/// `table` is named by its number, which stays the limit's name if it has none of its own.
fn limit(mut table: Entry, assets: &Assets) -> Result<Limit> {
    let [given_name, ..] = fields(&table, KEYS)?;
    let mut name = table.name.clone();
    if let Some(given) = given_name.as_ref().map(Entry::word).transpose()?.map(str::trim)
        && !given.is_empty()
    {
        name = given.to_owned();
        table.name = format!("limit.{name}");
    }
    let [_, members, coefficients, min, max] = fields(&table, KEYS)?;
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

/// The entry that a table has for each of `keys`, if any. It may have no others.
fn fields<'a, const N: usize>(
    table: &Entry<'a>,
    keys: [&str; N],
) -> Result<[Option<Entry<'a>>; N]> {
    let mut fields = [const { None }; N];
    for (key, value) in table.value.pairs().ok_or_else(|| table.expected("a table"))? {
        let entry = table.child(&key.text, value);
        let spelling = standard(&key.text);
        let Some(place) = keys.iter().position(|&key| key == spelling) else {
            let hint = value.line.and(misplaced(&spelling));
            let hint = hint.unwrap_or_else(|| unknown(&spelling, keys.into_iter()));
            return Err(entry.error(ErrorKind::UnknownKey, hint));
        };
        if fields[place].is_some() {
            let complaint = format_args!("`{spelling}` is given twice; keep one");
            return Err(entry.error(ErrorKind::Repeated, complaint));
        }
        fields[place] = Some(entry).filter(|entry| !entry.is_nothing());
    }
    Ok(fields)
}
