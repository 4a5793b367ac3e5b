//! The options that state the problem.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use starr_driver::{Objective, Problem, Risk};
use starr_io::mandate::{MandateSpec, Value};
use starr_io::message::Wording;
use starr_io::table::{Listing, Source};

use super::parse::{count_or_none, number, single};

const DEFAULT_RISK_AVERSION: f64 = 1.0;

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Model (all figures are fractions per period)")]
pub struct ModelArgs {
    /// The series that VaR, CVaR, the ratio and the objective refer to
    #[arg(long, value_name = "SERIES", default_value_t = Risk::default(), value_parser = series(), ignore_case = true)]
    pub risk: Risk,

    /// Confidence level of VaR and CVaR, from 0 (the average) to 1 (the worst)
    #[arg(long, default_values_t = [Problem::DEFAULT_BETA], value_delimiter = ',')]
    #[arg(value_parser = number, allow_hyphen_values = true)]
    beta: Vec<f64>,

    /// Risk-free rate
    #[arg(long, value_name = "RATE", default_value_t = 0.0, value_parser = number, allow_hyphen_values = true)]
    pub rf: f64,

    /// What to optimise
    #[arg(long, value_enum, default_value_t = Goal::MaxRatio, ignore_case = true)]
    objective: Goal,

    /// Price of CVaR under `--objective utility` [default: 1]
    #[arg(long, value_name = "LAMBDA", value_parser = number, allow_hyphen_values = true)]
    risk_aversion: Option<f64>,

    /// Least weight of every asset; below 0 allows shorts, -inf is no bound [default: 0]
    #[arg(long, value_name = "WEIGHT", value_parser = number, allow_hyphen_values = true)]
    min_weight: Option<f64>,

    /// Largest weight of every asset
    #[arg(long, value_name = "WEIGHT", value_parser = number, allow_hyphen_values = true)]
    max_weight: Option<f64>,

    /// Most assets to hold; the solve is then a search among selections, which can take long
    #[arg(long, value_name = "N", value_parser = count_or_none, allow_hyphen_values = true)]
    max_assets: Option<f64>,

    /// Least size of a position that is held, long or short; this too makes it a search
    #[arg(long, value_name = "WEIGHT", value_parser = number, allow_hyphen_values = true)]
    min_position: Option<f64>,

    /// Least mean return, after costs
    #[arg(long, value_name = "MEAN", value_parser = number, allow_hyphen_values = true)]
    min_return: Option<f64>,

    /// Largest CVaR
    #[arg(long, value_name = "CVAR", value_parser = number, allow_hyphen_values = true)]
    max_cvar: Option<f64>,

    /// Rows over which a trade pays for itself: the fit charges each that share of its cost [default: 1]
    #[arg(long, value_name = "ROWS", value_parser = number, allow_hyphen_values = true)]
    horizon: Option<f64>,

    /// Budget, bounds, limits, costs and holdings; an option above overrides the same key
    #[arg(long, value_name = "FILE.toml")]
    pub mandate: Option<PathBuf>,

    /// What is held now: assets with their weight, value or shares, and perhaps a price and a row for cash
    #[arg(long, value_name = "FILE.csv")]
    pub holdings: Option<PathBuf>,

    /// A row for each asset, with columns such as sector or beta for the mandate's limits
    #[arg(long, value_name = "FILE.csv")]
    pub attributes: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Goal {
    /// Largest (mean - rf) / CVaR
    MaxRatio,
    /// Least CVaR
    MinCvar,
    /// Largest mean
    MaxReturn,
    /// Largest mean - LAMBDA * CVaR
    Utility,
}

fn series() -> impl TypedValueParser<Value = Risk> {
    let help = |risk| match risk {
        Risk::Active => "The benchmark's return less the portfolio's: tracking CVaR",
        Risk::Deviation => "The portfolio's mean less its return: CVaR deviation",
        Risk::Drawdown => "The fall from the last peak, uncompounded and oldest row first: CDaR",
        _ => "The loss: CVaR itself, or expected shortfall",
    };
    let values = Risk::ALL.iter().map(|&risk| PossibleValue::new(risk.name()).help(help(risk)));
    PossibleValuesParser::new(values).try_map(|word| {
        let named = Risk::ALL.iter().find(|risk| risk.name().eq_ignore_ascii_case(&word));
        named.copied().ok_or("unknown series")
    })
}

impl ModelArgs {
    /// Refuses a list of levels, for a command that solves at one.
    pub fn check_one_beta(&self) -> anyhow::Result<()> {
        single("--beta", &self.beta).map(drop)
    }

    /// At least one.
    pub fn betas(&self) -> &[f64] {
        &self.beta
    }

    pub fn objective(&self) -> Objective {
        match self.objective {
            Goal::MaxRatio => Objective::MaxRatio,
            Goal::MinCvar => Objective::MinCvar,
            Goal::MaxReturn => Objective::MaxReturn,
            Goal::Utility => Objective::Utility {
                risk_aversion: self.risk_aversion.unwrap_or(DEFAULT_RISK_AVERSION),
            },
        }
    }

    pub fn has_risk_aversion(&self) -> bool {
        self.risk_aversion.is_some()
    }

    /// The mandate file, if any, with each key that is also given as an option replaced.
    pub fn mandate(&self) -> anyhow::Result<MandateSpec> {
        let mut mandate = match &self.mandate {
            Some(path) => MandateSpec::read(Source::from_argument(path), Wording::Flags)?,
            None => MandateSpec::new(),
        };
        for (key, value) in self.keys() {
            if let Some(value) = value {
                mandate.set(key, Value::number(value))?;
            }
        }
        if let Some(path) = &self.attributes {
            mandate.set_attributes(Listing::read(Source::from_argument(path))?);
        }
        Ok(mandate)
    }

    /// The keys of a mandate that have an option, each with the option's value.
    pub fn keys(&self) -> [(&'static str, Option<f64>); 7] {
        [
            ("min_weight", self.min_weight),
            ("max_weight", self.max_weight),
            ("max_assets", self.max_assets),
            ("min_position", self.min_position),
            ("min_return", self.min_return),
            ("max_cvar", self.max_cvar),
            ("horizon", self.horizon),
        ]
    }
}
