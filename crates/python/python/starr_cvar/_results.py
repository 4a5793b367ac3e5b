"""The parts that results are made of. Their fields are those of the command line's JSON."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any, ClassVar

from ._native import Explanation
from ._table import Table, labelled
from ._values import Floats

Record = dict[str, Any]


class Result:
    """Prints its single figures in full and its long lists by length, to fit on a screen."""

    __dataclass_fields__: ClassVar[dict[str, Any]]

    def __repr__(self) -> str:
        shown = ((each.name, getattr(self, each.name)) for each in fields(self) if each.repr)
        parts = (f"{name}={_brief(value)}" for name, value in shown)
        return f"{type(self).__name__}({', '.join(parts)})"


def _brief(value: object) -> str:
    return f"[{len(value)} items]" if isinstance(value, list) else repr(value)


@dataclass(frozen=True)
class Model:
    """The settings that the figures cannot be read without."""

    objective: str
    beta: float
    rf: float
    risk_aversion: float | None


@dataclass(frozen=True)
class Seconds:
    """The time to `read` the arguments, and to `solve` from the matrix to the certified answer."""

    read: float
    solve: float


@dataclass(frozen=True)
class Certificate:
    """The relative `gap` to a bound proved on the full data, and the worst `violation`."""

    gap: float
    violation: float


@dataclass(frozen=True)
class Round:
    """One Q(z), solved: `value` is v(z), the largest `excess_return - z * cvar`."""

    z: float
    value: float
    excess_return: float
    cvar: float
    pivots: int
    degenerate_pivots: int
    side_changes: int
    core_size: int
    basis_kept: float
    seconds: float


@dataclass(frozen=True)
class _Constraint:
    kind: str
    name: str
    sense: str
    bound: float


@dataclass(frozen=True)
class Binding(_Constraint):
    """A constraint met with equality. The objective rises by `price` for each unit of `bound`."""

    price: float


@dataclass(frozen=True)
class Breach(_Constraint):
    """A constraint that is broken, and the portfolio's `value` of what it limits."""

    value: float


@dataclass(frozen=True)
class TailScenario:
    """A scenario in the tail: its row from 0, its label, its loss and its stress weight."""

    index: int
    label: Any
    loss: float
    weight: float


class Detail:
    """A portfolio's vectors and lists, which are built and labelled only when asked for."""

    def __init__(self, weights: Floats, explanation: Explanation, table: Table) -> None:
        self.weights, self.columns = weights, table.columns
        self._explanation, self._rows = explanation, table.rows

    @cached_property
    def record(self) -> Record:
        record = self._explanation.record()
        rows, losses, weights = record["tail"]
        record["tail"] = rows, rows if self._rows is None else self._rows[rows], losses, weights
        return record

    def __getstate__(self) -> Record:
        # Without the labels of all the rows, which would dwarf the rest.
        return {"weights": self.weights, "columns": self.columns, "record": self.record}


@dataclass(eq=False, repr=False)
class Portfolio(Result):
    """Weights and their figures. `ratio` is None unless `cvar` is above 0."""

    mean: float
    var: float
    cvar: float
    ratio: float | None
    held: int
    _detail: Detail = field(repr=False)

    @cached_property
    def weights(self) -> Any:
        """One for each asset: a Series if the returns were a pandas DataFrame, else an array."""
        return labelled(self._detail.weights, self._detail.columns, "weight")

    @cached_property
    def contributions(self) -> Any:
        """Each asset's part of the CVaR, labelled as the weights are. They sum to it."""
        return labelled(self._detail.record["contributions"], self._detail.columns, "contribution")

    @cached_property
    def tail(self) -> list[TailScenario]:
        """The scenarios that make up the CVaR, in row order."""
        return list(map(TailScenario, *(column.tolist() for column in self._detail.record["tail"])))


def portfolio_fields(portfolio: Record, explanation: Explanation, table: Table) -> Record:
    """Turns a portfolio's record into the fields of a `Portfolio`."""
    portfolio["_detail"] = Detail(portfolio.pop("weights"), explanation, table)
    return portfolio


def certificate(record: Record) -> Certificate | None:
    """The certificate in a record that may have none."""
    return None if record["certificate"] is None else Certificate(**record["certificate"])
