//! A mandate's caps on other CVaRs than the objective's.

use starr_driver::Risk;

use super::entry::Entry;
use super::error::{ErrorKind, Result};
use super::tables::{self, Named};
use crate::message::quoted;
use crate::names::nearest;

const KEYS: [&str; 4] = ["name", "risk", "beta", "max"];

pub struct RiskLimit {
    pub name: String,
    pub risk: Risk,
    pub beta: Option<f64>,
    pub max: f64,
}

pub fn limits(entry: &Entry) -> Result<Vec<RiskLimit>> {
    let mut limits = Vec::new();
    for Named { name, table, fields: [_, risk, beta, max] } in tables::named(entry, KEYS)? {
        let Some(max) = max else {
            return Err(table.error(ErrorKind::Malformed, "limits nothing; give it `max`"));
        };
        limits.push(RiskLimit {
            name,
            risk: risk.as_ref().map_or(Ok(Risk::default()), series)?,
            beta: beta.map(|beta| beta.number()).transpose()?,
            max: max.number()?,
        });
    }
    Ok(limits)
}

fn series(entry: &Entry) -> Result<Risk> {
    let word = entry.word()?;
    let known = Risk::ALL.iter().find(|risk| risk.name().eq_ignore_ascii_case(word.trim()));
    known.copied().ok_or_else(|| {
        let names: Vec<&str> = Risk::ALL.iter().map(Risk::name).collect();
        let hint = match nearest(word, names.iter().copied()) {
            Some(name) => format!("did you mean \"{name}\"?"),
            None => format!("the series are {}", names.join(", ")),
        };
        entry.error(ErrorKind::Malformed, format_args!("unknown series {}; {hint}", quoted(word)))
    })
}
