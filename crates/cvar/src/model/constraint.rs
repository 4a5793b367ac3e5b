//! Constraints by name.

use std::fmt;

/// What a constraint limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ConstraintKind {
    /// One asset's weight.
    Weight(usize),
    /// The sum of the weights.
    Budget,
    /// The sum of the absolute weights.
    Gross,
    /// The sum of the absolute trades.
    Turnover,
    /// The mean.
    Return,
    /// The CVaR.
    Cvar,
    /// One of the mandate's linear limits, by its position among them.
    Limit(usize),
    /// The sum of the positive weights.
    Long,
    /// The sum of the negative weights, as a positive number.
    Short,
    /// One asset's weight less its weight in the benchmark.
    ActiveWeight(usize),
    /// One of the mandate's risk limits, by its position among them.
    RiskLimit(usize),
    /// The number of assets held.
    Count,
    /// The number held among the assets of one of the mandate's limits, by its position among them.
    GroupCount(usize),
    /// The size of the smallest position that is held.
    LeastPosition,
}

impl ConstraintKind {
    /// The asset, if this limits a single weight.
    pub fn asset(&self) -> Option<usize> {
        match *self {
            Self::Weight(asset) | Self::ActiveWeight(asset) => Some(asset),
            _ => None,
        }
    }

    /// The name in JSON, such as `turnover`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Weight(_) => "weight",
            Self::Budget => "budget",
            Self::Gross => "gross",
            Self::Turnover => "turnover",
            Self::Return => "return",
            Self::Cvar => "cvar",
            Self::Limit(_) => "limit",
            Self::Long => "long",
            Self::Short => "short",
            Self::ActiveWeight(_) => "active_weight",
            Self::RiskLimit(_) => "risk_limit",
            Self::Count => "count",
            Self::GroupCount(_) => "group_count",
            Self::LeastPosition => "position",
        }
    }
}

/// Which way a constraint limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    /// From below.
    AtLeast,
    /// From above.
    AtMost,
    /// From both sides.
    Exactly,
}

impl Sense {
    /// The name in JSON: `min`, `max` or `equal`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::AtLeast => "min",
            Self::AtMost => "max",
            Self::Exactly => "equal",
        }
    }
}

/// One side of one constraint. It displays as `staples ≥ 0.6`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Constraint {
    /// What it limits.
    pub kind: ConstraintKind,
    /// The asset's name, the limit's name, or the mandate's key.
    pub name: String,
    /// Which way it limits.
    pub sense: Sense,
    /// The value that it limits to.
    pub bound: f64,
}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = match self.sense {
            Sense::AtLeast => '≥',
            Sense::AtMost => '≤',
            Sense::Exactly => '=',
        };
        f.pad(&format!("{} {sign} {}", self.name, self.bound))
    }
}

/// A constraint that the optimum meets with equality.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Binding {
    /// The constraint.
    pub constraint: Constraint,
    /// Its shadow price: the rate at which the objective changes as the bound rises.
    pub price: f64,
}

/// A constraint that a portfolio breaks.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Breach {
    /// The constraint.
    pub constraint: Constraint,
    /// The portfolio's value of what it limits.
    pub value: f64,
}
