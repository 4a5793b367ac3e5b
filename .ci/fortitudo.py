"""Solves Fortitudo Technologies' six public benchmark problems, and checks the published answers.

    fortitudo.py FORTITUDO.npz

Each is solved for 100 rows of expected returns, and its answer is the average of the weights.
"""

import sys
from time import perf_counter
from typing import Any

import numpy as np

import starr_cvar

# The answers are published to four places, by a solver with a tolerance of its own.
TOLERANCE = 2e-4
TRACKING = {"name": "tracking", "risk": "active", "max": 0.04}


def average_weights(data: Any, number: int) -> Any:
    kind = number % 12
    returns = data["returns"]
    terms: dict[str, Any] = {"beta": 0.9}
    if number >= 12:
        terms["probabilities"] = data["stressed"]
    if kind >= 1:
        terms |= {"objective": "max-return", "max_cvar": 0.1}
    if kind == 2:
        terms |= {"benchmark": data["benchmark"], "risk_limit": [TRACKING]}
    solver = starr_cvar.Solver(**terms)
    weights = []
    for means in data[f"means{number}"]:
        if kind == 0:
            curve = starr_cvar.frontier(returns, points=9, expected_returns=means, **terms)
            weights.append(curve.weights.T)
        else:
            weights.append(solver.solve(returns, expected_returns=means).weights)
    return np.mean(weights, axis=0)


def main(path: str) -> int:
    data = dict(np.load(path))
    failed = 0
    for number in (0, 1, 2, 12, 13, 14):
        started = perf_counter()
        found = average_weights(data, number)
        seconds = perf_counter() - started
        error = np.abs(found - data[f"answer{number}"].reshape(found.shape)).max()
        print(f"problem {number}: largest difference {error:.1e}, {seconds:.2f} s")
        failed += not error <= TOLERANCE
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
