//! Delimited text as rows that know their place in the file.

use csv::StringRecord;

use super::row::{Cursor, Row};
use crate::table::choices::Delimiter;

pub struct Document {
    text: String,
    pub delimiter: Delimiter,
}

impl Document {
    pub fn new(mut text: String, delimiter: Delimiter) -> Self {
        text.truncate(trimmed(&text).len());
        if delimiter == Delimiter::Space && text.contains('\t') {
            text = text.replace('\t', " ");
        }
        Self { text, delimiter }
    }

    pub fn len(&self) -> usize {
        self.text.len()
    }

    pub fn text_until(&self, end: usize) -> &str {
        &self.text[..end]
    }

    pub fn rows(&self, from: Cursor) -> Rows<'_> {
        self.rows_until(from, self.len())
    }

    pub fn rows_until(&self, from: Cursor, end: usize) -> Rows<'_> {
        let text = &self.text.as_bytes()[..end];
        let reader = csv::ReaderBuilder::new()
            .delimiter(self.delimiter.byte())
            .has_headers(false)
            .flexible(true)
            .from_reader(&text[from.offset..]);
        Rows {
            text,
            from,
            reader,
            spaced: (self.delimiter == Delimiter::Space).then(StringRecord::new),
        }
    }

    /// Cuts the text into pieces of about `size` bytes, at line ends outside quotes.
    pub fn pieces(&self, mut start: Cursor, size: usize) -> impl Iterator<Item = (Cursor, usize)> {
        let text = self.text.as_bytes();
        let count = |byte, bytes: &[u8]| memchr::memchr_iter(byte, bytes).count();
        let line_end = move |from: usize| {
            text.get(from..)
                .and_then(|rest| memchr::memchr(b'\n', rest))
                .map_or(text.len(), |at| from + at + 1)
        };
        std::iter::from_fn(move || {
            let mut end = line_end(start.offset + size);
            let mut quotes = count(b'"', &text[start.offset..end]);
            while quotes % 2 == 1 && end < text.len() {
                let further = line_end(end);
                quotes += count(b'"', &text[end..further]);
                end = further;
            }
            let next =
                Cursor { offset: end, line: start.line + count(b'\n', &text[start.offset..end]) };
            (start.offset < end).then(|| (std::mem::replace(&mut start, next), end))
        })
    }
}

/// DOS ends a file with Ctrl-Z, and fixed-size exports with zeros.
pub fn trimmed(text: &str) -> &str {
    text.trim_end_matches(['\x1a', '\0'])
}

pub struct Rows<'a> {
    text: &'a [u8],
    from: Cursor,
    reader: csv::Reader<&'a [u8]>,
    /// The record before runs of spaces are squeezed out of it, if spaces are the delimiter.
    spaced: Option<StringRecord>,
}

impl Rows<'_> {
    /// Reads the next line that is not empty into `row`, reusing its memory.
    pub fn read(&mut self, row: &mut Row) -> bool {
        // The reader stands before any empty lines, and between the CR and LF of a line end.
        let position = self.reader.position();
        let offset = self.from.offset + position.byte() as usize;
        let line_ends = self.text[offset..].iter().take_while(|byte| matches!(byte, b'\r' | b'\n'));
        let (bytes, lines) = line_ends
            .fold((0, 0), |(bytes, lines), &byte| (bytes + 1, lines + usize::from(byte == b'\n')));
        row.start = Cursor {
            offset: offset + bytes,
            line: self.from.line + position.line() as usize - 1 + lines,
        };
        row.follows_gap = ends_with_empty_row(&self.text[..row.start.offset]);
        row.is_comment = self.text[row.start.offset..].starts_with(b"# ");

        let record = self.spaced.as_mut().unwrap_or(&mut row.record);
        let found = self
            .reader
            .read_record(record)
            .expect("rows of any length are read from text in memory");
        if let Some(spaced) = &self.spaced {
            row.record.clear();
            row.record.extend(
                spaced.iter().skip(usize::from(row.is_comment)).filter(|cell| !cell.is_empty()),
            );
        }
        found
    }
}

fn ends_with_empty_row(text: &[u8]) -> bool {
    let Some(text) = text.strip_suffix(b"\n") else { return false };
    text.iter().rfind(|byte| !b"\r\t ,;\"".contains(byte)).is_none_or(|&byte| byte == b'\n')
}

impl Iterator for Rows<'_> {
    type Item = Row;

    fn next(&mut self) -> Option<Row> {
        let mut row = Row::default();
        self.read(&mut row).then_some(row)
    }
}
