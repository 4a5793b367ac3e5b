//! From Python's arguments to the driver's, and from its errors to exceptions.

use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::exceptions::{PyKeyError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use starr_driver::{Error, Limit, Mandate, Objective, Options, Problem, Scenarios, Start};
use std::time::Duration;

pyo3::create_exception!(
    starr_cvar._native,
    NotFinite,
    PyValueError,
    "The row, column and value of a return that is not finite, for Python to put labels on."
);

pub fn to_exception(error: Error) -> PyErr {
    match error {
        Error::NotFinite { row, column, value, .. } => NotFinite::new_err((row, column, value)),
        other => PyValueError::new_err(other.to_string()),
    }
}

/// One call's problem, and how to go about it.
pub struct Request<'a> {
    pub problem: Problem<'a>,
    pub options: Options,
    /// `None` leaves the number to rayon.
    pub threads: Option<usize>,
    pub on_round: Option<Py<PyAny>>,
}

impl<'a> Request<'a> {
    /// Borrows `returns`. A key that `settings` lacks keeps the driver's default.
    pub fn new(
        returns: &'a PyReadonlyArray2<'_, f64>,
        settings: &Bound<'_, PyDict>,
    ) -> PyResult<Self> {
        let borrow =
            if returns.is_c_contiguous() { Scenarios::from_rows } else { Scenarios::from_columns };
        let scenarios = borrow(returns.as_slice()?, returns.shape()[1]).map_err(to_exception)?;
        let (mut problem, mut mandate) = (Problem::new(scenarios), Mandate::new());
        let (mut options, mut threads, mut on_round) = (Options::new(), None, None);
        for (key, value) in settings {
            match key.cast::<PyString>()?.to_str()? {
                "names" => problem = problem.with_names(value.extract::<Vec<String>>()?),
                "beta" => problem = problem.with_beta(value.extract()?),
                "rf" => problem = problem.with_rf(value.extract()?),
                "objective" => problem = problem.with_objective(objective(&value)?),
                "first_row" => {
                    let scenarios = problem.scenarios().clone().starting_at(value.extract()?);
                    problem = problem.with_scenarios(scenarios);
                }
                "probabilities" => {
                    let given: PyReadonlyArray1<f64> = value.extract()?;
                    let weighted =
                        problem.scenarios().clone().with_probabilities(given.as_slice()?);
                    problem = problem.with_scenarios(weighted.map_err(to_exception)?);
                }
                "threads" => threads = Some(value.extract()?),
                "on_round" => on_round = Some(value.unbind()),
                "start" if value.eq("cold")? => options = options.start(Start::Cold),
                "start" => options = options.start(Start::Warm),
                "plain" => options = options.plain(value.extract()?),
                "z0" => options = options.z0(value.extract()?),
                "tolerance" => options = options.tolerance(value.extract()?),
                "pivot_limit" => options = options.pivot_limit(value.extract()?),
                "time_limit" => {
                    let limit = Duration::try_from_secs_f64(value.extract()?);
                    options = options.time_limit(limit.unwrap_or(Duration::MAX));
                }
                key => mandate = amend(mandate, key, &value)?,
            }
        }
        Ok(Self { problem: problem.with_mandate(mandate), options, threads, on_round })
    }

    /// For work that has no parallel part.
    pub fn serial(self) -> Self {
        Self { threads: Some(1), ..self }
    }
}

fn objective(value: &Bound<'_, PyAny>) -> PyResult<Objective> {
    let (name, risk_aversion): (String, Option<f64>) = value.extract()?;
    let plain = [Objective::MaxRatio, Objective::MinCvar, Objective::MaxReturn];
    let utility = risk_aversion.map(|risk_aversion| Objective::Utility { risk_aversion });
    let named = plain.into_iter().chain(utility).find(|objective| objective.name() == name);
    named.ok_or_else(|| PyKeyError::new_err(name))
}

/// A value for some of the assets, each given by its column.
type ByAsset<T> = Vec<(usize, T)>;

fn amend(mandate: Mandate, key: &str, value: &Bound<'_, PyAny>) -> PyResult<Mandate> {
    let numbers = || value.extract::<ByAsset<f64>>().map(Vec::into_iter);
    Ok(match key {
        "budget" => mandate.budget(value.extract()?),
        "min_weight" => mandate.min_weight(value.extract()?),
        "max_weight" => mandate.max_weight(value.extract()?),
        "max_gross" => mandate.max_gross(value.extract()?),
        "max_turnover" => mandate.max_turnover(value.extract()?),
        "min_return" => mandate.min_return(value.extract()?),
        "max_cvar" => mandate.max_cvar(value.extract()?),
        "cost" => mandate.cost(value.extract()?),
        "holdings" => mandate.holdings(&value.extract::<Vec<f64>>()?),
        "costs" => {
            numbers()?.fold(mandate, |mandate, (asset, cost)| mandate.asset_cost(asset, cost))
        }
        "expected_returns" => {
            numbers()?.fold(mandate, |mandate, (asset, view)| mandate.expected_return(asset, view))
        }
        "bounds" => (value.extract::<ByAsset<(f64, f64)>>()?.into_iter())
            .fold(mandate, |mandate, (asset, (min, max))| mandate.bounds(asset, min, max)),
        "limit" => (value.extract::<Vec<(String, ByAsset<f64>, f64, f64)>>()?.into_iter())
            .map(|(name, terms, min, max)| Limit::linear(name, terms).min(min).max(max))
            .fold(mandate, Mandate::limit),
        _ => return Err(PyKeyError::new_err(key.to_owned())),
    })
}
