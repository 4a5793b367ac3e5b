"""One fit's problem in starr's terms, and its optima."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from skfolio.exceptions import ConvexOptimizationError
from skfolio.optimization import MeanRisk, ObjectiveFunction
from skfolio.utils.tools import _get_liquidation_turnover_and_cost

from .._errors import SolveError
from .._results import Certificate, Record
from .._solve import Solver
from .._values import Floats
from ._constraints import Universe, mandate
from ._parameters import CAPS, MEASURES, OBJECTIVES, unsupported

# skfolio's frontier starts this far above the least risky portfolio's mean, or above a mean that
# is all but zero if that is negative.
_FRONTIER_MARGIN = 1.01
_FRONTIER_LEAST_MEAN = 1e-10

_OFFSET_NAME = "(target and liquidation)"


class NoExcessReturnError(ConvexOptimizationError, ValueError):  # type: ignore[misc]
    """skfolio raises one or the other when no portfolio beats the risk-free rate."""


class Scenarios(NamedTuple):
    """What is used of a prior's distribution. Without `mu`, the means are those of the returns."""

    returns: Floats
    mu: Floats | None = None
    sample_weight: Floats | None = None
    factor_model: Any = None


class Optimum(NamedTuple):
    weights: Floats
    values: dict[str, float]
    certificate: Certificate | None


class Problem:
    """Solved at each of its `points`, which set `min_return` and the caps on risk."""

    def __init__(self, model: MeanRisk, scenarios: Scenarios) -> None:
        self._model = model
        self._universe = universe = Universe(model, scenarios.returns.shape[1])
        self._measure = MEASURES.get(model.risk_measure)

        keys = mandate(universe, scenarios.factor_model)
        keys["probabilities"] = self._probabilities(scenarios.sample_weight)
        # A fee is charged on the signed weight, so it is a lower return.
        fees = universe.by_asset("management_fees")
        returns = scenarios.returns - fees if fees.any() else scenarios.returns
        if scenarios.mu is not None:
            keys["expected_returns"] = scenarios.mu - fees
        names = universe.names
        if (offset := self._offset(returns, "costs" in keys)) is not None:
            returns = _hold_offset(returns, keys, *offset)
            names = None if names is None else [*names, _OFFSET_NAME]
        self._returns: Any = returns
        if names is not None:
            self._returns = pd.DataFrame(returns, columns=names, copy=False)

        if self._measure is not None:
            keys |= self._measure.keywords(model)
        if model.objective_function == ObjectiveFunction.MAXIMIZE_UTILITY:
            keys["risk_aversion"] = model.risk_aversion
        if model.objective_function == ObjectiveFunction.MAXIMIZE_RATIO:
            keys["rf"] = model.risk_free_rate
        self._solver = Solver(**_condensed(keys), **model.solver_params or {})

    def points(self) -> list[Record]:
        """One, unless there is a frontier or some of those parameters are arrays."""
        given = {name: getattr(self._model, name) for name in ("min_return", *CAPS)}
        given = {name: value for name, value in given.items() if value is not None}
        arrays = {name: np.asarray(value) for name, value in given.items() if np.ndim(value) > 0}
        if self._model.efficient_frontier_size is not None:
            for name in arrays:
                raise ValueError(f"with `efficient_frontier_size`, `{name}` must be one number")
            arrays["min_return"] = self._frontier(given)
        if not arrays:
            return [given]
        shape, *others = {array.shape for array in arrays.values()}
        if others or len(shape) > 1 or shape == (0,):
            names = " and ".join(f"`{name}`" for name in arrays)
            raise ValueError(f"{names} must be flat, not empty, and of one length")
        points = zip(*arrays.values(), strict=True)
        return [given | dict(zip(arrays, point, strict=True)) for point in points]

    def solve(self, point: Record, objective: ObjectiveFunction) -> Optimum:
        """It starts from the basis of the point before."""
        caps = [
            {"name": name, "max": point[name], **measure.keywords(self._model)}
            for name, measure in CAPS.items()
            if name in point
        ]
        try:
            solution = self._solver.solve(
                self._returns,
                objective=OBJECTIVES[objective],
                min_return=point.get("min_return"),
                risk_limit=caps,
            )
        except SolveError as error:
            if error.status == "no_excess_return":
                raise NoExcessReturnError(str(error)) from error
            raise ConvexOptimizationError(str(error)) from error
        values = {"expected_return": solution.mean}
        if self._measure is not None:
            values["risk"] = solution.cvar
        weights = np.array(solution.weights)[: self._universe.assets]
        return Optimum(weights, values, solution.certificate)

    def _frontier(self, point: Record) -> Floats:
        """The floors under the mean at which skfolio draws its frontier."""
        least, most = (
            self.solve(point, end).values["expected_return"]
            for end in (ObjectiveFunction.MINIMIZE_RISK, ObjectiveFunction.MAXIMIZE_RETURN)
        )
        if most <= 0:
            raise ValueError("`efficient_frontier_size` needs a portfolio with a positive mean")
        first = _FRONTIER_MARGIN * max(least, _FRONTIER_LEAST_MEAN)
        floors = np.linspace(first, most, self._model.efficient_frontier_size)
        return np.maximum(floors, point.get("min_return", -math.inf), dtype=float)

    def _probabilities(self, sample_weight: Floats | None) -> Floats | None:
        """starr leaves a row of probability 0 out of every measure, and skfolio out of some."""
        if sample_weight is None or sample_weight.all():
            return sample_weight
        used = {name: it for name, it in CAPS.items() if getattr(self._model, name) is not None}
        if self._measure is not None:
            used["risk_measure"] = self._measure
        extremes = [name for name, measure in used.items() if not measure.is_weighted]
        if len(extremes) == len(used):
            return None
        for name in extremes:
            raise unsupported(name, "it counts rows of sample weight 0, which the other risk omits")
        return sample_weight

    def _offset(self, returns: Floats, has_costs: bool) -> tuple[Floats, float] | None:
        """What skfolio adds to any portfolio's return in each row, and to its mean.

        It measures risk on the weights less `target_weights`, and charges for selling the previous
        weights of assets that have left the universe.
        """
        model, universe = self._model, self._universe
        target = universe.by_asset("target_weights")
        if target.any() and has_costs:
            raise unsupported("target_weights", "it does not combine with `transaction_costs`")
        _, cost = _get_liquidation_turnover_and_cost(
            model.previous_weights, model.transaction_costs, universe.all_names, universe.mask
        )
        return (-cost - returns @ target, -cost) if cost or target.any() else None


def _hold_offset(returns: Floats, keys: Record, offset: Floats, mean: float) -> Floats:
    """Adds the offset as a last asset of fixed weight, and makes room for it in the `keys`."""
    weight = max(1.0, keys.get("min_position", 0.0))
    keys["bounds"] = np.vstack([keys["bounds"], [weight, weight]])
    keys["budget"] = tuple(side + weight for side in keys["budget"])
    means = keys.get("expected_returns", returns.mean(axis=0))
    keys["expected_returns"] = np.append(means, mean / weight)
    for key, room in ("max_long", weight), ("max_assets", 1):
        if key in keys:
            keys[key] = keys[key] + room
    for table in keys, *keys["limit"]:
        for key in table.keys() & {"costs", "holdings", "coefficients"}:
            table[key] = np.append(table[key], 0.0)
    return np.column_stack([returns, offset / weight])


def _condensed(keys: Record) -> Record:
    """With one number for a table in which all assets are alike, which is far quicker to read."""
    keys = dict(keys)
    if (keys["bounds"] == keys["bounds"][0]).all():
        keys["min_weight"], keys["max_weight"] = keys.pop("bounds")[0]
    if "costs" in keys and (keys["costs"] == keys["costs"][0]).all():
        keys["cost"] = keys.pop("costs")[0]
    if keys.keys() & {"cost", "costs"}:
        keys["horizon"] = 1  # skfolio's costs are per period by definition, so they are no slip.
    return keys
