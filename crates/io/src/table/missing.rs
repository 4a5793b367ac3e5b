//! Finds missing values and applies `missing`.

use super::choices::Missing;
use super::error::{Result, bail};
use super::frame::Frame;
use super::options::Codes;
use super::setting::{EXCLUDE, MISSING, MISSING_CODES};
use super::summary::Summary;
use crate::message::{counted, some_of};

/// What Kenneth French's library writes for a missing value.
const USUAL_CODES: [f64; 2] = [-99.99, -999.0];
/// No return is below this, even in percent.
pub const TOTAL_LOSS: f64 = -100.0;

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
        summary.warn(format!(
            "{}: {code} is read as a loss, like the other large ones; if it stands for a missing value, \
             pass {}",
 frame.cell((row, column)), MISSING_CODES.to(code)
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
    summary.note(format!("{code} read as missing"));
}

/// Differencing prices leaves a first row with nothing in it.
pub fn skip_empty_first_row(frame: &mut Frame, summary: &mut Summary) {
    if frame.matrix.rows() > 1 && frame.matrix.row(0).all(f64::is_nan) {
        frame.retain_rows(|row| row > 0);
        summary.note("empty first row skipped");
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
            "{}: the value is infinite; correct it, or leave out the asset with {EXCLUDE}",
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
            "{} in {}, the first at {}; {} keeps {rows_kept} of {}, \
             {} keeps {assets_kept} of {}{}",
            counted(count, "missing value"),
            some_of(&gappy),
            frame.cell(first),
            MISSING.to(Missing::DropRows),
            counted(matrix.rows(), "row"),
            MISSING.to(Missing::DropAssets),
            counted(matrix.columns(), "asset"),
            frame.missing_code.map_or(String::new(), |code| format!(
                "; {code} counts as missing unless you pass {}",
                MISSING_CODES.to("none")
            )),
        ),
    }
    Ok(())
}
