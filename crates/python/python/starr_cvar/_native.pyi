from typing import Any, final

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Self

__all__ = [
    "VERSION",
    "Basis",
    "Explanation",
    "NotFinite",
    "backtest",
    "evaluate",
    "frontier",
    "solve",
    "study",
]

_Record = dict[str, Any]
_Matrix = NDArray[np.float64]

VERSION: str

class NotFinite(ValueError): ...

@final
class Basis:
    """Where a solve ended. It pickles, and `Basis(str(basis))` reads it back from text."""

    def __new__(cls, text: str) -> Self: ...
    def __eq__(self, other: object, /) -> bool: ...

@final
class Explanation:
    def record(self) -> _Record: ...

def solve(
    returns: _Matrix, settings: _Record, basis: Basis | None
) -> tuple[_Record, Explanation, Basis | None]: ...
def evaluate(returns: _Matrix, settings: _Record, weights: list[float]) -> _Record: ...
def frontier(returns: _Matrix, settings: _Record, points: int | None) -> _Record: ...
def backtest(returns: _Matrix, settings: _Record, window: int, step: int) -> _Record: ...
def study(
    returns: _Matrix, settings: _Record, betas: list[float], z0s: list[float], pivots: bool
) -> list[_Record]: ...
