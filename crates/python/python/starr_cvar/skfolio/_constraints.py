"""skfolio's limits on weights and its costs, as the keys of a mandate."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from skfolio.exceptions import ConvexOptimizationError
from skfolio.optimization import MeanRisk
from skfolio.utils.equations import equations_to_matrix, group_cardinalities_to_matrix
from skfolio.utils.tools import input_to_array

from .._results import Record
from .._values import Floats
from ._parameters import unsupported

# Bounds that cross by no more than this were meant to meet, as 0.4 - 0.1 and 0.3 are.
_ROUNDING = 1e-12


class Universe:
    """The assets that the prior can price. skfolio's parameters may also list the others."""

    def __init__(self, model: MeanRisk, assets: int) -> None:
        self.model, self.assets = model, assets
        self.all_names: Any = getattr(model, "feature_names_in_", None)
        self.mask: Any = model.investable_mask_
        self.names: Any = None if self.all_names is None else self.select(self.all_names)

    def select(self, by_column: Any) -> Any:
        return by_column if self.mask is None else by_column[..., self.mask]

    def by_asset(self, name: str, left_out: float = 0.0, unset: float = 0.0) -> Floats:
        """A parameter, given a value for an asset that its dict leaves out, and one for None."""
        given = getattr(self.model, name)
        if given is None:
            return np.full(self.assets, unset)
        value = self.model._clean_input(given, self.assets, fill_value=left_out, name=name)
        return np.full(self.assets, value, dtype=float)

    def groups(self, needed_by: str) -> Any:
        """A row of group names for each level. Without `groups`, each asset is its own."""
        if self.model.groups is not None:
            return input_to_array(
                self.model.groups, self.assets, "", 2, self.all_names, "groups", self.mask
            )
        if self.names is None:
            raise ValueError(f"`{needed_by}` needs `groups`, or a DataFrame with named columns")
        return self.names[np.newaxis]


def mandate(universe: Universe, factor_model: Any) -> Record:
    """Tables by asset are arrays here, and `budget` is a pair."""
    model = universe.model
    bounds = _bounds(universe)
    keys: Record = {
        "bounds": bounds,
        "budget": _budget(model),
        "limit": [*_equations(universe, factor_model), *_matrix(universe), *_counts(universe)],
    }
    optional = {
        "max_long": model.max_long,
        "max_short": model.max_short,
        "max_assets": model.cardinality,
        "min_position": _least_position(universe, bounds) or None,
    }
    keys |= {key: value for key, value in optional.items() if value is not None}
    costs = universe.by_asset("transaction_costs")
    if costs.any():
        keys |= {"costs": costs, "holdings": universe.by_asset("previous_weights")}
    return keys


def _bounds(universe: Universe) -> Floats:
    lower = universe.by_asset("min_weights", left_out=0.0, unset=-math.inf)
    upper = universe.by_asset("max_weights", left_out=1.0, unset=math.inf)
    sources = "`min_weights` and `max_weights`"
    if universe.model.max_turnover is not None:
        # skfolio limits each asset's trade, and not their sum.
        trade, held = universe.by_asset("max_turnover"), universe.by_asset("previous_weights")
        lower, upper = np.maximum(lower, held - trade), np.minimum(upper, held + trade)
        sources = f"`max_turnover`, {sources}"
    for asset in np.flatnonzero(lower > upper + _ROUNDING):
        name = f"asset {asset}" if universe.names is None else repr(universe.names[asset])
        raise ConvexOptimizationError(f"infeasible: {sources} leave no weight for {name}")
    return np.column_stack([np.minimum(lower, upper), upper])


def _budget(model: MeanRisk) -> tuple[float, float]:
    least, most = model.min_budget, model.max_budget
    if model.budget is None:
        return -math.inf if least is None else least, math.inf if most is None else most
    if least is not None or most is not None:
        raise ValueError("`min_budget` and `max_budget` need `budget=None`")
    return model.budget, model.budget


def _least_position(universe: Universe, bounds: Floats) -> float:
    """The one size that the thresholds come to, on every side that an asset can take."""
    long = universe.by_asset("threshold_long")[bounds[:, 1] > 0]
    short = -universe.by_asset("threshold_short")[bounds[:, 0] < 0]
    for name, sizes in ("threshold_long", long), ("threshold_short", short):
        if not (sizes >= 0).all():
            raise ValueError(f"`{name}` must have the sign of the weights that it is for")
        if (sizes != sizes[:1]).any():
            raise unsupported(name, "it must be the same for every asset")
    if long.size and short.size and long[0] != short[0]:
        raise unsupported("threshold_short", "where shorts are allowed it must be -threshold_long")
    return float(max(long.max(initial=0), short.max(initial=0)))


def _equations(universe: Universe, factor_model: Any) -> list[Record]:
    equations = universe.model.linear_constraints
    if equations is None:
        return []
    factors: Record = {}
    if factor_model is not None:
        levels = (factor_model.factor_names, factor_model.factor_families)
        factors["factor_groups"] = np.array([level for level in levels if level is not None])
        factors["loading_matrix"] = factor_model.loading_matrix
    groups = universe.groups("linear_constraints")
    equal, values, at_most, caps = equations_to_matrix(groups, equations, **factors)
    return [
        *_rows("linear_constraints: equation", equal, values, "min", "max"),
        *_rows("linear_constraints: inequality", at_most, caps, "max"),
    ]


def _matrix(universe: Universe) -> list[Record]:
    model = universe.model
    if model.left_inequality is None and model.right_inequality is None:
        return []
    if model.left_inequality is None or model.right_inequality is None:
        raise ValueError("`left_inequality` and `right_inequality` must be given together")
    left = np.asarray(model.left_inequality, dtype=float)
    right = np.asarray(model.right_inequality, dtype=float)
    if right.ndim != 1 or left.shape != (len(right), model.n_features_in_):
        raise ValueError(
            "`left_inequality` must have a column for each asset and a row for each number in "
            f"`right_inequality`, but their shapes are {left.shape} and {right.shape}"
        )
    return _rows("left_inequality: row", universe.select(left), right, "max")


def _counts(universe: Universe) -> list[Record]:
    limits = []
    for group, most in (universe.model.group_cardinalities or {}).items():
        rows, _ = group_cardinalities_to_matrix(
            universe.groups("group_cardinalities"), {group: most}
        )
        # There is no row, but a warning from skfolio, if no asset is in the group.
        for row in rows:
            members = np.flatnonzero(row)
            assets = members if universe.names is None else universe.names[members]
            name = f"group_cardinalities: {group}"
            limits.append({"name": name, "assets": assets.tolist(), "max_assets": most})
    return limits


def _rows(name: str, matrix: Floats, bounds: Floats, *sides: str) -> list[Record]:
    return [
        {"name": f"{name} {number}", "coefficients": row, **dict.fromkeys(sides, bound)}
        for number, (row, bound) in enumerate(zip(matrix, bounds, strict=True), start=1)
    ]
