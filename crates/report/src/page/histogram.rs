//! The distribution of a portfolio's losses.

use starr_driver::{Error, Problem};
use starr_io::record::Figures;

use super::axis::{Axis, extent};
use super::chart::{BLUE, Chart, ORANGE, RED, WIDE};
use crate::cell;
use crate::style::Style;

/// The fewest and most bins: fewer show no shape, and more would be thinner than ten pixels.
const BINS: (f64, f64) = (10.0, 120.0);

/// The space on each side of a bar, as a share of its bin.
const GUTTER: f64 = 0.04;

/// A portfolio's loss in each scenario, for its page's histogram. No record has them.
pub struct Losses {
    /// Each loss that can be drawn, with its scenario's weight.
    weighted: Vec<(f64, f64)>,
}

impl Losses {
    /// Measures `weights` on a problem's scenarios.
    pub fn new(problem: &Problem, weights: &[f64]) -> Result<Self, Error> {
        let probabilities = problem.scenarios().probabilities();
        let mut weighted = Vec::new();
        for (row, loss) in starr_driver::losses(problem, weights)?.into_iter().enumerate() {
            let weight = probabilities.map_or(1.0, |given| given[row]);
            // A scenario that cannot happen would only stretch the axis.
            if weight > 0.0 && loss.is_finite() {
                weighted.push((loss, weight));
            }
        }
        Ok(Self { weighted })
    }

    pub(super) fn chart(&self, style: &Style, figures: &Figures) -> Chart {
        let (low, high) = extent(self.weighted.iter().map(|&(loss, _)| loss));
        let bins = (2.0 * (self.weighted.len() as f64).sqrt()).clamp(BINS.0, BINS.1);
        // Divided first, since the difference of two finite losses can overflow.
        let width = high / bins - low / bins;
        // Bins are counted from VaR, so none straddles it and the tail can have its own colour.
        let origin = figures.var.max(low).min(high);
        let bin = |loss: f64| (loss / width - origin / width).floor();
        let first = bin(low);
        let last = (bin(high) - first).min(BINS.1 + 1.0) as usize;
        let total: f64 = self.weighted.iter().map(|&(_, weight)| weight).sum();
        let mut masses = vec![0.0; last + 1];
        for &(loss, weight) in &self.weighted {
            masses[last.min((bin(loss) - first) as usize)] += weight / total;
        }
        let edge = |index: usize| origin + (first + index as f64) * width;

        let x = Axis::rates(style, style.value, [edge(0), edge(masses.len()), figures.cvar]);
        let y = Axis::shares("probability", masses.iter().copied());
        let mut chart = Chart::new((WIDE.0, 260), x, y);
        for (index, &mass) in masses.iter().enumerate().filter(|(_, mass)| **mass > 0.0) {
            let colour = if first + index as f64 >= 0.0 { ORANGE } else { BLUE };
            let gutter = GUTTER * width;
            chart.bar((edge(index) + gutter, mass), (edge(index + 1) - gutter, 0.0), colour);
            let [from, to] = [index, index + 1].map(|index| style.rate(edge(index)));
            let hint = format!("{from} to {to}: probability {}", cell::percent(mass));
            chart.hint_between(edge(index), edge(index + 1), hint);
        }
        for (name, value, colour) in
            [(style.var, figures.var, ORANGE), (style.cvar, figures.cvar, RED)]
        {
            chart.upright(value, colour);
            chart.key(format!("{name} {}", style.rate(value)), colour);
        }
        chart
    }
}
