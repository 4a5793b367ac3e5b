//! A small seeded market, to be written out in many ways.

use chrono::{Days, NaiveDate};
use fastrand::Rng;

use crate::common::*;

pub const NAMES: [&str; 3] = ["Alder", "Birch", "Cedar"];

/// One asset's day, rounded to cents.
#[derive(Clone, Copy)]
pub struct Bar {
    pub open: f64,
    pub high: f64,
    pub low: f64,
    pub close: f64,
    pub volume: u32,
}

pub struct Market {
    /// Day by day, a bar for each asset.
    pub bars: Vec<Vec<Bar>>,
}

/// Roughly normal, with a deviation of 1.
pub fn noise(rng: &mut Rng) -> f64 {
    2.0 * (rng.f64() + rng.f64() + rng.f64() - 1.5)
}

pub fn day(row: usize) -> NaiveDate {
    NaiveDate::from_ymd_opt(2023, 1, 1).unwrap() + Days::new(row as u64)
}

/// A header, and a line for each of `rows`.
pub fn lines(
    header: &str,
    rows: impl IntoIterator<Item = usize>,
    line: impl Fn(usize) -> String,
) -> String {
    rows.into_iter().fold(format!("{header}\n"), |text, row| text + &line(row) + "\n")
}

pub fn joined(values: impl IntoIterator<Item = impl ToString>) -> String {
    values.into_iter().map(|value| value.to_string()).collect::<Vec<_>>().join(",")
}

impl Market {
    /// Three assets over 61 days, far apart in price.
    pub fn usual() -> Self {
        Self::new(1, 61, &[50.0, 120.0, 30.0])
    }

    pub fn new(seed: u64, days: usize, first_prices: &[f64]) -> Self {
        let mut rng = Rng::with_seed(seed);
        let cents = |price: f64| (100.0 * price).round() / 100.0;
        let mut closes = first_prices.to_vec();
        let mut bar = |last: &mut f64| {
            let open = cents(*last * (1.0 + 0.003 * noise(&mut rng)));
            *last = cents(open * (1.0 + 0.013 * noise(&mut rng)));
            Bar {
                open,
                high: cents(open.max(*last) * (1.0 + 0.008 * rng.f64())),
                low: cents(open.min(*last) * (1.0 - 0.008 * rng.f64())),
                close: *last,
                volume: rng.u32(100_000..900_000),
            }
        };
        Self { bars: (0..days).map(|_| closes.iter_mut().map(&mut bar).collect()).collect() }
    }

    pub fn days(&self) -> std::ops::Range<usize> {
        0..self.bars.len()
    }

    pub fn closes(&self, row: usize) -> Vec<f64> {
        self.bars[row].iter().map(|bar| bar.close).collect()
    }

    pub fn prices_csv(&self, header: &str) -> String {
        lines(header, self.days(), |row| format!("{},{}", day(row), joined(self.closes(row))))
    }

    /// Row by row, the returns of `assets` from each of `days` to the next.
    pub fn returns(&self, assets: &[usize], days: impl IntoIterator<Item = usize>) -> Vec<f64> {
        let days: Vec<usize> = days.into_iter().collect();
        let change = |pair: &[usize], asset: usize| {
            self.bars[pair[1]][asset].close / self.bars[pair[0]][asset].close - 1.0
        };
        days.windows(2)
            .flat_map(|pair| assets.iter().map(move |&asset| change(pair, asset)))
            .collect()
    }

    /// The returns of three assets to four decimals, as a file would show them.
    pub fn rounded_returns(&self) -> Vec<f64> {
        self.returns(&[0, 1, 2], self.days())
            .iter()
            .map(|value| (1e4 * value).round() / 1e4)
            .collect()
    }

    pub fn returns_csv(&self, header: &str, label: impl Fn(usize) -> String) -> String {
        let returns = self.rounded_returns();
        lines(header, 0..returns.len() / 3, |row| {
            format!("{},{}", label(row), joined(&returns[3 * row..][..3]))
        })
    }

    pub fn dated_returns_csv(&self) -> String {
        self.returns_csv("date,Alder,Birch,Cedar", |row| day(row).to_string())
    }
}

/// As [`assert_holds`], and there is no warning.
#[track_caller]
pub fn assert_clean(table: &Table, names: &[impl AsRef<str>], values: &[f64]) {
    assert_holds(table, names, values);
    assert_eq!(warnings(table), "");
}
