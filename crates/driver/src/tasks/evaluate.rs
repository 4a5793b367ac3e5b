//! The figures of given weights.

use crate::{Breach, Error, Portfolio, Problem};
use starr_cvar::Instance;

/// Given weights, measured and checked against the mandate.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Evaluation {
    /// The weights and their figures.
    pub portfolio: Portfolio,
    /// The constraints that they break.
    pub breaches: Vec<Breach>,
}

/// Measures any weights, one for each asset, and lists the constraints that they break.
pub fn evaluate(problem: &Problem, weights: &[f64]) -> Result<Evaluation, Error> {
    let instance = Instance::new(problem, false)?;
    let portfolio = instance.measure(weights.to_vec())?;
    Ok(Evaluation { breaches: instance.breaches(&portfolio), portfolio })
}

/// The loss of `weights` in each scenario, costs included, or the value of whichever
/// [`Risk`](crate::Risk) the problem has.
pub fn losses(problem: &Problem, weights: &[f64]) -> Result<Vec<f64>, Error> {
    Instance::new(problem, false)?.losses(weights)
}
