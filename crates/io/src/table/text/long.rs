//! Spreads a list with one row per date and symbol into a table.

use std::collections::HashMap;

use crate::message::quoted;
use crate::names::folded;
use crate::table::error::{Result, bail};
use crate::table::frame::Frame;
use crate::table::limits;
use crate::table::matrix::Matrix;

/// Whether the symbols tell apart rows that share a label. A column of remarks does not.
pub fn is_long(labels: &[String], symbols: &[String], named_as_symbols: bool) -> bool {
    if named_as_symbols {
        return true;
    }
    let mut first_symbols = HashMap::new();
    let told_apart = (labels.iter().zip(symbols))
        .filter(|&(label, symbol)| *first_symbols.entry(label).or_insert(symbol) != symbol);
    4 * told_apart.count() >= labels.len()
}

pub fn spread(
    values: impl Iterator<Item = f64>,
    labels: &[String],
    symbols: &[String],
    lines: &[usize],
) -> Result<Frame> {
    if let Some(entry) = symbols.iter().position(String::is_empty) {
        bail!("row {} has no symbol; fill it in or remove the row", lines[entry]);
    }
    let (rows, first_of_row) = number_distinct(labels);
    // A symbol typed in another case or width is the same asset.
    let (spellings, first_of_spelling) = number_distinct(symbols);
    let keys: Vec<String> =
        first_of_spelling.iter().map(|&entry| folded(&symbols[entry])).collect();
    let (columns, first_of_column) = number_distinct(&keys);
    let (height, width) = (first_of_row.len(), first_of_column.len());
    limits::check_spread_shape(height, width)?;

    let mut cells = vec![f64::NAN; height * width];
    let mut taken = vec![false; cells.len()];
    for (entry, value) in values.enumerate() {
        let cell = rows[entry] * width + columns[spellings[entry]];
        if std::mem::replace(&mut taken[cell], true) {
            let (line, symbol, label) =
                (lines[entry], quoted(&symbols[entry]), quoted(&labels[entry]));
            bail!("row {line} repeats the date {label} for {symbol}; remove one of the two rows");
        }
        cells[cell] = value;
    }
    let names = first_of_column
        .iter()
        .map(|&spelling| symbols[first_of_spelling[spelling]].clone())
        .collect();
    Ok(Frame {
        labels: Some(first_of_row.iter().map(|&entry| labels[entry].clone()).collect()),
        lines: Some(first_of_row.iter().map(|&entry| lines[entry]).collect()),
        ..Frame::new(Matrix::new(cells, height, width, false), names)
    })
}

/// Numbers the distinct keys as they first appear. Gives each entry's number and each number's first entry.
fn number_distinct(keys: &[String]) -> (Vec<usize>, Vec<usize>) {
    let (mut numbers, mut firsts) = (HashMap::new(), Vec::new());
    let number = |(entry, key)| {
        *numbers.entry(key).or_insert_with(|| {
            firsts.push(entry);
            firsts.len() - 1
        })
    };
    (keys.iter().enumerate().map(number).collect(), firsts)
}
