//! Mean, VaR and CVaR of any weights, from the weights and the table alone.

use crate::model::checks::check_weights;
use crate::risk::products::dot;
use crate::tolerance::TAIL;
use crate::{Error, Instance};

/// How many losses are sampled to guess where the tail starts.
const SAMPLE: usize = 1024;

/// Weights, and what they give on the scenarios.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Portfolio {
    /// One weight for each asset.
    pub weights: Vec<f64>,
    /// The expected return, after costs.
    pub mean: f64,
    /// The largest loss that is reached with probability at least `1 − β`.
    pub var: f64,
    /// The mean of the worst `1 − β` of the losses.
    pub cvar: f64,
    /// `(mean − rf) / cvar`, if `cvar` is above 0.
    pub ratio: Option<f64>,
    /// Each asset's part of the CVaR: its mean loss over `tail`, and its trading cost. They sum to
    /// `cvar`.
    pub contributions: Vec<f64>,
    /// The scenarios that make up the CVaR, in row order.
    pub tail: Vec<TailScenario>,
}

impl Portfolio {
    /// How many weights are not zero.
    pub fn held(&self) -> usize {
        self.weights.iter().filter(|&&weight| weight != 0.0).count()
    }

    /// The weights as an `ndarray` view.
    #[cfg(feature = "ndarray")]
    pub fn weights_array(&self) -> ndarray::ArrayView1<'_, f64> {
        ndarray::aview1(&self.weights)
    }
}

/// A scenario in the tail.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TailScenario {
    /// Its row, from 0.
    pub row: usize,
    /// The portfolio's loss in it, costs included.
    pub loss: f64,
    /// Its stress weight, at most its probability over `1 − β`. The weights sum to 1, and the
    /// weighted losses to the CVaR.
    pub weight: f64,
}

/// The upper end of a distribution of losses.
pub(crate) struct Tail {
    pub var: f64,
    pub cvar: f64,
    pub scenarios: Vec<TailScenario>,
}

impl Instance<'_> {
    /// Measures any weights, whether or not the mandate allows them.
    pub fn measure(&self, weights: Vec<f64>) -> Result<Portfolio, Error> {
        let tail = self.tail(&self.losses(&weights)?);
        let stressed = self.stressed_returns(&tail.scenarios);
        Ok(self.portfolio(weights, tail, &stressed))
    }

    /// The loss in each scenario, costs included.
    pub fn losses(&self, weights: &[f64]) -> Result<Vec<f64>, Error> {
        check_weights(&self.problem, "weights", weights)?;
        Ok(self.scenario_losses(weights, self.terms.trading_costs(weights).sum()))
    }

    pub(crate) fn mean(&self, weights: &[f64]) -> f64 {
        dot(&self.expected_returns, weights) - self.terms.trading_costs(weights).sum::<f64>()
    }

    /// `stressed` holds the assets' returns under the tail's weights.
    pub(crate) fn portfolio(&self, weights: Vec<f64>, tail: Tail, stressed: &[f64]) -> Portfolio {
        let (mean, Tail { var, cvar, scenarios }) = (self.mean(&weights), tail);
        let parts = self.terms.trading_costs(&weights).zip(&weights).zip(stressed);
        let contributions =
            parts.map(|((cost, weight), stressed)| cost - weight * stressed).collect();
        let ratio = (cvar > 0.0).then(|| (mean - self.problem.rf()) / cvar);
        Portfolio { weights, mean, var, cvar, ratio, contributions, tail: scenarios }
    }

    /// Scenarios exactly at the VaR share what the worse ones leave, by their probabilities.
    pub(crate) fn tail(&self, losses: &[f64]) -> Tail {
        let tail_mass = self.tail_mass();
        let mut scenarios = self.worst(losses);
        let var = quantile(&mut scenarios.clone(), tail_mass * (1.0 - TAIL));
        scenarios.retain(|scenario| scenario.loss >= var);
        let (mut beyond, mut at_var, mut excess) = (0.0, 0.0, 0.0);
        for &TailScenario { loss, weight: mass, .. } in &scenarios {
            *(if loss > var { &mut beyond } else { &mut at_var }) += mass;
            excess += mass * (loss - var);
        }
        let share = (tail_mass - beyond).max(0.0) / at_var;
        for scenario in &mut scenarios {
            scenario.weight *= if scenario.loss > var { 1.0 } else { share } / tail_mass;
        }
        Tail { var, cvar: var + excess / tail_mass, scenarios }
    }

    /// Enough of the worst scenarios to fill the tail, in row order, weighted by their masses.
    fn worst(&self, losses: &[f64]) -> Vec<TailScenario> {
        let from = |least: f64| -> Vec<_> {
            let rows = losses
                .iter()
                .enumerate()
                .filter(|&(row, &loss)| loss >= least && self.mass(row) > 0.0);
            rows.map(|(row, &loss)| TailScenario { row, loss, weight: self.mass(row) }).collect()
        };
        // A guess from a sample, three standard deviations on the safe side, spares sorting the rest.
        let stride = losses.len().div_ceil(SAMPLE).max(7) | 1;
        let mut sample: Vec<f64> = losses.iter().step_by(stride).copied().collect();
        let expected = self.tail_mass() / stride as f64;
        let rank = (expected + 3.0 * expected.sqrt()) as usize + 2;
        if rank < sample.len() {
            let scenarios = from(*sample.select_nth_unstable_by(rank, |a, b| b.total_cmp(a)).1);
            if scenarios.iter().map(|scenario| scenario.weight).sum::<f64>() >= self.tail_mass() {
                return scenarios;
            }
        }
        from(f64::NEG_INFINITY)
    }
}

/// The loss at which the weights, added from the worst loss down, reach `wanted`.
fn quantile(mut scenarios: &mut [TailScenario], mut wanted: f64) -> f64 {
    while scenarios.len() > 1 {
        let half = scenarios.len() / 2;
        scenarios.select_nth_unstable_by(half, |a, b| b.loss.total_cmp(&a.loss));
        let (worse, better) = scenarios.split_at_mut(half);
        let mass: f64 = worse.iter().map(|scenario| scenario.weight).sum();
        (scenarios, wanted) =
            if mass >= wanted { (worse, wanted) } else { (better, wanted - mass) };
    }
    scenarios.first().map_or(f64::NAN, |scenario| scenario.loss)
}
