"""Check frontiers and backtests against the independent LP of SHARED_DIR/tools/oracle.py.

    python .ci/oracle_paths.py BINARY SHARED_DIR

Every frontier point, corner and window must agree to 1e-7, with and without a mandate.
Needs numpy and scipy.
"""

from __future__ import annotations

import importlib
import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np

TOLERANCE = 1e-7

Model = dict[str, Any]
# What was compared, our value, and the right one.
Comparison = tuple[str, Any, Any]

HOLDINGS = dict.fromkeys(["Food", "Util", "Oil", "Hlth", "Fin"], 0.2)
GROUP = {"name": "defensive", "assets": ["Food", "Util", "Beer"], "min": 0.15, "max": 0.4}
MODELS: dict[str, Model] = {
    "no mandate": {},
    "caps and a group": {"beta": 0.9, "rf": 0.001, "max_weight": 0.25, "limit": [GROUP]},
    "130/30": {"beta": 0.8, "min_weight": -0.1, "max_gross": 1.6},
    "turnover and costs": {
        "holdings": HOLDINGS,
        "max_turnover": 0.4,
        "cost": 0.002,
        "costs": {"Coal": 0.01},
    },
    "market neutral": {"budget": 0.0, "min_weight": -0.05, "max_weight": 0.05, "rf": 1e-4},
    "a CVaR cap, partly invested": {"budget": 0.8, "max_cvar": 0.06, "cost": 0.001},
}
BACKTEST_MODELS: dict[str, Model] = {
    **MODELS,
    "min-cvar": {"objective": "min-cvar", "holdings": HOLDINGS, "cost": 0.002},
    "utility": {"objective": "utility", "risk_aversion": 0.2, "max_weight": 0.3},
    "windows with no excess return": {"rf": 0.027, "holdings": HOLDINGS, "cost": 0.001},
}


class Case:
    """One table under one model, as both the binary and the oracle see it."""

    def __init__(self, binary: str, table: Path, model: Model) -> None:
        self.tools = importlib.import_module("check")
        self.binary, self.table, self.model = binary, table, model
        self.problem = self.tools.load(table, model)

    def run(self, command: str, *options: str) -> Any:
        with tempfile.TemporaryDirectory() as folder:
            arguments = self.tools.arguments(self.table, self.model, Path(folder))
            line = [self.binary, command, *arguments, *options, "--json"]
            done = subprocess.run(line, capture_output=True, text=True, timeout=60, check=False)
        if done.returncode != 0:
            raise RuntimeError(f"exit {done.returncode}: {done.stderr}{done.stdout[:300]}")
        return json.loads(done.stdout)

    def oracle(self, rows: slice = slice(None), **changes: Any) -> Any:
        return self.tools.Problem(
            self.problem.returns[rows], self.problem.names, {**self.model, **changes}
        )

    def weights(self, answer: Any) -> Any:
        return np.array([answer["weights"][name] for name in self.problem.names])

    def least_cvar(self, mean: float) -> Any:
        # Rounding may put the largest mean a hair out of the oracle's reach.
        return self.oracle(objective="min-cvar", min_return=mean - 1e-14).solve()[1]


def portfolio(name: str, answer: Any, weights: Any, problem: Any) -> Iterator[Comparison]:
    yield f"{name} is allowed", bool(problem.violation(weights) <= 1e-8), True
    measures = problem.measure(weights)
    for key in ("mean", "var", "cvar"):
        yield f"{name} {key}", answer[key], measures[key]


def frontier(case: Case, *options: str) -> Iterator[Comparison]:
    answer = case.run("frontier", *options)
    points = answer["points"]
    yield "least CVaR", points[0]["cvar"], case.oracle(objective="min-cvar").solve()[1]
    yield "largest mean", points[-1]["mean"], case.oracle(objective="max-return").solve()[1]
    yield "best ratio", answer["best"] and answer["best"]["ratio"], case.oracle().solve()[1]
    for index, point in enumerate(points):
        yield from portfolio(f"point {index}", point, case.weights(point), case.problem)
        yield f"point {index} is efficient", point["cvar"], case.least_cvar(point["mean"])

    means, cvars = (np.array([point[key] for point in points]) for key in ("mean", "cvar"))
    yield (
        "no point is dominated",
        bool((np.diff(means) > 0).all() and (np.diff(cvars) > 0).all()),
        True,
    )
    if "--corners" in options:
        # A convex frontier is straight between two points if it meets their chord halfway.
        for index, (left, right) in enumerate(pairwise(points)):
            mean, cvar = ((left[key] + right[key]) / 2 for key in ("mean", "cvar"))
            yield f"no corner is missing after {index}", cvar, case.least_cvar(mean)
        yield (
            "the frontier bends at each corner",
            bool((np.diff(np.diff(cvars) / np.diff(means)) > 0).all()),
            True,
        )
    else:
        for index, mean in enumerate(np.linspace(means[0], means[-1], int(options[-1]))):
            yield f"point {index} is evenly spaced", means[index], mean


def backtest(case: Case, window: int, step: int) -> Iterator[Comparison]:
    answer = case.run("backtest", f"--window={window}", f"--step={step}")
    returns, names, costs = case.problem.returns, case.problem.names, case.problem.costs
    holdings, earned, turnovers = case.problem.holdings, [], []
    for index, (first, fit) in enumerate(
        zip(range(window, len(returns), step), answer["windows"], strict=True)
    ):
        problem = case.oracle(
            slice(first - window, first), holdings=dict(zip(names, holdings, strict=True))
        )
        status, value, _ = problem.solve()
        weights = case.weights(fit)
        trades = np.abs(weights - holdings)
        yield f"window {index} status", fit["status"], status
        if status == "optimal":
            yield from portfolio(f"window {index}", fit, weights, problem)
            yield f"window {index} objective", problem.value(weights), value
        else:
            yield f"window {index} keeps its holdings", trades.sum(), 0.0
        turnovers.append(trades.sum())

        # In amounts rather than weights, as a route of its own: positions grow, and cash does not.
        growth = np.cumprod(1 + returns[first : first + step], axis=0)
        worth = np.r_[1.0, growth @ weights + 1 - weights.sum()]
        held = worth[1:] / worth[:-1] - 1
        held[0] -= costs @ trades
        earned.extend(held)
        holdings = weights * growth[-1] / worth[-1]

    wealth = np.cumprod(np.r_[1.0, 1 + np.array(earned)])
    settings = {key: case.model[key] for key in ("beta", "rf") if key in case.model}
    right = case.tools.Problem(np.array(earned)[:, None], ["portfolio"], settings).measure(
        np.ones(1)
    )
    right["max_drawdown"] = (1 - wealth / np.maximum.accumulate(wealth)).max()
    for key, figure in {**right, "wealth": wealth[-1], "turnover": np.mean(turnovers)}.items():
        yield f"out-of-sample {key}", answer["summary"][key], figure


def agrees(ours: Any, right: Any) -> bool:
    if isinstance(ours, float) and isinstance(right, float):
        return abs(ours - right) <= TOLERANCE * abs(right) + 1e-12
    return bool(ours == right)


def suites(binary: str, data: Path) -> Iterator[tuple[str, Iterator[Comparison]]]:
    industries, daily = data / "industries30_1995_2003.csv", data / "sp100_daily.csv"
    for name, model in MODELS.items():
        yield f"frontier, {name}", frontier(Case(binary, industries, model), "--points", "12")
        yield f"corners, {name}", frontier(Case(binary, industries, model), "--corners")
    for name, model in BACKTEST_MODELS.items():
        yield f"backtest, {name}, step 1", backtest(Case(binary, industries, model), 90, 1)
        yield f"backtest, {name}, step 5", backtest(Case(binary, industries, model), 66, 5)
    yield (
        "frontier, daily stocks",
        frontier(Case(binary, data / "stocks20_daily.csv", {}), "--points", "8"),
    )
    yield (
        "backtest, daily stocks",
        backtest(Case(binary, daily, {"max_weight": 0.1, "cost": 1e-5}), 500, 250),
    )


def main(binary: str, shared: str) -> int:
    sys.path.insert(0, str(Path(shared) / "tools"))
    compared = failed = 0
    for suite, comparisons in suites(binary, Path(shared) / "data" / "clean"):
        for what, ours, right in comparisons:
            compared += 1
            if not agrees(ours, right):
                failed += 1
                print(f"FAIL {suite}: {what}: {ours!r}, wanted {right!r}")
    print(f"{compared - failed} comparisons passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 3 else __doc__)
