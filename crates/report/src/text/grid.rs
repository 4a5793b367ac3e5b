//! Tables in columns of text.

use unicode_width::UnicodeWidthStr;

use crate::cell::printable;
use crate::tables::Row;

/// A table with its first column to the left and the others to the right. Every line is ended.
pub fn grid(header: &[impl AsRef<str>], rows: impl IntoIterator<Item = Row>) -> String {
    let header = header.iter().map(|cell| cell.as_ref().to_owned()).collect();
    let mut rows: Vec<Row> = [header].into_iter().chain(rows).collect();
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in &mut rows {
        for (cell, width) in row.iter_mut().zip(&mut widths) {
            *cell = printable(cell).into_owned();
            *width = cell.width().max(*width);
        }
    }

    let mut text = String::new();
    for row in &rows {
        let mut line = String::new();
        for (column, (cell, width)) in row.iter().zip(&widths).enumerate() {
            // Padded by hand: `format!` counts characters, and a Japanese one is two columns wide.
            let padding = " ".repeat(width - cell.width());
            line.extend(if column == 0 { ["", cell, &padding] } else { ["  ", &padding, cell] });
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
}
