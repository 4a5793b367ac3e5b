"""starr against itself and the machine: scale, awkward data, threads, reading and warm starts."""

import statistics
import sys
import tempfile
import timeit
from argparse import Namespace
from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path

import numpy as np

from . import WORK, report
from .cases import choose
from .markets import Markets, Matrix
from .starr import Command, Starr

MEGABYTE = 1e6


@dataclass(frozen=True)
class Measurement:
    what: str
    detail: str
    value: float | None
    at_most: float | None = None
    at_least: float | None = None

    def cells(self) -> list[str]:
        target = f"≥ {self.at_least:.3g}" if self.at_least else f"≤ {self.at_most:.3g}"
        if self.value is None:
            return [self.what, self.detail, "", target]
        met = (self.at_least or 0) <= self.value <= (self.at_most or np.inf)
        return [
            self.what,
            self.detail,
            report.figure(self.value),
            f"{target}, {report.verdict(met)}",
        ]


def times(
    what: str,
    top: float,
    bottom: float,
    at_most: float | None = None,
    at_least: float | None = None,
) -> Measurement:
    return Measurement(
        what,
        f"{report.milliseconds(top)} ÷ {report.milliseconds(bottom)} ms",
        top / bottom,
        at_most,
        at_least,
    )


def sizes(what: str, top: float, bottom: float, at_most: float) -> Measurement:
    return Measurement(
        what,
        f"{report.figure(top / MEGABYTE)} ÷ {report.figure(bottom / MEGABYTE)} MB",
        top / bottom,
        at_most,
    )


def summing_pass(matrix: Matrix) -> float:
    """Seconds to add up the matrix on one thread, by the fastest of NumPy and two BLAS kernels."""
    ones = np.ones(max(matrix.shape))
    ways = (
        matrix.sum,
        lambda: ones[: matrix.shape[0]] @ matrix,
        lambda: matrix @ ones[: matrix.shape[1]],
    )
    with import_module("threadpoolctl").threadpool_limits(1):
        return min(statistics.median(timeit.repeat(way, number=1, repeat=5)) for way in ways)


def write_csv(path: Path, table: Matrix, extra: tuple[str, ...] = ()) -> None:
    names = [f"A{asset + 1}" for asset in range(table.shape[1] - len(extra))]
    np.savetxt(path, table, "%.7f", ",", header=",".join([*names, *extra]), comments="")


def scale(starr: Starr, markets: Markets) -> Iterator[Measurement]:
    counts = (10_000, 100_000, 1_000_000)
    files = [markets.synthetic("factor", scenarios, 100) for scenarios in counts]
    commands: list[Command] = [["solve", file] for file in files]
    seconds = [runs.seconds() for runs in starr.repeat(*commands)]
    peaks = [starr.peak_bytes(command) for command in commands]
    largest = np.load(files[-1])
    yield times(
        "1,000,000 × 100: solve ÷ one summing pass", seconds[-1], summing_pass(largest), at_most=12
    )
    yield sizes("1,000,000 × 100: peak memory ÷ matrix", peaks[-1], largest.nbytes, at_most=1.3)
    for step in (1, 2):
        growth = f"{counts[step]:,} ÷ {counts[step - 1]:,} scenarios"
        yield times(f"{growth}: time", seconds[step], seconds[step - 1], at_most=12)
        yield sizes(f"{growth}: peak memory", peaks[step], peaks[step - 1], at_most=12)


def awkward(starr: Starr, markets: Markets) -> Iterator[Measurement]:
    """Data on which a sample of the rows misleads, each beside a twin on which it does not."""
    shuffled = markets.synthetic("factor", 100_000, 100)
    returns = np.load(shuffled)
    random = np.random.default_rng(markets.seed)

    def saved(name: str, matrix: Matrix) -> Command:
        np.save(markets.scratch / name, matrix)
        return ["solve", markets.scratch / name]

    def against(what: str, hard: Command, easy: Command) -> Measurement:
        slow, fast = starr.repeat(hard, easy)
        return times(f"100,000 × 100: {what}", slow.seconds(), fast.seconds(), at_most=3)

    in_order = returns[np.argsort(returns.mean(axis=1))]
    yield against(
        "sorted by market return ÷ shuffled", saved("sorted.npy", in_order), ["solve", shuffled]
    )

    crashed = returns.copy()
    crashed[61_803:61_823] -= random.uniform(0.0, 0.5, (20, 100))
    spread = random.permutation(crashed)
    yield against(
        "a crash in 20 neighbouring rows ÷ shuffled",
        saved("crash.npy", crashed),
        saved("spread.npy", spread),
    )

    probabilities = np.ones(len(returns))
    probabilities[random.choice(len(returns), len(returns) // 100, replace=False)] = 891
    weighted = markets.scratch / "weighted.csv"
    write_csv(weighted, np.column_stack([returns, probabilities]), extra=("p",))
    yield against(
        "90% of the probability on 1% of the rows ÷ equal",
        ["solve", weighted, "--probabilities", "p"],
        ["solve", weighted, "--exclude", "p"],
    )


def threads(starr: Starr, markets: Markets) -> Iterator[Measurement]:
    never_slower, faster = 1 / 1.05, 1.4
    for kind, scenarios, assets, target in (
        ("factor", 108, 28, never_slower),
        ("factor", 1_900, 200, never_slower),
        ("factor", 10_000, 100, never_slower),
        ("factor", 4_000, 500, never_slower),
        ("diverse", 1_900, 200, never_slower),
        ("factor", 10_000, 1_000, faster),
        ("factor", 100_000, 100, faster),
    ):
        file = markets.synthetic(kind, scenarios, assets)
        one, two = starr.repeat(
            ["solve", file, "--threads=1"], ["solve", file, "--threads=2"], fewest=11
        )
        yield times(
            f"{kind} {scenarios:,} × {assets:,}: one thread ÷ two",
            one.seconds(),
            two.seconds(),
            at_least=target,
        )


def reading(starr: Starr, markets: Markets) -> Iterator[Measurement]:
    file = markets.scratch / "returns.csv"
    write_csv(file, np.load(markets.synthetic("factor", 100_000, 100)))
    megabytes, seconds = (
        file.stat().st_size / MEGABYTE,
        starr.repeat(["solve", file])[0].seconds("read"),
    )
    yield Measurement(
        "reading CSV, MB/s",
        f"{megabytes:.0f} MB in {report.milliseconds(seconds)} ms",
        megabytes / seconds,
        at_least=200,
    )


def warm(starr: Starr, markets: Markets) -> Iterator[Measurement]:
    file = markets.real("sp100_daily")
    if file is None:
        yield Measurement("`sp100_daily`: warm starts", "no data", None, at_most=1 / 3)
        return
    backtest: Command = ["backtest", file, "--window=1000", "--step=1"]
    kept, dropped = starr.repeat(backtest, [*backtest, "--start=cold"], fewest=3)
    few, many = (sum(window["pivots"] for window in runs["windows"]) for runs in (kept, dropped))
    what = "`sp100_daily`, `--window 1000 --step 1`"
    yield Measurement(
        f"{what}: warm ÷ cold pivots", f"{few:,} ÷ {many:,}", few / many, at_most=1 / 4
    )
    yield times(f"{what}: warm ÷ cold time", kept.seconds(), dropped.seconds(), at_most=1 / 3)
    frontier, single = starr.repeat(["frontier", file, "--points=50"], ["solve", file])
    yield times(
        "`sp100_daily`: 50-point frontier ÷ one solve",
        frontier.seconds(),
        single.seconds(),
        at_most=10,
    )


GROUPS = {group.__name__: group for group in (scale, awkward, threads, reading, warm)}


def run(arguments: Namespace) -> None:
    names = choose(GROUPS, arguments.only)
    starr = Starr.find(arguments.binary)
    rows = []
    with tempfile.TemporaryDirectory(dir=WORK) as scratch:
        markets = Markets(arguments.shared, arguments.seed, Path(scratch))
        for name in names:
            print(f"measuring: {name}", file=sys.stderr)
            rows += [measurement.cells() for measurement in GROUPS[name](starr, markets)]
    table = report.table(["measure", "from", "result", "target"], rows)
    text = f"{table}\n\n{report.hardware()}; {markets}."
    print(f"\n{text}")
    if len(names) == len(GROUPS):
        report.publish("targets", text)
    else:
        report.keep(WORK / "targets.md", text)
