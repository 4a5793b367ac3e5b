"""Measures what a Python call adds to `seconds.solve`, on 10,000 scenarios of 100 assets.

Run it on an idle machine, with the package and pandas installed. It exits with 1 if a call adds
10% or more.
"""

import sys
from statistics import median
from time import perf_counter
from typing import Any

import numpy as np
import pandas as pd

import starr_cvar

SCENARIOS, ASSETS = 10_000, 100
CALLS = 300
TARGET = 0.10


def factor_market(seed: int) -> Any:
    """Five fat-tailed common factors, the first of them the market, and each asset's own noise."""
    random = np.random.default_rng(seed)
    exposures = np.vstack([random.uniform(0.5, 1.5, ASSETS), random.normal(0, 0.4, (4, ASSETS))])
    common = 0.007 * random.standard_t(4, (SCENARIOS, 5)) @ exposures
    own = random.uniform(0.006, 0.02, ASSETS) * random.standard_t(4, (SCENARIOS, ASSETS))
    return random.uniform(0, 0.001, ASSETS) + common + own


def measure(returns: Any, threads: int | None) -> tuple[float, float, float]:
    """Medians of the solve, of what the call adds, and of then reading the weights."""
    samples = []
    for _ in range(CALLS):
        started = perf_counter()
        solution = starr_cvar.solve(returns, threads=threads)
        returned = perf_counter()
        _ = solution.weights
        read = perf_counter()
        solve = solution.seconds.solve
        samples.append((solve, returned - started - solve, read - returned))
    solve, added, weights = map(median, zip(*samples, strict=True))
    return solve, added, weights


def main() -> int:
    array = factor_market(seed=7)
    frame = pd.DataFrame(
        array,
        index=pd.bdate_range("1985-01-01", periods=SCENARIOS),
        columns=[f"asset {number}" for number in range(ASSETS)],
    )
    print(f"{'input':<10}{'threads':>8}{'solve':>11}{'call adds':>18}{'then .weights':>15}")
    shares = []
    for name, returns in (("array", array), ("DataFrame", frame)):
        for threads in (None, 1):
            solve, added, weights = measure(returns, threads)
            shares.append(added / solve)
            print(
                f"{name:<10}{threads or 'default':>8}{solve * 1e6:>8.0f} us"
                f"{added * 1e6:>8.0f} us{shares[-1]:>7.1%}{weights * 1e6:>12.0f} us"
            )
    return int(max(shares) >= TARGET)


if __name__ == "__main__":
    sys.exit(main())
