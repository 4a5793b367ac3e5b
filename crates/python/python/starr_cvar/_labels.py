"""The labels of a table's rows and columns, which a result keeps when it has let the table go.

pandas is optional, and is imported only to label the results of one of its own DataFrames.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from . import _native
from ._values import Floats, is_a

# What pandas calls an index of points in time, and one of other things that have a size.
_DATED = ("datetime64", "datetime", "date", "period")
_MEASURED = ("integer", "floating", "mixed-integer-float", "decimal", "timedelta64", "timedelta")

_DAYS_A_YEAR = 365.25


def labelled(values: Floats, index: Any, name: str) -> Any:
    """A Series on a pandas `index`, or with other labels or None the bare values."""
    if index is None or isinstance(index, np.ndarray):
        return values
    import pandas

    return pandas.Series(values, index=index, name=name, copy=False)


def stacked(rows: list[Floats], width: int, index: Any, columns: Any) -> Any:
    """A DataFrame with pandas `columns`, or with None a bare matrix."""
    matrix = np.array(rows).reshape(len(rows), width)
    if columns is None:
        return matrix
    import pandas

    return pandas.DataFrame(matrix, index=index, columns=columns)


class Labels:
    """`rows` and `columns` are a pandas frame's indexes. Other frames have only `given_names`,
    and a table from a file an array of `rows` too."""

    def __init__(self, assets: int, rows: Any, columns: Any, given_names: list[str] | None) -> None:
        self.rows, self.columns = rows, columns
        self.are_given = columns is not None or given_names is not None
        self._assets, self._given_names = assets, given_names
        self.taken: int | None = None
        self.periods_per_year: float | None = None

    def without(self, column: int) -> Labels:
        """Those of the table less one column, which is then `taken`. The rest keep their names."""
        columns = None if self.columns is None else self.columns.delete(column)
        names = self.names[:column] + self.names[column + 1 :] if columns is None else None
        labels = Labels(self._assets - 1, self.rows, columns, names)
        labels.taken = column
        return labels

    @cached_property
    def _labels(self) -> Sequence[Hashable]:
        if self.columns is None:
            return self._given_names or range(self._assets)
        return list(self.columns.tolist())

    @cached_property
    def names(self) -> list[str]:
        if self.are_given:
            return list(map(str, self._labels))
        return _native.default_names(self._assets)

    @cached_property
    def _columns_by_label(self) -> dict[object, int]:
        return {label: column for column, label in enumerate(self._labels)}

    def column(self, label: object) -> int | None:
        """The column that has exactly this label. Other spellings are matched by name, in Rust."""
        # A list of truth values is a mask, and must not pass for the columns 0 and 1.
        if isinstance(label, bool | np.bool_):
            return None
        try:
            return self._columns_by_label.get(label)
        except TypeError:
            return None

    @cached_property
    def _labels_by_name(self) -> dict[str, Hashable]:
        return dict(zip(self.names, self._labels, strict=True))

    def named(self, name: str) -> Hashable:
        """The label of the column that has this one of the `names`. An array's count from 0."""
        return self._labels_by_name[name]

    def row(self, row: int) -> Any:
        return row if self.rows is None else self.rows[row]

    def row_text(self, row: int, brief: bool) -> str:
        """If `brief`, a date is without its midnight."""
        text = str(self.row(row))
        return text.removesuffix(" 00:00:00") if brief else text

    def rows_per_year(self) -> float | None:
        if self.periods_per_year is not None:
            return self.periods_per_year
        if self.rows is None or is_a(self.rows, "pandas", "RangeIndex") or self._is_a_sample():
            return None
        ends = [str(self.rows[0]), str(self.rows[-1])]
        days = _native.days_spanned(ends)
        if days is None and _native.days_of(ends[:1]) is not None:
            # The rows between may settle whether 01/02/2024 is in January.
            days = _native.days_spanned(list(map(str, self.rows)))
        return round(_DAYS_A_YEAR * (len(self.rows) - 1) / days) if days else None

    def _is_a_sample(self) -> bool:
        """Whether the rows repeat or are shuffled, so that their ends do not give their rate."""
        rows = self.rows
        if not is_a(rows, "pandas", "Index"):
            return len(set(rows)) < len(rows)
        is_sorted = rows.is_monotonic_increasing or rows.is_monotonic_decreasing
        return not rows.is_unique or (rows.inferred_type in _DATED and not is_sorted)

    def rows_in_doubt(self) -> list[str]:
        """The rows' labels as text, unless they are plainly in order."""
        rows = self.rows
        if rows is None:
            return []
        has_sizes = getattr(rows, "inferred_type", None) in _DATED + _MEASURED
        if has_sizes and rows.is_monotonic_increasing and rows.is_unique:
            return []
        return [str(row).removesuffix(" 00:00:00") for row in rows]

    def check_oldest_first(self) -> None:
        """Dates must rise. Other labels must at least not count down."""
        # An array comes from the reader, which has sorted any dates.
        if self.rows is None or isinstance(self.rows, np.ndarray) or len(self.rows) < 2:
            return
        levels = [self.rows.get_level_values(level) for level in range(self.rows.nlevels)]
        if any(map(_has_dates_out_of_order, levels)):
            raise ValueError(
                "the dates must rise, or windows would see the future; call sort_index(), after "
                "pandas.to_datetime if they are text"
            )
        places = list(zip(*map(_places, levels), strict=True))
        if places[0] > places[-1] and all(one >= other for one, other in pairwise(places)):
            raise ValueError(
                "the index counts down, so windows may see the future; call sort_index(), or "
                "reset_index(drop=True) if the oldest row is first already"
            )


def _has_dates_out_of_order(index: Any) -> bool:
    if index.inferred_type in _DATED:
        return not index.is_monotonic_increasing
    if index.inferred_type in _MEASURED and index.is_monotonic_increasing:
        return False
    days = _native.days_of(list(map(str, index)))
    return days is not None and days != sorted(days)


def _places(index: Any) -> list[Any]:
    """What puts each label in order: its size, or else the numbers in its text, as in `week 10`."""
    if index.inferred_type in _DATED + _MEASURED and not index.hasnans:
        return list(index.factorize(sort=True)[0])
    return [list(map(int, re.findall(r"\d+", str(label)))) for label in index]
