//! Cold starts: a first portfolio, and a sample of the scenarios.

use super::block::Sample;
use super::pieces::counts_trades;
use crate::{ConstraintKind, Instance};

/// About how many times its mean absolute return an asset's CVaR is. It only sets a first `z`.
const CVAR_OVER_MAGNITUDE: f64 = 3.0;

/// A cash-like asset counts as having this share of a typical asset's risk, to keep its merit finite.
const LEAST_RISK: f64 = 0.1;

/// The fractional part of the golden ratio. Its multiples never fall in step with a period in the rows.
const GOLDEN: f64 = 0.618_033_988_749_895;

/// Each asset's rough ratio on its own.
pub fn merits(instance: &Instance) -> Vec<f64> {
    let least = LEAST_RISK * instance.unit();
    let hurdle = instance.problem.rf() + instance.hurdle;
    let assets = instance.expected_returns.iter().zip(instance.rows.magnitudes());
    assets.map(|(mean, size)| (mean - hurdle) / (CVAR_OVER_MAGNITUDE * size.max(least))).collect()
}

/// A portfolio within `ranges` that meets the budget: the holdings if trading counts and otherwise
/// nothing, topped up with the assets of most merit.
pub fn first_portfolio(instance: &Instance, ranges: &[(f64, f64)], merits: &[f64]) -> Vec<f64> {
    let terms = &instance.terms;
    let within = |asset: usize, weight: f64| weight.clamp(ranges[asset].0, ranges[asset].1);
    let resting = |asset| {
        within(asset, if counts_trades(terms, asset) { terms.holdings[asset] } else { 0.0 })
    };
    let mut weights: Vec<f64> = (0..ranges.len()).map(resting).collect();
    let mut order: Vec<usize> = (0..ranges.len()).collect();
    if terms.budget == 0.0 && weights.iter().all(|&weight| weight == 0.0) {
        // Holding nothing ties every scenario at the VaR: the most degenerate start there is.
        let best =
            order.iter().copied().max_by(|&a, &b| merits[a].total_cmp(&merits[b])).unwrap_or(0);
        weights[best] =
            within(best, instance.position_size(&[]).min(0.5 * terms.max(ConstraintKind::Gross)));
    }
    let mut missing = terms.budget - weights.iter().sum::<f64>();
    let sign = missing.signum();
    order.sort_by(|&a, &b| (sign * merits[b]).total_cmp(&(sign * merits[a])));
    for asset in order {
        let wanted = weights[asset] + missing;
        let weight = within(asset, wanted);
        missing -= weight - weights[asset];
        weights[asset] = weight;
        if weight == wanted {
            break;
        }
    }
    weights
}

/// A stratified sample: the table's mass is cut into `count` equal stretches and one row is drawn
/// from each. So it spans all periods whatever the rows' order, and follows the probabilities.
pub fn sample(instance: &Instance, count: usize) -> Sample {
    let table = &instance.table;
    let last = table.scenarios() - 1;
    let stretch = table.scenarios() as f64 / count as f64;
    let mut rows = Vec::with_capacity(count);
    let mut masses: Vec<f64> = Vec::with_capacity(count);
    let mut row = 0;
    let mut passed = 0.0;
    for draw in 0..count {
        let target = stretch * (draw as f64 + (draw as f64 * GOLDEN).fract());
        if table.masses().is_none() {
            row = (target as usize).min(last);
        } else {
            while row < last && passed + table.mass(row) <= target {
                passed += table.mass(row);
                row += 1;
            }
        }
        match masses.last_mut() {
            Some(mass) if rows.last() == Some(&row) => *mass += stretch,
            _ => {
                rows.push(row);
                masses.push(stretch);
            }
        }
    }
    Sample { rows, masses: masses.into() }
}
