"""The textbook sequence of Q(z), run warm and cold side by side."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from . import _native
from ._call import DEFAULT_BETA, DEFAULT_OBJECTIVE, STUDY_KEYWORDS, Call, check_keywords
from ._errors import SolveError
from ._keywords import Returns, StudyKeywords
from ._results import Certificate, Record, Result, Round, certificate
from ._table import Table, labelled
from ._values import flag, number

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class TracedRound(Round):
    """A round, numbered from 1, and the `distance` from its z to the best z if there is one."""

    round: int
    distance: float | None


@dataclass(frozen=True)
class Step:
    """One pivot. Variables read `weight:Food`, `scenario:1987-10`, `level` or `constraint:budget`.

    `round` and `pivot` count from 1. `objective` is None until the portfolio is allowed.
    """

    round: int
    pivot: int
    entering: str
    leaving: str
    step: float
    objective: float | None
    side_changes: int
    core_size: int
    degenerate: bool


@dataclass(frozen=True, repr=False)
class Trace(Result):
    """One run of the sequence. `steps` is None unless pivots were asked for."""

    status: str
    certificate: Certificate | None
    pivots: int
    seconds: float
    rounds: list[TracedRound]
    steps: list[Step] | None


@dataclass(frozen=True)
class Saving:
    """`1 - warm / cold`, in pivots and in time."""

    pivots: float | None
    seconds: float | None


@dataclass(eq=False, repr=False)
class Study(Result):
    """The two runs at one beta and z0, the warm one's portfolio, and its `order` of convergence."""

    beta: float
    z0: float
    status: str
    message: str | None
    weights: Any = field(repr=False)
    mean: float | None
    var: float | None
    cvar: float | None
    ratio: float | None
    held: int | None
    order: float | None
    saving: Saving
    warm: Trace
    cold: Trace


@dataclass(eq=False, repr=False)
class Studies(Result):
    """A `Study` for each beta and z0, with z0 varying fastest."""

    status: str
    message: str | None
    scenarios: int
    assets: int
    studies: list[Study]


def study(
    returns: Returns,
    *,
    beta: float | Iterable[float] = DEFAULT_BETA,
    z0: float | Iterable[float] = 0.0,
    pivots: bool = False,
    rf: float = 0.0,
    objective: str = DEFAULT_OBJECTIVE,
    **keywords: Unpack[StudyKeywords],
) -> Studies:
    """Runs the plain search for the best ratio, warm and cold, at each `beta` and `z0`.

    With `pivots` it records every pivot too. The rest is as in `solve`, less `start` and `plain`.
    """
    check_keywords(keywords, STUDY_KEYWORDS, "z0", "pivots")
    plan = _several("beta", beta), _several("z0", z0), flag("pivots", pivots)
    call = Call(returns, {"rf": rf, "objective": objective, **keywords})
    table = call.table
    table.warn_of_prices()
    studies = [_study(record, table, pivots) for record in call.run(_native.study, *plan)]
    decisive = next((each for each in studies if each.status != "optimal"), studies[0])
    result = Studies(decisive.status, decisive.message, table.scenarios, table.assets, studies)
    if result.status != "optimal":
        raise SolveError(result.status, str(result.message), result)
    return result


def _several(name: str, given: object) -> list[float]:
    if not isinstance(given, Iterable) or isinstance(given, str) or getattr(given, "ndim", 1) == 0:
        return [number(name, given)]
    values = [number(name, value) for value in given]
    if not values:
        raise ValueError(f"{name} must have at least one value")
    return values


def _study(record: Record, table: Table, with_steps: bool) -> Study:
    portfolio = record["warm"]["solution"]["portfolio"] or {}
    for key in ("mean", "var", "cvar", "ratio", "held"):
        record[key] = portfolio.get(key)
    for key in ("warm", "cold"):
        record[key] = _trace(record[key], table, with_steps)
    record["saving"] = Saving(*record["saving"])
    weights = labelled(portfolio["weights"], table.columns, "weight") if portfolio else None
    return Study(**record, weights=weights)


def _trace(record: Record, table: Table, with_steps: bool) -> Trace:
    solution = record["solution"]
    rounds = [
        TracedRound(**figures, round=index + 1, distance=record["distances"][index])
        for index, figures in enumerate(record["rounds"])
    ]
    steps = [_step(step, pivot, table) for pivot, step in enumerate(record["steps"], 1)]
    return Trace(
        status=solution["status"],
        certificate=certificate(solution),
        pivots=solution["pivots"],
        seconds=solution["seconds"],
        rounds=rounds,
        steps=steps if with_steps else None,
    )


def _step(record: Record, pivot: int, table: Table) -> Step:
    for key in ("entering", "leaving"):
        kind, index, name = record[key]
        if index is not None:
            name = table.names[index] if kind == "weight" else table.row_label(index)
        record[key] = kind if name is None else f"{kind}:{name}"
    return Step(**record, pivot=pivot)
