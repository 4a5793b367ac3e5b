"""Exceptions and warnings, and the wording that they share."""

import sys
import warnings
from collections.abc import Iterable
from types import FrameType
from typing import Any

from . import _native

_MOST_CHOICES_LISTED = 12


class SolveError(RuntimeError):
    """The input was valid, but there is no certified optimum.

    `status` is `infeasible`, `no_excess_return`, `unbounded_ratio`, `unbounded`, `limit` or
    `imprecise`, and `message` says why. `result` is what the call had to show, in the type that it
    returns, or None if a solve had no portfolio.
    """

    def __init__(self, status: str, message: str, result: Any = None) -> None:
        super().__init__(status, message)
        self.status = status
        self.message = message
        self.result = result

    def __str__(self) -> str:
        return f"{self.status}: {self.message}"


class InputWarning(UserWarning):
    """The input is valid, but may not be what was meant."""


class UnknownKeywordError(ValueError, TypeError):
    """A ValueError like all bad input, and the TypeError that Python itself would raise."""


def suggest(given: object, choices: Iterable[str]) -> str:
    """The end of a message about an unknown name: the nearest choice, or else what there is."""
    choices = list(choices)
    nearest = _native.nearest(str(given), choices)
    if nearest is not None:
        return f"did you mean {nearest!r}?"
    return f"the choices are {listed(choices)}"


def listed(names: Iterable[object]) -> str:
    """Some names, quoted, and how many more there are."""
    quoted = [repr(name) for name in names]
    more = len(quoted) - _MOST_CHOICES_LISTED
    return ", ".join(quoted[:_MOST_CHOICES_LISTED]) + (f" and {more} more" if more > 0 else "")


def warn(message: str) -> None:
    """Warns at the first line outside this package, however deep the call."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)
