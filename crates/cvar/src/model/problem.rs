//! A whole problem, as stated.

use super::checks::{Assets, confidence, setting};
use crate::{Error, Mandate, Risk, Scenarios, Wording};
use std::sync::Arc;

/// What makes one allowed portfolio better than another.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Objective {
    /// The largest `(mean − rf) / CVaR`.
    #[default]
    MaxRatio,
    /// The least CVaR.
    MinCvar,
    /// The largest mean.
    MaxReturn,
    /// The largest `mean − risk_aversion · CVaR`.
    Utility {
        /// What a unit of CVaR costs in mean. At least 0.
        risk_aversion: f64,
    },
}

impl Objective {
    /// The name on the command line, such as `max-ratio`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::MaxRatio => "max-ratio",
            Self::MinCvar => "min-cvar",
            Self::MaxReturn => "max-return",
            Self::Utility { .. } => "utility",
        }
    }
}

/// Scenarios, a mandate and an objective. All figures are per period, in the returns' own unit.
#[derive(Clone, Debug)]
pub struct Problem<'a> {
    scenarios: Scenarios<'a>,
    risk: Risk,
    beta: f64,
    rf: f64,
    objective: Objective,
    mandate: Arc<Mandate>,
    names: Option<Arc<[String]>>,
}

impl<'a> Problem<'a> {
    /// The confidence level of a new problem.
    #[doc(hidden)]
    pub const DEFAULT_BETA: f64 = 0.95;

    /// The best ratio at β = 0.95 and `rf` = 0, long only and fully invested.
    pub fn new(scenarios: Scenarios<'a>) -> Self {
        Self {
            scenarios,
            risk: Risk::default(),
            beta: Self::DEFAULT_BETA,
            rf: 0.0,
            objective: Objective::default(),
            mandate: Arc::default(),
            names: None,
        }
    }

    /// Sets the series that VaR, CVaR, the ratio and the objective refer to. Under [`Risk::Active`]
    /// the mean is also counted from the benchmark's.
    pub fn with_risk(self, risk: Risk) -> Self {
        Self { risk, ..self }
    }

    /// Sets the confidence level: CVaR is the mean of the worst `1 − beta` of the losses. At 1 that
    /// is the worst one, and at 0 their average.
    pub fn with_beta(self, beta: f64) -> Self {
        Self { beta, ..self }
    }

    /// Sets the risk-free return, which the ratio subtracts from the mean.
    pub fn with_rf(self, rf: f64) -> Self {
        Self { rf, ..self }
    }

    /// Sets the objective.
    pub fn with_objective(self, objective: Objective) -> Self {
        Self { objective, ..self }
    }

    /// Sets the mandate.
    pub fn with_mandate(self, mandate: Mandate) -> Self {
        Self { mandate: Arc::new(mandate), ..self }
    }

    /// Names the assets, for messages.
    pub fn with_names(self, names: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { names: Some(names.into_iter().map(Into::into).collect()), ..self }
    }

    /// The same problem on other scenarios of the same assets.
    pub fn with_scenarios(self, scenarios: Scenarios<'_>) -> Problem<'_> {
        let Self { risk, beta, rf, objective, mandate, names, .. } = self;
        Problem { scenarios, risk, beta, rf, objective, mandate, names }
    }

    /// The scenarios.
    pub fn scenarios(&self) -> &Scenarios<'a> {
        &self.scenarios
    }

    /// The series whose CVaR is the risk.
    pub fn risk(&self) -> Risk {
        self.risk
    }

    /// The confidence level.
    pub fn beta(&self) -> f64 {
        self.beta
    }

    /// The risk-free return.
    pub fn rf(&self) -> f64 {
        self.rf
    }

    /// The objective.
    pub fn objective(&self) -> Objective {
        self.objective
    }

    /// The mandate.
    pub fn mandate(&self) -> &Mandate {
        &self.mandate
    }

    /// An asset's name. Without names, they are `A1`, `A2` and so on.
    pub fn name(&self, asset: usize) -> String {
        let given = self.names.as_ref().and_then(|names| names.get(asset));
        given.cloned().unwrap_or_else(|| ().asset(asset))
    }

    pub(crate) fn assets(&self) -> Assets<'_> {
        Assets { count: self.scenarios.assets(), names: self }
    }

    /// Checks everything but the returns and the mandate.
    pub(crate) fn validate(&self) -> Result<(), Error> {
        setting("beta", confidence(self.beta))?;
        if !self.rf.is_finite() {
            return Err(Error::invalid("rf", format!("must be a finite number, not {}", self.rf)));
        }
        if let Objective::Utility { risk_aversion } = self.objective
            && !(risk_aversion.is_finite() && risk_aversion >= 0.0)
        {
            let reason = format!("must be finite and at least 0, not {risk_aversion}");
            return Err(Error::invalid("risk_aversion", reason));
        }
        let assets = self.scenarios.assets();
        let names = self.names.as_ref().map_or(assets, |names| names.len());
        Error::check_length("names", names, assets, "assets")
    }
}

/// Keys as they are, and assets by their names.
impl Wording for Problem<'_> {
    fn asset(&self, index: usize) -> String {
        self.name(index)
    }
}
