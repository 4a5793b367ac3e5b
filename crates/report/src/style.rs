//! What one result's measures are called, and how their values are written.

use starr_driver::{Objective, Risk};
use starr_io::record::{Model, Source};

use crate::cell;

/// Returns that need more decimals than this as percentages read better as plain numbers.
const MOST_DECIMALS: f64 = 6.0;

/// The words for the series that a result's risk is taken of, and the unit of its returns.
#[derive(Clone, Copy)]
pub struct Style {
    pub model: Model,
    pub mean: &'static str,
    pub var: &'static str,
    pub cvar: &'static str,
    /// The series' value in one scenario.
    pub value: &'static str,
    pub values: &'static str,
    pub periods_per_year: Option<f64>,
    /// Those of a return in percent. There are none if the returns are not fractions.
    decimals: Option<usize>,
}

impl Style {
    pub fn new(source: &Source) -> Self {
        let model = source.model;
        let mean = if model.risk == Risk::Active { "active mean" } else { "mean" };
        let [var, cvar, value, values] = names(model.risk);
        // Four digits of a typical return leave about three of a mean.
        let decimals = source.typical_return.map(|size| 3.0 - (100.0 * size).log10().floor());
        let decimals = decimals.filter(|&it| it <= MOST_DECIMALS).map(|it| it as usize);
        let periods_per_year = source.periods_per_year;
        Self { model, mean, var, cvar, value, values, periods_per_year, decimals }
    }

    /// Whether returns are written as percentages. They may be sums of money.
    pub fn is_in_percent(&self) -> bool {
        self.decimals.is_some()
    }

    /// A return, a loss or a CVaR.
    pub fn rate(&self, value: f64) -> String {
        match self.decimals {
            Some(decimals) if value.abs() < 1e6 => {
                let percent = format!("{:.decimals$}", 100.0 * value);
                let is_zero = percent.parse() == Ok(0.0);
                format!("{}%", if is_zero { percent.trim_start_matches('-') } else { &percent })
            }
            _ => cell::number(value),
        }
    }

    /// As [`rate`](Self::rate), or a dash for a figure that does not apply.
    pub fn optional(&self, value: Option<f64>) -> String {
        value.map_or_else(|| "-".into(), |value| self.rate(value))
    }

    /// A rate that the user gave.
    pub fn typed(&self, value: f64) -> String {
        if self.is_in_percent() { cell::typed_percent(value) } else { cell::typed(value) }
    }

    /// The mean of one period as that of a year, if it is known how many make one.
    pub fn yearly(&self, mean: f64) -> Option<String> {
        let yearly = mean * self.periods_per_year?;
        Some(if self.is_in_percent() { cell::percent(yearly) } else { cell::number(yearly) })
    }

    /// What an optimal portfolio is best at.
    pub fn aim(&self) -> String {
        let Self { mean, cvar, .. } = self;
        match self.model.objective {
            Objective::MaxRatio => format!("largest ({mean} - rf) / {cvar}"),
            Objective::MinCvar => format!("least {cvar}"),
            Objective::MaxReturn => format!("largest {mean}"),
            Objective::Utility { risk_aversion } => {
                format!("largest {mean} - {risk_aversion} * {cvar}")
            }
            other => other.name().into(),
        }
    }

    /// What shadow prices are counted in.
    pub fn objective(&self) -> &'static str {
        match self.model.objective {
            Objective::MaxRatio => "ratio",
            Objective::MinCvar => self.cvar,
            Objective::MaxReturn => self.mean,
            other => other.name(),
        }
    }
}

/// A series' VaR, its CVaR, and its value in one scenario and in several.
pub fn names(risk: Risk) -> [&'static str; 4] {
    match risk {
        Risk::Active => ["active VaR", "active CVaR", "active loss", "active losses"],
        Risk::Deviation => {
            ["VaR deviation", "CVaR deviation", "shortfall", "shortfalls from the mean"]
        }
        Risk::Drawdown => ["DaR", "CDaR", "drawdown", "drawdowns"],
        _ => ["VaR", "CVaR", "loss", "losses"],
    }
}

/// The words with a capital first letter.
pub fn capitalised(words: &str) -> String {
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
