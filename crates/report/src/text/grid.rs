//! Tables in columns of text, which fit a terminal.

use std::ops::Range;

use unicode_width::UnicodeWidthStr;

use crate::cell::{printable, shortened};
use crate::tables::Row;

/// The width of a terminal that nobody has widened.
const WIDTH: usize = 80;

/// Between two columns.
const GAP: &str = "  ";

/// Names are cut to make room for the figures, but to no less than this.
const LEAST_NAME: usize = 24;

/// A table with its first column to the left and the others to the right. Every line is ended.
///
/// One that is too wide has its names cut, and then goes on below under the same names.
pub fn grid(header: &[impl AsRef<str>], rows: impl IntoIterator<Item = Row>) -> String {
    let header = header.iter().map(|cell| cell.as_ref().to_owned()).collect();
    let mut rows: Vec<Row> = [header].into_iter().chain(rows).collect();
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0).max(1)];
    for row in &mut rows {
        for (cell, width) in row.iter_mut().zip(&mut widths) {
            *cell = printable(cell).into_owned();
            *width = cell.width().max(*width).min(WIDTH - LEAST_NAME - GAP.len());
        }
    }
    let span = |columns: &[usize]| columns.iter().map(|width| GAP.len() + width).sum::<usize>();
    widths[0] = widths[0].min(WIDTH.saturating_sub(span(&widths[1..])).max(LEAST_NAME));

    let mut blocks = Vec::new();
    let mut first = 1;
    for column in 2..widths.len() {
        if widths[0] + span(&widths[first..=column]) > WIDTH {
            blocks.push(block(&rows, &widths, first..column));
            first = column;
        }
    }
    blocks.push(block(&rows, &widths, first..widths.len()));
    blocks.join("\n")
}

/// The first column, and some of the others.
fn block(rows: &[Row], widths: &[usize], columns: Range<usize>) -> String {
    let mut text = String::new();
    for row in rows {
        let mut line = String::new();
        for column in [0].into_iter().chain(columns.clone()) {
            let cell = &shortened(row.get(column).map_or("", String::as_str), widths[column]);
            // Padded by hand: `format!` counts characters, and a Japanese one is two columns wide.
            let padding = " ".repeat(widths[column].saturating_sub(cell.width()));
            line.extend(if column == 0 { ["", cell, &padding] } else { [GAP, &padding, cell] });
        }
        text.extend([line.trim_end(), "\n"]);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wide_characters_line_up() {
        let text = grid(&["asset", "weight"], [vec!["食品".into(), "1".into()]]);
        assert_eq!(text, "asset  weight\n食品        1\n");
    }

    #[test]
    fn a_wide_table_loses_no_figure() {
        let figures = (0..20).map(|column| format!("{column:08}"));
        let row = [format!("{} ≤ 0.3", "食".repeat(60))].into_iter().chain(figures.clone());
        let text = grid(&["name"], [row.collect()]);
        assert!(text.lines().all(|line| line.width() <= WIDTH), "{text}");
        assert!(figures.into_iter().all(|figure| text.contains(&figure)) && text.contains("≤ 0.3"));
    }
}
