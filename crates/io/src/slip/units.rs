//! Settings in the wrong unit: percentages, annual rates, and holdings that are not weights.

use std::cell::LazyCell;

use starr_driver::{Problem, Risk, Scenarios};

use super::kinds::{Place, Slip};
use super::returns::Size;
use crate::labels::Labels;
use crate::mandate::{Figure, Part, Resolved, Unit};

/// A risk-free rate that adds up to more than this in a year is probably annual already.
const HIGH_ANNUAL_RATE: f64 = 0.1;
/// Without dates, a risk-free rate from this one on is probably annual.
const HIGH_ROW_RATE: f64 = 0.01;

/// A mean below this would be too small an annual one to aim for, so it is taken at its word.
const LEAST_ANNUAL_MEAN: f64 = 0.02;
/// Hardly anybody expects more than this in a year.
const HIGH_ANNUAL_MEAN: f64 = 0.4;
/// Without dates, a mean is high at this multiple of a typical return. True ones are a fraction of it.
const HIGH_ROW_MEAN: f64 = 1.5;
/// A mean within this multiple of what the table itself shows is not suspected, however high.
const BORNE_OUT: f64 = 2.0;

/// No market charges this much of a trade's value.
const HIGH_COST: f64 = 0.05;

/// A cost of this share of a row's mean shapes the portfolio, unless it is spread over more rows.
const FELT_COST: f64 = 1.0 / 3.0;
/// So many assets tell the size of a mean well enough, and cost far less than a solve.
const SAMPLED_MEANS: usize = 8;

/// With shorts, a weight, a turnover and a gross exposure may reach these multiples of the budget.
const LEVERED_WEIGHT: f64 = 5.0;
const LEVERED_TURNOVER: f64 = 10.0;
const LEVERED_EXPOSURE: f64 = 20.0;

/// A percentage of the whole is at most 100, and one of exposure at most some times that. Larger
/// numbers are money, or stand for no bound.
const MOST_PERCENT: f64 = 100.0;
const MOST_PERCENT_OF_EXPOSURE: f64 = 1000.0;

/// Holdings worth this multiple of the budget are no portfolio that is merely being scaled down.
const OVERSIZED_HOLDINGS: f64 = 2.0;

/// Drawdowns are summed and not compounded, so one may pass 1. None comes near this.
const DEEP_DRAWDOWN: f64 = 5.0;

/// Published weights are rounded, and so miss their total by about this much.
const ROUNDED_TOTAL: f64 = 1e-4;

/// Tails are quoted up to about this size, and no confidence level is so low.
const LARGEST_TAIL: f64 = 0.25;

/// Whether a confidence level looks like the size of its tail. 0 asks for the average, and is meant.
pub fn is_tail(beta: f64) -> bool {
    beta > 0.0 && beta <= LARGEST_TAIL
}

/// The risk-free rate, if it looks annual.
pub fn annual_rf(rf: f64, labels: &dyn Labels) -> Option<Slip> {
    if rf <= 0.0 {
        return None;
    }
    let rows_per_year = labels.rows_per_year();
    let is_annual = match rows_per_year {
        Some(rows) => rows > 1.0 && rf * rows > HIGH_ANNUAL_RATE,
        None => rf >= HIGH_ROW_RATE,
    };
    is_annual.then_some(Slip::Annual { place: Place::option("rf"), value: rf, rows_per_year })
}

/// At most one slip for each key. `fractions` is the size of the returns, if they are fractions.
pub fn in_mandate(
    problem: &Problem,
    mandate: &Resolved,
    labels: &dyn Labels,
    fractions: Option<Size>,
) -> Vec<Slip> {
    let of_unit = |unit| mandate.figures.iter().filter(move |figure| figure.unit == unit);
    let budget_range = match of_unit(Unit::Budget).collect::<Vec<_>>()[..] {
        [least, largest] => [least.value, largest.value],
        _ => [1.0, 1.0],
    };
    let sizes = budget_range.into_iter().map(f64::abs).filter(|size| size.is_finite());
    let judge = Judge {
        mandate,
        labels,
        scenarios: problem.scenarios(),
        fractions,
        risk: problem.risk(),
        budget_range,
        budget: sizes.fold(1.0, f64::max),
        has_shorts: of_unit(Unit::Weight).any(|figure| figure.value < 0.0),
    };
    let keys = mandate.figures.chunk_by(|a, b| a.key == b.key);
    let mut slips: Vec<Slip> = keys.filter_map(|figures| judge.key(figures)).collect();
    slips.extend(judge.horizon());
    slips
}

struct Judge<'a> {
    mandate: &'a Resolved,
    labels: &'a dyn Labels,
    scenarios: &'a Scenarios<'a>,
    fractions: Option<Size>,
    risk: Risk,
    budget_range: [f64; 2],
    /// What a whole portfolio is: the budget, but at least 1.
    budget: f64,
    has_shorts: bool,
}

impl Judge<'_> {
    fn key(&self, figures: &[Figure]) -> Option<Slip> {
        if let Some(figure) = figures.iter().find(|figure| self.is_percent(figure)) {
            return Some(Slip::Percent { place: self.place(figure), value: figure.value });
        }
        if let Some(level) = figures.iter().find(|it| it.unit == Unit::Level && is_tail(it.value)) {
            let mut place = self.place(level);
            place.entry = place.entry.map(|limit| limit + ".beta");
            return Some(Slip::TailAsBeta { place, beta: level.value });
        }
        match figures[0].unit {
            Unit::Benchmark => self.benchmark(figures),
            Unit::Holding => self.holdings(figures),
            Unit::Mean => self.annual_mean(figures),
            _ => None,
        }
    }

    /// Whether a number is beyond what its unit allows as a fraction, and within it as a percentage.
    fn is_percent(&self, figure: &Figure) -> bool {
        let size = figure.value.abs();
        let share = size / self.budget;
        let is_beyond = match (figure.unit, self.has_shorts) {
            // Without shorts, these bounds could never bind.
            (Unit::Weight | Unit::Group | Unit::Distance, false) => share > 1.0,
            (Unit::Turnover, false) => share > 2.0,
            (Unit::Weight | Unit::Group | Unit::Distance, true) => share >= LEVERED_WEIGHT,
            (Unit::Turnover, true) => share >= LEVERED_TURNOVER,
            (Unit::Exposure, _) => share >= LEVERED_EXPOSURE,
            (Unit::Risk(risk), _) if risk.unwrap_or(self.risk) == Risk::Drawdown => {
                self.fractions.is_some() && share >= DEEP_DRAWDOWN
            }
            (Unit::Mean | Unit::Risk(_), _) => self.fractions.is_some() && share >= 1.0,
            (Unit::Cost, _) => self.fractions.is_some() && size >= HIGH_COST,
            (
                Unit::Budget
                | Unit::Holding
                | Unit::Benchmark
                | Unit::Level
                | Unit::Count
                | Unit::Rows,
                _,
            ) => false,
        };
        match figure.unit {
            Unit::Turnover | Unit::Exposure => is_beyond && size <= MOST_PERCENT_OF_EXPOSURE,
            _ => is_beyond && size <= MOST_PERCENT,
        }
    }

    fn holdings(&self, figures: &[Figure]) -> Option<Slip> {
        let net: f64 = figures.iter().map(|figure| figure.value).sum();
        let total: f64 = figures.iter().map(|figure| figure.value.abs()).sum();
        let are_whole = figures.iter().all(|figure| figure.value.fract() == 0.0);
        let most = if are_whole { self.budget } else { OVERSIZED_HOLDINGS * self.budget };
        let place = Place { entry: None, ..self.place(&figures[0]) };
        (net.abs() > most || total >= LEVERED_EXPOSURE * self.budget)
            .then_some(Slip::NotWeights { place, total })
    }

    fn horizon(&self) -> Option<Slip> {
        let figures = &self.mandate.figures;
        let costs: Vec<&Figure> =
            figures.iter().filter(|it| it.unit == Unit::Cost && it.value > 0.0).collect();
        let has_horizon = figures.iter().any(|figure| figure.unit == Unit::Rows);
        if costs.is_empty() || has_horizon || costs.iter().any(|cost| self.is_percent(cost)) {
            return None;
        }
        let cost = costs.iter().map(|figure| figure.value).sum::<f64>() / costs.len() as f64;
        let assets = self.scenarios.assets();
        let sampled = (0..assets).step_by(assets.div_ceil(SAMPLED_MEANS));
        let means: Vec<f64> = sampled.map(|asset| self.sample_mean(asset).abs()).collect();
        let mean = means.iter().sum::<f64>() / means.len() as f64;
        (cost > FELT_COST * mean).then_some(Slip::NoHorizon { cost, mean })
    }

    fn benchmark(&self, figures: &[Figure]) -> Option<Slip> {
        let total: f64 = figures.iter().map(|figure| figure.value).sum();
        let budget = total.max(self.budget_range[0]).min(self.budget_range[1]);
        let is_off = (total - budget).abs() > ROUNDED_TOTAL * self.budget;
        is_off.then(|| Slip::BenchmarkSum { place: self.place(&figures[0]), total, budget })
    }

    fn annual_mean(&self, figures: &[Figure]) -> Option<Slip> {
        let typical = self.fractions?.typical;
        let rows_per_year = LazyCell::new(|| self.labels.rows_per_year());
        let is_annual = |figure: &&Figure| {
            let (mean, assets) = match figure.part {
                Part::Asset(asset) => (figure.value.abs(), asset..asset + 1),
                // A floor below 0 is slack whatever its unit.
                _ => (figure.value / self.budget, 0..self.scenarios.assets()),
            };
            let is_high = || match *rows_per_year {
                Some(rows) => rows > 1.0 && mean * rows > HIGH_ANNUAL_MEAN,
                None => mean > HIGH_ROW_MEAN * typical,
            };
            let shown = || assets.map(|asset| self.sample_mean(asset).abs()).fold(0.0, f64::max);
            (LEAST_ANNUAL_MEAN..1.0).contains(&mean) && is_high() && mean > BORNE_OUT * shown()
        };
        let figure = figures.iter().find(is_annual)?;
        let place = self.place(figure);
        Some(Slip::Annual { place, value: figure.value, rows_per_year: *rows_per_year })
    }

    fn sample_mean(&self, asset: usize) -> f64 {
        let cells =
            (0..self.scenarios.scenarios()).filter_map(|row| self.scenarios.get(row, asset));
        let known = cells.filter(|cell| cell.is_finite());
        let (sum, count) = known.fold((0.0, 0.0), |(sum, count), cell| (sum + cell, count + 1.0));
        sum / f64::max(count, 1.0)
    }

    fn place(&self, figure: &Figure) -> Place {
        Place {
            file: self.mandate.file.clone().filter(|_| figure.is_from_file),
            key: figure.key,
            entry: match &figure.part {
                Part::Whole => None,
                Part::Asset(asset) => Some(self.labels.assets()[*asset].clone()),
                Part::Limit(name) => Some(name.clone()),
            },
        }
    }
}
