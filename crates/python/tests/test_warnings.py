"""Slips in the model, which get the command line's warnings. Any other test fails on one."""

import re

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from starr_cvar import InputWarning, SolveError, backtest, evaluate, frontier, solve, study


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        (
            {"expected_returns": {"Hlth": 0.12}},
            "12 rows a year, that would be expected_returns.Hlth = 0.01",
        ),
        ({"rf": 0.03, "objective": "min-cvar"}, "that would be rf=0.0025"),
        ({"beta": 0.05, "objective": "min-cvar"}, "write beta=0.95"),
        ({"beta": 0.999}, "less than one of the 240 scenarios"),
        ({"max_weight": 30}, "for 30% write 0.3"),
        ({"holdings": {"Hlth": 120, "Utils": 45}}, "holdings add up to 165"),
        ({"risk_aversion": 2}, 'without objective="utility"'),
    ],
)
def test_a_slip_is_warned_of_at_the_callers_line_and_kept(frame, keywords, words):
    with pytest.warns(InputWarning, match=re.escape(words)) as caught:
        solution = solve(frame, **keywords)
    assert [str(each.message) for each in caught] == solution.warnings
    assert [each.filename for each in caught] == [__file__]


@pytest.mark.parametrize(
    "call",
    [
        solve,
        frontier,
        study,
        lambda it: evaluate(it, {"Hlth": 1}),
        lambda it: backtest(it, 200, 40),
    ],
)
def test_every_call_notices_percentages(frame, call):
    with pytest.warns(InputWarning) as caught:
        call(100 * frame)
    assert re.search("like percentages.*divide them by 100", str(caught[0].message))


def test_a_solve_that_fails_warns_first(frame):
    with pytest.warns(InputWarning, match="min_return=0.08 looks"), pytest.raises(SolveError):
        solve(frame, min_return=0.08)


def test_an_empty_file_is_warned_of(frame, tmp_path):
    (tmp_path / "empty.toml").touch()
    with pytest.warns(InputWarning, match="empty.toml: the mandate is empty"):
        solve(frame, mandate=tmp_path / "empty.toml")


@pytest.mark.parametrize(
    "relabel", [lambda it: it.to_period("M"), lambda it: it.strftime("%b %Y"), lambda it: it[::-1]]
)
def test_any_dates_give_the_frequency(frame, relabel):
    with pytest.warns(InputWarning, match="about 12 rows a year"):
        solve(frame.set_axis(relabel(frame.index)), rf=0.03, objective="min-cvar")


def test_annual_rates_suit_annual_rows(frame):
    years = frame.set_axis(pd.date_range("1780", periods=240, freq="YS"))
    solution = solve(years, rf=0.03, expected_returns={"Hlth": 0.12})
    assert solution.warnings == []


def test_a_tables_own_means_are_never_annual():
    booming = np.random.default_rng(1).normal(0.06, 0.08, (60, 3))
    frame = pd.DataFrame(booming, pd.date_range("2020", periods=60, freq="MS"))
    assert solve(frame, expected_returns=frame.mean(), min_return=0.05).warnings == []


def test_prices_and_numeric_dates_get_a_warning(frame):
    with pytest.warns(InputWarning, match='"NoDur" looks like prices'):
        solve(100 * (1 + frame).cumprod(), objective="min-cvar")
    with pytest.warns(InputWarning, match='"month" looks like prices'):
        solve(frame.assign(month=range(199_701, 199_941)), max_weight=0.1, objective="min-cvar")
    assert solve(frame * 1e6).ratio == approx(solve(frame).ratio)
