"""The parts of benches/run.py. This file loads before any package is installed."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "target" / "benchmarks"


class BenchmarkError(Exception):
    """Ends the run with a message and no traceback."""
