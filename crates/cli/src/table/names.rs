//! Asset names: tidying them, looking them up, and keeping them text in a spreadsheet.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use super::error::{Result, bail, quoted, some_of};

/// A spreadsheet reads a cell that starts with one of these as a formula.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// Finds `wanted` exactly, or else as the only name that differs in letter case or spacing alone.
/// The error suggests the nearest name.
pub fn find_name(wanted: &str, names: &[String]) -> Result<usize> {
    if let Some(index) = names.iter().position(|name| name == wanted) {
        return Ok(index);
    }
    let key = folded(wanted);
    let keys: Vec<String> = names.iter().map(|name| folded(name)).collect();
    let alike: Vec<usize> = (0..names.len()).filter(|&index| keys[index] == key).collect();
    let wanted = quoted(wanted);
    match alike[..] {
        [index] => return Ok(index),
        [first, second, ..] => {
            bail!(
                "{wanted} could be {} or {}; spell it exactly",
                quoted(&names[first]),
                quoted(&names[second])
            )
        }
        [] => {}
    }
    let likeness = keys.iter().map(|other| likeness(&key, other));
    match likeness.zip(names).rev().max_by(|(a, _), (b, _)| a.total_cmp(b)) {
        Some((likeness, nearest)) if likeness >= 0.5 => {
            bail!("{wanted} is not found; did you mean {}?", quoted(nearest))
        }
        Some(_) => bail!("{wanted} is not found; the names are {}", some_of(names)),
        None => bail!("{wanted} is not found"),
    }
}

/// Puts an apostrophe before text that a spreadsheet would run as a formula.
pub fn spreadsheet_safe(text: &str) -> Cow<'_, str> {
    if needs_apostrophe(text) { format!("'{text}").into() } else { text.into() }
}

/// Undoes [`spreadsheet_safe`].
pub fn without_apostrophe(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| needs_apostrophe(rest)).unwrap_or(text)
}

/// Looks past apostrophes, so that `'=x` and `=x` stay apart.
fn needs_apostrophe(text: &str) -> bool {
    text.trim_start_matches(['\'', ' ']).starts_with(FORMULA_STARTS)
}

/// The name of an asset that the file does not name.
pub fn default_name(index: usize) -> String {
    format!("A{}", index + 1)
}

/// A name on one line, with no padding, control characters or stray byte-order mark.
pub fn tidy(name: &str) -> String {
    let is_break = |c: char| c.is_control() || c == '\u{feff}';
    if !name.contains(is_break) {
        return name.trim().into();
    }
    let parts: Vec<&str> =
        name.split(is_break).map(str::trim).filter(|part| !part.is_empty()).collect();
    parts.join(" ")
}

/// A name without what people do not see or mean: case, spacing, width, and how accents are stored.
pub fn folded(name: &str) -> String {
    let composed: String = name.nfkc().collect();
    composed.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}

/// Whether a heading is one of `words`, which are separated by spaces. Only its letters count.
pub fn is_one_of(heading: &str, words: &str) -> bool {
    let letters: String =
        heading.chars().filter(|c| c.is_alphabetic()).flat_map(char::to_lowercase).collect();
    !heading.contains(|c: char| c.is_ascii_digit()) && words.split(' ').any(|word| word == letters)
}

/// From 0 to 1. Only the starts are compared, since the cost is the product of the lengths.
fn likeness(first: &str, second: &str) -> f64 {
    let start = |text: &str| text.chars().take(64).collect::<String>();
    let by_edits = strsim::normalized_damerau_levenshtein(&start(first), &start(second));
    if first.len() >= 3 && second.contains(first) { by_edits.max(0.5) } else { by_edits }
}
