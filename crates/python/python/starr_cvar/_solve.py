"""Solving one problem or one after another, and measuring given weights."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from . import _mandate, _native
from ._call import (
    DEFAULT_BETA,
    DEFAULT_OBJECTIVE,
    EVALUATE_KEYWORDS,
    SOLVE_KEYWORDS,
    Call,
    check_keywords,
)
from ._errors import SolveError
from ._keywords import ModelKeywords, Numbers, Returns, SolveKeywords, SolverKeywords
from ._native import Basis, Explanation
from ._results import (
    Binding,
    Breach,
    Certificate,
    Model,
    Portfolio,
    Record,
    Round,
    Seconds,
    certificate,
    portfolio_fields,
)
from ._values import count, refusal

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(eq=False, repr=False)
class Solution(Portfolio):
    """A portfolio, and how it was found. It is optimal unless it came with a `SolveError`."""

    status: str
    message: str | None
    scenarios: int
    assets: int
    model: Model
    pivots: int
    certificate: Certificate | None
    seconds: Seconds

    @cached_property
    def rounds(self) -> list[Round]:
        """Each Q(z) that was solved."""
        return [Round(**record) for record in self._detail.record["rounds"]]

    @cached_property
    def binding(self) -> list[Binding]:
        """The constraints met with equality, the floor of each asset that is not held included."""
        record, labels = self._detail.record, self._detail.columns
        binding = [Binding(*each) for each in record["binding"]]
        return [
            each if asset is None or labels is None else replace(each, name=str(labels[asset]))
            for each, asset in zip(binding, record["binding_assets"], strict=True)
        ]


@dataclass(eq=False, repr=False)
class Evaluation(Portfolio):
    """Given weights, measured, and the constraints that they break."""

    scenarios: int
    assets: int
    model: Model
    breaches: list[Breach]


def solve(
    returns: Returns,
    *,
    beta: float = DEFAULT_BETA,
    rf: float = 0.0,
    objective: str = DEFAULT_OBJECTIVE,
    **keywords: Unpack[SolveKeywords],
) -> Solution:
    """Finds the best portfolio, and proves it.

    Args:
        returns: An array or DataFrame, scenarios by assets. Contiguous float64 is not copied, so
            no other thread may write to it during the call.
        beta: CVaR is the mean of the worst `1 - beta` of the losses.
        rf: The risk-free return for one period.
        objective: "max-ratio", "min-cvar", "max-return" or "utility".
        risk_aversion: Utility is `mean - risk_aversion * cvar`. 1 by default.
        probabilities: One for each scenario. They need not sum to 1.
        budget: What the weights sum to. 1 by default.
        min_weight, max_weight: For every asset. 0 and no bound by default; None is no bound.
        max_gross, max_turnover, min_return, max_cvar: Bounds on the whole portfolio.
        cost: For a unit traded of any asset, as a return for one period.
        bounds, costs, holdings, expected_returns: By asset: a dict or Series, matched by label,
            or a list with an item for each column. `bounds` holds pairs (min, max).
        limit: A list of dicts, each with `name`, `assets` or `coefficients`, `min` and `max`.
        threads: One for each core by default. The answer does not depend on it.
        time_limit, pivot_limit: Stop with the status "limit" after so many seconds or pivots.
        start, plain, z0, tolerance: The route to the answer, as on the command line.
        on_round: Called with each `Round`. An exception from it ends the solve and is raised.

    Raises:
        ValueError: The input is bad.
        SolveError: There is no certified optimum; its `status` and `message` say why.
    """
    check_keywords(keywords, SOLVE_KEYWORDS)
    call = Call(returns, {"beta": beta, "rf": rf, "objective": objective, **keywords}, single=True)
    record, explanation, _ = call.run(_native.solve, None)
    return _conclude(call, record, explanation)


def evaluate(
    returns: Returns,
    weights: Numbers,
    *,
    beta: float = DEFAULT_BETA,
    rf: float = 0.0,
    objective: str = DEFAULT_OBJECTIVE,
    **keywords: Unpack[ModelKeywords],
) -> Evaluation:
    """Measures any weights, and lists the constraints that they break.

    A dict or Series is matched by label, and an asset that it leaves out has weight 0. The
    keywords are those of `solve`, up to `limit`.
    """
    check_keywords(keywords, EVALUATE_KEYWORDS, "weights")
    call = Call(returns, {"beta": beta, "rf": rf, "objective": objective, **keywords})
    record = call.run(_native.evaluate, _mandate.weights(call.table, "weights", weights))
    call.table.warn_of_prices()
    return Evaluation(
        **portfolio_fields(record["portfolio"], record["explanation"], call.table),
        **call.source(),
        breaches=[Breach(*each) for each in record["breaches"]],
    )


class Solver:
    """Solves one problem after another, each from the basis that the last one ended in.

    It takes the keywords of `solve`, as defaults for every call. Anything may change between
    calls, the returns included: the basis only saves time and cannot change an answer.
    """

    def __init__(self, **keywords: Unpack[SolverKeywords]) -> None:
        check_keywords(keywords, SOLVE_KEYWORDS)
        self._keywords: Mapping[str, Any] = keywords
        self._basis: Basis | None = None

    def solve(
        self, returns: Returns, *, first_row: int = 0, **keywords: Unpack[SolverKeywords]
    ) -> Solution:
        """Solves as `solve` does. The keywords override the solver's own for this call only.

        When sliding a window over a history, pass its `first_row`, so that the basis follows it.
        """
        check_keywords(keywords, SOLVE_KEYWORDS, "first_row")
        call = Call(returns, {**self._keywords, **keywords}, single=True)
        call.settings["first_row"] = count("first_row", first_row)
        record, explanation, self._basis = call.run(_native.solve, self._basis)
        return _conclude(call, record, explanation)

    @property
    def basis(self) -> Basis | None:
        """Where the next solve starts, or None for a cold start. It can be set."""
        return self._basis

    @basis.setter
    def basis(self, basis: Basis | None) -> None:
        if not isinstance(basis, Basis | None):
            raise refusal("basis", "a Basis or None", basis)
        self._basis = basis

    def reset(self) -> None:
        """Forgets the basis."""
        self._basis = None


def _conclude(call: Call, record: Record, explanation: Explanation) -> Solution:
    status, portfolio = record["status"], record["portfolio"]
    # Holding any prices at all shows as a tail of gains, so most solves are spared the search.
    if portfolio is None or portfolio["cvar"] <= 0:
        call.table.warn_of_prices()
    if portfolio is None:
        raise SolveError(status, call.message(record))
    solution = Solution(
        **portfolio_fields(portfolio, explanation, call.table),
        **call.header(record),
        status=status,
        pivots=record["pivots"],
        certificate=certificate(record),
    )
    if status != "optimal":
        raise SolveError(status, call.message(record), solution)
    return solution
