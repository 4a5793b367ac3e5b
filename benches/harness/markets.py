"""The matrices of returns, as files that starr reads."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.float64]

FACTORS = 5
FACTOR_SCALE = 0.007
DEGREES_OF_FREEDOM = 4


class Shape(NamedTuple):
    """A synthetic market."""

    kind: str
    scenarios: int
    assets: int
    # In place of the run's own.
    seed: int | None = None

    @property
    def name(self) -> str:
        return f"{self.kind}-{self.scenarios}x{self.assets}"

    @property
    def title(self) -> str:
        seed = "" if self.seed is None else f" (seed {self.seed})"
        return f"{self.kind} {self.scenarios:,} × {self.assets:,}{seed}"


def daily_returns(scenarios: int, assets: int, seed: int, factor_scale: float) -> Matrix:
    """Fat-tailed returns on common factors. The order of the draws fixes the published figures."""
    random = np.random.default_rng(seed)
    exposures = np.empty((FACTORS, assets))
    exposures[0] = random.uniform(0.5, 1.5, assets)  # The market, which lifts every asset.
    exposures[1:] = random.normal(0.0, 0.4, (assets, FACTORS - 1)).T
    factors = factor_scale * random.standard_t(DEGREES_OF_FREEDOM, (scenarios, FACTORS))
    volatilities = random.uniform(0.006, 0.02, assets)
    drifts = random.uniform(0.0, 0.001, assets)
    returns = random.standard_t(DEGREES_OF_FREEDOM, (scenarios, assets))
    returns *= volatilities
    returns += drifts
    returns += factors @ exposures
    return returns


def generate(kind: str, scenarios: int, assets: int, seed: int) -> Matrix:
    """docs/benchmarks.md describes each kind."""
    random = np.random.default_rng(seed)
    if kind == "regimes":
        returns = random.standard_normal((scenarios, assets))
        calm, stressed = np.split(returns, [scenarios * 4 // 5])
        calm += 0.2
        stressed *= 2.0
        stressed -= 0.2
        return returns
    returns = daily_returns(scenarios, assets, seed, 0.0 if kind == "diverse" else FACTOR_SCALE)
    if kind == "active":
        index = returns @ random.dirichlet(np.ones(assets))
        returns -= index[:, np.newaxis]
    return returns


@dataclass(frozen=True)
class Markets:
    # The folder of the real tables, if the user has them.
    data: Path | None
    seed: int
    # Divides the scenarios, and its square root the assets.
    shrink: float
    scratch: Path

    def synthetic(self, shape: Shape) -> Path:
        seed = self.seed if shape.seed is None else shape.seed
        path = self.scratch / f"{shape.name}-{seed}.npy"
        if not path.exists():
            scenarios = max(round(shape.scenarios / self.shrink), min(shape.scenarios, 400))
            assets = max(round(shape.assets / math.sqrt(self.shrink)), min(shape.assets, 30))
            np.save(path, generate(shape.kind, scenarios, assets, seed))
        return path

    def real(self, name: str) -> Path | None:
        path = self.data and self.data / f"{name}.csv"
        return path if path and path.exists() else None

    def __str__(self) -> str:
        return f"seed {self.seed}" + (f", shrunk {self.shrink:g} times" if self.shrink > 1 else "")
