"""Rolling windows, judged on the rows that follow each."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _native
from ._call import DEFAULT_BETA, DEFAULT_OBJECTIVE, SOLVE_KEYWORDS, Call, check_keywords
from ._errors import SolveError
from ._keywords import Returns, SolveKeywords
from ._results import Certificate, Model, Record, Result, Seconds, certificate
from ._table import Table, labelled, stacked
from ._values import Floats, count

if TYPE_CHECKING:
    from typing_extensions import Unpack

# What pandas calls an index of points in time.
_DATED = ("datetime64", "datetime", "date", "period")
_YEAR_FIRST = re.compile(r"\d{4}([-/]\d\d){1,2}($|[ T])")


@dataclass(frozen=True)
class Span:
    """The labels of the first and last of some rows. An array's rows count from 0."""

    first: Any
    last: Any


@dataclass(eq=False, repr=False)
class Window(Result):
    """One rebalancing. Mean, VaR, CVaR and ratio are the fit's, and None without an optimum."""

    fitted: Span
    held: Span
    status: str
    message: str | None
    mean: float | None
    var: float | None
    cvar: float | None
    ratio: float | None
    certificate: Certificate | None
    turnover: float
    cost: float
    pivots: int
    _weights: Floats = field(repr=False)
    _columns: Any = field(repr=False)

    @cached_property
    def weights(self) -> Any:
        """As the first held row begins: the optimum, or else the holdings that were kept."""
        return labelled(self._weights, self._columns, "weight")


@dataclass(frozen=True, eq=False)
class Periods:
    """For each held row, the return after costs and the wealth after it, which starts from 1."""

    returns: Any
    wealth: Any


@dataclass(frozen=True)
class Performance:
    """Figures out of sample.

    `turnover` is the mean for a window and `cost` the sum. `wealth` is the last, and `ruin` the
    label of the row in which it reached 0, if it did.
    """

    mean: float | None
    var: float | None
    cvar: float | None
    ratio: float | None
    max_drawdown: float
    turnover: float
    cost: float
    wealth: float | None
    ruin: Any


@dataclass(frozen=True)
class Summary(Performance):
    """The strategy's figures, beside those of equal weights. `failed` windows had no optimum."""

    equal_weights: Performance
    windows: int
    failed: int
    pivots: int


@dataclass(eq=False, repr=False)
class Backtest(Result):
    """Each window, each held row, and a summary. It is `complete` unless a limit stopped it."""

    complete: bool
    message: str | None
    scenarios: int
    assets: int
    model: Model
    windows: list[Window]
    summary: Summary
    seconds: Seconds
    periods: Periods = field(repr=False)
    equal_weight_periods: Periods = field(repr=False)
    _columns: Any = field(repr=False)

    @cached_property
    def weights(self) -> Any:
        """A row for each window: a DataFrame by first held row for pandas, else an array."""
        rows = [window._weights for window in self.windows]
        index = [window.held.first for window in self.windows]
        return stacked(rows, self.assets, index, self._columns)


def backtest(
    returns: Returns,
    window: int,
    step: int = 1,
    *,
    beta: float = DEFAULT_BETA,
    rf: float = 0.0,
    objective: str = DEFAULT_OBJECTIVE,
    **keywords: Unpack[SolveKeywords],
) -> Backtest:
    """Fits on `window` rows, holds for the `step` rows that follow, and moves on by as many.

    Rows must run from oldest to newest. Weights drift while held, and become the next window's
    holdings. A window with no optimum keeps its holdings and is reported; `SolveError` is raised
    only if none had one, or if a limit stopped the run. The rest is as in `solve`.
    """
    check_keywords(keywords, SOLVE_KEYWORDS, "window", "step")
    window, step = count("window", window, 1), count("step", step, 1)
    call = Call(returns, {"beta": beta, "rf": rf, "objective": objective, **keywords})
    table = call.table
    if _is_dated(table.rows) and not table.rows.is_monotonic_increasing:
        raise ValueError("the dates must rise, or windows would see the future; call sort_index()")
    table.warn_of_prices()
    record = call.run(_native.backtest, window, step)

    labels = range(table.scenarios) if table.rows is None else table.rows.tolist()
    windows = [_window(each, labels, table) for each in record["windows"]]
    summary = Summary(
        **vars(_performance(record["strategy"], table)),
        equal_weights=_performance(record["equal_weights"], table),
        windows=len(windows),
        failed=record["failed"],
        pivots=record["pivots"],
    )
    result = Backtest(
        **call.header(record),
        complete=record["complete"],
        windows=windows,
        summary=summary,
        periods=_periods(record["strategy"], table, window),
        equal_weight_periods=_periods(record["equal_weights"], table, window),
        _columns=table.columns,
    )
    if not result.complete:
        raise SolveError("limit", record["message"], result)
    if summary.failed == summary.windows:
        raise SolveError(windows[0].status, record["message"], result)
    return result


def _is_dated(rows: Any) -> bool:
    """Whether the labels are dates, or text that sorts as the dates that it spells."""
    if rows is None:
        return False
    if rows.inferred_type == "string":
        return all(_YEAR_FIRST.match(str(label)) for label in rows)
    return rows.inferred_type in _DATED


def _window(record: Record, labels: Any, table: Table) -> Window:
    for key in ("fitted", "held"):
        record[key] = Span(*(labels[row] for row in record[key]))
    record["certificate"] = certificate(record)
    weights = record.pop("weights")
    return Window(**record, _weights=weights, _columns=table.columns)


def _performance(record: Record, table: Table) -> Performance:
    figures = {key: value for key, value in record.items() if key != "returns"}
    wealth, ruin = record["wealth"], record["ruin"]
    figures["wealth"] = float(wealth[-1]) if len(wealth) else None
    figures["ruin"] = None if ruin is None else table.row_label(ruin)
    return Performance(**figures)


def _periods(record: Record, table: Table, first_row: int) -> Periods:
    index = None if table.rows is None else table.rows[first_row:][: len(record["returns"])]
    return Periods(*(labelled(record[key], index, key) for key in ("returns", "wealth")))
