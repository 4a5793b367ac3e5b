"""One of everything that the package can pickle.

`python pickles.py FILE` writes them with the installed version. Each `version-*.pickle` was written
so by its version, and is never written again.
"""

import pickle
import sys

import numpy as np
import pandas as pd

import starr_cvar

ACCOUNT = {
    "shares": {"Food": 90, "Oil": 10, "Steel": 0},
    "price": {"Food": 2.0, "Oil": 3.0, "Steel": 5.0},
}


def table():
    """Labels of type object, whose pickles depend least on the version of pandas."""
    steps = np.arange(60)[:, None] * np.array([7, 11, 13]) % np.array([17, 19, 23])
    rows = pd.Index([f"{2001 + row // 12}-{row % 12 + 1:02}" for row in range(60)], dtype=object)
    return pd.DataFrame((steps - 7) / 200, rows, pd.Index(["Food", "Oil", "Steel"], dtype=object))


def failure(call, *arguments, **keywords):
    try:
        call(*arguments, **keywords)
    except starr_cvar.SolveError as error:
        return error
    raise AssertionError("it did not fail")


def everything():
    frame = table()
    solver = starr_cvar.Solver(max_weight=0.4, bounds={"Food": (0.1, None)})
    return {
        "solution": solver.solve(frame),
        "labelled late": starr_cvar.solve(frame, max_weight=0.4),
        "unlabelled": starr_cvar.solve(frame.to_numpy(), max_weight=0.4),
        "evaluation": starr_cvar.evaluate(frame, {"Oil": 0.9}, max_weight=0.5),
        "frontier": starr_cvar.frontier(frame, points=3),
        "backtest": starr_cvar.backtest(frame, 40, 10),
        "study": starr_cvar.study(frame, pivots=True),
        "estimator": starr_cvar.MeanCVaR(beta=0.9, max_weight=0.4).fit(frame),
        "solver": solver,
        "basis": solver.basis,
        "infeasible backtest": failure(starr_cvar.backtest, frame, 40, 10, max_weight=0.1),
        "stopped backtest": failure(starr_cvar.backtest, frame, 40, 10, time_limit=0),
        "drawdown": starr_cvar.solve(
            frame, risk="drawdown", max_assets=2, risk_limit=[{"max": 0.5}]
        ),
        "account": starr_cvar.solve(frame, holdings=ACCOUNT),
        "resampling": starr_cvar.resample(frame, samples=4),
        "read": starr_cvar.read_table(frame.to_csv().encode()),
    }


if __name__ == "__main__":
    with open(sys.argv[1], "wb") as file:
        pickle.dump(everything(), file, protocol=4)
