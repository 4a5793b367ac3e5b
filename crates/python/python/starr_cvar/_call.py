"""One call's table and keywords, checked and put in the form that the native module takes."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Collection, Mapping
from time import perf_counter
from typing import Any, TypeVar

from . import _mandate, _native
from ._errors import UnknownKeywordError, suggest, warn
from ._keywords import ModelKeywords, SolverKeywords, StudyKeywords
from ._results import Model, Record, Round, Seconds
from ._table import Table
from ._values import choice, count, flag, number, refusal

T = TypeVar("T")

DEFAULT_BETA = 0.95
DEFAULT_OBJECTIVE = "max-ratio"
_DEFAULT_RISK_AVERSION = 1.0
_OBJECTIVES = ("max-ratio", "min-cvar", "max-return", "utility")

# Far above any real core count, and far below where starting the threads would stall the machine.
_MOST_THREADS = 1024

SOLVE_KEYWORDS = SolverKeywords.__optional_keys__
EVALUATE_KEYWORDS = ModelKeywords.__optional_keys__ | {"beta", "rf", "objective"}
STUDY_KEYWORDS = StudyKeywords.__optional_keys__ | {"beta", "rf", "objective"}


def _seconds(name: str, value: object) -> float:
    seconds = number(name, value)
    if not seconds >= 0:
        raise refusal(name, "at least 0 seconds", value)
    return seconds


def _callback(name: str, value: object) -> Callable[[Record], object]:
    if not callable(value):
        raise refusal(name, "a function that takes a Round", value)
    return lambda record: value(Round(**record))


# Every keyword in neither of these two tables is a plain number.
_READERS: dict[str, Callable[[str, Any], object]] = {
    "objective": lambda name, value: choice(name, value, _OBJECTIVES),
    "start": lambda name, value: choice(name, value, ("warm", "cold")),
    "threads": lambda name, value: count(name, value, 1, _MOST_THREADS),
    "pivot_limit": count,
    "time_limit": _seconds,
    "plain": flag,
    "on_round": _callback,
}
_TABLE_READERS: dict[str, Callable[[Table, str, Any], object]] = {
    "probabilities": Table.by_scenario,
    "holdings": _mandate.weights,
    "costs": _mandate.some_numbers,
    "expected_returns": _mandate.some_numbers,
    "bounds": _mandate.bounds,
    "limit": _mandate.limits,
}


def check_keywords(keywords: Mapping[str, object], known: Collection[str], *own: str) -> None:
    """Refuses a keyword that is not `known`. The function's `own` parameters may be suggested."""
    for key in keywords:
        if key in known:
            continue
        if key in SOLVE_KEYWORDS:
            raise UnknownKeywordError(f"the keyword {key!r} does not apply to this call")
        hint = suggest(key, sorted([*known, *own]))
        raise UnknownKeywordError(f"unknown keyword {key!r}; {hint}")


class Call:
    """Checked keywords, read against a table. A `single` solve may do without its names."""

    def __init__(self, returns: object, keywords: Mapping[str, Any], single: bool = False) -> None:
        started = perf_counter()
        self.table = table = Table(returns)
        self.settings: Record = {}
        by_label = False
        for key, value in keywords.items():
            if value is None:
                # None is "no bound" for every bound. Only for this one is that not the default.
                if key == "min_weight":
                    self.settings[key] = -math.inf
            elif key in _TABLE_READERS:
                self.settings[key] = _TABLE_READERS[key](table, key, value)
                by_label = True
            else:
                self.settings[key] = _READERS.get(key, number)(key, value)
        self.model = self._settle_model()
        # Taking the labels out of pandas is a third of what a call adds, and a single solve seldom
        # needs them. Without an argument that speaks of assets, `message` can put them in later.
        self._names_wait = single and table.columns is not None and not by_label
        if table.is_labelled and not self._names_wait:
            self.settings["names"] = table.names
        self._read_seconds = perf_counter() - started

    def _settle_model(self) -> Model:
        settings = self.settings
        objective = settings.get("objective", DEFAULT_OBJECTIVE)
        risk_aversion = settings.pop("risk_aversion", None)
        if objective == "utility" and risk_aversion is None:
            risk_aversion = _DEFAULT_RISK_AVERSION
        elif objective != "utility" and risk_aversion is not None:
            warn("risk_aversion has no effect unless objective is 'utility'")
            risk_aversion = None
        settings["objective"] = objective, risk_aversion
        beta, rf = settings.setdefault("beta", DEFAULT_BETA), settings.setdefault("rf", 0.0)
        return Model(objective, beta, rf, risk_aversion)

    def run(self, native: Callable[..., T], *arguments: object) -> T:
        try:
            return native(self.table.values, self.settings, *arguments)
        except _native.NotFinite as error:
            raise self.table.not_finite(*error.args) from None

    def message(self, record: Record) -> Any:
        """A record's message, if any, with the table's names in place of `A1`, `A2` and so on."""
        text = record["message"]
        if text is None or not self._names_wait:
            return text
        return re.sub(r"\bA(\d+)\b", lambda found: self.table.names[int(found[1]) - 1], text)

    def source(self) -> Record:
        """The fields that say what a result is about."""
        return {"scenarios": self.table.scenarios, "assets": self.table.assets, "model": self.model}

    def header(self, record: Record) -> Record:
        """Those, with the message and the time."""
        seconds = Seconds(self._read_seconds, record["seconds"])
        return {**self.source(), "message": self.message(record), "seconds": seconds}
