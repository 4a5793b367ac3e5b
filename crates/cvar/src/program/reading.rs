//! Reading the LP's answer: weights, figures, rays and multipliers.

use super::lp::Program;
use crate::risk::products::dot;
use crate::tolerance::LEAST_WEIGHT_ON_CVAR;
use crate::{ConstraintKind, Instance, Multipliers, Tradeoff};

/// Weights, or a direction, with the mean and the CVaR of each measure.
#[doc(hidden)]
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    pub weights: Vec<f64>,
    pub mean: f64,
    pub cvars: Vec<f64>,
}

impl Instance<'_> {
    /// The figures of one weight for each asset, without their explanation.
    #[doc(hidden)]
    pub fn read(&self, weights: &[f64]) -> Reading {
        let cvars = self.cvars(&self.scenario_losses(weights), 0);
        Reading { weights: weights.to_vec(), mean: self.mean(weights), cvars }
    }
}

impl Program<'_> {
    /// The current weights, exactly within their bounds.
    pub fn weights(&self) -> Vec<f64> {
        self.instance.tidy(self.pieces.sum(&self.solver.values()))
    }

    /// The mean and CVaR of the current weights. CVaR is read off the LP where that is sound, and is
    /// then only an estimate if the solve was interrupted or ran on a sample.
    pub fn mean_and_cvar(&self) -> (f64, f64) {
        let reading = self.read(1);
        (reading.mean, reading.cvars[0])
    }

    /// Like [`mean_and_cvar`](Self::mean_and_cvar), for the first `count` measures.
    #[doc(hidden)]
    pub fn read(&self, count: usize) -> Reading {
        let instance = self.instance;
        let values = self.solver.values();
        let weights = instance.tidy(self.pieces.sum(&values));
        let mut losses = None;
        let cvar = |index: usize| {
            self.cvar_in_lp(index, &values, &weights).unwrap_or_else(|| {
                let losses = losses.get_or_insert_with(|| instance.scenario_losses(&weights));
                instance.measures[index].cvar(&instance.table, losses)
            })
        };
        let cvars = (0..count.min(instance.measures.len())).map(cvar).collect();
        Reading { mean: instance.mean(&weights), weights, cvars }
    }

    /// `None` if the LP need not have it right: a drawdown may lack peaks, a level whose price is
    /// negligible may not have reached the VaR, and holding nothing must come out as exactly that.
    fn cvar_in_lp(&self, index: usize, values: &[f64], weights: &[f64]) -> Option<f64> {
        let instance = self.instance;
        let rows = &instance.measures[index].rows;
        let on_mean = self.tradeoff.on_mean * instance.largest_entry(ConstraintKind::Return);
        let largest =
            self.prices.iter().fold(on_mean, |max, price| max.max(price * instance.unit()));
        let is_priced = self.prices.get(index)? * instance.unit() > LEAST_WEIGHT_ON_CVAR * largest;
        if rows.is_cumulative || !is_priced || weights.iter().all(|&weight| weight == 0.0) {
            return None;
        }
        let block = &self.blocks[index];
        let tail = values[block.level] + self.solver.block_shortfall(index)? / block.tail_mass;
        let cost: f64 = instance.terms.trading_costs(weights).sum();
        let linear = rows.on_weights.as_ref().map_or(0.0, |slopes| dot(slopes, weights));
        Some(tail + rows.on_cost * cost + linear)
    }

    /// After an unbounded solve: a direction in which the weights can grow for ever, scaled to a
    /// gross size of 1, with the mean and CVaR that each unit of it adds in the limit.
    pub fn ray(&self) -> Option<(Vec<f64>, f64, f64)> {
        self.read_ray().map(|reading| (reading.weights, reading.mean, reading.cvars[0]))
    }

    /// Like [`ray`](Self::ray), for every measure.
    #[doc(hidden)]
    pub fn read_ray(&self) -> Option<Reading> {
        let mut weights = self.pieces.sum(&self.solver.ray()?);
        let length: f64 = weights.iter().map(|rate| rate.abs()).sum();
        for rate in &mut weights {
            *rate /= length;
        }
        let reading = self.instance.recession().read(&weights);
        let is_finite = reading.mean.is_finite() && reading.cvars.iter().all(|it| it.is_finite());
        is_finite.then_some(reading)
    }

    /// The dual solution of the last solve, for [`Instance::certify`].
    pub fn multipliers(&self) -> Multipliers {
        self.layout().multipliers(&self.solver.row_duals(), &self.solver.priced_duals())
    }

    /// After an infeasible solve, its Farkas proof, for [`Instance::refute`](crate::Instance::refute).
    #[doc(hidden)]
    pub fn farkas_multipliers(&self) -> Multipliers {
        Multipliers { tradeoff: Tradeoff::NONE, stresses: Vec::new(), ..self.multipliers() }
    }
}
