"""The table of returns, and the labels that go with it.

pandas is optional, and is imported only to label the results of one of its own DataFrames.
"""

from __future__ import annotations

import sys
from collections.abc import Hashable, Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from ._errors import listed, suggest, warn
from ._values import NUMERIC_KINDS, Floats, floats, is_list, is_number, refusal

_LAYOUT = "a row for each scenario and a column for each asset"

# Over this many rows, a column that never falls and ends above this return is not one of returns.
_LEAST_ROWS_TO_SUSPECT = 20
_SUSPECT_RETURN = 0.5


def is_a(value: object, library: str, kind: str) -> bool:
    module = sys.modules.get(library)
    return module is not None and isinstance(value, getattr(module, kind, ()))


def labelled(values: Floats, index: Any, name: str) -> Any:
    """A Series on a pandas `index`, or with None the bare values."""
    if index is None:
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


class Table:
    """Returns as the solver can borrow them. `rows` and `columns` are a pandas frame's indexes."""

    def __init__(self, returns: Any) -> None:
        self.rows: Any = None
        self.columns: Any = None
        self._polars_names: list[str] | None = None
        if type(returns) is np.ndarray:
            pass
        elif is_a(returns, "pandas", "DataFrame"):
            self.rows, self.columns = returns.index, returns.columns
            returns = _from_pandas(returns)
        elif is_a(returns, "polars", "DataFrame"):
            self._polars_names = returns.columns
            _refuse_columns({n: t for n, t in returns.schema.items() if not t.is_numeric()})
            returns = returns.to_numpy()
        elif isinstance(returns, list | tuple) and returns and is_a(returns[0], "pandas", "Series"):
            raise ValueError("returns is a list of Series; join them in a DataFrame to align them")
        self.values = floats("returns", returns, 2, _LAYOUT)
        self.scenarios, self.assets = self.values.shape
        self.is_labelled = self.columns is not None or self._polars_names is not None

    @cached_property
    def _labels(self) -> Sequence[Hashable]:
        if self.columns is None:
            return self._polars_names or range(self.assets)
        return list(self.columns.tolist())

    @cached_property
    def names(self) -> list[str]:
        if self.is_labelled:
            return list(map(str, self._labels))
        return [f"A{column + 1}" for column in range(self.assets)]

    @cached_property
    def _columns_by_key(self) -> dict[Hashable, int]:
        # A name serves too, as the keys of a mandate file are text whatever the labels are.
        return {
            key: column for keys in (self.names, self._labels) for column, key in enumerate(keys)
        }

    def column(self, name: str, asset: object) -> int:
        """The column of an asset that the argument `name` mentions."""
        try:
            # A list of truth values is a mask, and must not pass for the columns 0 and 1.
            column = None if isinstance(asset, bool | np.bool_) else self._columns_by_key.get(asset)
        except TypeError:
            column = None
        if column is not None:
            return column
        if not self.is_labelled:
            last = self.assets
            hint = f"an array's assets are 0 to {last - 1}, or 'A1' to 'A{last}'"
        else:
            hint = suggest(asset, self.names)
        raise ValueError(f"{name} has the unknown asset {asset!r}; {hint}")

    def by_asset(self, name: str, given: Any) -> dict[int, Any]:
        """Values by column, from labels where `given` has any and from their order otherwise."""
        if isinstance(given, Mapping) or is_a(given, "pandas", "Series"):
            return self.by_label(name, given.items())
        if is_a(given, "polars", "Series"):
            given = given.to_list()
        if not is_list(given):
            raise refusal(name, "a dict, a Series, or a list with an item for each asset", given)
        if len(given) != self.assets:
            raise ValueError(f"{name} has {len(given)} items for {self.assets} assets")
        return dict(enumerate(given))

    def by_label(self, name: str, pairs: Any) -> dict[int, Any]:
        values: dict[int, Any] = {}
        for asset, value in pairs:
            column = self.column(name, asset)
            if column in values:
                raise ValueError(f"{name} has the asset {asset!r} twice")
            values[column] = value
        return values

    def by_scenario(self, name: str, given: Any) -> Floats:
        """One number for each row, from labels where `given` has any."""
        if is_a(given, "pandas", "Series") and given.index.equals(self.rows):
            given = given.to_numpy()
        elif isinstance(given, Mapping) or is_a(given, "pandas", "Series"):
            by_row = dict(given.items())
            rows = range(self.scenarios) if self.rows is None else self.rows
            way_out = "pass an array to match them by position"
            if len(by_row) < len(given) or len(set(rows)) < len(rows):
                raise ValueError(f"{name} cannot be matched to rows whose labels repeat; {way_out}")
            for row in rows:
                if row not in by_row:
                    raise ValueError(f"{name} has no entry for the row {row!r}; {way_out}")
            given = [by_row[row] for row in rows]
        return floats(name, given, 1, "one number for each scenario")

    def row_label(self, row: int) -> Any:
        return row if self.rows is None else self.rows[row]

    def not_finite(self, row: int, column: int, value: float) -> ValueError:
        bad_rows = np.count_nonzero(~np.isfinite(self.values).all(axis=1))
        return ValueError(
            f"the return of {self.names[column]!r} in row {self.row_label(row)} is {value}; "
            f"drop or fill in the rows that are not finite ({bad_rows} of {self.scenarios})"
        )

    def warn_of_prices(self) -> None:
        """Prices, or dates written as numbers, would give a plausible but wrong portfolio."""
        if self.scenarios < _LEAST_ROWS_TO_SUSPECT:
            return
        high = np.flatnonzero(self.values[-1] > _SUSPECT_RETURN)
        suspects = [self.names[column] for column in high if self.values[:, column].min() >= 0]
        if suspects:
            warn(
                f"no return is negative in {listed(suspects)}: if they are prices, convert them "
                "to returns, and if dates or row numbers, drop them"
            )


def _from_pandas(frame: Any) -> Any:
    if not frame.columns.is_unique:
        repeated = listed(frame.columns[frame.columns.duplicated()].unique())
        raise ValueError(f"more than one column is named {repeated}; rename or drop them")
    # Asking for each column's type costs more than all else that a call adds, so look only if
    # the columns do not come out as numbers together.
    values = frame.to_numpy()
    if values.dtype.kind in NUMERIC_KINDS or values.size == 0:
        return values
    missing = frame.isna().to_numpy()
    _refuse_columns(
        {
            label: dtype
            for column, (label, dtype) in enumerate(frame.dtypes.items())
            if dtype.kind not in NUMERIC_KINDS
            and not all(map(is_number, frame.iloc[~missing[:, column], column]))
        }
    )
    return np.where(missing, np.nan, frame.to_numpy(dtype=object)).astype(np.float64)


def _refuse_columns(types: Mapping[Any, object]) -> None:
    for label, dtype in types.items():
        others = f" (nor do {len(types) - 1} more)" if len(types) > 1 else ""
        raise ValueError(
            f"the column {label!r}, of type {dtype}, does not hold only numbers{others}; "
            "make dates the index, and convert or drop other columns"
        )
