//! Recognises one asset's open, high, low and close by how they behave, whatever they are called.
//!
//! Three assets priced at 30, 50 and 120 also keep their order, so lying between a low and a high is
//! not enough. The range must be about as narrow as a row's move, and either the open follows the
//! close before it, or the prices inside jump about in the range as no separate asset could.

use crate::table::typical::{distance, step};

/// A bar's range is seldom more than this many typical moves from close to close.
const WIDEST_RANGE: f64 = 8.0;
/// One row in this many may break low ≤ close ≤ high, as downloads do.
const ROWS_PER_FAULT: usize = 40;
/// An open is nearer than this share of a typical move to the close before it.
const NEAR_OPEN: f64 = 0.6;
/// A price inside a bar moves on average by more than this share of the range from row to row.
const LEAST_JUMP: f64 = 0.25;
/// The fewest rows that show an open following a close.
const ROWS_TO_SEE_A_LINK: usize = 6;
/// Half of the opens are within the typical gap. That must be less likely than this by accident.
const CHANCE: f64 = 3e-4;
/// The fewest rows that show two prices jumping about; for one price it takes twice as many.
const ROWS_TO_SEE_JUMPS: usize = 25;
/// A volume typically changes by more than this from row to row, and a price by less.
const VOLUME_STEP: f64 = 0.15;
/// A steady volume changes by as little as this, but is a whole number and at least so large.
const COUNT_STEP: f64 = 0.05;
const LEAST_COUNT: f64 = 1e5;
/// Prices within this many typical moves of each other, row after row, are those of one asset.
const TWINS: f64 = 2.0;
/// An adjusted close departs from the close's moves by less than this share of them.
const ADJUSTMENT: f64 = 0.1;

/// What the columns of one asset's bars are.
pub struct Bars {
    /// The columns that may be the close.
    pub closes: Vec<usize>,
    /// Whether there is just one, which an open is seen to follow.
    pub is_settled: bool,
}

/// Looks for bars among `series`, which share their rows. `is_oldest_first` is asked only once some
/// are found, and gives `None` for rows without dates.
pub fn find(series: &[Vec<f64>], is_oldest_first: impl Fn() -> Option<bool>) -> Option<Bars> {
    let prices: Vec<usize> =
        (0..series.len()).filter(|&column| is_price(&series[column])).collect();
    for &high in &prices {
        for &low in prices.iter().filter(|&&low| low != high) {
            let mut inside: Vec<usize> = Vec::new();
            for &column in &prices {
                let is_new = [high, low]
                    .iter()
                    .chain(&inside)
                    .all(|&other| !is_same(&series[other], &series[column]));
                if is_new && is_within(&series[column], &series[low], &series[high]) {
                    inside.push(column);
                }
            }
            let rows = series[high].iter().filter(|price| price.is_finite()).count();
            let is_linked = |forwards| close_of(series, &inside, forwards).is_some();
            let jumping = inside
                .iter()
                .filter(|&&column| jumps(&series[column], &series[low], &series[high]));
            let jumping = jumping.count().min(2);
            if !(is_linked(true) || is_linked(false) || jumping * rows >= 2 * ROWS_TO_SEE_JUMPS) {
                continue;
            }
            return Some(Bars::among(series, &prices, inside, is_oldest_first()));
        }
    }
    // Without a high and a low, a volume beside prices that are all but one gives them away.
    let (volumes, calm): (Vec<usize>, Vec<usize>) =
        prices.iter().partition(|&&column| is_volume(&series[column]));
    let is_twin = |&column: &usize| {
        let (first, other) = (&series[calm[0]], &series[column]);
        distance(first, other)
            .zip(step(first, 1))
            .is_some_and(|(distance, step)| distance <= TWINS * step)
    };
    (!volumes.is_empty() && calm.len() > 1 && calm.iter().all(is_twin))
        .then(|| Bars::among(series, &prices, calm.clone(), is_oldest_first()))
}

impl Bars {
    fn among(
        series: &[Vec<f64>],
        prices: &[usize],
        inside: Vec<usize>,
        is_oldest_first: Option<bool>,
    ) -> Self {
        let Some(close) = is_oldest_first.and_then(|forwards| close_of(series, &inside, forwards))
        else {
            return Self { closes: inside, is_settled: false };
        };
        let adjusted =
            prices.iter().filter(|&&column| is_adjusted(&series[column], &series[close]));
        let closes: Vec<usize> = adjusted.copied().chain([close]).collect();
        Self { is_settled: closes.len() == 1, closes }
    }
}

/// Whether a series changes too much from row to row to be a price.
pub fn is_volume(series: &[f64]) -> bool {
    let is_count = series
        .iter()
        .all(|value| value.is_nan() || (value.fract() == 0.0 && *value >= LEAST_COUNT));
    step(series, 1).is_some_and(|step| step > if is_count { COUNT_STEP } else { VOLUME_STEP })
}

/// Whether `other` is the price of something else than the asset of `bar`: no price of the bar, no
/// multiple of one, and no volume.
pub fn is_other_asset(other: &[f64], bar: &[&[f64]]) -> bool {
    let is_apart = |price: &&[f64]| !are_near(other, price) && !is_adjusted(other, price);
    is_price(other) && step(other, 1).is_some() && !is_volume(other) && bar.iter().all(is_apart)
}

/// Whether a series is above 0, but for the odd code for a missing value.
pub fn is_price(series: &[f64]) -> bool {
    let count = |test: fn(&&f64) -> bool| series.iter().filter(test).count();
    count(|price| **price > 0.0) > 9 * count(|price| **price <= 0.0)
}

/// Whether two prices are as near as those of one bar.
pub fn are_near(price: &[f64], close: &[f64]) -> bool {
    match (distance(price, close), step(close, 1)) {
        (Some(distance), Some(step)) => distance <= WIDEST_RANGE * step,
        _ => true,
    }
}

/// Whether `low ≤ price ≤ high`, but for the odd fault.
pub fn is_between(price: &[f64], low: &[f64], high: &[f64]) -> bool {
    let is_fault =
        |&row: &usize| price[row] > 0.0 && (price[row] < low[row] || price[row] > high[row]);
    (0..price.len()).filter(is_fault).nth(price.len() / ROWS_PER_FAULT).is_none()
}

/// The same, in a range that is narrow enough for a bar.
pub fn is_within(price: &[f64], low: &[f64], high: &[f64]) -> bool {
    is_between(price, low, high)
        && distance(high, low)
            .zip(step(price, 1))
            .is_none_or(|(range, step)| range <= WIDEST_RANGE * step)
}

fn is_same(first: &[f64], second: &[f64]) -> bool {
    first.iter().zip(second).all(|(a, b)| a == b || (a.is_nan() && b.is_nan()))
}

fn jumps(price: &[f64], low: &[f64], high: &[f64]) -> bool {
    let position = |row: usize| (price[row] - low[row]) / (high[row] - low[row]);
    let moves = (1..price.len()).map(|row| (position(row) - position(row - 1)).abs());
    let moves: Vec<f64> = moves.filter(|size| size.is_finite()).map(|size| size.min(1.0)).collect();
    moves.iter().sum::<f64>() > LEAST_JUMP * moves.len() as f64
}

/// The column that another, the open, follows most closely from one row to the next in time.
fn close_of(series: &[Vec<f64>], inside: &[usize], is_oldest_first: bool) -> Option<usize> {
    let gap = |open: &[f64], close: &[f64]| {
        let night =
            if is_oldest_first { distance(&open[1..], close) } else { distance(open, &close[1..]) };
        let gap = night? / step(close, 1)?;
        let rows = close.iter().filter(|price| price.is_finite()).count();
        let is_telling = rows >= ROWS_TO_SEE_A_LINK && gap.powf((rows - 1) as f64 / 2.0) < CHANCE;
        (gap < NEAR_OPEN && is_telling).then_some(gap)
    };
    let pairs = inside.iter().flat_map(|&open| inside.iter().map(move |&close| (open, close)));
    let gaps = pairs.filter(|(open, close)| open != close).filter_map(|(open, close)| {
        let (open_prices, close_prices) = (&series[open], &series[close]);
        // Two prices that are alike within a row are not its two ends.
        let is_apart = distance(open_prices, close_prices)? > ADJUSTMENT * step(close_prices, 1)?;
        Some((gap(open_prices, close_prices).filter(|_| is_apart)?, close))
    });
    gaps.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, close)| close)
}

/// Whether `price` makes the moves of `close` at another level, at least at times.
fn is_adjusted(price: &[f64], close: &[f64]) -> bool {
    let factors: Vec<f64> = price.iter().zip(close).map(|(price, close)| price / close).collect();
    !is_same(price, close)
        && distance(&factors[1..], &factors)
            .zip(step(close, 1))
            .is_some_and(|(drift, step)| drift < ADJUSTMENT * step)
}
