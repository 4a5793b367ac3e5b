"""An estimator in scikit-learn's conventions, which does not need scikit-learn."""

from __future__ import annotations

import inspect
import math
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any

import numpy as np

from ._call import DEFAULT_BETA, DEFAULT_OBJECTIVE
from ._errors import UnknownKeywordError, listed, suggest
from ._keywords import Bounds, Limits, Numbers, Returns
from ._solve import evaluate, solve
from ._table import Table, is_a, labelled
from ._values import Floats

if TYPE_CHECKING:
    from typing_extensions import Self


class NotFittedError(ValueError, AttributeError):
    """It has the bases of scikit-learn's own."""


@dataclass(kw_only=True, eq=False, repr=False)
class MeanCVaR:
    """Finds the best portfolio of the returns that it is fitted on. Parameters are as in `solve`.

    Attributes:
        weights_: An array with a weight for each column.
        solution_: The whole `Solution`, whose weights are labelled.
        n_features_in_: The number of assets.
        feature_names_in_: Their names, if the returns had any.
    """

    beta: float = DEFAULT_BETA
    rf: float = 0.0
    objective: str = DEFAULT_OBJECTIVE
    risk_aversion: float | None = None
    budget: float = 1.0
    min_weight: float | None = 0.0
    max_weight: float | None = None
    max_gross: float | None = None
    max_turnover: float | None = None
    min_return: float | None = None
    max_cvar: float | None = None
    cost: float = 0.0
    bounds: Bounds | None = None
    costs: Numbers | None = None
    holdings: Numbers | None = None
    expected_returns: Numbers | None = None
    limit: Limits | None = None
    threads: int | None = None
    time_limit: float | None = None

    def __new__(cls, *arguments: Any, **parameters: Any) -> Self:
        # Before the generated `__init__` refuses a misspelt name with no suggestion. A subclass
        # may have parameters of its own.
        if cls is MeanCVaR:
            _check_parameters(parameters, _PARAMETERS)
        return super().__new__(cls)

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        """The parameters, by name."""
        return {name: getattr(self, name) for name in self._defaults()}

    def set_params(self, **parameters: Any) -> Self:
        """Changes some parameters. Their values are checked by `fit`."""
        _check_parameters(parameters, list(self._defaults()))
        for name, value in parameters.items():
            setattr(self, name, value)
        return self

    def fit(self, X: Returns, y: object = None, sample_weight: Numbers | None = None) -> Self:
        """Solves on the returns `X`. `sample_weight` gives the probabilities, and `y` is unused."""
        # A fit that fails must not leave an earlier one's weights looking like its own.
        for name in ("solution_", "weights_", "n_features_in_", "feature_names_in_"):
            vars(self).pop(name, None)
        parameters = {name: getattr(self, name) for name in _PARAMETERS}
        self.solution_ = solve(X, probabilities=sample_weight, **parameters)
        self.weights_: Floats = np.array(self.solution_.weights)
        self.n_features_in_ = self.solution_.assets
        frame: Any = X
        if is_a(frame, "pandas", "DataFrame") or is_a(frame, "polars", "DataFrame"):
            self.feature_names_in_ = np.array(list(map(str, frame.columns)), dtype=object)
        return self

    def predict(self, X: Returns) -> Any:
        """The portfolio's return in each row of `X`, before costs: a Series for pandas."""
        table = self._check(X)
        finite = np.isfinite(table.values)
        if not finite.all():
            row, column = np.argwhere(~finite)[0]
            raise table.not_finite(row, column, table.values[row, column])
        return labelled(table.values @ self.weights_, table.rows, "returns")

    def score(self, X: Returns, y: object = None, sample_weight: Numbers | None = None) -> float:
        """The portfolio's ratio on `X` after costs, or NaN if its CVaR there is not above 0."""
        self._check(X)
        terms = {name: getattr(self, name) for name in ("beta", "rf", "cost", "costs", "holdings")}
        ratio = evaluate(X, self.weights_, probabilities=sample_weight, **terms).ratio
        return math.nan if ratio is None else ratio

    def _check(self, X: Returns) -> Table:
        """The table, once it is known to have the columns that the weights are for."""
        if not hasattr(self, "weights_"):
            raise NotFittedError(f"this {type(self).__name__} is not fitted yet; call fit first")
        table = Table(X)
        if table.assets != self.n_features_in_:
            raise ValueError(f"X has {table.assets} assets, but the fit had {self.n_features_in_}")
        fitted = getattr(self, "feature_names_in_", None)
        if fitted is not None and table.is_labelled and table.names != list(fitted):
            raise ValueError(f"X must have the columns of the fit, in order: {listed(fitted)}")
        return table

    @classmethod
    def _defaults(cls) -> dict[str, Any]:
        """From the signature, as scikit-learn has it, so that a subclass may choose its own."""
        _, *parameters = inspect.signature(cls.__init__).parameters.values()
        return {each.name: each.default for each in parameters if each.kind != each.VAR_KEYWORD}

    def __repr__(self) -> str:
        defaults = self._defaults()
        texts = ((name, repr(value)) for name, value in self.get_params().items())
        changed = (f"{name}={text}" for name, text in texts if text != repr(defaults[name]))
        return f"{type(self).__name__}({', '.join(changed)})"

    def __sklearn_tags__(self) -> Any:
        # Only scikit-learn calls this, so it is loaded already.
        from sklearn.utils import Tags, TargetTags

        return Tags(estimator_type=None, target_tags=TargetTags(required=False))


_PARAMETERS = [field.name for field in fields(MeanCVaR)]


def _check_parameters(given: dict[str, Any], known: list[str]) -> None:
    for name in given:
        if name not in known:
            raise UnknownKeywordError(f"unknown parameter {name!r}; {suggest(name, known)}")
