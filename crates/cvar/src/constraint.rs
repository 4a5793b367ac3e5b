//! Constraints by name: which bind, and which are broken.

use crate::products::dot;
use crate::tolerance::VIOLATION;
use crate::{Instance, Portfolio, Terms};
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
}

impl ConstraintKind {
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

/// The LP's rows that every mandate has, in order. The linear limits follow them.
const FIXED_ROWS: [ConstraintKind; 4] = [
    ConstraintKind::Budget,
    ConstraintKind::Gross,
    ConstraintKind::Turnover,
    ConstraintKind::Return,
];

impl Terms {
    /// The constraints that are rows of the LP, in order.
    pub(crate) fn rows(&self) -> impl Iterator<Item = ConstraintKind> + use<> {
        FIXED_ROWS.into_iter().chain((0..self.limits.len()).map(ConstraintKind::Limit))
    }

    /// The least and the largest value allowed.
    pub(crate) fn range(&self, kind: ConstraintKind) -> (f64, f64) {
        match kind {
            ConstraintKind::Weight(asset) => (self.lower[asset], self.upper[asset]),
            ConstraintKind::Budget => (self.budget, self.budget),
            ConstraintKind::Gross => (f64::NEG_INFINITY, self.max_gross),
            ConstraintKind::Turnover => (f64::NEG_INFINITY, self.max_turnover),
            ConstraintKind::Return => (self.min_return, f64::INFINITY),
            ConstraintKind::Cvar => (f64::NEG_INFINITY, self.max_cvar),
            ConstraintKind::Limit(index) => (self.limits[index].min, self.limits[index].max),
        }
    }
}

/// Where a portfolio stands against the nearer bound of one constraint.
pub(crate) struct Standing {
    pub kind: ConstraintKind,
    pub at_max: bool,
    pub value: f64,
    /// How far beyond the bound, relative to the constraint's natural size. Negative if within.
    pub excess: f64,
}

impl Instance<'_> {
    /// The constraints that a portfolio of this instance breaks by more than rounding.
    pub fn breaches(&self, portfolio: &Portfolio) -> Vec<Breach> {
        let broken = self.standings(portfolio).filter(|standing| standing.excess > VIOLATION);
        broken
            .map(|s| Breach { constraint: self.constraint(s.kind, s.at_max), value: s.value })
            .collect()
    }

    pub(crate) fn standings(&self, portfolio: &Portfolio) -> impl Iterator<Item = Standing> {
        let (terms, weights) = (&self.terms, &portfolio.weights[..]);
        let size = self.position_size(weights);
        let assets = (0..weights.len().min(self.assets())).map(ConstraintKind::Weight);
        terms.rows().chain([ConstraintKind::Cvar]).chain(assets).map(move |kind| {
            let (value, scale) = match kind {
                ConstraintKind::Weight(asset) => (weights[asset], 1.0),
                ConstraintKind::Budget => (weights.iter().sum(), 1.0),
                ConstraintKind::Gross => (weights.iter().map(|weight| weight.abs()).sum(), 1.0),
                ConstraintKind::Turnover => (terms.trades(weights).sum(), 1.0),
                ConstraintKind::Return => {
                    (portfolio.mean, self.unit().max(portfolio.mean.abs() / size))
                }
                ConstraintKind::Cvar => {
                    (portfolio.cvar, self.unit().max(portfolio.cvar.abs() / size))
                }
                ConstraintKind::Limit(index) => {
                    let coefficients = &terms.limits[index].coefficients;
                    let largest =
                        coefficients.iter().fold(f64::MIN_POSITIVE, |max, a| a.abs().max(max));
                    (dot(coefficients, weights), largest)
                }
            };
            let (min, max) = terms.range(kind);
            let excess = (min - value).max(value - max) / size / scale;
            Standing { kind, at_max: value - max > min - value, value, excess }
        })
    }

    pub(crate) fn constraint(&self, kind: ConstraintKind, at_max: bool) -> Constraint {
        let name = match kind {
            ConstraintKind::Weight(asset) => self.problem.name(asset),
            ConstraintKind::Budget => "budget".into(),
            ConstraintKind::Gross => "max_gross".into(),
            ConstraintKind::Turnover => "max_turnover".into(),
            ConstraintKind::Return => "min_return".into(),
            ConstraintKind::Cvar => "max_cvar".into(),
            ConstraintKind::Limit(index) => self.terms.limits[index].name.clone(),
        };
        let (sense, bound) = match self.terms.range(kind) {
            (min, max) if min == max => (Sense::Exactly, min),
            (_, max) if at_max => (Sense::AtMost, max),
            (min, _) => (Sense::AtLeast, min),
        };
        Constraint { kind, name, sense, bound }
    }
}
