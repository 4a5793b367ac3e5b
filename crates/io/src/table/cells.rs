//! Names in cells: tidying them, recognising headings, and keeping them text in a spreadsheet.

use std::borrow::Cow;

/// A spreadsheet reads a cell that starts with one of these as a formula.
const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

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
    let letters: String =
        heading.chars().filter(|c| c.is_alphabetic()).flat_map(char::to_lowercase).collect();
    !heading.contains(|c: char| c.is_ascii_digit()) && words.split(' ').any(|word| word == letters)
}
