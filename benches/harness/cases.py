"""The problems of the comparison."""

import argparse
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from . import BenchmarkError
from .markets import Markets


@dataclass(frozen=True)
class Model:
    """A model that both starr and skfolio can be given. Trades are from equal weights."""

    beta: float = 0.95
    rf: float = 0.0
    objective: str = "max-ratio"
    risk_aversion: float = 1.0
    max_weight: float | None = None
    max_short: float | None = None
    max_turnover: float | None = None
    cost: float = 0.0
    # Further options of starr's, which skfolio cannot be given.
    others: Sequence[str] = ()

    @classmethod
    def parse(cls, options: Sequence[str]) -> "Model":
        parser = argparse.ArgumentParser(
            prog="starr", add_help=False, allow_abbrev=False, argument_default=argparse.SUPPRESS
        )
        parser.add_argument("--objective")
        for flag in ("--beta", "--rf", "--risk-aversion", "--max-weight"):
            parser.add_argument(flag, type=float)
        known, others = parser.parse_known_args(options)
        return cls(**vars(known), others=others)

    def options(self, assets: int, scratch: Path) -> list[str]:
        options = [
            f"--beta={self.beta}",
            f"--rf={self.rf}",
            f"--objective={self.objective}",
            *self.others,
        ]
        if self.objective == "utility":
            options.append(f"--risk-aversion={self.risk_aversion}")
        if self.max_weight is not None:
            options.append(f"--max-weight={self.max_weight}")
        mandate = []
        if self.max_short is not None:
            mandate += ["min_weight = -inf", f"max_gross = {1 + 2 * self.max_short}"]
        if self.max_turnover is not None:
            mandate += [f"max_turnover = {self.max_turnover}", f"cost = {self.cost}", "[holdings]"]
            mandate += [f"A{asset + 1} = {json.dumps(1 / assets)}" for asset in range(assets)]
        if mandate:
            (scratch / "mandate.toml").write_text("\n".join(mandate) + "\n")
            options.append(f"--mandate={scratch / 'mandate.toml'}")
        return options

    def value(self, mean: float, cvar: float) -> float:
        """The objective at a portfolio with these figures."""
        if self.objective == "max-ratio":
            return (mean - self.rf) / cvar
        return {"min-cvar": cvar, "max-return": mean, "utility": mean - self.risk_aversion * cvar}[
            self.objective
        ]

    def value_of_optimum(self, form: str, optimum: float) -> float:
        """The objective, from the optimum of an exported program."""
        primal = -optimum if form == "dual" else optimum
        if self.objective == "max-ratio":
            return 1 / primal
        return primal if self.objective == "min-cvar" else -primal


@dataclass(frozen=True)
class Case:
    name: str
    title: str
    # A synthetic market's kind, scenarios and assets; a real table's name; or the user's file.
    source: tuple[str, int, int] | str | Path
    # The least acceptable ratio of HiGHS's time to starr's.
    target: float | None = None
    model: Model = field(default_factory=Model)

    def file(self, markets: Markets) -> Path | None:
        if isinstance(self.source, tuple):
            return markets.synthetic(*self.source)
        return markets.real(self.source) if isinstance(self.source, str) else self.source

    def options(self, scratch: Path) -> list[str]:
        return self.model.options(self.source[2] if isinstance(self.source, tuple) else 0, scratch)

    @property
    def barrier_first(self) -> bool:
        """Starting with the likely winner cuts the other variants off sooner."""
        return self.name == "diverse-4000x500"


def synthetic(kind: str, scenarios: int, assets: int, target: float) -> Case:
    return Case(
        f"{kind}-{scenarios}x{assets}",
        f"{kind} {scenarios:,} × {assets:,}",
        (kind, scenarios, assets),
        target,
    )


def variation(name: str, title: str, **model: Any) -> Case:
    return Case(
        f"factor-4000x500-{name}",
        f"factor 4,000 × 500, {title}",
        ("factor", 4_000, 500),
        10,
        Model(**model),
    )


STANDARD = (
    synthetic("factor", 108, 28, target=10),
    synthetic("factor", 1_900, 200, target=30),
    synthetic("factor", 4_000, 500, target=50),
    synthetic("factor", 10_000, 100, target=75),
    synthetic("factor", 10_000, 1_000, target=100),
    synthetic("factor", 100_000, 100, target=250),
    synthetic("diverse", 1_900, 200, target=10),
    synthetic("diverse", 4_000, 500, target=3),
    *(
        Case(name, f"`{name}`", name, target=10)
        for name in ("sp100_daily", "nikkei225_weekly", "sp476_weekly")
    ),
    variation("capped", "2% weight cap", max_weight=0.02),
    variation("short", "130/30", max_short=0.3),
    variation("turnover", "turnover and costs", max_turnover=0.5, cost=0.0001),
    variation("min-cvar", "`min-cvar`", objective="min-cvar"),
    variation("beta50", "β = 0.5", beta=0.5),
    variation("beta99", "β = 0.99", beta=0.99),
)


def choose(names: Iterable[str], patterns: Sequence[str] | None) -> list[str]:
    """The names that match a pattern of `--only`, or all of them without it."""
    names = list(names)
    for pattern in patterns or ():
        if not any(fnmatchcase(name, pattern) for name in names):
            raise BenchmarkError(f"--only {pattern} matches none of: {', '.join(names)}")
    return [
        name for name in names if any(fnmatchcase(name, pattern) for pattern in patterns or ["*"])
    ]
