//! A problem that has been checked, with what one pass over its returns tells.

use crate::model::checks::{floor, setting};
use crate::risk::products::largest;
use crate::{Error, Problem, Terms};
use starr_simplex::PricedRows;
use std::sync::Arc;

/// A checked [`Problem`]: what LPs are built from, and what portfolios are measured against.
#[derive(Clone, Debug)]
pub struct Instance<'a> {
    pub(crate) problem: Problem<'a>,
    pub(crate) terms: Terms,
    pub(crate) expected_returns: Vec<f64>,
    pub(crate) rows: PricedRows<'a>,
    /// Each scenario's *mass*: its probability, scaled so that the mean is 1. `None` if all are 1.
    masses: Option<Arc<[f64]>>,
    /// The least mass above 0.
    least_mass: f64,
    unit: f64,
    pub(crate) parallel: bool,
}

impl<'a> Instance<'a> {
    /// Checks a problem, reading its returns once. With `parallel`, this and all later passes over
    /// a large table run on the current rayon pool.
    pub fn new(problem: &Problem<'a>, parallel: bool) -> Result<Self, Error> {
        problem.validate()?;
        let terms = Terms::new(problem)?;
        let scenarios = problem.scenarios();
        let count = scenarios.scenarios() as f64;
        let masses = scenarios.probabilities().map(|probabilities| {
            let total: f64 = probabilities.iter().sum();
            probabilities.iter().map(|probability| probability / total * count).collect::<Arc<_>>()
        });
        let rows = PricedRows::new(scenarios.matrix, masses.clone(), parallel)?;
        let mut expected_returns: Vec<f64> =
            rows.column_sums().iter().map(|sum| sum / count).collect();
        for (&asset, &view) in &problem.mandate().expected_returns {
            expected_returns[asset] = view;
        }
        let positive = masses.iter().flat_map(|masses| masses.iter()).filter(|&&mass| mass > 0.0);
        let least_mass = positive.fold(1.0, |least, &mass| mass.min(least));
        let unit = median_size(rows.magnitudes());
        Ok(Self {
            problem: problem.clone(),
            terms,
            expected_returns,
            rows,
            masses,
            least_mass,
            unit,
            parallel,
        })
    }

    /// The same instance under another objective and return floor, without reading the returns.
    pub fn with_goal(&self, objective: crate::Objective, min_return: f64) -> Result<Self, Error> {
        let problem = self.problem.clone().with_objective(objective);
        problem.validate()?;
        let mut instance = Self { problem, ..self.clone() };
        instance.terms.min_return = setting("min_return", floor(min_return))?;
        Ok(instance)
    }

    /// The problem as it was stated.
    pub fn problem(&self) -> &Problem<'a> {
        &self.problem
    }

    /// The mandate, spelt out.
    pub fn terms(&self) -> &Terms {
        &self.terms
    }

    /// Each asset's mean over the scenarios, or the mandate's view of it.
    pub fn expected_returns(&self) -> &[f64] {
        &self.expected_returns
    }

    /// A scenario's probability, or 0 outside the table. They sum to 1.
    pub fn probability(&self, row: usize) -> f64 {
        if row < self.scenarios() { self.mass(row) / self.scenarios() as f64 } else { 0.0 }
    }

    /// The size of a typical return, which makes tolerances independent of the data's unit.
    pub fn unit(&self) -> f64 {
        self.unit
    }

    pub(crate) fn scenarios(&self) -> usize {
        self.problem.scenarios().scenarios()
    }

    pub(crate) fn assets(&self) -> usize {
        self.expected_returns.len()
    }

    #[inline]
    pub(crate) fn mass(&self, row: usize) -> f64 {
        self.masses.as_ref().map_or(1.0, |masses| masses[row])
    }

    /// The mass of the worst `1 − β` of the scenarios.
    pub(crate) fn tail_mass(&self) -> f64 {
        // Any tail within one scenario gives the worst loss, and a thinner one only costs digits.
        ((1.0 - self.problem.beta()) * self.scenarios() as f64).max(0.5 * self.least_mass)
    }

    /// The size of a portfolio's positions: what tolerances on weights are relative to.
    pub(crate) fn position_size(&self, weights: &[f64]) -> f64 {
        let size = largest(weights).max(self.terms.budget.abs());
        if self.terms.budget == 0.0 {
            size.max(self.widest_short().min(1.0)).max(f64::EPSILON)
        } else {
            size
        }
    }

    fn widest_short(&self) -> f64 {
        self.terms.lower.iter().fold(0.0, |widest, lower| widest.max(-lower))
    }
}

/// The median, so that neither a cash column nor a wild one sets it.
fn median_size(sizes: &[f64]) -> f64 {
    let mut sizes: Vec<f64> = sizes.iter().copied().filter(|&size| size > 0.0).collect();
    let middle = sizes.len() / 2;
    if sizes.is_empty() { 1.0 } else { *sizes.select_nth_unstable_by(middle, f64::total_cmp).1 }
}
