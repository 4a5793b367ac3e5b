"""Tables, and their place in the docs."""

import os
import platform
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from . import ROOT, BenchmarkError

PAGE = ROOT / "docs" / "benchmarks.md"


def figure(number: float) -> str:
    """Three significant digits, or all of the whole ones."""
    return f"{number:,.0f}" if number >= 99.95 else f"{number:#.3g}"


def milliseconds(seconds: float) -> str:
    return figure(1000 * seconds)


def verdict(met: bool) -> str:
    return "met" if met else "**missed**"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(cells)} |" for cells in [header, ["---"] * len(header), *rows])


def hardware() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    details = cpuinfo.read_text() if cpuinfo.exists() else ""
    named = re.search(r"^model name\s*: (.+)$", details, re.MULTILINE)
    vectors = next(
        (
            f", {name}"
            for flag, name in (("avx512f", "AVX-512"), ("avx2", "AVX2"))
            if flag in details
        ),
        "",
    )
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    processor = named[1] if named else platform.machine()
    return f"{processor} ({cores} cores{vectors}), {memory:.0f} GiB, {platform.system()}"


def publish(region: str, text: str) -> None:
    """Replace what stands between the region's two markers in the docs."""
    opening, closing = f"<!-- {region} -->", f"<!-- /{region} -->"
    before, opened, rest = PAGE.read_text().partition(opening)
    _, closed, after = rest.partition(closing)
    if not (opened and closed):
        raise BenchmarkError(f"{PAGE} needs the markers {opening} and {closing}")
    PAGE.write_text(f"{before}{opening}\n{text}\n{closing}{after}")
    print(f"\nWritten to {PAGE}")


def keep(path: Path, text: str) -> None:
    path.write_text(text + "\n")
    print(f"\nWritten to {path}")
