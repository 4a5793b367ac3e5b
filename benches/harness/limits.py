"""Risk limits that bind on a given market, whatever its seed."""

from pathlib import Path

import numpy as np

from .markets import Matrix
from .model import Model
from .starr import Starr

LEVELS = (0.8, 0.95, 0.99)


def cvar(losses: Matrix, beta: float) -> float:
    level = np.quantile(losses, beta, method="inverted_cdf")
    return float(level + np.maximum(losses - level, 0).mean() / (1 - beta))


def best_weights(starr: Starr, file: Path, *options: str) -> Matrix:
    return np.array(list(starr.answer(["solve", file, *options])["weights"].values()))


def tracking(starr: Starr, file: Path) -> Model:
    """The best ratio, with half the active CVaR against equal weights that it would have freely."""
    returns = np.load(file)
    assets = returns.shape[1]
    free = cvar(returns @ (1 / assets - best_weights(starr, file)), 0.95)
    lines = ["[benchmark]", *(f"A{asset + 1} = {1 / assets!r}" for asset in range(assets))]
    lines += ["[[risk_limit]]", 'risk = "active"', f"max = {free / 2!r}"]
    return Model(mandate="\n".join(lines))


def three_levels(starr: Starr, file: Path) -> Model:
    """The largest mean under a cap at each level.

    The caps are the CVaRs of a blend of the portfolios with the best ratio at each level, so the
    optimum for one or two of them alone is likely to break the rest.
    """
    blend = np.mean([best_weights(starr, file, f"--beta={beta}") for beta in LEVELS], axis=0)
    losses = -np.load(file) @ blend
    limits = [f"[[risk_limit]]\nbeta = {beta}\nmax = {cvar(losses, beta)!r}" for beta in LEVELS]
    return Model(objective="max-return", mandate="\n".join(limits))
