//! The options that state the problem.

use std::path::PathBuf;

use starr_driver::{Mandate, Objective};

use super::{number, single};

const DEFAULT_BETA: f64 = 0.95;
const DEFAULT_RISK_AVERSION: f64 = 1.0;

#[derive(Clone, clap::Args)]
#[command(next_help_heading = "Model (all figures are fractions per period)")]
pub struct ModelArgs {
    /// Confidence level of VaR and CVaR, between 0 and 1
    #[arg(long, default_values_t = [DEFAULT_BETA], value_delimiter = ',')]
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

type Setter = fn(Mandate, f64) -> Mandate;

impl ModelArgs {
    pub fn beta(&self) -> anyhow::Result<f64> {
        Ok(single("--beta", &self.beta)?.unwrap_or(DEFAULT_BETA))
    }

    pub fn betas(&self) -> Vec<f64> {
        self.beta.clone()
    }

    pub fn with_beta(&self, beta: f64) -> Self {
        Self { beta: vec![beta], ..self.clone() }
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

    pub fn ignores_risk_aversion(&self) -> bool {
        self.risk_aversion.is_some() && self.objective != Goal::Utility
    }

    /// The mandate with each key that was also given as an option replaced.
    pub fn override_keys(&self, mandate: Mandate) -> Mandate {
        self.overrides().fold(mandate, |mandate, (_, value, set)| set(mandate, value))
    }

    pub fn overrides_key(&self, key: &str) -> bool {
        self.overrides().any(|(name, ..)| name == key)
    }

    fn overrides(&self) -> impl Iterator<Item = (&'static str, f64, Setter)> {
        let options: [(_, _, Setter); 4] = [
            ("min_weight", self.min_weight, Mandate::min_weight),
            ("max_weight", self.max_weight, Mandate::max_weight),
            ("min_return", self.min_return, Mandate::min_return),
            ("max_cvar", self.max_cvar, Mandate::max_cvar),
        ];
        options.into_iter().filter_map(|(key, value, set)| Some((key, value?, set)))
    }
}
