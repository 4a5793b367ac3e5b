//! The keys of a mandate file, and what to say about one that is not among them.

use anyhow::Result;
use starr_driver::Mandate;

use super::entry::Entry;

#[derive(Clone, Copy)]
pub enum Key {
    Number(fn(Mandate, f64) -> Mandate),
    NumberByAsset(fn(Mandate, usize, f64) -> Mandate),
    Holdings,
    Bounds,
    Limit,
}

pub const MANDATE: &[(&str, Key)] = &[
    ("budget", Key::Number(Mandate::budget)),
    ("min_weight", Key::Number(Mandate::min_weight)),
    ("max_weight", Key::Number(Mandate::max_weight)),
    ("max_gross", Key::Number(Mandate::max_gross)),
    ("max_turnover", Key::Number(Mandate::max_turnover)),
    ("min_return", Key::Number(Mandate::min_return)),
    ("max_cvar", Key::Number(Mandate::max_cvar)),
    ("cost", Key::Number(Mandate::cost)),
    ("bounds", Key::Bounds),
    ("costs", Key::NumberByAsset(Mandate::asset_cost)),
    ("holdings", Key::Holdings),
    ("expected_returns", Key::NumberByAsset(Mandate::expected_return)),
    ("limit", Key::Limit),
];

#[derive(Clone, Copy, PartialEq)]
pub enum LimitKey {
    Name,
    Assets,
    Coefficients,
    Min,
    Max,
}

pub const LIMIT: &[(&str, LimitKey)] = &[
    ("name", LimitKey::Name),
    ("assets", LimitKey::Assets),
    ("coefficients", LimitKey::Coefficients),
    ("min", LimitKey::Min),
    ("max", LimitKey::Max),
];

/// Parts of the model that only the command line sets.
const OPTIONS: [&str; 4] = ["beta", "rf", "objective", "risk_aversion"];

/// Below this Jaro-Winkler similarity a suggestion would mislead, and the whole list is more use.
const SIMILAR: f64 = 0.8;

/// Pairs each entry of a table with its key among `known`.
pub fn identify<'a, K: Copy>(
    table: &Entry<'a>,
    known: &[(&str, K)],
) -> Result<Vec<(K, Entry<'a>)>> {
    let mut found: Vec<(K, Entry)> = Vec::new();
    for entry in table.entries("a table")? {
        let spelling = standard(&entry.key);
        let Some(&(_, key)) = known.iter().find(|(name, _)| *name == spelling) else {
            return Err(entry.error(unknown(&spelling, known)));
        };
        if found.iter().any(|(_, earlier)| standard(&earlier.key) == spelling) {
            return Err(entry.error(format_args!("`{spelling}` is given twice; keep one")));
        }
        found.push((key, entry));
    }
    Ok(found)
}

/// The way out for a key that exists, but not where it was found.
pub fn misplaced(key: &str) -> Option<String> {
    let key = standard(key);
    if OPTIONS.contains(&key.as_str()) {
        return Some(format!(
            "not a key of the mandate; use the option --{}",
            key.replace('_', "-")
        ));
    }
    let is_top_level = MANDATE.iter().any(|&(name, _)| name == key);
    is_top_level.then(|| {
        format!("TOML puts this line in the table above it; move `{key}` to the top of the file")
    })
}

fn unknown<K>(key: &str, known: &[(&str, K)]) -> String {
    if let Some(hint) = misplaced(key) {
        return hint;
    }
    let names = known.iter().map(|&(name, _)| name);
    let nearest = names
        .clone()
        .map(|name| (strsim::jaro_winkler(key, name), name))
        .max_by(|a, b| a.0.total_cmp(&b.0));
    match nearest {
        Some((similarity, name)) if similarity >= SIMILAR => {
            format!("unknown key; did you mean `{name}`?")
        }
        _ => format!("unknown key; the keys are {}", names.collect::<Vec<_>>().join(", ")),
    }
}

/// `Max-Weight` and `"max weight"` are both `max_weight`.
pub fn standard(key: &str) -> String {
    key.trim().to_lowercase().replace(['-', ' '], "_")
}
