//! Catches numbers that are valid but probably not what the user meant: prices, percentages, an annual rate.

use super::cells::is_one_of;
use super::error::{Result, bail};
use super::frame::Frame;
use super::options::ReadOptions;
use super::setting::{PERCENT, PRICES, PROBABILITIES, RETURNS};
use crate::message::quoted;

/// The latest rows that are looked at, as they have the fewest gaps.
const SAMPLE_ROWS: usize = 500;
/// Fewer rows than this cannot show that a column moves in small steps.
const ROWS_TO_SEE_A_TREND: usize = 10;
/// A price typically moves by less than this share of its level from row to row.
const SMALL_STEP: f64 = 0.15;
/// A typical return, as a fraction, is below this.
const LARGE_RETURN: f64 = 0.25;
/// A steady column above this is a price even beside returns: no interest rate in percent stays there.
const SURE_PRICE: f64 = 20.0;

/// A column that shows the table to hold prices, and its typical level.
pub fn column_of_prices(
    rows: usize,
    columns: usize,
    cell: impl Fn(usize, usize) -> f64,
) -> Option<(usize, f64)> {
    let (mut has_losses, mut like_prices) = (false, Vec::new());
    for column in 0..columns {
        let latest = || {
            (0..rows)
                .rev()
                .take(SAMPLE_ROWS)
                .map(|row| cell(row, column))
                .filter(|value| value.is_finite())
        };
        if latest().any(|value| value < 0.0) {
            has_losses = true;
            continue;
        }
        let values: Vec<f64> = latest().collect();
        let Some(level) = median(values.clone()).filter(|&level| level > 0.0) else { continue };
        let step = median(values.windows(2).map(|pair| (pair[1] - pair[0]).abs()).collect());
        let wanders = values.len() >= ROWS_TO_SEE_A_TREND
            && step.is_some_and(|step| step > 0.0 && step < SMALL_STEP * level);
        if wanders && level >= SURE_PRICE {
            return Some((column, level));
        }
        if wanders || level > 2.0 * LARGE_RETURN {
            like_prices.push((column, level));
        }
    }
    let mostly_prices = !has_losses && 2 * like_prices.len() >= columns;
    like_prices.first().copied().filter(|_| mostly_prices)
}

pub fn refuse_prices(frame: &Frame) -> Result<()> {
    let matrix = &frame.matrix;
    match column_of_prices(matrix.rows(), matrix.columns(), |row, column| matrix.get(row, column)) {
        Some((column, level)) => bail!(
            "column {} looks like prices, never negative and typically {}; pass {PRICES} to convert \
             prices to returns, or {RETURNS} to use the numbers as they are",
            quoted(&frame.names[column]),
            rounded(level)
        ),
        None => Ok(()),
    }
}

pub fn warnings(frame: &Frame, options: &ReadOptions) -> Vec<String> {
    let columns = frame.matrix.columns();
    let values = (0..columns)
        .step_by(columns.div_ceil(SAMPLE_ROWS))
        .flat_map(|column| sample(frame, column));
    let largest = values.fold(0.0_f64, |largest, value| largest.max(value.abs()));
    let mut warnings = Vec::from_iter(unused_probabilities(frame));
    if options.percent && largest > 0.0 && largest < 2.0 * LARGE_RETURN / 100.0 {
        warnings.push(format!(
            "after {PERCENT} the largest return is {}; if the file holds fractions, leave the option out",
            rounded(largest)
        ));
    }
    warnings
}

fn unused_probabilities(frame: &Frame) -> Option<String> {
    let column =
        frame.names.iter().position(|name| is_one_of(name, "p prob probability probabilities"))?;
    let name = quoted(&frame.names[column]);
    frame.matrix.column(column).all(|value| value >= 0.0).then(|| {
        format!(
            "{name} is read as an asset; if it holds probabilities, pass {}",
            PROBABILITIES.to(&frame.names[column])
        )
    })
}

fn sample(frame: &Frame, column: usize) -> Vec<f64> {
    frame.matrix.column(column).rev().take(SAMPLE_ROWS).filter(|value| value.is_finite()).collect()
}

fn median(mut values: Vec<f64>) -> Option<f64> {
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable_by(middle, f64::total_cmp).1)
}

/// To three significant digits.
fn rounded(value: f64) -> f64 {
    format!("{value:.2e}").parse().unwrap_or(value)
}
