"""Pickles that each release wrote open whole."""

import pickle
from pathlib import Path

import pytest
from numpy.testing import assert_allclose
from pickles import everything, table
from pytest import approx

from starr_cvar import Solver


def written_by(version):
    return pickle.loads(Path(__file__).with_name(f"version-{version}.pickle").read_bytes())


@pytest.fixture
def old():
    return written_by("0.1.0")


@pytest.fixture(scope="module")
def new():
    return everything()


def assert_same_portfolio(old, new):
    assert (old.mean, old.var, old.cvar, old.held) == approx(
        (new.mean, new.var, new.cvar, new.held)
    )
    assert_allclose(old.weights, new.weights, atol=1e-9)
    assert old.contributions.sum() == approx(new.cvar)
    assert sum(it.weight * it.loss for it in old.tail) == approx(new.cvar)
    assert repr(old).startswith(f"{type(new).__name__}(weights=")


@pytest.mark.parametrize("key", ["solution", "labelled late", "unlabelled"])
def test_a_solution(old, new, key):
    for solution in old[key], pickle.loads(pickle.dumps(old[key])):
        assert_same_portfolio(solution, new[key])
        assert (solution.model, solution.warnings) == (new[key].model, [])
        assert solution.rounds[-1].excess_return == approx(solution.mean)
        binding = [[(it.name, it.sense) for it in each.binding] for each in (solution, new[key])]
        assert binding[0] == binding[1]
        assert len(binding[0]) > 1
        assert str(solution) == repr(solution)


def test_the_other_results(old, new):
    assert_same_portfolio(old["evaluation"], new["evaluation"])
    assert old["evaluation"].breaches == new["evaluation"].breaches
    assert_same_portfolio(old["frontier"].best, new["frontier"].best)
    assert_allclose(old["frontier"].weights, new["frontier"].weights, atol=1e-9)
    assert_allclose(old["backtest"].periods.wealth, new["backtest"].periods.wealth)
    assert old["backtest"].windows[1].held == new["backtest"].windows[1].held
    case = old["study"].studies[0]
    assert case.ratio == approx(new["study"].studies[0].ratio)
    assert (len(case.warm.steps), case.warm.rounds[0].round) == (case.warm.pivots, 1)
    for key in "frontier", "backtest", "study":
        assert "status='optimal'" in repr(old[key])
    assert "start=None" in repr(case.warm.rounds[0])


def test_a_backtest_gains_its_status(old):
    for key, status in ("infeasible backtest", "infeasible"), ("stopped backtest", "limit"):
        assert old[key].status == old[key].result.status == status


def test_what_solves_can_solve_again(old, new):
    assert old["estimator"].get_params() == new["estimator"].get_params()
    assert_allclose(old["estimator"].predict(table()), new["estimator"].predict(table()), atol=1e-9)
    assert_allclose(old["estimator"].fit(table()).weights_, new["estimator"].weights_)
    again = old["solver"].solve(table())
    assert (again.pivots, again.ratio) == (0, approx(new["solution"].ratio))
    solver = Solver(max_weight=0.4, bounds={"Food": (0.1, None)})
    solver.basis = old["basis"]
    assert solver.solve(table()).pivots == 0


def test_those_of_the_second_release(new):
    old = written_by("0.1.1")
    for key in "solution", "evaluation", "drawdown", "account":
        assert_same_portfolio(old[key], new[key])
        assert "CVaR" in str(old[key]) or "CDaR" in str(old[key])
    for key in "frontier", "backtest", "resampling":
        assert_allclose(old[key].weights, new[key].weights, atol=1e-9)
    drawdown = old["drawdown"]
    assert drawdown.episodes[0].trough == new["drawdown"].episodes[0].trough
    assert drawdown.risk_limits[0].value == approx(new["drawdown"].risk_limits[0].value)
    assert drawdown.search.bound == approx(drawdown.ratio)
    assert old["account"].rebalance.cash == approx(new["account"].rebalance.cash)
    assert_allclose(old["read"].values, table())
    assert old["estimator"].fit(table()).weights_ == approx(new["estimator"].weights_)
    assert old["solver"].solve(table()).pivots == 0
