//! Recognises one asset's open, high, low and close by how they behave, whatever they are called.
//!
//! Three assets priced at 30, 50 and 120 also keep their order, so lying between a low and a high is
//! not enough. The range must be about as narrow as a row's move, and either the open follows the
//! close before it, or the prices inside jump about in the range as no separate asset could.

use crate::table::typical::{distance, step, wanders};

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
/// Open, high, low and close. Further prices make such an accident more likely.
const PRICES_OF_A_BAR: usize = 4;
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
    let (volumes, calm): (Vec<usize>, Vec<usize>) =
        prices.iter().partition(|&&column| is_volume(&series[column]));
    // A wild asset passes for a volume until its numbers are looked at more closely.
    let is_sure = |&volume: &usize| is_surely_volume(&series[volume], series, &calm);
    let is_rival = |column: &&usize| {
        let own = &series[**column];
        let is_apart = !calm.is_empty() && !calm.iter().any(|&it| are_near(own, &series[it]));
        step(own, 1).is_some() && !(volumes.contains(column) && (is_sure(column) || is_apart))
    };
    let search = Search { series, prices: &prices, rivals: prices.iter().filter(is_rival).count() };

    for &high in &prices {
        for &low in prices.iter().filter(|&&low| low != high) {
            let inside = search.inside(low, high);
            let jumping = inside
                .iter()
                .filter(|&&column| jumps(&series[column], &series[low], &series[high]));
            let jumping = jumping.count().min(2);
            if search.is_linked(&inside) || jumping * rows(&series[high]) >= 2 * ROWS_TO_SEE_JUMPS {
                return Some(search.bars(inside, is_oldest_first()));
            }
        }
    }

    // Without a high and a low, a volume beside prices that are all but one gives them away.
    let is_twin = |&column: &usize| {
        let (first, other) = (&series[calm[0]], &series[column]);
        distance(first, other)
            .zip(step(first, 1))
            .is_some_and(|(distance, step)| distance <= TWINS * step)
    };
    let has_twins = !volumes.is_empty() && calm.len() > 1 && calm.iter().all(is_twin);
    (has_twins && (volumes.iter().any(is_sure) || search.is_linked(&calm)))
        .then(|| search.bars(calm, is_oldest_first()))
}

struct Search<'a> {
    series: &'a [Vec<f64>],
    /// The columns that are above 0.
    prices: &'a [usize],
    /// How many of them may be assets.
    rivals: usize,
}

impl Search<'_> {
    /// The distinct prices in the range between two others.
    fn inside(&self, low: usize, high: usize) -> Vec<usize> {
        let series = self.series;
        let mut inside: Vec<usize> = Vec::new();
        for &column in self.prices {
            let is_new = [high, low]
                .iter()
                .chain(&inside)
                .all(|&other| !is_same(&series[other], &series[column]));
            if is_new && is_within(&series[column], &series[low], &series[high]) {
                inside.push(column);
            }
        }
        inside
    }

    fn is_linked(&self, inside: &[usize]) -> bool {
        self.close_of(inside, true).or_else(|| self.close_of(inside, false)).is_some()
    }

    fn bars(&self, inside: Vec<usize>, is_oldest_first: Option<bool>) -> Bars {
        let series = self.series;
        let Some(close) = is_oldest_first.and_then(|forwards| self.close_of(&inside, forwards))
        else {
            return Bars { closes: inside, is_settled: false };
        };
        let adjusted =
            self.prices.iter().filter(|&&column| is_adjusted(&series[column], &series[close]));
        let closes: Vec<usize> = adjusted.copied().chain([close]).collect();
        // A few rows are too little evidence on which to drop prices that the bar does not explain.
        let is_sure = self.rivals <= PRICES_OF_A_BAR || rows(&series[close]) >= ROWS_TO_SEE_JUMPS;
        Bars { is_settled: closes.len() == 1 && is_sure, closes }
    }

    /// The column that another, the open, follows most closely from one row to the next in time.
    fn close_of(&self, inside: &[usize], is_oldest_first: bool) -> Option<usize> {
        // The ways to pick a bar out of so many prices grow about as their cube.
        let tries = (self.rivals as f64 / PRICES_OF_A_BAR as f64).max(1.0).powi(3);
        let gap = |open: &[f64], close: &[f64]| {
            let night = if is_oldest_first {
                distance(&open[1..], close)
            } else {
                distance(open, &close[1..])
            };
            let gap = night? / step(close, 1)?;
            let rows = rows(close);
            let is_telling =
                rows >= ROWS_TO_SEE_A_LINK && tries * gap.powf((rows - 1) as f64 / 2.0) < CHANCE;
            (gap < NEAR_OPEN && is_telling).then_some(gap)
        };
        let pairs = inside.iter().flat_map(|&open| inside.iter().map(move |&close| (open, close)));
        let gaps = pairs.filter(|(open, close)| open != close).filter_map(|(open, close)| {
            let (opens, closes) = (&self.series[open], &self.series[close]);
            // Two prices that are alike within a row are not its two ends.
            let is_apart = distance(opens, closes)? > ADJUSTMENT * step(closes, 1)?;
            Some((gap(opens, closes).filter(|_| is_apart)?, close))
        });
        gaps.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, close)| close)
    }
}

/// Whether a series changes too much from row to row to be a price.
pub fn is_volume(series: &[f64]) -> bool {
    let least_step = if is_count(series) { COUNT_STEP } else { VOLUME_STEP };
    step(series, 1).is_some_and(|step| step > least_step)
}

/// A yearly price moves as much as a volume. But it has decimals like the `calm` prices beside it,
/// and wanders off.
fn is_surely_volume(volume: &[f64], series: &[Vec<f64>], calm: &[usize]) -> bool {
    let stands_out = is_whole(volume) && calm.iter().any(|&column| !is_whole(&series[column]));
    let stays = rows(volume) >= ROWS_TO_SEE_JUMPS && wanders(volume) == Some(false);
    is_count(volume) || stands_out || stays
}

fn is_count(series: &[f64]) -> bool {
    is_whole(series) && !series.iter().any(|&value| value < LEAST_COUNT)
}

fn is_whole(series: &[f64]) -> bool {
    series.iter().all(|value| value.is_nan() || value.fract() == 0.0)
}

/// How many rows have a number.
fn rows(series: &[f64]) -> usize {
    series.iter().filter(|value| value.is_finite()).count()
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

/// Whether `price` makes the moves of `close` at another level, at least at times.
fn is_adjusted(price: &[f64], close: &[f64]) -> bool {
    let factors: Vec<f64> = price.iter().zip(close).map(|(price, close)| price / close).collect();
    !is_same(price, close)
        && distance(&factors[1..], &factors)
            .zip(step(close, 1))
            .is_some_and(|(drift, step)| drift < ADJUSTMENT * step)
}
