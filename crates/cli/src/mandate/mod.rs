//! The mandate file: TOML in, a [`Mandate`] out. Whether the numbers make sense together is the
//! library's to judge.

mod entry;
mod keys;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use starr_driver::{Limit, Mandate};
use starr_io::names::Names;
use starr_io::table;

use entry::Entry;
use keys::{Key, LimitKey};

pub struct MandateFile {
    pub path: PathBuf,
    pub mandate: Mandate,
    /// The top-level keys that the file sets, in their standard spelling.
    keys: Vec<String>,
}

impl MandateFile {
    /// Reads a mandate for the assets called `names`.
    pub fn read(path: &Path, names: &[String]) -> Result<Self> {
        let mut file = Self { path: path.into(), mandate: Mandate::new(), keys: Vec::new() };
        let text = tidy(&table::read_text(table::Source::from_argument(path))?);
        file.parse(&text, names).map_err(|error| anyhow!("{}: {error}", path.display()))?;
        Ok(file)
    }

    pub fn sets(&self, key: &str) -> bool {
        self.keys.iter().any(|given| given == key)
    }

    fn parse(&mut self, text: &str, names: &[String]) -> Result<()> {
        let document = entry::parse(text)?;
        for (key, entry) in keys::identify(&Entry::root(&document, text), keys::MANDATE)? {
            self.mandate = apply(std::mem::take(&mut self.mandate), key, &entry, names)?;
            self.keys.push(keys::standard(&entry.key));
        }
        Ok(())
    }
}

fn apply(mandate: Mandate, key: Key, entry: &Entry, names: &[String]) -> Result<Mandate> {
    Ok(match key {
        Key::Number(set) => set(mandate, entry.number()?),
        Key::NumberByAsset(set) => numbers(entry, names)?
            .into_iter()
            .fold(mandate, |mandate, (asset, value)| set(mandate, asset, value)),
        Key::Holdings => mandate.holdings(&holdings(entry, names)?),
        Key::Bounds => bounds(mandate, entry, names)?,
        Key::Limit => limits(entry, names)?.into_iter().fold(mandate, Mandate::limit),
    })
}

/// Mends what TOML refuses and the eye cannot see: old line endings, and spaces pasted from a page
/// or typed in Japanese. Quoted names keep their spaces.
fn tidy(text: &str) -> String {
    let mut tidy = String::with_capacity(text.len());
    let mut open_quote = None;
    for character in text.replace("\r\n", "\n").replace('\r', "\n").chars() {
        match (character, open_quote) {
            ('\n', _) => open_quote = None,
            ('"' | '\'', None) => open_quote = Some(character),
            (_, Some(quote)) if character == quote => open_quote = None,
            _ => {}
        }
        let is_odd_space =
            open_quote.is_none() && character.is_whitespace() && !character.is_ascii();
        tidy.push(if is_odd_space { ' ' } else { character });
    }
    tidy
}

fn bounds(mut mandate: Mandate, table: &Entry, names: &[String]) -> Result<Mandate> {
    const PAIR: &str = "a least and a largest weight, such as [0.01, 0.10]";
    for (asset, entry) in by_asset(table, names)? {
        let [lower, upper] = &entry.items(PAIR)?[..] else { return Err(entry.expected(PAIR)) };
        mandate = mandate.bounds(asset, lower.number()?, upper.number()?);
    }
    Ok(mandate)
}

fn holdings(table: &Entry, names: &[String]) -> Result<Vec<f64>> {
    let mut holdings = vec![0.0; names.len()];
    for (asset, holding) in numbers(table, names)? {
        holdings[asset] = holding;
    }
    Ok(holdings)
}

fn limits(entry: &Entry, names: &[String]) -> Result<Vec<Limit>> {
    // `[limit]` for `[[limit]]` can only mean one thing.
    let tables =
        if entry.is_table() { vec![entry.clone()] } else { entry.items("a [[limit]] table")? };
    tables.iter().zip(1..).map(|(table, number)| limit(table, number, names)).collect()
}

fn limit(table: &Entry, number: usize, names: &[String]) -> Result<Limit> {
    let fields = keys::identify(table, keys::LIMIT)?;
    let field = |wanted| fields.iter().find(|(key, _)| *key == wanted).map(|(_, entry)| entry);
    let given_name = field(LimitKey::Name)
        .map(Entry::word)
        .transpose()?
        .map(str::trim)
        .filter(|name| !name.is_empty());
    let name = given_name.map_or_else(|| format!("limit {number}"), str::to_owned);
    let title = given_name.map_or_else(|| name.clone(), |name| format!("limit.{name}"));
    let field = |wanted| field(wanted).map(|entry| entry.renamed(format!("{title}.{}", entry.key)));
    let table = table.renamed(title.clone());

    let coefficients = match (field(LimitKey::Assets), field(LimitKey::Coefficients)) {
        (Some(list), None) => {
            members(&list, names)?.into_iter().map(|asset| (asset, 1.0)).collect()
        }
        (None, Some(coefficients)) => numbers(&coefficients, names)?,
        (Some(_), Some(_)) => {
            return Err(table.error("has both `assets` and `coefficients`; keep one"));
        }
        (None, None) => Vec::new(),
    };
    if coefficients.is_empty() {
        return Err(table.error("names no asset; give it `assets` or `coefficients`"));
    }
    let (min, max) = (field(LimitKey::Min), field(LimitKey::Max));
    if min.is_none() && max.is_none() {
        return Err(table.error("limits nothing; give it `min`, `max` or both"));
    }
    let min = min.map_or(Ok(f64::NEG_INFINITY), |min| min.number())?;
    let max = max.map_or(Ok(f64::INFINITY), |max| max.number())?;
    Ok(Limit::linear(name, coefficients).min(min).max(max))
}

fn members(list: &Entry, names: &[String]) -> Result<Vec<usize>> {
    let mut assets = AssetsOnce::among(names);
    let items = list.items(r#"a list of names, such as ["Food", "Util"]"#)?;
    items.iter().map(|item| assets.find(item.word()?, item)).collect()
}

fn numbers(table: &Entry, names: &[String]) -> Result<Vec<(usize, f64)>> {
    by_asset(table, names)?.iter().map(|(asset, entry)| Ok((*asset, entry.number()?))).collect()
}

fn by_asset<'a>(table: &Entry<'a>, names: &[String]) -> Result<Vec<(usize, Entry<'a>)>> {
    let mut assets = AssetsOnce::among(names);
    let entries = table.dotted_entries("a table with one line for each asset")?;
    entries.into_iter().map(|entry| Ok((assets.find(&entry.key, &entry)?, entry))).collect()
}

/// Finds assets by name and refuses a second mention, which TOML cannot see when the spellings
/// differ.
struct AssetsOnce<'a> {
    names: &'a [String],
    index: Names<'a>,
    seen: HashSet<usize>,
}

impl<'a> AssetsOnce<'a> {
    fn among(names: &'a [String]) -> Self {
        Self { names, index: Names::new(names), seen: HashSet::new() }
    }

    fn find(&mut self, name: &str, entry: &Entry) -> Result<usize> {
        let asset = self.index.find(name).map_err(|error| match keys::misplaced(name) {
            Some(hint) => entry.error(hint),
            None => entry.error(error),
        })?;
        match self.seen.insert(asset) {
            true => Ok(asset),
            false => {
                Err(entry.error(format_args!("{} is listed twice; keep one", self.names[asset])))
            }
        }
    }
}
