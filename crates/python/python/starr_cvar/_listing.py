"""Holdings and attributes: a file's path, or a small table's cells as a file would have them."""

from __future__ import annotations

import os
from collections.abc import Mapping
from typing import Any

from ._labels import Labels
from ._values import is_a, refusal

Listing = str | os.PathLike[str] | list[list[str]]

# One of these tells a table of holdings from plain weights.
_AMOUNTS = {"weight", "value", "shares"}


def lists_holdings(holdings: object) -> bool:
    """Whether `holdings` has columns, and is not just a weight for each asset."""
    if isinstance(holdings, str | os.PathLike):
        return True
    columns = _columns(holdings)
    if is_a(holdings, "pandas", "Series") or columns is None:
        return False
    headings = [str(heading).lower() for heading in columns]
    if len(columns) == 1 and not isinstance(holdings, Mapping) and _are_fractions(columns):
        return False  # A frame of weights stays one, whatever its column is called.
    return headings != ["weight"] and not _AMOUNTS.isdisjoint(headings)


def _are_fractions(columns: dict[Any, Any]) -> bool:
    cells = [cell for column in columns.values() for _, cell in column.items()]
    sizes = [abs(cell) for cell in cells if isinstance(cell, float)]
    return len(sizes) == len(cells) and any(size < 1 for size in sizes) and max(sizes) <= 1


def listing(name: str, given: Any, labels: Labels) -> Listing:
    """The rows start with a header, and each with its asset."""
    if isinstance(given, str | os.PathLike):
        return given
    columns = _columns(given)
    if columns is None:
        wanted = "a path, a DataFrame, or a dict of columns such as {'sector': {'Food': 'Staples'}}"
        raise refusal(name, wanted, given)
    rows: dict[Any, list[str]] = {}
    for place, column in enumerate(columns.values(), start=1):
        for label, cell in column.items():
            row = rows.setdefault(label, [_name(label, given, labels), *[""] * len(columns)])
            if row[place]:
                raise ValueError(f"{name}: {label!r} is listed twice; keep one")
            row[place] = _text(cell)
    return [["", *map(str, columns)], *rows.values()]


def _columns(given: Any) -> dict[Any, Any] | None:
    if is_a(given, "pandas", "DataFrame"):
        return dict(given.items())
    if is_a(given, "polars", "DataFrame"):
        return {column.name: dict(enumerate(column)) for column in given}
    if is_a(given, "pandas", "Series"):
        return None if given.name is None else {given.name: given}
    if isinstance(given, Mapping) and given and all(map(_is_column, given.values())):
        return dict(given)
    return None


def _is_column(value: object) -> bool:
    return isinstance(value, Mapping) or is_a(value, "pandas", "Series")


def _name(label: object, given: object, labels: Labels) -> str:
    # A polars frame has no index: its assets are in a column.
    if is_a(given, "polars", "DataFrame"):
        return ""
    column = labels.column(label)
    return str(label) if column is None else labels.names[column]


def _text(cell: object) -> str:
    text = str(cell).strip()
    return "" if not isinstance(cell, str) and text in ("None", "nan", "<NA>", "NaT") else text
