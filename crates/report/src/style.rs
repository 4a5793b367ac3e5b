//! What one result's measures are called.

use starr_driver::{Objective, Risk};
use starr_io::record::{Model, Source};

/// The words for the series that a result's risk is taken of.
#[derive(Clone, Copy)]
pub struct Style {
    pub model: Model,
    pub mean: &'static str,
    pub var: &'static str,
    pub cvar: &'static str,
    /// The series' value in one scenario.
    pub value: &'static str,
    pub values: &'static str,
}

impl Style {
    pub fn new(source: &Source) -> Self {
        let model = source.model;
        let mean = if model.risk == Risk::Active { "active mean" } else { "mean" };
        let [var, cvar, value, values] = names(model.risk);
        Self { model, mean, var, cvar, value, values }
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
