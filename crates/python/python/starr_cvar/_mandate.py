"""The arguments that speak of single assets, turned into column numbers."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from ._table import Table, is_a
from ._values import choice, is_list, number, refusal

_LIMIT_KEYS = ("name", "assets", "coefficients", "min", "max")

Terms = list[tuple[int, float]]


def some_numbers(table: Table, name: str, given: object) -> Terms:
    """The assets that are given a number, each with its number."""
    values = table.by_asset(name, given).items()
    return [(column, number(f"{name}.{table.names[column]}", value)) for column, value in values]


def weights(table: Table, name: str, given: object) -> list[float]:
    """A weight for every asset: 0 for one that is left out."""
    by_column = dict(some_numbers(table, name, given))
    return [by_column.get(column, 0.0) for column in range(table.assets)]


def bounds(table: Table, name: str, given: Any) -> list[tuple[int, tuple[float, float]]]:
    if is_a(given, "pandas", "DataFrame"):
        if set(given.columns) == {"min", "max"}:
            given = given[["min", "max"]]
        pairs = table.by_label(name, zip(given.index, given.to_numpy(), strict=True))
    else:
        pairs = table.by_asset(name, given)
    return [(column, _pair(f"{name}.{table.names[column]}", pairs[column])) for column in pairs]


def limits(table: Table, name: str, given: object) -> list[tuple[str, Terms, float, float]]:
    entries: Any = [given] if isinstance(given, Mapping) else given
    # Not a generator, which a `Solver` would find empty the second time.
    if not is_list(entries):
        raise refusal(name, "a list of dicts", given)
    return [_limit(table, place, entry) for place, entry in enumerate(entries, 1)]


def _limit(table: Table, place: int, entry: object) -> tuple[str, Terms, float, float]:
    if not isinstance(entry, Mapping):
        raise refusal(f"limit {place}", "a dict", entry)
    for key in entry:
        choice(f"key in limit {place}:", key, _LIMIT_KEYS)
    title, assets, coefficients, least, most = map(entry.get, _LIMIT_KEYS)
    name = f"limit.{place if title is None else title}"
    if (assets is None) == (coefficients is None):
        raise ValueError(f"{name} must have either assets or coefficients")
    if least is None and most is None:
        raise ValueError(f"{name} must have a min, a max or both")
    if coefficients is not None:
        terms = some_numbers(table, name, coefficients)
    elif isinstance(assets, Iterable) and not isinstance(assets, str | Mapping):
        terms = list(table.by_label(name, ((asset, 1.0) for asset in assets)).items())
    else:
        raise refusal(f"{name}.assets", "a list of assets", assets)
    if not terms:
        raise ValueError(f"{name} has no assets")
    return f"limit {place}" if title is None else str(title), terms, *_pair(name, (least, most))


def _pair(name: str, given: Any) -> tuple[float, float]:
    if not (is_list(given) and len(given) == 2):
        raise refusal(name, "a pair (min, max)", given)
    least, most = given
    return (
        -math.inf if least is None else number(f"{name}.min", least),
        math.inf if most is None else number(f"{name}.max", most),
    )
