//! Shadow prices: what each binding constraint costs the objective.

use crate::proof::standing::Standing;
use crate::tolerance::{ROUNDING, VIOLATION};
use crate::{Binding, ConstraintKind, Objective, Proof};

impl Proof<'_> {
    /// The constraints that hold with equality, with their shadow prices.
    pub fn binding(&self) -> Vec<Binding> {
        let instance = self.lagrangian.instance;
        let noise = ROUNDING * instance.usual_slope(self.tradeoff);
        let active = instance.standings(&self.portfolio).filter(|s| s.excess >= -VIOLATION);
        let binding = |standing: Standing| Binding {
            constraint: instance.constraint(standing.kind, standing.at_max),
            price: self.price(&standing, noise),
        };
        active.map(binding).collect()
    }

    /// By the envelope theorem: the Lagrangian's rate, carried over to the stated objective.
    fn price(&self, &Standing { kind, at_max, .. }: &Standing, noise: f64) -> f64 {
        let Self { portfolio, lagrangian, tradeoff, .. } = self;
        let instance = lagrangian.instance;
        let (own_z, to_objective) = match instance.problem.objective() {
            Objective::MaxRatio => (portfolio.ratio.unwrap_or(0.0), 1.0 / portfolio.cvar),
            Objective::MinCvar => (tradeoff.on_cvar, -1.0),
            Objective::MaxReturn => (0.0, 1.0),
            Objective::Utility { risk_aversion } => (risk_aversion, 1.0),
        };
        let rate = match kind {
            ConstraintKind::Weight(asset) => {
                let slope = |side| lagrangian.slope(asset, portfolio.weights[asset], side);
                match instance.terms.range(kind) {
                    (min, max) if min == max => slope(1.0),
                    _ if at_max => slope(-1.0).max(0.0),
                    _ => slope(1.0).min(0.0),
                }
            }
            ConstraintKind::Cvar => (tradeoff.on_cvar - own_z).max(0.0),
            _ => {
                lagrangian.prices.iter().find(|price| price.0 == kind).map_or(0.0, |price| price.1)
            }
        };
        let size = if kind == ConstraintKind::Cvar {
            instance.unit()
        } else {
            instance.largest_entry(kind)
        };
        if rate.abs() * size > noise { rate * to_objective } else { 0.0 }
    }
}
