//! Which series a CVaR is taken of, and limits on such CVaRs.

use std::fmt;

/// The series whose CVaR is the risk. Below, `net` is a scenario's return after trading costs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Risk {
    /// `−net`: CVaR itself, or expected shortfall.
    #[default]
    Loss,
    /// The benchmark's return less `net`: tracking CVaR.
    Active,
    /// The mean of `net` over the scenarios, less `net`: CVaR deviation.
    Deviation,
    /// How far the running sum of `net` is below its highest so far, oldest row first: CDaR.
    Drawdown,
}

impl Risk {
    /// Every series.
    #[doc(hidden)]
    pub const ALL: &[Self] = &[Self::Loss, Self::Active, Self::Deviation, Self::Drawdown];

    /// The name on the command line, such as `drawdown`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Loss => "loss",
            Self::Active => "active",
            Self::Deviation => "deviation",
            Self::Drawdown => "drawdown",
        }
    }
}

impl fmt::Display for Risk {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A cap on the CVaR of any series at any confidence level, beside the objective's own.
#[derive(Clone, Debug, PartialEq)]
pub struct RiskLimit {
    pub(crate) name: String,
    pub(crate) risk: Risk,
    pub(crate) beta: Option<f64>,
    pub(crate) max: f64,
}

impl RiskLimit {
    /// Caps the CVaR of `risk` at the problem's β, under a name that messages will use.
    pub fn new(name: impl Into<String>, risk: Risk, max: f64) -> Self {
        Self { name: name.into(), risk, beta: None, max }
    }

    /// A confidence level of its own, from 0 to 1.
    pub fn beta(self, beta: f64) -> Self {
        Self { beta: Some(beta), ..self }
    }
}

/// A checked [`RiskLimit`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RiskCap {
    /// The user's name for it.
    pub name: String,
    /// The series.
    pub risk: Risk,
    /// The confidence level.
    pub beta: f64,
    /// The largest CVaR allowed.
    pub max: f64,
}
