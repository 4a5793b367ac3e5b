//! The certificate: how far a portfolio is from a proved bound, on the full, unscaled data.

use crate::proof::bound::Lagrangian;
use crate::risk::portfolio::Tail;
use crate::risk::products::largest;
use crate::tolerance::{GAP, LEAST_OBJECTIVE, PROOF_RADIUS, ROUNDING, VIOLATION};
use crate::{Error, Instance, Multipliers, Objective, Portfolio, TailScenario, Tradeoff};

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
    pub(crate) lagrangian: Lagrangian<'a>,
    pub(crate) tradeoff: Tradeoff,
}

impl Instance<'_> {
    /// Checks `weights` against the bound that `multipliers` prove for this instance's objective.
    /// Neither is trusted: wrong ones give a certificate that does not hold.
    pub fn certify(
        &self,
        weights: Vec<f64>,
        multipliers: &Multipliers,
    ) -> Result<Proof<'_>, Error> {
        let losses = self.losses(&weights)?;
        let size = self.position_size(&weights);
        let mut tail = self.tail(&losses);
        let mut stress =
            self.valid_stress(multipliers, &losses).unwrap_or_else(|| tail.scenarios.clone());
        let mut stressed = self.stressed_returns(&stress);
        let lagrangian = Lagrangian::new(self, multipliers, &stressed);

        // Ties at the VaR leave a choice of stress weights, and the optimal ones explain best.
        if attains(&stress, &tail, self.unit() * size) {
            // Rounding may leave a trace of weight on a scenario that is not in the tail.
            stress.retain(|scenario| scenario.loss >= tail.var - VIOLATION * self.unit() * size);
            tail.scenarios = stress;
        } else {
            stressed = self.stressed_returns(&tail.scenarios);
        }
        let portfolio = self.portfolio(weights, tail, &stressed);
        let gap =
            self.gap(&portfolio, multipliers.tradeoff, lagrangian.maximum(self.proof_radius(size)));
        let violation =
            self.standings(&portfolio).fold(0.0, |worst, standing| standing.excess.max(worst));
        let (certificate, tradeoff) = (Certificate { gap, violation }, multipliers.tradeoff);
        Ok(Proof { portfolio, certificate, lagrangian, tradeoff })
    }

    /// The largest size of a weight that the proof covers. That is every allowed weight, unless the
    /// mandate allows some far beyond `size`, the largest in the portfolio.
    fn proof_radius(&self, size: f64) -> f64 {
        let terms = &self.terms;
        let by_floors =
            largest(&terms.lower) + (terms.budget - terms.lower.iter().sum::<f64>()).abs();
        let by_turnover = largest(&terms.holdings) + terms.max_turnover;
        by_floors.min(by_turnover).min(terms.max_gross).min(PROOF_RADIUS * size)
    }

    /// The multipliers' stress weights, put within their caps and made to sum to 1, if they can be.
    fn valid_stress(&self, multipliers: &Multipliers, losses: &[f64]) -> Option<Vec<TailScenario>> {
        let tail_mass = self.tail_mass();
        let cap = |row: usize| self.mass(row) / tail_mass;
        let capped = |&(row, weight): &(usize, f64)| {
            Some(TailScenario {
                row,
                loss: *losses.get(row)?,
                weight: weight.max(0.0).min(cap(row)),
            })
        };
        let mut stress: Vec<_> = multipliers.stress.iter().map(capped).collect::<Option<_>>()?;
        let total = careful_sum(stress.iter().map(|scenario| scenario.weight));
        let mut missing = 1.0 - total;
        for scenario in &mut stress {
            let added = missing.min(cap(scenario.row) - scenario.weight).max(0.0);
            (scenario.weight, missing) =
                ((scenario.weight + added) / total.max(1.0), missing - added);
        }
        stress.retain(|scenario| scenario.weight > 0.0);
        (missing <= ROUNDING).then_some(stress)
    }

    /// `bound` is at least `on_mean · mean − on_cvar · CVaR` for every portfolio that the mandate
    /// allows, leaving its CVaR cap aside.
    fn gap(&self, portfolio: &Portfolio, tradeoff: Tradeoff, bound: f64) -> f64 {
        let (&Portfolio { mean, cvar, .. }, Tradeoff { on_mean, on_cvar: z }) =
            (portfolio, tradeoff);
        let usual = self.usual_slope(tradeoff) * self.position_size(&portfolio.weights);
        let relative = |distance: f64, objective: f64| {
            if distance.is_nan() {
                f64::INFINITY
            } else {
                distance.max(0.0) / objective.abs().max(LEAST_OBJECTIVE * usual)
            }
        };
        // A `z` above the objective's own weight on CVaR is the cap's multiplier at work.
        let at_cap = |own: f64| if z > own { (z - own) * self.terms.max_cvar } else { 0.0 };
        let utility =
            |own: f64| relative(bound + at_cap(own) - (mean - own * cvar), mean - own * cvar);
        match (self.problem.objective(), portfolio.ratio) {
            (Objective::MinCvar, _) if tradeoff == Tradeoff::MIN_CVAR => {
                relative(bound + cvar, cvar)
            }
            _ if on_mean != 1.0 => f64::INFINITY,
            (Objective::MaxReturn, _) => utility(0.0),
            (Objective::Utility { risk_aversion }, _) if z >= risk_aversion => {
                utility(risk_aversion)
            }
            // No portfolio's excess return is more than `surplus` above `z` times its CVaR.
            (Objective::MaxRatio, Some(ratio)) if ratio > 0.0 => {
                let (surplus, excess) = (bound - self.problem.rf(), mean - self.problem.rf());
                let uncapped = relative(surplus, excess) + (z / ratio - 1.0).max(0.0);
                uncapped.min(relative(surplus + at_cap(ratio), excess))
            }
            _ => f64::INFINITY,
        }
    }

    /// About how fast the tradeoff's value changes with a weight.
    pub(crate) fn usual_slope(&self, tradeoff: Tradeoff) -> f64 {
        let mean =
            self.expected_returns.iter().map(|mean| mean.abs()).sum::<f64>() / self.assets() as f64;
        tradeoff.on_mean * mean.max(LEAST_OBJECTIVE * self.unit()) + tradeoff.on_cvar * self.unit()
    }
}

fn attains(stress: &[TailScenario], tail: &Tail, size: f64) -> bool {
    let loss = careful_sum(stress.iter().map(|scenario| scenario.weight * scenario.loss));
    (loss - tail.cvar).abs() <= ROUNDING * (size + tail.cvar.abs())
}

/// Kahan's sum. Adding a million equal weights one by one would lose five digits.
fn careful_sum(terms: impl Iterator<Item = f64>) -> f64 {
    let add = |(sum, lost): (f64, f64), term: f64| {
        let next = sum + (term + lost);
        (next, (term + lost) - (next - sum))
    };
    terms.fold((0.0, 0.0), add).0
}
