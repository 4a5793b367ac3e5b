//! The options that state the problem.

use std::path::PathBuf;

use starr_driver::{Objective, Problem};
use starr_io::mandate::{MandateSpec, Value};
use starr_io::message::Wording;
use starr_io::table::Source;

use super::parse::{number, single};

const DEFAULT_RISK_AVERSION: f64 = 1.0;

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Model (all figures are fractions per period)")]
pub struct ModelArgs {
    /// Confidence level of VaR and CVaR, between 0 and 1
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

    /// Least mean return, after costs
    #[arg(long, value_name = "MEAN", value_parser = number, allow_hyphen_values = true)]
    min_return: Option<f64>,

    /// Largest CVaR
    #[arg(long, value_name = "CVAR", value_parser = number, allow_hyphen_values = true)]
    max_cvar: Option<f64>,

    /// Budget, bounds, limits, costs and holdings; an option above overrides the same key
    #[arg(long, value_name = "FILE.toml")]
    pub mandate: Option<PathBuf>,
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
        Ok(mandate)
    }

    /// The keys of a mandate that have an option, each with the option's value.
    pub fn keys(&self) -> [(&'static str, Option<f64>); 4] {
        [
            ("min_weight", self.min_weight),
            ("max_weight", self.max_weight),
            ("min_return", self.min_return),
            ("max_cvar", self.max_cvar),
        ]
    }
}
