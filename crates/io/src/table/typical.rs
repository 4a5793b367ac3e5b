//! Robust summaries of a few numbers, for judging what a column is.

/// Over this many rows a price moves about three times as far as over one. A volume does not.
const LONG_STEP_ROWS: usize = 9;
const LEAST_WANDERING: f64 = 1.8;

/// The lower median of the finite values.
pub fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.into_iter().filter(|value| value.is_finite()).collect();
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable_by(middle, f64::total_cmp).1)
}

/// The typical distance between two series of prices, as the size of a log return.
pub fn distance(first: &[f64], second: &[f64]) -> Option<f64> {
    median(first.iter().zip(second).map(|(a, b)| (a / b).ln().abs()))
}

/// The typical move of a price over `rows` rows, leaving out the times that it stood still.
pub fn step(prices: &[f64], rows: usize) -> Option<f64> {
    let moves = prices.iter().zip(prices.get(rows..)?).map(|(a, b)| (a / b).ln().abs());
    median(moves.filter(|&size| size > 0.0))
}

/// Whether a series drifts off as a price does, and does not jump about a level as a volume does.
pub fn wanders(series: &[f64]) -> Option<bool> {
    Some(step(series, LONG_STEP_ROWS)? > LEAST_WANDERING * step(series, 1)?)
}
