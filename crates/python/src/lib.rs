//! `starr_cvar._native`: runs the driver on a borrowed NumPy array.
//!
//! The Python half of the package checks types, turns labels into column numbers, and labels what
//! comes back. So this half takes and returns only numbers, strings, arrays, lists and dicts.

mod basis;
mod pool;
mod record;
mod request;
mod run;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use numpy::PyReadonlyArray2;
    use pyo3::prelude::*;
    use pyo3::types::PyDict;
    use starr_driver::{Solver, Spacing, StudyPlan};

    #[pymodule_export]
    use crate::basis::Basis;
    #[pymodule_export]
    use crate::record::Explanation;
    use crate::record::{Record, ToRecord, records};
    #[pymodule_export]
    use crate::request::NotFinite;
    use crate::request::Request;
    use crate::run::run;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Solves from `basis`, and returns the solution's figures, the rest of it, and the last basis.
    #[pyfunction]
    fn solve<'py>(
        returns: PyReadonlyArray2<'py, f64>,
        settings: &Bound<'py, PyDict>,
        basis: Option<&Bound<'py, Basis>>,
    ) -> PyResult<(Record<'py>, Explanation, Option<Basis>)> {
        let (py, basis) = (returns.py(), basis.map(|basis| &basis.get().0));
        let request = Request::new(&returns, settings)?;
        let (solution, basis) = run(py, request, |problem, options, observer| {
            let mut solver = Solver::new(options);
            if let Some(basis) = basis {
                solver.set_basis(basis.clone());
            }
            Ok((solver.solve_observed(problem, observer)?, solver.basis().cloned()))
        })?;
        Ok((solution.to_record(py)?, Explanation::of(solution), basis.map(Basis)))
    }

    #[pyfunction]
    fn evaluate<'py>(
        returns: PyReadonlyArray2<'py, f64>,
        settings: &Bound<'py, PyDict>,
        weights: Vec<f64>,
    ) -> PyResult<Record<'py>> {
        let py = returns.py();
        let request = Request::new(&returns, settings)?.serial();
        run(py, request, |problem, _, _| starr_driver::evaluate(problem, &weights))?.to_record(py)
    }

    /// Without a number of `points`, finds every corner.
    #[pyfunction]
    fn frontier<'py>(
        returns: PyReadonlyArray2<'py, f64>,
        settings: &Bound<'py, PyDict>,
        points: Option<usize>,
    ) -> PyResult<Record<'py>> {
        let (py, spacing) = (returns.py(), points.map_or(Spacing::Corners, Spacing::Even));
        run(py, Request::new(&returns, settings)?, |problem, options, observer| {
            starr_driver::frontier(problem, spacing, &options, observer)
        })?
        .to_record(py)
    }

    #[pyfunction]
    fn backtest<'py>(
        returns: PyReadonlyArray2<'py, f64>,
        settings: &Bound<'py, PyDict>,
        window: usize,
        step: usize,
    ) -> PyResult<Record<'py>> {
        let py = returns.py();
        run(py, Request::new(&returns, settings)?, |problem, options, observer| {
            starr_driver::backtest(problem, window, step, &options, observer)
        })?
        .to_record(py)
    }

    #[pyfunction]
    fn study<'py>(
        returns: PyReadonlyArray2<'py, f64>,
        settings: &Bound<'py, PyDict>,
        betas: Vec<f64>,
        z0s: Vec<f64>,
        pivots: bool,
    ) -> PyResult<Vec<Record<'py>>> {
        let (py, plan) = (returns.py(), StudyPlan::new().betas(&betas).z0s(&z0s).pivots(pivots));
        let studies = run(py, Request::new(&returns, settings)?, |problem, options, observer| {
            starr_driver::study(problem, &plan, &options, observer)
        })?;
        records(py, &studies)
    }
}
