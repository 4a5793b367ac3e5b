"""Other series than the loss: benchmarks, drawdowns and risk limits."""

import pickle

import numpy as np
import pandas as pd
import pytest

from starr_cvar import InputWarning, MeanCVaR, backtest, evaluate, frontier, solve

WEIGHTS = {"Manuf": 0.6, "Money": 0.4}


@pytest.fixture
def index(frame):
    return frame[list(WEIGHTS)] @ pd.Series(WEIGHTS)


def test_every_form_of_a_benchmark_gives_the_same_optimum(frame, array, index):
    listed = [WEIGHTS.get(name, 0) for name in frame]
    calls = [
        (frame.assign(Index=index), "index"),
        (frame, index[::-1]),
        (frame, index.to_frame()),
        (frame, index.to_dict()),
        (frame, index.to_numpy()),
        (frame, pd.Series(WEIGHTS)),
        (frame, listed),
        (array, pd.Series(listed)),
        (array, pd.Series(index.to_numpy())),
        (np.column_stack([index, array]), 0),
    ]
    terms = {"risk": "active", "objective": "min-cvar", "max_weight": 0.2}
    wanted = solve(frame, benchmark=WEIGHTS, **terms)
    losses = np.sort(index - frame @ wanted.weights)
    assert wanted.cvar == pytest.approx(losses[-12:].mean())
    for returns, benchmark in calls:
        found = solve(returns, benchmark=benchmark, **terms)
        assert (found.mean, found.cvar) == pytest.approx((wanted.mean, wanted.cvar))
        assert found.contributions.sum() + found.benchmark_contribution == pytest.approx(found.cvar)
        assert (found.assets, found.model.risk) == (12, "active")


def test_a_benchmark_column_is_no_asset_in_any_call(frame, tmp_path):
    terms = {"risk": "active", "benchmark": "Other"}
    others = list(frame.columns.drop("Other"))
    assert list(frontier(frame, points=2, **terms).weights) == others
    history = backtest(frame, 120, 60, **terms)
    assert list(history.weights) == others and "benchmark" in str(history)
    assert history.benchmark_periods.returns.equals(frame["Other"][120:])
    assert history.summary.benchmark.wealth == pytest.approx((1 + frame["Other"][120:]).prod())
    solve(frame, **terms).save_page(tmp_path / "page.html", frame)
    assert "Active losses" in (tmp_path / "page.html").read_text(encoding="utf-8")
    fitted = MeanCVaR(**terms).fit(frame)
    assert np.allclose(fitted.predict(frame), frame[others] @ fitted.weights_)
    assert fitted.score(frame) == pytest.approx(evaluate(frame[others], fitted.weights_).ratio)


def test_bad_benchmarks_are_named(frame, index):
    gappy = index.mask(index.index == index.index[3])
    for returns, terms, words in [
        (frame, {"risk": "active"}, "needs benchmark"),
        (frame, {"risk": "drawdwn"}, "did you mean 'drawdown'"),
        (frame, {"benchmark": "Manu"}, "did you mean 'Manuf'"),
        (frame, {"benchmark": gappy}, f"benchmark is nan in row {index.index[3]}"),
        (frame.assign(SPX=gappy), {"benchmark": "SPX"}, "benchmark 'SPX' is nan"),
        (frame, {"benchmark": index[1:]}, "benchmark has no entry for the row"),
        (frame, {"benchmark": [0.5, 0.5]}, "benchmark has 2 items"),
        (frame[:12], {"benchmark": [1 / 12] * 12}, "returns or weights"),
        (frame, {"budget": (1, 0.9)}, "budget has min 1 above max 0.9"),
        (frame, {"risk_limit": [{"name": "tail"}]}, "risk_limit.tail: limits nothing"),
    ]:
        with pytest.raises(ValueError, match=words):
            solve(returns, **terms)


def test_a_benchmark_in_another_unit_is_warned_of(frame, index):
    for benchmark, words in [((1 + index).cumprod(), "like prices"), ({"Hlth": 60}, "sum to 60")]:
        with pytest.warns(InputWarning, match=words):
            solve(frame, benchmark=benchmark)


def test_a_drawdown_has_dated_episodes(frame):
    solution = pickle.loads(pickle.dumps(solve(frame, risk="drawdown", beta=1)))
    path = (frame @ solution.weights).cumsum()
    drawdown = path.cummax().clip(lower=0) - path
    assert solution.cvar == pytest.approx(drawdown.max())
    for episode in solution.episodes:
        assert episode.depth == pytest.approx(drawdown[episode.trough])
        assert episode.start <= episode.trough and drawdown[episode.recovery] == 0
    assert sum(episode.weight for episode in solution.episodes) == pytest.approx(1)


@pytest.mark.parametrize(
    "terms", [{"risk": "drawdown"}, {"risk_limit": {"risk": "drawdown", "max": 1.5}}]
)
def test_a_drawdown_needs_the_oldest_row_first(frame, history, terms):
    shuffled = frame.sample(frac=1, random_state=1)
    for returns in frame[::-1], history[::-1], shuffled, frame.reset_index(drop=True)[::-1]:
        with pytest.raises(ValueError, match="oldest row first"):
            solve(returns, **terms)
    with pytest.warns(InputWarning, match="do not rise"):
        solve(frame.reset_index(drop=True).sample(frac=1, random_state=1), **terms)


def test_risk_limits_report_their_values(frame):
    limit = {"name": "tracking", "risk": "active", "beta": 0.9, "max": 0.02}
    solution = solve(frame, benchmark=WEIGHTS, risk_limit=[limit])
    assert vars(solution.risk_limits[0]) == limit | {"value": pytest.approx(0.02)}
    assert ("risk_limit", "tracking") in {(each.kind, each.name) for each in solution.binding}


def test_pairs_give_a_range_and_the_costs_of_each_side(frame):
    terms = {"objective": "max-return", "max_weight": 0.25}
    for budget, total in [(None, 3), ((None, 2), 2), ([0.5, 0.8], 0.8)]:
        assert solve(frame, budget=budget, **terms).weights.sum() == pytest.approx(total)
    trade = {"weights": {"Hlth": 1}, "holdings": {"Hlth": 0.75, "Utils": 0.5}, "horizon": 2}
    costs = pd.DataFrame({"sell": 0.004, "buy": 0.002}, index=frame.columns)
    for terms in {"cost": (0.002, 0.004)}, {"costs": costs}:
        cost = frame["Hlth"].mean() - evaluate(frame, **trade, **terms).mean
        assert cost == pytest.approx((0.25 * 0.002 + 0.5 * 0.004) / 2)
