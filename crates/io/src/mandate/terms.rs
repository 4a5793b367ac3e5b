//! A problem's mandate as the library will use it.

use starr_cvar::{Instance, Terms};
use starr_driver::{Error, Problem, Scenarios};

/// Checks everything about a problem but its returns, which it does not read.
pub fn terms(problem: &Problem) -> Result<Terms, Error> {
    let zeros = vec![0.0; problem.scenarios().assets()];
    let mut row = Scenarios::from_rows(&zeros, zeros.len())?;
    if problem.scenarios().benchmark().is_some() {
        row = row.with_benchmark(&[0.0])?;
    }
    Ok(Instance::new(&problem.clone().with_scenarios(row), false)?.terms().clone())
}
