"""What is asked of a table, for starr and its peers alike."""

import argparse
import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Model:
    """Trades are from equal weights."""

    beta: float = 0.95
    rf: float = 0.0
    objective: str = "max-ratio"
    risk_aversion: float = 1.0
    max_weight: float | None = None
    max_short: float | None = None
    max_turnover: float | None = None
    cost: float = 0.0
    max_cvar: float | None = None
    max_assets: int | None = None
    # Further options and mandate text of starr's, which reach a peer only through an export.
    others: Sequence[str] = ()
    mandate: str = ""

    @classmethod
    def parse(cls, options: Sequence[str]) -> "Model":
        parser = argparse.ArgumentParser(
            prog="starr", add_help=False, allow_abbrev=False, argument_default=argparse.SUPPRESS
        )
        parser.add_argument("--objective")
        parser.add_argument("--max-assets", type=int)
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
        if self.max_cvar is not None:
            options.append(f"--max-cvar={self.max_cvar}")
        if self.max_assets is not None:
            options.append(f"--max-assets={self.max_assets}")
        mandate = []
        if self.max_short is not None:
            mandate += ["min_weight = -inf", f"max_gross = {1 + 2 * self.max_short}"]
        if self.max_turnover is not None:
            mandate += [f"max_turnover = {self.max_turnover}", f"cost = {self.cost}", "[holdings]"]
            mandate += [f"A{asset + 1} = {json.dumps(1 / assets)}" for asset in range(assets)]
        if self.mandate:
            mandate.append(self.mandate)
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
