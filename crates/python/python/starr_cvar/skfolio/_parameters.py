"""Which of skfolio's parameters are honoured. Every other one must have its default."""

from __future__ import annotations

import inspect
import warnings
from collections.abc import Callable
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from cvxpy.reductions.solvers.defines import MI_SOLVERS
from skfolio import RiskMeasure
from skfolio.optimization import MeanRisk, ObjectiveFunction

from .._errors import listed


class UnsupportedParameterError(ValueError):
    """A parameter that skfolio honours and starr cannot. No fallback catches this."""


def unsupported(name: str, reason: str) -> UnsupportedParameterError:
    return UnsupportedParameterError(
        f"starr cannot honour `{name}`: {reason}; change it, or use skfolio's own MeanRisk"
    )


class Measure(NamedTuple):
    """One of skfolio's risk measures, as the CVaR of a series."""

    series: str
    # The confidence level, or the parameter that holds it.
    beta: float | str
    # skfolio takes its two extremes over all rows, even those whose sample weight is 0.
    is_weighted: bool = True

    def keywords(self, model: MeanRisk) -> dict[str, Any]:
        beta = getattr(model, self.beta) if isinstance(self.beta, str) else self.beta
        return {"risk": self.series, "beta": beta}


MEASURES = {
    RiskMeasure.CVAR: Measure("loss", "cvar_beta"),
    RiskMeasure.WORST_REALIZATION: Measure("loss", 1.0, is_weighted=False),
    RiskMeasure.CDAR: Measure("drawdown", "cdar_beta"),
    RiskMeasure.MAX_DRAWDOWN: Measure("drawdown", 1.0, is_weighted=False),
    RiskMeasure.AVERAGE_DRAWDOWN: Measure("drawdown", 0.0),
}
CAPS = {f"max_{key.value}": measure for key, measure in MEASURES.items()}

OBJECTIVES = {
    ObjectiveFunction.MINIMIZE_RISK: "min-cvar",
    ObjectiveFunction.MAXIMIZE_RETURN: "max-return",
    ObjectiveFunction.MAXIMIZE_UTILITY: "utility",
    ObjectiveFunction.MAXIMIZE_RATIO: "max-ratio",
}

_SELECTIONS = ("cardinality", "group_cardinalities", "threshold_long", "threshold_short")

_HONOURED = {
    *("objective_function", "risk_measure", "risk_aversion", "risk_free_rate", "prior_estimator"),
    *("cvar_beta", "cdar_beta", "min_return", "efficient_frontier_size", "target_weights", *CAPS),
    *("min_weights", "max_weights", "budget", "min_budget", "max_budget", "max_long", "max_short"),
    *("groups", "linear_constraints", "left_inequality", "right_inequality"),
    *_SELECTIONS,
    *("transaction_costs", "management_fees", "previous_weights", "max_turnover"),
    *("solver", "solver_params", "portfolio_params", "fallback", "raise_on_failure"),
    # In skfolio too, these act only through measures that are refused here.
    *("evar_beta", "edar_beta", "min_acceptable_return"),
}

_SOLVER_PARAMS = ("threads", "time_limit", "pivot_limit", "node_limit", "tolerance")


def check(model: MeanRisk) -> None:
    """Refuses what cannot be honoured whatever the data."""
    # Going by skfolio's signature also catches the parameters that a later version adds.
    defaults = _defaults(MeanRisk.__init__)
    for name, default in defaults.items():
        if name not in _HONOURED and not _is_default(getattr(model, name), default):
            raise unsupported(name, f"it must be left at {default!r}")
    if model.objective_function not in OBJECTIVES:
        raise unsupported("objective_function", f"{model.objective_function} is unknown")
    ignores_risk = model.objective_function == ObjectiveFunction.MAXIMIZE_RETURN
    if model.risk_measure not in MEASURES and not ignores_risk:
        choices = ", ".join(each.name for each in MEASURES)
        raise unsupported("risk_measure", f"{model.risk_measure.name} is not one of {choices}")
    for key in model.solver_params or ():
        if key not in _SOLVER_PARAMS:
            raise unsupported("solver_params", f"{key!r} is not one of {listed(_SOLVER_PARAMS)}")
    if model.solver != defaults["solver"]:
        _check_solver(model)


def _check_solver(model: MeanRisk) -> None:
    """skfolio demands a solver for integers before it will select assets, and starr is one."""
    if model.solver not in MI_SOLVERS:
        raise unsupported("solver", f"it solves the problem itself, and not with {model.solver!r}")
    # No error, since a search over parameters may have selections in only some of its candidates.
    if all(getattr(model, name) is None for name in _SELECTIONS):
        warnings.warn(f"starr solves this in place of `solver={model.solver!r}`", stacklevel=2)


@cache
def _defaults(constructor: Callable[..., None]) -> dict[str, Any]:
    _, *parameters = inspect.signature(constructor).parameters.values()
    return {each.name: each.default for each in parameters}


def _is_default(value: object, default: object) -> bool:
    if value is default:
        return True
    if value is None:
        # skfolio reads None as 0 for a coefficient.
        return isinstance(default, float) and default == 0
    return bool(np.isscalar(value) and value == default)
