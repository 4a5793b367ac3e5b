//! The figures of returns that were earned, out of sample.

use starr_cvar::{Error, Instance, Portfolio, Problem, Risk, Scenarios};

/// Measures one series of returns by the risk, β and `rf` of `problem`. Under [`Risk::Active`] they
/// must already be less the benchmark's. `None` if there are none.
pub(super) fn measure(
    problem: &Problem,
    returns: &[f64],
    probabilities: Option<&[f64]>,
) -> Result<Option<Portfolio>, Error> {
    if returns.is_empty() {
        return Ok(None);
    }
    let mut scenarios = Scenarios::from_rows(returns, 1)?;
    if let Some(probabilities) = probabilities {
        scenarios = scenarios.with_probabilities(probabilities)?;
    }
    let risk = if problem.risk() == Risk::Active { Risk::Loss } else { problem.risk() };
    let as_one_asset =
        Problem::new(scenarios).with_risk(risk).with_beta(problem.beta()).with_rf(problem.rf());
    Instance::new(&as_one_asset, false)?.measure(vec![1.0]).map(Some)
}
