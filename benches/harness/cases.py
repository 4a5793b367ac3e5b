"""The problems on which starr meets its peers, by section of docs/benchmarks.md."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from . import limits
from .markets import Markets, Shape
from .model import Model
from .starr import Starr

LP_SOLVERS = ("highspy", "gurobipy", "xpress", "cplex")


@dataclass(frozen=True)
class Case:
    name: str
    title: str
    # A synthetic market, a real table's name, or the user's file.
    source: Shape | str | Path
    # Or a function that makes it from the table.
    model: Model | Callable[[Starr, Path], Model] = field(default_factory=Model)
    peers: tuple[str, ...] = LP_SOLVERS
    # What an LP solver tries on a large table. The likely winner is first, to cut the rest short.
    forms: tuple[str, ...] = ("dual",)
    methods: tuple[str, ...] = ("simplex", "barrier")

    def file(self, markets: Markets) -> Path | None:
        if isinstance(self.source, Shape):
            return markets.synthetic(self.source)
        return markets.real(self.source) if isinstance(self.source, str) else self.source


def on(source: Shape | str, name: str = "", title: str = "", **fields: Any) -> Case:
    """A case named after its table, and after what sets it apart."""
    names = (source.name, source.title) if isinstance(source, Shape) else (source, f"`{source}`")
    if name:
        names = (f"{names[0]}-{name}", f"{names[1]}, {title}")
    return Case(*names, source, **fields)


FACTOR = Shape("factor", 4_000, 500)
COMPARE = (
    on(Shape("factor", 108, 28)),
    on(Shape("factor", 1_900, 200)),
    on(FACTOR),
    on(Shape("factor", 10_000, 100)),
    on(Shape("factor", 10_000, 1_000)),
    on(Shape("factor", 100_000, 100)),
    on("sp100_daily"),
    on("nikkei225_weekly"),
    on("sp476_weekly"),
    on(FACTOR, "capped", "2% weight cap", model=Model(max_weight=0.02)),
    on(FACTOR, "short", "130/30", model=Model(max_short=0.3)),
    on(FACTOR, "turnover", "turnover and costs", model=Model(max_turnover=0.5, cost=0.0001)),
    on(FACTOR, "min-cvar", "least CVaR", model=Model(objective="min-cvar")),
    on(FACTOR, "beta50", "β = 0.5", model=Model(beta=0.5)),
    on(FACTOR, "beta99", "β = 0.99", model=Model(beta=0.99)),
)

BARRIER_FIRST = ("barrier", "simplex")
BOTH_FORMS = ("dual", "single")
ACTIVE = Shape("active", 2_500, 500)
LONG_SHORT = Model(max_weight=0.05, others=["--min-weight=-0.05"])
REGIMES = (Shape("regimes", 10_000, 2_000), Shape("regimes", 30_000, 2_000))
REGIMES_CAP = Model(objective="max-return", max_cvar=0.3, others=["--returns"])
CORES = (
    *(
        replace(case, methods=BARRIER_FIRST)
        for case in (
            on(Shape("diverse", 1_900, 200)),
            on(Shape("diverse", 4_000, 500)),
            on(Shape("factor", 2_500, 500), "long-short", "long-short", model=LONG_SHORT),
            on(ACTIVE, "ratio", "best ratio"),
            on(ACTIVE, "exact", "exact tracking", model=Model(objective="min-cvar")),
            on(
                ACTIVE,
                "capped",
                "tracking cap",
                model=Model(objective="max-return", max_cvar=0.002),
                forms=BOTH_FORMS,
            ),
        )
    ),
    *(on(shape, "capped", "CVaR cap", model=REGIMES_CAP, peers=("cvqp",)) for shape in REGIMES),
)

DRAWDOWN = Model(others=["--risk=drawdown"])
RISKS = tuple(
    on(source, name, title, model=model, forms=BOTH_FORMS, methods=BARRIER_FIRST)
    for source, name, title, model in (
        ("sp100_daily", "cdar", "best ratio to CDaR", DRAWDOWN),
        (Shape("factor", 4_000, 300), "cdar", "best ratio to CDaR", DRAWDOWN),
        (Shape("factor", 4_000, 300), "tracking", "tracking limit", limits.tracking),
        (Shape("factor", 10_000, 100), "levels", "three levels of β", limits.three_levels),
    )
)

SAFEST_FIVE, BEST_TEN = Model(objective="min-cvar", max_assets=5), Model(max_assets=10)
COUNTS = tuple(
    on(source, str(model.max_assets), title, model=model, peers=("highspy",))
    for source, title, model in (
        ("sp100_daily", "least CVaR of 5", SAFEST_FIVE),
        ("nikkei225_weekly", "least CVaR of 5", SAFEST_FIVE),
        ("sp476_weekly", "best ratio of 10", BEST_TEN),
        (Shape("factor", 1_900, 200), "best ratio of 10", BEST_TEN),
    )
)

SECTIONS = {
    "compare": tuple(replace(case, peers=(*LP_SOLVERS, "skfolio")) for case in COMPARE),
    "cores": CORES,
    "risks": RISKS,
    "counts": COUNTS,
}
