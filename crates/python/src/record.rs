//! The driver's results as dicts, keyed by the fields of the Python classes that they become.

use numpy::{PyArray1, ToPyArray};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use starr_driver::{
    Backtest, Binding, Certificate, Constraint, ConstraintKind, Evaluation, Frontier,
    FrontierPoint, Performance, Pivot, Portfolio, Round, Solution, Study, TailScenario, Trace,
    Variable, Window,
};

pub type Record<'py> = Bound<'py, PyDict>;

pub trait ToRecord {
    fn to_record<'py>(&self, py: Python<'py>) -> PyResult<Record<'py>>;
}

pub fn records<'py>(py: Python<'py>, items: &[impl ToRecord]) -> PyResult<Vec<Record<'py>>> {
    items.iter().map(|item| item.to_record(py)).collect()
}

fn optional<'py>(py: Python<'py>, item: &Option<impl ToRecord>) -> PyResult<Option<Record<'py>>> {
    item.as_ref().map(|item| item.to_record(py)).transpose()
}

/// Implements [`ToRecord`]: the fields in brackets go in as they are, and the others as computed.
macro_rules! record {
    ($type:ty, |$py:ident, $it:ident| [$($field:ident),*] $(, $key:ident: $value:expr)* $(,)?) => {
        impl ToRecord for $type {
            fn to_record<'py>(&self, $py: Python<'py>) -> PyResult<Record<'py>> {
                let ($it, record) = (self, PyDict::new($py));
                $(record.set_item(intern!($py, stringify!($field)), &$it.$field)?;)*
                $(record.set_item(intern!($py, stringify!($key)), $value)?;)*
                Ok(record)
            }
        }
    };
}

record!(Certificate, |py, it| [gap, violation]);

record!(Round, |py, it| [
    z,
    value,
    excess_return,
    cvar,
    pivots,
    degenerate_pivots,
    side_changes,
    core_size,
    basis_kept,
    seconds
]);

record!(Portfolio, |py, it| [mean, var, cvar, ratio],
    held: it.held(),
    weights: it.weights.to_pyarray(py),
);

record!(Solution, |py, it| [message, pivots, seconds],
    status: it.status.name(),
    portfolio: optional(py, &it.portfolio)?,
    certificate: optional(py, &it.certificate)?,
);

/// The long parts of an answer. They are seldom looked at, and converting them would be most of
/// what a call adds to a quick solve, so that waits until Python asks.
#[pyclass(module = "starr_cvar._native", frozen)]
#[derive(Default)]
pub struct Explanation {
    contributions: Vec<f64>,
    tail: Vec<TailScenario>,
    rounds: Vec<Round>,
    binding: Vec<Binding>,
}

impl Explanation {
    pub fn of(solution: Solution) -> Self {
        let Solution { portfolio, rounds, binding, .. } = solution;
        Self { rounds, binding, ..portfolio.map(Self::of_portfolio).unwrap_or_default() }
    }

    fn of_portfolio(Portfolio { contributions, tail, .. }: Portfolio) -> Self {
        Self { contributions, tail, ..Self::default() }
    }
}

#[pymethods]
impl Explanation {
    fn record<'py>(&self, py: Python<'py>) -> PyResult<Record<'py>> {
        self.to_record(py)
    }
}

// The tail goes by column, as it may hold most of a million scenarios.
record!(Explanation, |py, it| [],
    contributions: it.contributions.to_pyarray(py),
    tail: (
        PyArray1::from_iter(py, it.tail.iter().map(|scenario| scenario.row as isize)),
        PyArray1::from_iter(py, it.tail.iter().map(|scenario| scenario.loss)),
        PyArray1::from_iter(py, it.tail.iter().map(|scenario| scenario.weight)),
    ),
    rounds: records(py, &it.rounds)?,
    binding: Vec::from_iter(it.binding.iter().map(|it| constraint(&it.constraint, it.price))),
    binding_assets: Vec::from_iter(it.binding.iter().map(|it| match it.constraint.kind {
        ConstraintKind::Weight(asset) => Some(asset),
        _ => None,
    })),
);

record!(Evaluation, |py, it| [],
    portfolio: it.portfolio.to_record(py)?,
    explanation: Explanation::of_portfolio(it.portfolio.clone()),
    breaches: Vec::from_iter(it.breaches.iter().map(|it| constraint(&it.constraint, it.value))),
);

record!(Frontier, |py, it| [message, pivots, seconds],
    status: it.status.name(),
    points: records(py, &it.points)?,
    best: optional(py, &it.best)?,
);

record!(FrontierPoint, |py, it| [pivots],
    portfolio: it.portfolio.to_record(py)?,
    explanation: Explanation::of_portfolio(it.portfolio.clone()),
    certificate: it.certificate.to_record(py)?,
);

record!(Backtest, |py, it| [complete, message, pivots, seconds],
    failed: it.failed(),
    windows: records(py, &it.windows)?,
    strategy: it.strategy.to_record(py)?,
    equal_weights: it.equal_weights.to_record(py)?,
);

record!(Window, |py, it| [message, mean, var, cvar, ratio, turnover, cost, pivots],
    status: it.status.name(),
    fitted: (it.fitted.start, it.fitted.end - 1),
    held: (it.held.start, it.held.end - 1),
    weights: it.weights.to_pyarray(py),
    certificate: optional(py, &it.certificate)?,
);

record!(Performance, |py, it| [mean, var, cvar, ratio, max_drawdown, turnover, cost, ruin],
    returns: it.returns.to_pyarray(py),
    wealth: it.wealth.to_pyarray(py),
);

record!(Study, |py, it| [beta, z0, message, order],
    status: it.status.name(),
    saving: (it.pivot_saving, it.time_saving),
    warm: it.warm.to_record(py)?,
    cold: it.cold.to_record(py)?,
);

record!(Trace, |py, it| [distances],
    solution: it.solution.to_record(py)?,
    rounds: records(py, &it.solution.rounds)?,
    steps: records(py, &it.pivots)?,
);

record!(Pivot, |py, it| [step, side_changes, core_size, degenerate],
    round: it.round + 1,
    objective: Some(it.objective).filter(|objective| !objective.is_nan()),
    entering: variable(&it.entering),
    leaving: variable(&it.leaving),
);

/// The fields of a `Binding` or a `Breach`, in order.
fn constraint(constraint: &Constraint, figure: f64) -> (&str, &str, &str, f64, f64) {
    let Constraint { kind, name, sense, bound, .. } = constraint;
    (kind.name(), name, sense.name(), *bound, figure)
}

/// The kind of variable, then its column or row, or else its name.
fn variable(variable: &Variable) -> (&str, Option<usize>, Option<&str>) {
    match variable {
        Variable::Weight(asset) => ("weight", Some(*asset), None),
        Variable::Scenario(row) => ("scenario", Some(*row), None),
        Variable::Constraint(name) => ("constraint", None, Some(name)),
        Variable::Level => ("level", None, None),
        _ => ("other", None, None),
    }
}
