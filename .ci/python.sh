#!/usr/bin/env bash
# Builds the Python package's wheel from a git URL, installs it, solves the fixture, and runs its tests.
set -euo pipefail
cd "$(dirname "$0")/.."
root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}
export PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_QUIET=1
export PIP_CONSTRAINT="$root/.ci/requirements.txt $root/.ci/constraints.txt"
python3 -m venv "$work/venv"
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

echo "== the wheel, in a clean environment"
source=git+file://$root
if [ -n "$(git status --porcelain)" ]; then
    echo "SKIPPED building from a git URL, which would leave out the uncommitted changes"
    source=$root
    # Cargo goes by file times, and would take the last commit's build for that of older edits.
    cargo clean --quiet --release -p starr-{simplex,cvar,driver,io,report,python}
fi
pip wheel --no-deps --wheel-dir "$work/wheels" "$source"
pip install "$work"/wheels/starr_cvar-*-abi3-*.whl
solve_with_numpy_alone

echo "== the promises of each release"
for release in .ci/promises/[0-9]*; do
    python .ci/promises/python_api.py check "$release"
done

echo "== types and tests"
pip install --no-compile -r crates/python/tests/requirements.txt mypy
mypy crates/python/python crates/python/*.py
pytest -q

published=${STARR_CASES:-$root/../shared}/data/fortitudo.npz
if [[ -f $published ]]; then
    echo "== published answers"
    python .ci/fortitudo.py "$published"
fi
