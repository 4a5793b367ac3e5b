"""starr beside other solvers."""

import math
import os
import sys
import tempfile
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from matplotlib.figure import Figure

from . import WORK, BenchmarkError, report
from .cases import STANDARD, Case, Model, choose
from .markets import Markets
from .peers import PEERS, Task
from .race import Outcome, Refusal, race
from .starr import Starr

PLOT = "images/comparison.svg"
REFERENCE = "highspy"
UNPUBLISHED = (
    "Gurobi's and Xpress's licences forbid publishing benchmark results, "
    "so commercial timings stay out of the docs. Keep them private."
)


@dataclass
class Result:
    case: Case
    # starr's; None if the case's table is not on this machine.
    seconds: float | None = None
    held: int = 0
    entries: int = 0
    peers: dict[str, Outcome] = field(default_factory=dict)


def installed(package: str) -> str | None:
    try:
        return version(package)
    except PackageNotFoundError:
        return None


def run_peer(package: str, task: Task, value: float, arguments: Namespace) -> Outcome:
    if not installed(package):
        return Outcome(note="not installed")
    peer = PEERS[package]
    try:
        variants = peer.variants(task)
    except Refusal as refusal:
        return Outcome(note=str(refusal))
    cap = arguments.skfolio_cap if package == "skfolio" else arguments.cap
    return race(variants, lambda found: math.isclose(found, value, rel_tol=peer.tolerance), cap)


def run_case(case: Case, starr: Starr, markets: Markets, arguments: Namespace) -> Result:
    file = case.file(markets)
    if file is None:
        return Result(case)
    problem: list[str | Path] = [file, *case.options(markets.scratch)]
    (ours,) = starr.repeat(["solve", *problem])
    value = case.model.value(ours["mean"], ours["cvar"])

    @cache
    def export(form: str) -> Path:
        path = markets.scratch / f"{form}.mps"
        starr.run(["export", *problem, "--form", form, "--out", path])
        return path

    task = Task(case, file, (ours["scenarios"], ours["assets"]), export)
    result = Result(case, ours.seconds(), ours["held"], ours["scenarios"] * ours["assets"])
    for package in arguments.peers:
        result.peers[package] = outcome = run_peer(package, task, value, arguments)
        said = (
            f"agrees to {abs(outcome.value - value) / (abs(value) or 1):.0e}"
            if outcome.times
            else outcome.note
        )
        print(f"{case.name}: {PEERS[package].name} {said}", file=sys.stderr)
        for disagreement in outcome.disagreements:
            print(f"  {disagreement}, but starr gives {value!r}", file=sys.stderr)
    return result


def row(result: Result, packages: Sequence[str]) -> list[str]:
    if result.seconds is None:
        return [
            result.case.title,
            "",
            "no data",
            *[""] * (2 * len(packages) + 2 * (REFERENCE in packages)),
        ]
    cells = [result.case.title, str(result.held), report.milliseconds(result.seconds)]
    for package in packages:
        outcome, target = result.peers[package], result.case.target
        ratio = outcome.seconds / result.seconds if outcome.times else None
        cells += (
            [outcome.note, ""]
            if ratio is None
            else [report.milliseconds(outcome.seconds), report.figure(ratio)]
        )
        if package == REFERENCE:
            cells += [
                f"{target:g}, {report.verdict(ratio >= target)}" if target and ratio else "",
                outcome.variant,
            ]
    return cells


def summary(results: Sequence[Result], packages: Sequence[str], markets: Markets) -> str:
    header = ["problem", "held", "starr, ms"]
    for package in packages:
        header += [
            f"{PEERS[package].name}, ms",
            "÷ starr",
            *["target", "HiGHS's best variant"] * (package == REFERENCE),
        ]
    versions = "".join(f"; {package} {installed(package) or 'missing'}" for package in packages)
    rows = [row(result, packages) for result in results]
    return f"{report.table(header, rows)}\n\n{report.hardware()}{versions}; {markets}."


def plot(results: Sequence[Result], packages: Sequence[str], path: Path) -> None:
    figure = Figure(figsize=(7, 4.5), layout="constrained")
    axes = figure.subplots()
    series = {"starr": [(result.entries, result.seconds) for result in results if result.seconds]}
    for package in packages:
        outcomes = [(result.entries, result.peers[package]) for result in results if result.seconds]
        series[PEERS[package].name] = [
            (entries, outcome.seconds) for entries, outcome in outcomes if outcome.times
        ]
    for (name, points), marker in zip(series.items(), "os^", strict=False):
        axes.plot(
            [entries for entries, _ in points],
            [seconds for _, seconds in points],
            marker,
            label=name,
            alpha=0.8,
        )
    axes.set(
        xscale="log", yscale="log", xlabel="scenarios × assets", ylabel="seconds to the optimum"
    )
    axes.grid(alpha=0.3)
    axes.legend()
    path.parent.mkdir(exist_ok=True)
    figure.savefig(path, metadata={"Date": None})


def run(arguments: Namespace) -> None:
    if arguments.file:
        cases = [
            Case(
                arguments.file.name,
                f"`{arguments.file.name}`",
                arguments.file,
                model=Model.parse(arguments.options),
            )
        ]
    else:
        names = choose((case.name for case in STANDARD), arguments.only)
        cases = [case for case in STANDARD if case.name in names]
    starr = Starr.find(arguments.binary)
    with tempfile.TemporaryDirectory(dir=WORK) as scratch:
        markets = Markets(arguments.shared, arguments.seed, Path(scratch))
        results = [run_case(case, starr, markets, arguments) for case in cases]
    if not any(result.seconds for result in results):
        raise BenchmarkError(
            f"the real tables are not in {arguments.shared / 'data' / 'clean'}; see --shared"
        )
    agreed = not any(
        outcome.disagreements for result in results for outcome in result.peers.values()
    )

    public = [package for package in arguments.peers if not PEERS[package].commercial]
    text = summary(results, public, markets)
    print(f"\n{text}")
    if agreed and len(cases) == len(STANDARD) and len(public) == 2:
        plot(results, public, report.PAGE.parent / PLOT)
        report.publish("compare", f"{text}\n\n![Time against size, on log scales]({PLOT})")
    else:
        plot(results, public, WORK / PLOT)
        report.keep(WORK / "comparison.md", f"{text}\n\n![Time against size]({PLOT})")

    if private := [package for package in arguments.peers if PEERS[package].commercial]:
        report.keep(
            WORK / "commercial.md", text := f"{UNPUBLISHED}\n\n{summary(results, private, markets)}"
        )
        # Anything but a terminal may be a log that others read.
        print(text if sys.stdout.isatty() and "CI" not in os.environ else UNPUBLISHED)
    if not agreed:
        raise BenchmarkError("a peer reached another optimum than starr; see above")
