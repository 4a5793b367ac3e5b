//! Where a portfolio stands against each constraint: which bind, and which are broken.

use crate::risk::products::dot;
use crate::tolerance::VIOLATION;
use crate::{Breach, Constraint, ConstraintKind, Instance, Portfolio, Sense};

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

    /// One side of a constraint, by name.
    #[doc(hidden)]
    pub fn constraint(&self, kind: ConstraintKind, at_max: bool) -> Constraint {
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
