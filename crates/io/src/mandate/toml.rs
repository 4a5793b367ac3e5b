//! The text of a mandate file as values that know their lines.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::entry::SHOWN_CHARACTERS;
use super::error::{Error, ErrorKind, Result};
use super::value::{Shape, Value};
use crate::message::printable;

const CURLY_QUOTES: [char; 4] = ['“', '”', '‘', '’'];

/// The keys at the top of a file with their values, in its order.
pub fn parse(text: &str) -> Result<Vec<(Value, Value)>> {
    let text = tidy(text);
    let line_ends = text.match_indices('\n').map(|(offset, _)| offset).collect();
    let document = Document { text: &text, line_ends };
    match DeTable::parse(&text) {
        Ok(table) => Ok(document.pairs(table.get_ref())),
        Err(error) => {
            let number = document.line_at(error.span().map_or(0, |span| span.start));
            let line = text.lines().nth(number - 1).unwrap_or("").trim();
            let shown: String = printable(line).chars().take(SHOWN_CHARACTERS).collect();
            let reason = common_slip(line).unwrap_or(error.message());
            let complaint = format_args!("`{shown}` is not valid TOML: {reason}");
            Err(Error::new(ErrorKind::Syntax, Some(number), complaint))
        }
    }
}

struct Document<'a> {
    text: &'a str,
    line_ends: Vec<usize>,
}

impl Document<'_> {
    fn line_at(&self, offset: usize) -> usize {
        1 + self.line_ends.partition_point(|&end| end < offset)
    }

    fn pairs(&self, table: &DeTable) -> Vec<(Value, Value)> {
        let mut pairs: Vec<_> = table.iter().collect();
        pairs.sort_by_key(|(_, value)| value.span().start);
        let key = |name: &str| Value::new(Shape::Text, name);
        pairs.into_iter().map(|(name, value)| (key(name.get_ref()), self.value(value))).collect()
    }

    fn value(&self, value: &Spanned<DeValue>) -> Value {
        let written = &self.text[value.span()];
        let number = |parsed: Option<f64>| parsed.map_or(Shape::Other, Shape::Number);
        let (shape, text) = match value.get_ref() {
            DeValue::String(string) => (Shape::Text, &**string),
            DeValue::Float(float) => (number(float.as_str().parse().ok()), written),
            DeValue::Integer(integer) if integer.radix() == 10 => {
                (number(integer.as_str().parse().ok()), integer.as_str())
            }
            DeValue::Integer(integer) => {
                let whole = i64::from_str_radix(integer.as_str(), integer.radix());
                (number(whole.ok().map(|whole| whole as f64)), written)
            }
            DeValue::Array(items) => {
                (Shape::List(items.iter().map(|item| self.value(item)).collect()), written)
            }
            DeValue::Table(table) => (Shape::Table(self.pairs(table)), ""),
            DeValue::Boolean(_) | DeValue::Datetime(_) => (Shape::Other, written),
        };
        Value { line: Some(self.line_at(value.span().start)), ..Value::new(shape, text) }
    }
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
