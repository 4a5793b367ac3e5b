import subprocess
import sys
import textwrap
from pathlib import Path

import numpy as np
import pandas as pd
import pytest


@pytest.fixture
def root():
    return Path(__file__).parents[3]


@pytest.fixture
def history(root):
    return pd.read_csv(root / "fixtures/industries12.csv", index_col=0)


@pytest.fixture
def frame(history):
    """Twenty years of twelve industries."""
    return history.set_axis(pd.to_datetime(history.index)).iloc[-240:]


@pytest.fixture
def array(frame):
    return np.array(frame, order="C")


@pytest.fixture
def child():
    """Runs a script in a new interpreter, so that a hang fails one test, and gives its output."""

    def run(script):
        command = [sys.executable, "-c", textwrap.dedent(script)]
        done = subprocess.run(command, capture_output=True, text=True, timeout=120)
        assert done.returncode == 0, done.stderr
        return done.stdout.strip()

    return run
