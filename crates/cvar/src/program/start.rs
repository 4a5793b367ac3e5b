//! Cold starts: a first portfolio, and a sample of the scenarios.

use super::lp::Program;
use crate::{Error, Instance};
use starr_simplex::{self as simplex, Side, Status};

/// About how many times its mean absolute return an asset's CVaR is. It only sets a first `z`.
const CVAR_OVER_MAGNITUDE: f64 = 3.0;

impl Program<'_> {
    /// Starts the next solve from a portfolio that meets the budget: the holdings if trading counts
    /// and otherwise nothing, topped up with the assets that look best on their own. Returns the
    /// rough ratio of the best of those, as a first `z`.
    pub fn start_cold(&mut self) -> Result<f64, Error> {
        let (instance, terms) = (self.instance, &self.instance.terms);
        let merits: Vec<f64> = (0..instance.assets()).map(|asset| instance.merit(asset)).collect();
        let resting = |asset: usize| {
            let weight = if terms.counts_trades(asset) { terms.holdings[asset] } else { 0.0 };
            weight.clamp(terms.lower[asset], terms.upper[asset])
        };
        let mut weights: Vec<f64> = (0..instance.assets()).map(resting).collect();
        if terms.budget == 0.0 && weights.iter().all(|&weight| weight == 0.0) {
            // Holding nothing ties every scenario at the VaR: the most degenerate start there is.
            let best =
                (0..weights.len()).max_by(|&a, &b| merits[a].total_cmp(&merits[b])).unwrap_or(0);
            weights[best] =
                terms.upper[best].min(0.5 * terms.max_gross).min(instance.position_size(&[]));
        }
        let mut missing = terms.budget - weights.iter().sum::<f64>();
        let mut order: Vec<usize> = (0..instance.assets()).collect();
        order.sort_by(|&a, &b| {
            (merits[b] * missing.signum()).total_cmp(&(merits[a] * missing.signum()))
        });
        for asset in order {
            let weight = (weights[asset] + missing).clamp(terms.lower[asset], terms.upper[asset]);
            let is_enough = weight == weights[asset] + missing;
            (missing, weights[asset]) = (missing - (weight - weights[asset]), weight);
            if is_enough {
                break;
            }
        }
        let values = self.pieces.all.iter().map(|piece| piece.value_at(weights[piece.asset]));
        let columns = values.chain([0.0]).map(|value| (Status::Between, value)).collect();
        let rows = vec![Status::Basic; terms.rows().count()];
        self.solver.set_basis(simplex::Basis::new(
            columns,
            rows,
            vec![Side::Clear; self.scenarios()],
        ))?;
        Ok(merits.into_iter().fold(0.0, f64::max))
    }
}

impl Instance<'_> {
    fn merit(&self, asset: usize) -> f64 {
        let size = self.rows.magnitudes()[asset].max(0.1 * self.unit());
        (self.expected_returns[asset] - self.problem.rf()) / (CVAR_OVER_MAGNITUDE * size)
    }

    /// A stratified sample: the table's mass is cut into `count` equal stretches and one row is drawn
    /// from each. So it spans all periods whatever the rows' order, and follows the probabilities.
    /// Returns the distinct rows, and the mass that each stands for.
    pub(super) fn sample(&self, count: usize) -> (Vec<usize>, Vec<f64>) {
        let (last, stretch) = (self.scenarios() - 1, self.scenarios() as f64 / count as f64);
        let (mut rows, mut masses) = (Vec::with_capacity(count), Vec::with_capacity(count));
        let is_weighted = self.problem.scenarios().probabilities().is_some();
        let (mut row, mut passed) = (0, 0.0);
        for draw in 0..count {
            // Multiples of the golden ratio never fall in step with a period in the rows.
            let target = stretch * (draw as f64 + (draw as f64 * 0.618_033_988_749_895).fract());
            while is_weighted && row < last && passed + self.mass(row) <= target {
                (passed, row) = (passed + self.mass(row), row + 1);
            }
            row = if is_weighted { row } else { (target as usize).min(last) };
            match masses.last_mut().filter(|_| rows.last() == Some(&row)) {
                Some(mass) => *mass += stretch,
                None => {
                    rows.push(row);
                    masses.push(stretch);
                }
            }
        }
        (rows, masses)
    }
}
