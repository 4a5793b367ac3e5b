#!/usr/bin/env bash
# Installs the Python package from a git URL and from its wheel, solves the fixture with each, and runs its tests.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# One target folder and one interpreter for both builds, so that the second compiles nothing anew.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}
export PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_QUIET=1
interpreter=$(command -v python3)
"$interpreter" -m venv "$work/venv"
export PATH=$work/venv/bin:$PATH

solve_with_numpy_alone() {
    (cd "$work" && python - "$root/fixtures/industries12.csv") <<'PYTHON'
import sys
from importlib import metadata

import numpy
import starr_cvar

installed = {each.name.replace("_", "-") for each in metadata.distributions()}
assert installed - {"pip", "setuptools"} == {"numpy", "starr-cvar"}, installed
returns = numpy.loadtxt(sys.argv[1], delimiter=",", skiprows=1, usecols=range(1, 13))
solution = starr_cvar.solve(returns)
assert abs(solution.ratio / 0.144585179703 - 1) < 1e-8, solution  # The optimum that HiGHS finds.
print(solution.status, solution.ratio)
PYTHON
}

echo "== pip install from a git URL"
pip install "git+file://$root"
solve_with_numpy_alone
pip uninstall --yes starr-cvar

echo "== the wheel, in a clean environment"
if [ -n "$(git status --porcelain)" ]; then
    # Cargo goes by file times, and would take the last commit's build for that of older edits.
    cargo clean --quiet --release -p starr-simplex -p starr-cvar -p starr-driver -p starr-python
fi
pip wheel --no-deps --wheel-dir "$work/wheels" .
"$interpreter" -m venv --clear "$work/venv"
pip install "$work"/wheels/starr_cvar-*-abi3-*.whl
solve_with_numpy_alone

echo "== types and tests"
pip install --no-compile -r crates/python/tests/requirements.txt mypy
mypy crates/python/python crates/python/overhead.py
pytest -q

published=$root/../shared/data/fortitudo.npz
if [[ -f $published ]]; then
    echo "== published answers"
    python .ci/fortitudo.py "$published"
fi
