"""The keywords of each call, with their types."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Protocol, TypeAlias, TypedDict

from ._results import Round


class _Array(Protocol):
    def __array__(self) -> Any: ...


Returns: TypeAlias = _Array | Sequence[Sequence[float]]
Numbers: TypeAlias = Mapping[Any, float] | Sequence[float] | _Array
Bounds: TypeAlias = Mapping[Any, Sequence[float | None]] | Sequence[Sequence[float | None]] | _Array
Limits: TypeAlias = Sequence[Mapping[str, Any]] | Mapping[str, Any]


class ModelKeywords(TypedDict, total=False):
    """What is asked, apart from `beta`, `rf` and `objective`."""

    risk_aversion: float | None
    probabilities: Numbers | None
    budget: float | None
    min_weight: float | None
    max_weight: float | None
    max_gross: float | None
    max_turnover: float | None
    min_return: float | None
    max_cvar: float | None
    cost: float | None
    bounds: Bounds | None
    costs: Numbers | None
    holdings: Numbers | None
    expected_returns: Numbers | None
    limit: Limits | None


class StudyKeywords(ModelKeywords, total=False):
    """Those, and how to solve, apart from what a study varies."""

    threads: int | None
    time_limit: float | None
    pivot_limit: int | None
    tolerance: float | None
    on_round: Callable[[Round], object] | None


class SolveKeywords(StudyKeywords, total=False):
    start: str | None
    plain: bool | None
    z0: float | None


class SolverKeywords(SolveKeywords, total=False):
    beta: float
    rf: float
    objective: str
