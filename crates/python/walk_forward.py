"""Times a walk-forward in skfolio with its own `MeanRisk` and with ours: walk_forward.py TABLE

TABLE is a CSV of returns with a header, and with dates in its first column or none. Each time is of
the whole `cross_val_predict`, which also splits the table and builds the portfolios. It exits with
1 if the two disagree on a window's optimum.
"""

import argparse
import sys
from time import perf_counter
from typing import Any

import pandas as pd
import skfolio.optimization
from skfolio import RiskMeasure
from skfolio.model_selection import WalkForward, cross_val_predict
from skfolio.optimization import ObjectiveFunction

import starr_cvar.skfolio

# skfolio's interior-point solver stops about this close to the optimum.
AGREEMENT = 1e-5


def walk(kind: Any, returns: Any, folds: WalkForward) -> tuple[float, list[float]]:
    """The seconds taken, and the ratio of each window's weights on the rows that they fit."""
    model = kind(ObjectiveFunction.MAXIMIZE_RATIO, RiskMeasure.CVAR)
    model.fit(returns.iloc[: folds.train_size])  # Loads whatever is imported on first use.
    started = perf_counter()
    path: Any = cross_val_predict(model, returns, cv=folds)
    seconds = perf_counter() - started
    ratios = [
        skfolio.Portfolio(returns.iloc[fitted], held.weights).cvar_ratio
        for held, (fitted, _) in zip(path, folds.split(returns), strict=True)
    ]
    return seconds, ratios


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table")
    parser.add_argument("--window", type=int, default=1000, help="rows fitted (%(default)s)")
    parser.add_argument("--step", type=int, default=60, help="rows held (%(default)s)")
    arguments = parser.parse_args()
    # The copy joins the columns in one block, which both sides slice faster.
    returns = pd.read_csv(arguments.table).select_dtypes("number").copy()
    folds = WalkForward(train_size=arguments.window, test_size=arguments.step)

    theirs, their_ratios = walk(skfolio.optimization.MeanRisk, returns, folds)
    ours, our_ratios = walk(starr_cvar.skfolio.MeanRisk, returns, folds)
    apart = max(abs(one / other - 1) for one, other in zip(our_ratios, their_ratios, strict=True))
    print(f"{len(our_ratios)} windows of {arguments.window} x {returns.shape[1]}")
    print(f"skfolio {theirs:.3f} s, starr {ours:.3f} s: {theirs / ours:.0f} times as fast")
    print(f"the optimal ratios differ by at most {apart:.1e}, relatively")
    return int(apart > AGREEMENT)


if __name__ == "__main__":
    sys.exit(main())
