//! The fast path for rows as programs write them: perhaps a label, then plain numbers and no quotes.
//!
//! Parsing a number finds the end of its cell as well, which halves the time that splitting the row
//! first would take. Any other row is left to the CSV reader.

use super::body::Body;
use super::row::Cursor;
use crate::table::cells::tidy;

pub struct PlainRows {
    pub delimiter: u8,
    pub has_label: bool,
    /// How many numbers a row has.
    pub numbers: usize,
}

impl PlainRows {
    /// Reads the plain rows from `start` on, and returns where they stop.
    pub fn read(&self, text: &str, mut start: Cursor, body: &mut Body) -> Cursor {
        while let Some(length) = self.read_row(&text[start.offset..], body) {
            body.lines.push(start.line);
            start = Cursor { offset: start.offset + length, line: start.line + 1 };
        }
        body.values.truncate(body.lines.len() * self.numbers);
        start
    }

    /// Returns the length of the row with its line end.
    fn read_row(&self, text: &str, body: &mut Body) -> Option<usize> {
        let mut rest = text.as_bytes();
        let mut label = None;
        if self.has_label {
            let (cell, tail) = rest.split_at(memchr::memchr3(self.delimiter, b'"', b'\n', rest)?);
            // A comment or a row of totals starts otherwise.
            if !cell.iter().any(u8::is_ascii_digit) || cell.starts_with(b"#") {
                return None;
            }
            label = Some(&text[..cell.len()]);
            rest = tail.strip_prefix(&[self.delimiter])?;
        }
        for column in 0..self.numbers {
            if column > 0 {
                rest = rest.strip_prefix(&[self.delimiter])?;
            }
            let (value, length) = fast_float2::parse_partial::<f64, _>(rest).ok()?;
            body.values.push(value.is_finite().then_some(value)?);
            rest = &rest[length..];
        }
        let rest = rest.strip_prefix(b"\n").or_else(|| rest.strip_prefix(b"\r\n"))?;
        body.labels.extend(label.map(tidy));
        Some(text.len() - rest.len())
    }
}
