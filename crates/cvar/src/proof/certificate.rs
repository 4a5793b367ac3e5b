//! The certificate: how far a portfolio is from a proved bound, on the full, unscaled data.

use super::lagrangian::{Lagrangian, Reach, valid_weights};
use crate::risk::products::{careful_sum, dot, largest};
use crate::risk::series::Minorant;
use crate::risk::tail::Tail;
use crate::tolerance::{FLAT_SLOPE, GAP, PROOF_RADIUS, ROUNDING, VIOLATION};
use crate::{ConstraintKind, Error, Instance, Multipliers, Portfolio, TailScenario, Tradeoff};

/// How close to optimal, and to allowed, a portfolio is proved to be.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Certificate {
    /// The relative distance from the objective to a bound that no allowed portfolio beats.
    pub gap: f64,
    /// The worst breach of a constraint, relative to its natural size.
    pub violation: f64,
}

impl Certificate {
    /// Whether the gap is at most 1e-8 and the violation at most 1e-9.
    pub fn holds(&self) -> bool {
        self.holds_within(GAP)
    }

    /// Like [`holds`](Self::holds), but also accepts a gap up to `gap`.
    pub fn holds_within(&self, gap: f64) -> bool {
        self.gap <= gap.max(GAP) && self.violation <= VIOLATION
    }
}

/// A portfolio, its certificate, and what the multipliers say about it.
#[derive(Clone, Debug)]
pub struct Proof<'a> {
    /// The portfolio, with the multipliers' stress weights in its tail if they attain its CVaR.
    pub portfolio: Portfolio,
    /// The certificate.
    pub certificate: Certificate,
    /// `None` if the multipliers prove nothing.
    pub(super) lagrangian: Option<Lagrangian<'a>>,
    pub(super) tradeoff: Tradeoff,
}

impl Instance<'_> {
    /// Checks `weights` against the bound that `multipliers` prove for this instance's objective.
    /// Neither is trusted: wrong ones give a certificate that does not hold.
    pub fn certify(
        &self,
        weights: Vec<f64>,
        multipliers: &Multipliers,
    ) -> Result<Proof<'_>, Error> {
        self.problem.assets().weights("weights", &weights)?;
        let size = self.position_size(&weights);
        let losses = self.scenario_losses(&weights);
        let limits = self.cvars(&losses, 1);
        let measure = &self.measures[0];
        let values = measure.series.values(&self.table, losses);
        let mut tail = Tail::of(&self.table, &values, measure.tail_mass);

        let claimed = self.claimed_stress(multipliers, &values);
        let is_attained = |(stress, minorant): &(Vec<_>, Minorant)| {
            self.attains(&weights, stress, minorant, tail.cvar)
        };
        let (lagrangian, exact) = match claimed {
            // Ties at the VaR leave a choice of stress weights, and the optimal ones explain best.
            Some(claimed) if is_attained(&claimed) => {
                let (mut stress, minorant) = claimed;
                // Rounding may leave a trace of weight on a scenario that is not in the tail.
                stress.retain(|each| each.loss >= tail.var - VIOLATION * self.unit() * size);
                tail.scenarios = stress;
                (Lagrangian::new(self, multipliers, Some(&minorant)), minorant)
            }
            _ => {
                let exact = measure.minorant_at(&self.table, &values, &tail);
                let own = claimed.as_ref().map_or(&exact, |(_, minorant)| minorant);
                (Lagrangian::new(self, multipliers, Some(own)), exact)
            }
        };

        let portfolio = self.portfolio(weights, &values, tail, &exact, limits);
        let reach = self.reach(multipliers, size);
        let bound = lagrangian.as_ref().map_or(f64::INFINITY, |bound| bound.maximum(reach));
        let certificate = Certificate {
            gap: self.gap(&portfolio, multipliers.tradeoff, bound),
            violation: self.violation(&portfolio),
        };
        Ok(Proof { portfolio, certificate, lagrangian, tradeoff: multipliers.tradeoff })
    }

    /// The certificate of a portfolio whose gap was proved elsewhere, as by a search.
    #[doc(hidden)]
    pub fn certificate(&self, portfolio: &Portfolio, gap: f64) -> Certificate {
        Certificate { gap, violation: self.violation(portfolio) }
    }

    /// A number that the multipliers' tradeoff exceeds at no allowed portfolio whose weights are
    /// within the proof's radius of `weights`' size, `max_cvar` aside. It is infinite if they prove none.
    #[doc(hidden)]
    pub fn bound(&self, multipliers: &Multipliers, weights: &[f64]) -> f64 {
        let reach = self.reach(multipliers, self.position_size(weights));
        Lagrangian::new(self, multipliers, None).map_or(f64::INFINITY, |it| it.maximum(reach))
    }

    /// The multipliers' stress weights for the objective's CVaR, made valid, and their minorant.
    fn claimed_stress(
        &self,
        multipliers: &Multipliers,
        values: &[f64],
    ) -> Option<(Vec<TailScenario>, Minorant)> {
        let stress = multipliers.stresses.first().filter(|stress| stress.price > 0.0)?;
        let measure = &self.measures[0];
        let mut scenarios = valid_weights(&self.table, measure, stress)?;
        for scenario in &mut scenarios {
            scenario.loss = values[scenario.row];
        }
        let minorant = measure.series.minorant(&self.table, &scenarios, &stress.carries);
        Some((scenarios, minorant))
    }

    /// Whether stress weights sum to 1, and they and their minorant both give these weights' CVaR.
    fn attains(
        &self,
        weights: &[f64],
        stress: &[TailScenario],
        minorant: &Minorant,
        cvar: f64,
    ) -> bool {
        let total = careful_sum(stress.iter().map(|scenario| scenario.weight));
        let stressed = careful_sum(stress.iter().map(|scenario| scenario.weight * scenario.loss));
        let cost: f64 = self.terms.trading_costs(weights).sum();
        let minorant =
            minorant.constant + minorant.on_cost * cost - dot(&minorant.returns, weights);
        let size = self.unit() * self.position_size(weights) + cvar.abs();
        (total - 1.0).abs() <= VIOLATION
            && (stressed - cvar).abs() <= ROUNDING * size
            && (minorant - cvar).abs() <= VIOLATION * size
    }

    /// The weights that a bound covers: every allowed one, but where the mandate allows some far
    /// beyond `size`, the largest in the portfolio, a slope that is all but flat counts as flat.
    pub(super) fn reach(&self, multipliers: &Multipliers, size: f64) -> Reach {
        let terms = &self.terms;
        let room = terms.budget_range.1 - terms.lower.iter().sum::<f64>();
        let by_floors = largest(&terms.lower) + room.abs();
        let by_turnover = largest(&terms.holdings) + terms.max(ConstraintKind::Turnover);
        let farthest = by_floors.min(by_turnover).min(terms.max(ConstraintKind::Gross));
        let on_limits: f64 = multipliers.stresses.iter().skip(1).map(|stress| stress.price).sum();
        let noise = FLAT_SLOPE * self.usual_slope(multipliers.tradeoff.raised(on_limits));
        Reach { radius: PROOF_RADIUS * size, noise, farthest }
    }
}
