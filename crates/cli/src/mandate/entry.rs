//! One value of a TOML file, which knows its own name and line so that a complaint about it can
//! give them.

use std::fmt::Display;

use anyhow::{Error, Result, anyhow};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

/// The most of a line that a message quotes.
const QUOTED_CHARACTERS: usize = 80;

const CURLY_QUOTES: [char; 4] = ['“', '”', '‘', '’'];

pub fn parse(text: &str) -> Result<Spanned<DeValue<'_>>> {
    let document = DeTable::parse(text).map_err(|error| {
        let number = line_at(text, error.span().map_or(0, |span| span.start));
        let line = text.lines().nth(number - 1).unwrap_or("").trim();
        let quoted: String = line.chars().take(QUOTED_CHARACTERS).collect();
        let reason = common_slip(line).unwrap_or(error.message());
        anyhow!("line {number}: `{quoted}` is not valid TOML: {reason}")
    })?;
    Ok(Spanned::new(document.span(), DeValue::Table(document.into_inner())))
}

/// The way out of the slips that people make most, which the parser describes in its own terms.
fn common_slip(line: &str) -> Option<&'static str> {
    let (key, value) = line.split('#').next()?.split_once('=')?;
    let (key, value) = (key.trim(), value.trim());
    let is_bare = |character: char| character.is_ascii_alphanumeric() || "_-.".contains(character);
    let has_decimal_comma = value.contains(',') && value.replace(',', ".").parse::<f64>().is_ok();
    if key.contains(CURLY_QUOTES) || value.contains(CURLY_QUOTES) {
        Some("use straight quotes")
    } else if !key.contains(['"', '\'']) && !key.chars().all(is_bare) {
        Some("put a name with spaces or other signs in double quotes")
    } else if value.ends_with('%') {
        Some("write a fraction, such as 0.05 for 5%")
    } else if has_decimal_comma || value.trim_start_matches('-').starts_with('.') {
        Some("write a number as 0.05, with a point and a digit before it")
    } else {
        None
    }
}

fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}

#[derive(Clone)]
pub struct Entry<'a> {
    /// The key within its table, as written.
    pub key: String,
    /// The whole name, such as `bounds.Food`.
    name: String,
    value: &'a Spanned<DeValue<'a>>,
    text: &'a str,
}

impl<'a> Entry<'a> {
    pub fn root(value: &'a Spanned<DeValue<'a>>, text: &'a str) -> Self {
        Self { key: String::new(), name: String::new(), value, text }
    }

    pub fn renamed(&self, name: String) -> Self {
        Self { name, ..self.clone() }
    }

    pub fn error(&self, complaint: impl Display) -> Error {
        anyhow!("line {}: {}: {complaint}", line_at(self.text, self.value.span().start), self.name)
    }

    pub fn expected(&self, kind: &str) -> Error {
        let found = match self.value.get_ref() {
            DeValue::Table(_) => "a table".into(),
            _ => self.text[self.value.span()].chars().take(QUOTED_CHARACTERS).collect::<String>(),
        };
        self.error(format_args!("expected {kind}, found {found}"))
    }

    pub fn is_table(&self) -> bool {
        self.value.get_ref().is_table()
    }

    pub fn number(&self) -> Result<f64> {
        let number = match self.value.get_ref() {
            DeValue::Float(float) => float.as_str().parse().ok(),
            DeValue::Integer(integer) if integer.radix() == 10 => integer.as_str().parse().ok(),
            DeValue::Integer(integer) => {
                i64::from_str_radix(integer.as_str(), integer.radix()).ok().map(|n| n as f64)
            }
            DeValue::String(_) => {
                return Err(self.expected("a number without quotes, such as 0.05"));
            }
            _ => None,
        };
        number.filter(|number: &f64| !number.is_nan()).ok_or_else(|| self.expected("a number"))
    }

    /// A name. Digits need no quotes, since many exchanges number their shares.
    pub fn word(&self) -> Result<&'a str> {
        match self.value.get_ref() {
            DeValue::String(string) => Ok(string),
            DeValue::Integer(integer) => Ok(integer.as_str()),
            _ => Err(self.expected("a name in quotes")),
        }
    }

    /// The items of a list; `kind` describes the list to someone who wrote something else.
    pub fn items(&self, kind: &str) -> Result<Vec<Self>> {
        let items = self.value.get_ref().as_array().ok_or_else(|| self.expected(kind))?;
        Ok(items.iter().map(|value| Self { value, ..self.clone() }).collect())
    }

    /// The entries of a table, in the file's order.
    pub fn entries(&self, kind: &str) -> Result<Vec<Self>> {
        let table = self.value.get_ref().as_table().ok_or_else(|| self.expected(kind))?;
        let entry = |(key, value): (&Spanned<toml::de::DeString>, _)| {
            let key = key.get_ref().to_string();
            let name =
                if self.name.is_empty() { key.clone() } else { format!("{}.{key}", self.name) };
            Self { key, name, value, text: self.text }
        };
        let mut entries: Vec<Self> = table.iter().map(entry).collect();
        entries.sort_by_key(|entry| entry.value.span().start);
        Ok(entries)
    }

    /// As [`Self::entries`], with dotted keys put back together: TOML takes `BRK.B = 0.1` for a
    /// table `BRK`.
    pub fn dotted_entries(&self, kind: &str) -> Result<Vec<Self>> {
        let mut leaves = Vec::new();
        for entry in self.entries(kind)? {
            // A dotted key's table has no text of its own but the key.
            let is_dotted =
                entry.is_table() && !self.text[entry.value.span()].starts_with(['{', '[']);
            if is_dotted {
                let prefixed =
                    |leaf: Self| Self { key: format!("{}.{}", entry.key, leaf.key), ..leaf };
                leaves.extend(entry.dotted_entries(kind)?.into_iter().map(prefixed));
            } else {
                leaves.push(entry);
            }
        }
        Ok(leaves)
    }
}
