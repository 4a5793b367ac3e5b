"""The matrices of returns, as files that starr reads."""

import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.float64]

FACTORS = 5
FACTOR_SCALE = 0.007
DEGREES_OF_FREEDOM = 4


def generate(kind: str, scenarios: int, assets: int, seed: int) -> Matrix:
    """Fat-tailed daily returns, which move together in a `factor` market but not a `diverse`."""
    random = np.random.default_rng(seed)
    returns = random.standard_t(DEGREES_OF_FREEDOM, (scenarios, assets))
    returns *= random.uniform(0.006, 0.02, assets)
    returns += random.uniform(0.0, 0.001, assets)
    if kind == "factor":
        exposures = random.normal(0.0, 0.4, (FACTORS, assets))
        exposures[0] = random.uniform(0.5, 1.5, assets)  # The market, which lifts every asset.
        returns += (
            FACTOR_SCALE * random.standard_t(DEGREES_OF_FREEDOM, (scenarios, FACTORS)) @ exposures
        )
    return returns


@dataclass(frozen=True)
class Markets:
    shared: Path
    seed: int
    scratch: Path

    @property
    def generator(self) -> Path | None:
        """An outside generator of the same distribution, to repeat figures made with it."""
        path = self.shared / "tools" / "market.py"
        return path if path.exists() else None

    def synthetic(self, kind: str, scenarios: int, assets: int) -> Path:
        path = self.scratch / f"{kind}-{scenarios}x{assets}.npy"
        if path.exists():
            return path
        if self.generator:
            subprocess.run(
                [
                    sys.executable,
                    self.generator,
                    kind,
                    str(scenarios),
                    str(assets),
                    str(self.seed),
                    path,
                ],
                check=True,
            )
        else:
            np.save(path, generate(kind, scenarios, assets, self.seed))
        return path

    def real(self, name: str) -> Path | None:
        path = self.shared / "data" / "clean" / f"{name}.csv"
        return path if path.exists() else None

    def __str__(self) -> str:
        script = "tools/market.py" if self.generator else "benches/harness/markets.py"
        return f"seed {self.seed} of `{script}`"
