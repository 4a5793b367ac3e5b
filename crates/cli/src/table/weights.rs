//! The weights file: one asset and its weight in each row.

use std::path::Path;

use super::error::{Result, bail, quoted};
use super::names::{find_name, is_one_of, spreadsheet_safe, without_apostrophe};
use super::number;
use super::text::{Cursor, Document, Row};
use super::{read_text, source};

const WEIGHT_HEADINGS: &str = "weight weights allocation holding holdings gewicht poids";

/// The text of a weights file, which [`read_weights`] reads back exactly.
pub fn weights_csv(names: &[String], weights: &[f64]) -> String {
    const IN_MEMORY: &str = "text written to memory is valid and complete";
    let mut writer = csv::Writer::from_writer(Vec::new());
    writer.write_record(["asset", "weight"]).expect(IN_MEMORY);
    for (name, weight) in names.iter().zip(weights) {
        writer.write_record([&*spreadsheet_safe(name), &weight.to_string()]).expect(IN_MEMORY);
    }
    String::from_utf8(writer.into_inner().expect(IN_MEMORY)).expect(IN_MEMORY)
}

/// Reads a weight for each of `names`. An asset that the file does not list has weight 0.
pub fn read_weights(path: &Path, names: &[String]) -> Result<Vec<f64>> {
    parse(read_text(path)?, names).map_err(|error| error.at(source::display_name(path)))
}

fn parse(text: String, names: &[String]) -> Result<Vec<f64>> {
    let document = Document::new(text, None);
    let mut rows =
        document.rows(Cursor::START).filter(|row| !row.is_blank() && !row.is_fence()).peekable();
    let find = |cell: &str| find_name(without_apostrophe(cell), names);

    let (mut column, mut width) = (1, 2);
    let heading = |row: &Row| {
        row.cells().position(|cell| is_one_of(cell, WEIGHT_HEADINGS)).filter(|&at| at > 0)
    };
    // pandas heads an unnamed series with ",0".
    let is_above_weights = |row: &Row| {
        let has_weight = number::with_either_mark(row.cell(1)).is_some() && !row.cell(0).is_empty();
        heading(row).is_some() || (!has_weight && find(row.cell(0)).is_err())
    };
    while let Some(row) = rows.next_if(is_above_weights) {
        if let Some(at) = heading(&row) {
            (column, width) = (at, row.len());
            break;
        }
    }
    let rows: Vec<Row> = rows.collect();
    if rows.is_empty() {
        bail!("holds no weights; write an asset and its weight in each row, such as Food,0.25");
    }
    // A weight of 1,234 is a little over one, never a thousand.
    let has_comma = rows.iter().any(|row| row.cell(column).contains(','));
    let has_point = rows.iter().any(|row| row.cell(column).contains('.'));
    let mark = if has_comma && !has_point { number::Mark::Comma } else { number::Mark::Point };

    let mut weights = vec![0.0; names.len()];
    let mut listed_in = vec![None; names.len()];
    for (position, row) in rows.iter().enumerate() {
        let (line, cell) = (row.start.line, row.cell(column));
        let asset = match find(row.raw_cell(0)).or_else(|_| find(row.cell(0))) {
            Err(_) if position + 1 == rows.len() && position > 0 && row.is_summary() => break,
            found => found.map_err(|error| error.at(format!("row {line}")))?,
        };
        let name = quoted(&names[asset]);
        if row.extent() > width {
            bail!(
                "row {line} has more than {width} cells; write the weight of {name} as one number, such as 0.25"
            );
        }
        if let Some(earlier) = listed_in[asset].replace(line) {
            bail!("{name} is in both row {earlier} and row {line}; keep one");
        }
        let is_thousands = mark == number::Mark::Point && cell.contains(',') && !cell.contains('.');
        match number::parse(cell, mark).filter(|_| !is_thousands) {
            Some(weight) => weights[asset] = weight.value(),
            None => bail!(
                "row {line}: the weight of {name} is {}; write a number such as 0.25",
                quoted(cell)
            ),
        }
    }
    Ok(weights)
}
