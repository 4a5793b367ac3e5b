//! From Python's arguments to the driver's.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use numpy::{PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::exceptions::{PyKeyError, PyKeyboardInterrupt, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use starr_driver::{Error, Objective, Observer, Options, Problem, Risk, Shares, Start};
use starr_io::Labels as _;
use starr_io::mandate::{MandateSpec, Resolved};
use starr_io::message::Wording;
use starr_io::record::Source;
use starr_io::slip::{self, Circumstances};
use starr_io::table;

use crate::errors::{mandate_exception, to_exception, worded_exception};
use crate::labels::Labels;
use crate::listing::Given;
use crate::outcome::{Outcome, Work};
use crate::returns::scenarios;
use crate::run::{Effort, run};
use crate::value::value;

const DEFAULT_RISK_AVERSION: f64 = 1.0;

/// One call's problem, and how to go about it.
pub struct Request<'a, 'py> {
    py: Python<'py>,
    pub labels: Labels<'py>,
    pub effort: Effort,
    pub circumstances: Circumstances<'a>,
    problem: Problem<'a>,
    mandate: Resolved,
    shares: Option<Shares>,
    /// As much of the reader's account as the search for slips needs, if the table came from a file.
    input: Option<table::Summary>,
    read_seconds: f64,
}

impl<'a, 'py> Request<'a, 'py> {
    /// Borrows `returns`. A key that `settings` lacks keeps the driver's default.
    pub fn new(
        returns: &'a PyReadonlyArray2<'py, f64>,
        labels: &Bound<'py, PyAny>,
        settings: &Bound<'py, PyDict>,
    ) -> PyResult<Self> {
        let started = Instant::now();
        let mut scenarios = scenarios(returns)?;
        let labels = Labels::new(labels, returns.shape()[1]);
        let mut problem = Problem::new(scenarios.clone());
        let mut effort = Effort::default();
        let mut options = Options::new();
        let mut mandate = Resolved::default();
        let mut shares = None;
        let mut input = None;
        let mut objective = Objective::default().name().to_owned();
        let mut risk_aversion = None;
        let mut read_seconds = 0.0;
        for (key, value) in settings {
            match key.cast::<PyString>()?.to_str()? {
                "beta" => problem = problem.with_beta(value.extract()?),
                "rf" => problem = problem.with_rf(value.extract()?),
                "risk" => problem = problem.with_risk(risk_named(value.extract()?)?),
                "objective" => objective = value.extract()?,
                "risk_aversion" => risk_aversion = Some(value.extract()?),
                "mandate" => (mandate, shares) = resolve(&value, &labels)?,
                "first_row" => scenarios = scenarios.starting_at(value.extract()?),
                "probabilities" => {
                    let given: PyReadonlyArray1<f64> = value.extract()?;
                    scenarios =
                        scenarios.with_probabilities(given.as_slice()?).map_err(to_exception)?;
                }
                "benchmark" => {
                    let given: PyReadonlyArray1<f64> = value.extract()?;
                    scenarios =
                        scenarios.with_benchmark(given.as_slice()?).map_err(to_exception)?;
                }
                "converted" => {
                    let summary: &mut table::Summary = input.get_or_insert_default();
                    (summary.prices, summary.percent) = value.extract()?;
                }
                "threads" => effort.threads = Some(value.extract()?),
                "on_round" => effort.on_round = Some(value.unbind()),
                "start" if value.eq("cold")? => options = options.start(Start::Cold),
                "start" => options = options.start(Start::Warm),
                "plain" => options = options.plain(value.extract()?),
                "z0" => options = options.z0(value.extract()?),
                "tolerance" => options = options.tolerance(value.extract()?),
                "pivot_limit" => options = options.pivot_limit(value.extract()?),
                "node_limit" => options = options.node_limit(value.extract()?),
                "time_limit" => {
                    let limit = Duration::try_from_secs_f64(value.extract()?);
                    options = options.time_limit(limit.unwrap_or(Duration::MAX));
                }
                "read_seconds" => read_seconds = value.extract()?,
                unknown => return Err(PyKeyError::new_err(unknown.to_owned())),
            }
        }
        effort.options = options;
        let problem = problem
            .with_scenarios(scenarios)
            .with_objective(objective_named(objective, risk_aversion)?)
            .with_mandate(mandate.mandate.clone());
        if mandate.has_drawdown(&problem)
            && let Some(reason) = labels.row_order().refusal()
        {
            return Err(PyValueError::new_err(format!("{reason}, as sort_index() does")));
        }
        let mut circumstances = Circumstances::default();
        circumstances.has_risk_aversion = risk_aversion.is_some();
        read_seconds += started.elapsed().as_secs_f64();
        Ok(Self {
            py: returns.py(),
            labels,
            effort,
            circumstances,
            problem,
            mandate,
            shares,
            input,
            read_seconds,
        })
    }

    /// Fetches the assets' names now, for a result whose messages are worded as it is found.
    pub fn named(self) -> Self {
        self.labels.assets();
        self
    }

    /// Does the `work`, and then, the problem being valid, looks for slips in it.
    pub fn run(
        self,
        work: impl FnOnce(&Problem, Options, &mut dyn Observer) -> Result<Work, Error> + Send,
    ) -> PyResult<Outcome> {
        let Self { py, labels, effort, mut problem, mandate, shares, input, .. } = self;
        labels.check()?;
        if let Some(names) = labels.fetched() {
            problem = problem.with_names(names);
        }
        let has_holdings = mandate.has_holdings();
        let work_and_trades = |problem: &Problem, options, observer: &mut dyn Observer| {
            let work = work(problem, options, observer)?;
            let target = work.target().filter(|_| has_holdings);
            let trades = target.map(|it| starr_driver::rebalance(problem, it, shares.as_ref()));
            Ok((work, trades.transpose()?))
        };
        let (done, raised) = run(py, &problem, effort, work_and_trades)?;
        let (work, rebalance) = match done {
            Ok(done) => done,
            Err(error) => return Err(raised.unwrap_or_else(|| worded_exception(error, &labels))),
        };

        let mut circumstances = self.circumstances;
        circumstances.input = input.as_ref();
        let mut slips = slip::find(&problem, &mandate, &labels, &circumstances);
        if let Work::Backtest(backtest) = &work {
            slips.extend(slip::in_backtest(backtest, &labels));
        }
        labels.check()?;
        let mut source = Source::new(&problem, self.read_seconds);
        source.rebalance = rebalance;
        source.warnings = slips.iter().map(|slip| slip.message(Wording::Keywords)).collect();
        let probabilities = problem.scenarios().probabilities().map(<[f64]>::to_vec);
        let benchmark = problem.scenarios().benchmark().map(<[f64]>::to_vec);
        let outcome = Outcome { source, work, mandate: mandate.mandate, probabilities, benchmark };
        let Some(raised) = raised else { return Ok(outcome) };
        if raised.is_instance_of::<PyKeyboardInterrupt>(py)
            && matches!(outcome.work, Work::Solve(_))
        {
            raised.value(py).setattr("_outcome", outcome)?;
        }
        Err(raised)
    }
}

fn risk_named(name: String) -> PyResult<Risk> {
    Risk::ALL
        .iter()
        .copied()
        .find(|risk| risk.name() == name)
        .ok_or_else(|| PyKeyError::new_err(name))
}

fn objective_named(name: String, risk_aversion: Option<f64>) -> PyResult<Objective> {
    let risk_aversion = risk_aversion.unwrap_or(DEFAULT_RISK_AVERSION);
    let utility = Objective::Utility { risk_aversion };
    let all = [Objective::MaxRatio, Objective::MinCvar, Objective::MaxReturn, utility];
    all.into_iter().find(|each| each.name() == name).ok_or_else(|| PyKeyError::new_err(name))
}

/// A mandate as Python hands it over.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
struct Stated<'py> {
    path: Option<PathBuf>,
    /// To set over the file's.
    keys: Vec<(String, Bound<'py, PyAny>)>,
    attributes: Option<Given>,
    /// With the table's last prices.
    holdings: Option<(Given, Vec<(String, f64)>)>,
}

fn resolve(given: &Bound<PyAny>, labels: &Labels) -> PyResult<(Resolved, Option<Shares>)> {
    let Stated { path, keys, attributes, holdings } = given.extract()?;
    let refuse = |error| mandate_exception(error, labels);
    let mut spec = match path {
        Some(path) => {
            MandateSpec::read(table::Source::Path(&path), Wording::Keywords).map_err(refuse)?
        }
        None => MandateSpec::new(),
    };
    for (key, described) in keys {
        spec.set(&key, value(&described)?).map_err(refuse)?;
    }
    if let Some(attributes) = attributes {
        spec.set_attributes(attributes.listing("attributes")?);
    }
    let mut shares = None;
    if let Some((holdings, last_prices)) = holdings {
        let held = holdings.holdings(labels.assets(), &last_prices)?;
        spec.set_holdings(&held.weights).map_err(refuse)?;
        shares = held.shares;
    }
    Ok((spec.resolve(labels).map_err(refuse)?, shares))
}
