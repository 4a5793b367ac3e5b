"""The translations in docs/moving.md, read from that page and run against each library."""

import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from pypfopt import EfficientCDaR, EfficientCVaR
from skfolio import Portfolio, RiskMeasure
from skfolio.optimization import MeanRisk, ObjectiveFunction

from starr_cvar import evaluate, solve

PAGE = (Path(__file__).parents[3] / "docs/moving.md").read_text(encoding="utf-8")
LEAST_CVAR = {"objective": "min-cvar", "max_weight": 1}
SELECTING = {"solver": "HIGHS", "solver_params": {"mip_rel_gap": 0}}


def rows(library):
    table = PAGE.split(f"\n| {library} | `solve` | mind |\n")[1].split("\n\n")[0]
    return [re.match(r"\| `(.+?)` \| `(.+?)` \|", row).groups() for row in table.splitlines()[1:]]


def run(code, frame, **more):
    names = {"returns": frame, "means": frame.mean(), "held": {"Enrgy": 0.5, "Shops": 0.5}}
    return eval(code, names | RiskMeasure.__members__ | ObjectiveFunction.__members__ | more)


def assert_translates(weights, ours, frame):
    found = solve(frame, **LEAST_CVAR | run(f"dict({ours})", frame)).weights
    assert np.allclose(found, weights, atol=1e-4)
    assert not np.allclose(found, solve(frame, **LEAST_CVAR).weights, atol=1e-3), "an idle row"


def test_the_pages_code_runs(root, monkeypatch):
    monkeypatch.chdir(root)
    (code,) = re.findall(r"^```python\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)
    exec(compile(code, "docs/moving.md", "exec"), {})


@pytest.mark.parametrize(("theirs", "ours"), rows("skfolio"))
def test_skfolios_rows(frame, theirs, ours):
    parameters = {"risk_measure": RiskMeasure.CVAR} | run(f"dict({theirs})", frame)
    if re.search("cardinalit|threshold", theirs):
        parameters |= SELECTING
    assert_translates(MeanRisk(**parameters).fit(frame).weights_, ours, frame)


@pytest.mark.parametrize(("theirs", "ours"), rows("PyPortfolioOpt"))
def test_pyportfolioopts_rows(frame, theirs, ours):
    if re.match(r"\w+=", theirs):
        theirs = f"EfficientCVaR(means, returns, {theirs}).min_cvar()"
    elif theirs[0].islower():
        theirs = f"model.{theirs} or model.min_cvar()"
    classes = {"EfficientCVaR": EfficientCVaR, "EfficientCDaR": EfficientCDaR}
    weights = run(theirs, frame, model=EfficientCVaR(frame.mean(), frame), **classes)
    assert_translates(list(weights.values()), ours, frame)


@pytest.fixture
def hedged(frame):
    """Its least CVaR is at weights far beyond ±1."""
    return frame[["Utils", "Shops", "Hlth"]].assign(geared=1.2 * frame["Utils"] - 0.001)


def test_their_default_bounds_are_ones_and_ours_are_none(hedged):
    def ours(**bounds):
        return solve(hedged, objective="min-cvar", **bounds).weights

    for cap in (None, 4):
        theirs = EfficientCVaR(hedged.mean(), hedged, weight_bounds=(None, cap)).min_cvar()
        assert np.allclose(ours(min_weight=-1, max_weight=cap or 1), pd.Series(theirs), atol=1e-4)
    capped = MeanRisk(risk_measure=RiskMeasure.CVAR, min_weights=None).fit(hedged)
    assert np.allclose(ours(min_weight=None, max_weight=1), capped.weights_, atol=1e-4)
    free = MeanRisk(risk_measure=RiskMeasure.CVAR, min_weights=None, max_weights=None).fit(hedged)
    assert np.allclose(ours(min_weight=None), free.weights_, atol=1e-4)
    assert free.weights_.max() > 2 and free.weights_.min() < -2


def test_a_pair_of_bounds_replaces_both_sides(hedged):
    weights = solve(hedged, objective="min-cvar", bounds={"geared": (None, 0.1)}).weights
    assert weights["geared"] < 0


@pytest.mark.parametrize(("scenarios", "our_rank", "their_rank"), [(100, 5, 6), (110, 6, 6)])
def test_skfolios_var_is_the_next_scenario_after_a_whole_tail(
    frame, scenarios, our_rank, their_rank
):
    returns, weights = frame.iloc[:scenarios], np.full(12, 1 / 12)
    ours, theirs = evaluate(returns, weights), Portfolio(returns, weights)
    losses = -np.sort(returns @ weights)
    assert ours.var == pytest.approx(losses[our_rank - 1])
    assert theirs.value_at_risk == pytest.approx(losses[their_rank - 1])
    assert ours.cvar == pytest.approx(theirs.cvar)
