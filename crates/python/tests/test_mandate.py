"""A mandate file means the same as a path, as keywords and on the command line."""

import sys

import pandas as pd
import pytest
from numpy.testing import assert_array_equal
from pytest import approx

from starr_cvar import Solver, evaluate, solve

LOOSE = """
Budget = 1
max-weight = 0.25
[Bounds]
BRK.B = [0.2, 0.2]
" utils " = [0, 0.05]
[limit]
Assets = [7203]
Min = 0.15
"""


@pytest.fixture
def tickers(frame):
    return frame.rename(columns={"Durbl": "BRK.B", "Manuf": "BRK", "Other": "7203"})


@pytest.fixture
def path(tmp_path):
    path = tmp_path / "mandate.toml"
    path.write_text(LOOSE)
    return path


def test_a_path_gives_the_optimum_of_the_command_line(root, history):
    solution = solve(history, mandate=str(root / "fixtures/mandate-v1.toml"))
    assert solution.ratio == approx(0.1409631828692138)  # By HiGHS.


def test_a_file_may_spell_loosely(tickers, path):
    weights = solve(tickers, mandate=path).weights
    assert list(weights[["BRK.B", "Utils", "7203", "NoDur"]]) == approx([0.2, 0.05, 0.15, 0.25])


@pytest.mark.skipif(sys.version_info < (3, 11), reason="needs tomllib")
def test_so_may_its_keys_as_keywords(tickers, path):
    import tomllib

    expected = solve(tickers, mandate=path).weights
    assert_array_equal(solve(tickers, **tomllib.loads(LOOSE)).weights, expected)
    lifted = Solver(**tomllib.loads(LOOSE)).solve(tickers, max_weight=None)
    assert lifted.ratio == solve(tickers, mandate=path, max_weight=None).ratio
    assert lifted.weights["NoDur"] > 0.25


def test_a_fault_is_told_alike_in_a_file_and_in_a_keyword(frame, path):
    path.write_text("[holdings]\nHelth = 1")
    with pytest.raises(ValueError) as in_keyword:
        solve(frame, holdings={"Helth": 1})
    with pytest.raises(ValueError) as in_file:
        solve(frame, mandate=path)
    assert str(in_file.value) == f"{path}: line 2: {in_keyword.value}"

    path.write_text("beta = 0.9")
    with pytest.raises(ValueError, match="use the option `beta`"):
        solve(frame, mandate=path)
    with pytest.raises(FileNotFoundError, match="absent.toml"):
        solve(frame, mandate=path.with_name("absent.toml"))


@pytest.mark.parametrize("form", [list, tuple, set, pd.Index, pd.Series, iter])
def test_a_group_may_be_any_collection(frame, form):
    limit = {"name": None, "assets": form(["Durbl", "money"]), "min": 0.3, "max": None}
    assert solve(frame, limit=limit).weights[["Durbl", "Money"]].sum() == approx(0.3)


def test_labels_need_not_be_text(frame):
    pairs = frame.set_axis(pd.MultiIndex.from_product([range(3), list("abcd")]), axis=1)
    assert evaluate(pairs, {(0, "b"): 1}).mean == approx(frame["Durbl"].mean())
    assert solve(pairs, limit={"assets": [(0, "b")], "min": 0.3}).weights[0, "b"] == approx(0.3)
    alike = frame.iloc[:, :2].set_axis([1, "1"], axis=1)
    assert evaluate(alike, {"1": 1}).mean == approx(frame["Durbl"].mean())
