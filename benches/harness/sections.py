"""Runs the chosen sections, each on its own, so that one failure costs no other its table."""

import sys
import tempfile
import time
from argparse import Namespace
from collections.abc import Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from . import WORK, BenchmarkError, compare, scale
from .cases import BOTH_FORMS, LP_SOLVERS, SECTIONS, Case
from .markets import Markets
from .model import Model
from .starr import Starr


def names_in(section: str) -> list[str]:
    return list(scale.GROUPS) if section == "scale" else [case.name for case in SECTIONS[section]]


def choose(sections: Sequence[str], patterns: Sequence[str]) -> dict[str, list[str]]:
    """Each section's names that match a pattern. A section with none is left out."""
    names = [name for section in sections for name in names_in(section)]
    for pattern in patterns:
        if not any(fnmatchcase(name, pattern) for name in names):
            raise BenchmarkError(f"--only {pattern} matches none of: {', '.join(names)}")
    wanted = {name for name in names if any(fnmatchcase(name, each) for each in patterns)}
    chosen = {each: [name for name in names_in(each) if name in wanted] for each in sections}
    return {section: names for section, names in chosen.items() if names}


def run_section(
    section: str, names: Sequence[str], starr: Starr, markets: Markets, arguments: Namespace
) -> None:
    if section == "scale":
        scale.run(names, starr, markets, arguments.is_standard)
        return
    cases = [case for case in SECTIONS[section] if case.name in names]
    if file := arguments.file:
        model = Model.parse(arguments.options)
        peers = (*LP_SOLVERS, "skfolio") if model.max_assets is None else ("highspy",)
        cases = [Case(file.name, f"`{file.name}`", file, model, peers, forms=BOTH_FORMS)]
    if not compare.run(section, cases, starr, markets, arguments):
        raise BenchmarkError("a peer reached another optimum than starr; see above")


def run(arguments: Namespace) -> None:
    chosen = choose(arguments.sections, arguments.only or ["*"])
    starr = Starr.find(arguments.binary)
    WORK.mkdir(parents=True, exist_ok=True)
    failed = []
    for section, names in chosen.items():
        start = time.monotonic()
        with tempfile.TemporaryDirectory(dir=WORK) as scratch:
            markets = Markets(arguments.data, arguments.seed, arguments.shrink, Path(scratch))
            try:
                run_section(section, names, starr, markets, arguments)
            except BenchmarkError as error:
                print(f"error: {error}", file=sys.stderr)
                failed.append(section)
        print(f"{section} took {time.monotonic() - start:.0f} s", file=sys.stderr)
    if failed:
        raise BenchmarkError(f"these sections failed: {', '.join(failed)}")
