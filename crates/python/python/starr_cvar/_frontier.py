"""The efficient frontier."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _native
from ._call import DEFAULT_BETA, DEFAULT_OBJECTIVE, SOLVE_KEYWORDS, Call, checked
from ._errors import SolveError
from ._keywords import Returns, SolveKeywords
from ._labels import stacked
from ._report import Report, _Reported
from ._results import Certificate, Model, Portfolio, Record, Result, Seconds, portfolio_fields
from ._values import count, flag

if TYPE_CHECKING:
    from typing_extensions import Unpack

_DEFAULT_POINTS = 20


@dataclass(eq=False, repr=False)
class FrontierPoint(Portfolio):
    """One efficient portfolio, and the pivots that it took from the one found before."""

    pivots: int
    certificate: Certificate


@dataclass(eq=False, repr=False)
class Frontier(Result, _Reported):
    """The `points` in rising order of mean, and the portfolio with the `best` ratio if any."""

    status: str
    message: str | None
    scenarios: int
    assets: int
    model: Model
    points: list[FrontierPoint]
    best: FrontierPoint | None
    pivots: int
    seconds: Seconds
    _columns: Any = field(repr=False)
    warnings: list[str] = field(default_factory=list)
    _report: Report | None = field(default=None, repr=False)

    @cached_property
    def weights(self) -> Any:
        """A row for each point: a DataFrame if the returns were a pandas one, else an array."""
        rows = [point._detail.weights for point in self.points]
        return stacked(rows, self.assets, None, self._columns)


def frontier(
    returns: Returns,
    *,
    points: int | None = None,
    corners: bool = False,
    beta: float = DEFAULT_BETA,
    rf: float = 0.0,
    objective: str = DEFAULT_OBJECTIVE,
    **keywords: Unpack[SolveKeywords],
) -> Frontier:
    """Traces the certified portfolios from least CVaR to largest mean.

    There are `points` of them (20 by default), evenly spaced in mean, or with `corners` every
    corner of the exact frontier. The rest is as in `solve`, but the objective plays no part.
    """
    standard = checked(keywords, SOLVE_KEYWORDS, "points", "corners")
    if not flag("corners", corners):
        points = _DEFAULT_POINTS if points is None else count("points", points, 2)
    elif points is not None:
        raise ValueError("pass either points or corners, not both")
    call = Call(returns, {"beta": beta, "rf": rf, "objective": objective, **standard})
    record = call.fields(call.run(_native.frontier, points))
    report, found, best = record["_report"], record["points"], record["best"]
    record["points"] = [_point(point, report, place) for place, point in enumerate(found)]
    record["best"] = best and _point(best, report, len(found))
    result = Frontier(**record, _columns=call.labels.columns)
    if result.status != "optimal":
        raise SolveError(result.status, record["message"], result)
    return result


def _point(record: Record, report: Report, place: int) -> FrontierPoint:
    record["certificate"] = Certificate(**record["certificate"])
    return FrontierPoint(**portfolio_fields(record, report, place))
