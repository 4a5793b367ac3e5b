//! Finds missing values and applies `--missing`.

use std::str::FromStr;

use clap::ValueEnum;

use super::error::{Result, bail, counted, some_of};
use super::frame::Frame;
use super::number;
use super::summary::Summary;

/// What Kenneth French's library writes for a missing value.
const USUAL_CODES: [f64; 2] = [-99.99, -999.0];
/// No return is below this, even in percent.
pub const TOTAL_LOSS: f64 = -100.0;

/// What to do about missing values.
#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Missing {
    Error,
    DropRows,
    DropAssets,
}

/// Numbers that stand for a missing value.
#[derive(Clone, Debug)]
pub struct Codes(Vec<f64>);

impl FromStr for Codes {
    type Err = &'static str;

    fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
        if text == "none" {
            return Ok(Self(Vec::new()));
        }
        let codes: Option<_> = text.split(',').map(|code| number::plain(code.trim())).collect();
        codes.map(Self).ok_or("write numbers such as -9999,0 or the word none")
    }
}

/// Makes the cells that hold a code missing.
///
/// The usual codes are honest amounts in a table of profit and loss, which gives itself away by
/// other losses that no return could reach.
pub fn blank_codes(frame: &mut Frame, given: Option<&Codes>, summary: &mut Summary) {
    let codes = given.map_or(&USUAL_CODES[..], |codes| &codes.0);
    // A code may have been through single precision.
    let is = |value: f64, code: f64| (value == code) | (value == f64::from(code as f32));
    let is_code = |value: f64| codes.iter().any(|&code| is(value, code));
    if given.is_none() && !frame.matrix.any(|value| value < TOTAL_LOSS + 1.0) {
        return;
    }
    let Some((row, column)) = frame.matrix.find(is_code).next() else { return };
    let code = frame.matrix.get(row, column) as f32;
    if given.is_none()
        && frame.matrix.any(|value| value < TOTAL_LOSS && value.is_finite() && !is_code(value))
    {
        summary.warnings.push(format!(
            "{}: {code} is read as a loss, like the other large ones; if it stands for a missing value, \
             pass --missing-codes={code}",
            frame.cell((row, column))
        ));
        return;
    }
    frame
        .matrix
        .values_mut()
        .iter_mut()
        .filter(|value| is_code(**value))
        .for_each(|value| *value = f64::NAN);
    frame.missing_code = Some(code);
    summary.notes.push(format!("{code} read as missing"));
}

/// Differencing prices leaves a first row with nothing in it.
pub fn skip_empty_first_row(frame: &mut Frame, summary: &mut Summary) {
    if frame.matrix.rows() > 1 && frame.matrix.row(0).all(f64::is_nan) {
        frame.retain_rows(|row| row > 0);
        summary.notes.push("empty first row skipped".into());
    }
}

/// Leaves only finite cells, or says what stands in the way.
pub fn resolve(frame: &mut Frame, action: Missing, summary: &mut Summary) -> Result<()> {
    let matrix = &frame.matrix;
    if !matrix.any(|value| !value.is_finite()) {
        return Ok(());
    }
    if let Some(cell) = matrix.find(f64::is_infinite).next() {
        bail!(
            "{}: the value is infinite; correct it, or leave out the asset with --exclude",
            frame.cell(cell)
        );
    }
    let (mut whole_rows, mut whole_columns) =
        (vec![true; matrix.rows()], vec![true; matrix.columns()]);
    let (mut count, mut first) = (0, (usize::MAX, 0));
    for (row, column) in matrix.find(f64::is_nan) {
        (whole_rows[row], whole_columns[column]) = (false, false);
        (count, first) = (count + 1, first.min((row, column)));
    }
    let gappy: Vec<String> = frame
        .names
        .iter()
        .zip(&whole_columns)
        .filter(|(_, whole)| !**whole)
        .map(|(name, _)| name.clone())
        .collect();
    let rows_kept = whole_rows.iter().filter(|&&whole| whole).count();
    let assets_kept = matrix.columns() - gappy.len();

    match action {
        Missing::DropRows if rows_kept > 0 => {
            summary.dropped_rows = matrix.rows() - rows_kept;
            frame.retain_rows(|row| whole_rows[row]);
        }
        Missing::DropAssets if assets_kept > 0 => {
            summary.dropped_assets = gappy;
            frame.retain_columns(|column| whole_columns[column]);
        }
        _ => bail!(
            "{} in {}, the first at {}; --missing drop-rows keeps {rows_kept} of {}, \
             --missing drop-assets keeps {assets_kept} of {}{}",
            counted(count, "missing value"),
            some_of(&gappy),
            frame.cell(first),
            counted(matrix.rows(), "row"),
            counted(matrix.columns(), "asset"),
            frame.missing_code.map_or(String::new(), |code| format!(
                "; {code} counts as missing unless you pass --missing-codes none"
            )),
        ),
    }
    Ok(())
}
