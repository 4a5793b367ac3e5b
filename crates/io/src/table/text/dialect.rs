//! Detects the delimiter and the decimal mark.

use std::cmp::Reverse;

use super::document::{Cursor, Document};
use super::layout::Block;
use crate::message::quoted;
use crate::table::choices::{Delimiter, Mark};
use crate::table::date;
use crate::table::error::{Result, bail};
use crate::table::number;
use crate::table::setting::DECIMAL;

/// The delimiter is judged on this many lines that have a digit.
const SAMPLE_LINES: usize = 60;
/// Of each line, so that a wide table costs no more than a narrow one.
const SAMPLE_LINE_BYTES: usize = 400;
/// The decimal mark is settled once this many cells can be read with one mark only.
const ENOUGH_VOTES: usize = 100;

/// The delimiter under which numbers and dates make up the most of the first lines.
pub fn delimiter(text: &str) -> Delimiter {
    let has_digit = |line: &&str| line.contains(|c: char| c.is_ascii_digit());
    let lines: Vec<&str> = (text.lines().filter(has_digit).take(SAMPLE_LINES))
        .map(|line| &line[..line.floor_char_boundary(SAMPLE_LINE_BYTES)])
        .collect();
    let closed = |line: &&str| {
        format!("{line}{}\n", if line.matches('"').count() % 2 == 1 { "\"" } else { "" })
    };
    let sample: String = lines.iter().map(closed).collect();
    let score = |&delimiter: &Delimiter| {
        let (mut covered, mut values, mut scraps) = (0, 0, 0);
        for row in Document::new(sample.clone(), Some(delimiter)).rows(Cursor::START) {
            let is_value = |cell: &&str| {
                number::with_either_mark(cell).is_some()
                    || date::is_date(cell)
                    || date::is_time(cell)
            };
            let (found, other): (Vec<_>, Vec<_>) = row.filled().partition(is_value);
            if !found.is_empty() {
                covered += found.iter().map(|cell| cell.len() + 1).sum::<usize>();
                (values, scraps) = (values + found.len(), scraps + other.len());
            }
        }
        (covered, values, Reverse(scraps))
    };
    let on_most_lines =
        |c: char| 2 * lines.iter().filter(|line| line.contains(c)).count() > lines.len();
    let present = Delimiter::ALL.iter().copied().filter(|delimiter| match delimiter {
        Delimiter::Comma => true,
        // Where these are about, a space is inside a cell.
        Delimiter::Space if ['\t', ';', '|'].into_iter().any(on_most_lines) => false,
        _ => sample.contains(char::from(delimiter.byte())),
    });
    match present.rev().max_by_key(score) {
        Some(Delimiter::Comma) if is_one_column_with_decimal_commas(text) => Delimiter::Semicolon,
        best => best.unwrap_or(Delimiter::Comma),
    }
}

/// Lines such as `-0,05` are one number, not two, if the header has one name or a part is no
/// natural whole number.
fn is_one_column_with_decimal_commas(text: &str) -> bool {
    let mut lines =
        text.lines().map(str::trim).filter(|line| !line.is_empty()).take(SAMPLE_LINES).peekable();
    let is_number = |line: &str| number::parse(line, Mark::Comma).is_some();
    let header = lines.next_if(|line| !is_number(line));
    let lines: Vec<&str> = lines.collect();
    let has_telling_zero = |line: &&str| {
        line.split_once(',')
            .is_some_and(|(whole, rest)| whole == "-0" || (rest.len() > 1 && rest.starts_with('0')))
    };
    lines.iter().all(|line| is_number(line) || number::is_missing(line))
        && lines.iter().any(|line| line.contains(','))
        && header.map_or_else(|| lines.iter().any(has_telling_zero), |header| !header.contains(','))
}

/// The mark with which most cells can be read. A cell such as 1,234 can be read with both.
pub fn decimal_mark(document: &Document, block: &Block, columns: &[usize]) -> Result<Mark> {
    let (mut points, mut commas, mut doubtful) = (0, 0, None);
    // A comma-separated file needs no search to its end: it has decimal points unless it shows otherwise.
    let most_rows =
        if document.delimiter == Delimiter::Comma { block.sample.len() } else { usize::MAX };
    for row in document.rows(block.start()).take(most_rows) {
        if points + commas >= ENOUGH_VOTES || block.ends_at(&row) {
            break;
        }
        for cell in
            columns.iter().map(|&column| row.cell(column)).filter(|cell| cell.contains(['.', ',']))
        {
            match (number::parse(cell, Mark::Point), number::parse(cell, Mark::Comma)) {
                (Some(_), None) => points += 1,
                (None, Some(_)) => commas += 1,
                (Some(_), Some(_))
                    if doubtful.is_none() && is_doubtful(cell, document.delimiter) =>
                {
                    doubtful = Some((row.start.line, quoted(cell)));
                }
                _ => {}
            }
        }
    }
    match doubtful {
        Some((line, cell)) if points + commas == 0 => bail!(
            "row {line}: {cell} may hold a decimal mark or a thousands separator, and no other cell \
             settles it; pass {} or {}",
            DECIMAL.to(Mark::Point),
            DECIMAL.to(Mark::Comma)
        ),
        _ => Ok(if commas > points { Mark::Comma } else { Mark::Point }),
    }
}

/// Whether the delimiter leaves doubt about a cell such as 1.234 or 1,234.
fn is_doubtful(cell: &str, delimiter: Delimiter) -> bool {
    match delimiter {
        Delimiter::Comma => false,
        Delimiter::Semicolon => true,
        _ => cell.contains(','),
    }
}
