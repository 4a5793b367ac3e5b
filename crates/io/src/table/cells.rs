//! Names in cells: tidying them, recognising headings, and keeping them text in a spreadsheet.

use std::borrow::Cow;

use crate::names::{NameError, Names};

/// A spreadsheet reads a cell that starts with one of these as a formula.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// Stands in a sheet for a formula that has no result.
pub const UNCALCULATED: &str = "=…";
/// A spreadsheet in another locale starts a new cell after one of these, even inside quotes.
const CELL_BREAKS: [char; 4] = [';', '\t', '\r', '\n'];

/// Puts an apostrophe before any part of `text` that a spreadsheet would run as a formula.
pub fn spreadsheet_safe(text: &str) -> Cow<'_, str> {
    let parts = || text.split_inclusive(CELL_BREAKS);
    if !parts().any(needs_apostrophe) {
        return text.into();
    }
    parts().flat_map(|part| [if needs_apostrophe(part) { "'" } else { "" }, part]).collect()
}

/// `text` as one cell of a comma-separated row: [`spreadsheet_safe`], and quoted if need be.
pub fn csv_cell(text: &str) -> String {
    let text = spreadsheet_safe(text);
    if text.contains([',', '"']) || text.contains(CELL_BREAKS) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text.into()
    }
}

/// The asset that a cell names, with or without the apostrophes of [`spreadsheet_safe`].
pub fn asset_in(cell: &str, names: &Names) -> Result<usize, NameError> {
    known_asset_in(cell, names).map_or_else(|| names.find(without_first_apostrophe(cell)), Ok)
}

/// The same without the search for a name to suggest, which is slow.
pub fn known_asset_in(cell: &str, names: &Names) -> Option<usize> {
    names.get(&without_apostrophes(cell)).or_else(|| names.get(without_first_apostrophe(cell)))
}

/// Undoes [`spreadsheet_safe`].
fn without_apostrophes(text: &str) -> String {
    text.split_inclusive(CELL_BREAKS).map(without_first_apostrophe).collect()
}

/// Undoes the guard at the start alone, which is all that version 0.1.0 wrote.
fn without_first_apostrophe(text: &str) -> &str {
    text.strip_prefix('\'').filter(|rest| needs_apostrophe(rest)).unwrap_or(text)
}

/// Looks past apostrophes, so that `'=x` and `=x` stay apart.
fn needs_apostrophe(text: &str) -> bool {
    text.trim_start_matches(['\'', '"', ' ']).starts_with(FORMULA_STARTS)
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

/// Whether a heading is one of `words`, which are separated by spaces. Only its letters count.
pub fn is_one_of(heading: &str, words: &str) -> bool {
    letters(heading).is_some_and(|letters| words.split(' ').any(|word| word == letters))
}

/// A heading's letters in lower case, unless it has a digit.
pub fn letters(heading: &str) -> Option<String> {
    let letters = heading.chars().filter(|c| c.is_alphabetic()).flat_map(char::to_lowercase);
    (!heading.contains(|c: char| c.is_ascii_digit())).then(|| letters.collect())
}
