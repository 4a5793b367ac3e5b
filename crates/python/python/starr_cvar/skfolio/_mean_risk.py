"""The estimator: skfolio's own, but for how it finds its weights."""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
from skfolio import optimization
from skfolio.exceptions import ConvexOptimizationError
from skfolio.prior import EmpiricalPrior
from sklearn.utils.metadata_routing import process_routing
from sklearn.utils.validation import validate_data

from .._results import Certificate
from ._parameters import UnsupportedParameterError, check
from ._problem import Optimum, Problem, Scenarios

if TYPE_CHECKING:
    from typing_extensions import Self


class MeanRisk(optimization.MeanRisk):  # type: ignore[misc]  # skfolio ships no types.
    """skfolio's `MeanRisk`, with its parameters and conventions, solved exactly by starr.

    `risk_measure` must be CVAR, CDAR, WORST_REALIZATION, MAX_DRAWDOWN or AVERAGE_DRAWDOWN, and the
    same five may be capped. `fit` raises `UnsupportedParameterError` for a parameter that starr
    cannot honour, whatever `fallback` and `raise_on_failure` say. `solver_params` takes starr's
    `threads`, `time_limit`, `pivot_limit`, `node_limit` and `tolerance`.

    Attributes:
        weights_: A weight for each asset, or a row of them for each point of a frontier.
        problem_values_: The `expected_return` and the `risk`, or a list with those of each point.
        certificate_: The proof of the optimum, or a list with that of each point.
    """

    problem_values_: dict[str, float] | list[dict[str, float] | None] | None
    certificate_: Certificate | list[Certificate | None] | None

    def fit(self, X: Any, y: Any = None, **fit_params: Any) -> Self:
        """Fits the prior on the returns `X` and any factors `y`, and finds the weights."""
        for name in ("weights_", "prior_estimator_", "_sample"):
            self.__dict__.pop(name, None)
        scenarios = self._learn("fit", X, y, fit_params)
        self._optimise(Problem(self, scenarios))
        return self

    def partial_fit(self, X: Any, y: Any = None, **fit_params: Any) -> Self:
        """Updates the prior with more rows, and finds the weights again."""
        self._validate_partial_fit_fallback()
        scenarios = self._learn("partial_fit", X, y, fit_params)
        with self._handle_optimization_errors(X, y, method="partial_fit"):
            self._optimise(Problem(self, scenarios))
        return self

    @cached_property
    def prior_estimator_(self) -> Any:
        """The default prior is fitted only when asked for, which takes longer than a solve."""
        if "_sample" not in vars(self):
            raise AttributeError(f"this {type(self).__name__} is not fitted yet")
        names = getattr(self, "feature_names_in_", None)
        return EmpiricalPrior().fit(pd.DataFrame(self._sample, columns=names))

    @classmethod
    @cache
    def _get_param_names(cls) -> Any:
        """scikit-learn would read the long signature twice for each fold's clone."""
        return super()._get_param_names()

    def _learn(self, method: str, X: Any, y: Any, fit_params: dict[str, Any]) -> Scenarios:
        """Checks the parameters and gives the prior's scenarios."""
        self._validate_params(method=method)
        check(self)
        is_first = not {"prior_estimator_", "_sample"} & vars(self).keys()
        validate_data(self, X, skip_check_array=True, reset=is_first)

        if method == "fit" and self.prior_estimator is None and not fit_params:
            sample = np.array(X)
            if _is_plain(sample):
                self._sample, self.investable_mask_ = sample, None
                return Scenarios(sample)

        if is_first:
            self._initialize()
        prior = self.prior_estimator_
        if not hasattr(prior, method):
            raise TypeError(f"the prior {type(prior).__name__} has no {method}")
        routed = process_routing(self, method, **fit_params)
        getattr(prior, method)(X, y, **routed.prior_estimator[method])
        found = self._prepare_investable_distribution(prior.return_distribution_, slim=True)
        return Scenarios(found.returns, found.mu, found.sample_weight, found.factor_model)

    def _optimise(self, problem: Problem) -> None:
        points = problem.points()
        if len(points) == 1:
            optimum = problem.solve(points[0], self.objective_function)
            self.weights_ = self._expand_weights_to_full_universe(optimum.weights)
            self.problem_values_, self.certificate_ = optimum.values, optimum.certificate
        else:
            self._optimise_each(problem, points)

    def _optimise_each(self, problem: Problem, points: list[dict[str, Any]]) -> None:
        """Unless failures raise, a point that fails has NaN weights and its place in `error_`."""
        optima: list[Optimum | None] = [None] * len(points)
        errors: list[str | None] = [None] * len(points)
        weights = np.full((len(points), self.n_features_in_), np.nan)
        for place, point in enumerate(points):
            try:
                optima[place] = optimum = problem.solve(point, self.objective_function)
                weights[place] = self._expand_weights_to_full_universe(optimum.weights)
            except ConvexOptimizationError as error:
                if self.raise_on_failure:
                    raise
                errors[place] = str(error)
                warnings.warn(f"point {place} has no optimum: {error}", stacklevel=2)
        if all(errors):
            raise ConvexOptimizationError(f"no point has an optimum; the last is {errors[-1]}")
        self.weights_, self.error_ = weights, errors
        self.problem_values_ = [each and each.values for each in optima]
        self.certificate_ = [each and each.certificate for each in optima]

    @contextmanager
    def _handle_optimization_errors(self, *arguments: Any, **keywords: Any) -> Iterator[None]:
        """A refusal passes skfolio's fallbacks, which would hide it in every fold of a backtest."""
        self.problem_values_ = self.certificate_ = None
        refusal = None
        with super()._handle_optimization_errors(*arguments, **keywords):
            try:
                yield
            except UnsupportedParameterError as error:
                refusal = error
        if refusal is not None:
            raise refusal


def _is_plain(sample: Any) -> bool:
    """Whether the default prior would take the table as it stands."""
    is_table = sample.ndim == 2 and len(sample) > 1 and sample.size > 0
    return bool(is_table and sample.dtype == np.float64 and np.isfinite(sample).all())
