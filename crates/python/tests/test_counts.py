"""Counts and least positions, and searches that are cut short."""

from itertools import combinations

import numpy as np
import pytest

from starr_cvar import MeanCVaR, SolveError, evaluate, solve


def test_two_assets_are_the_best_pair(frame):
    best = max(solve(frame[list(pair)]).ratio for pair in combinations(frame, 2))
    solution = solve(frame, max_assets=np.int64(2))
    assert (solution.held, solution.ratio) == (2, pytest.approx(best))
    assert solution.search.nodes >= 1 and solution.search.bound == pytest.approx(best)
    assert np.count_nonzero(MeanCVaR(max_assets=2).fit(frame).weights_) == 2
    assert solve(frame, max_assets=None).search is None


def test_given_weights_break_counts_and_least_positions(frame):
    limit = {"assets": ["Hlth", "Utils"], "max_assets": 1}
    weights = {"Hlth": 0.9, "Utils": 0.05, "Shops": 0.05}
    breaches = evaluate(frame, weights, max_assets=2, min_position=0.1, limit=[limit]).breaches
    found = {(each.kind, each.value) for each in breaches}
    assert found == {("count", 3), ("group_count", 2), ("position", 0.05)}


@pytest.mark.parametrize("count", [-1, 2.5, True, "3"])
def test_a_count_is_whole_and_not_negative(frame, count):
    with pytest.raises(ValueError, match="max_assets: expected a whole number"):
        solve(frame, max_assets=count)


def test_a_node_limit_gives_the_best_so_far():
    noise = np.random.default_rng(1).normal(0, 0.01, (400, 80))
    with pytest.raises(SolveError, match="limit") as stopped:
        solve(noise, objective="min-cvar", max_assets=15, node_limit=30)
    best = stopped.value.result
    assert best.held <= 15 and best.search.bound < best.cvar and best.certificate.gap > 0


def test_so_does_ctrl_c(child):
    script = """
        import signal, threading, numpy, starr_cvar
        signal.signal(signal.SIGINT, signal.default_int_handler)
        noise = numpy.random.default_rng(1).normal(0, 0.01, (400, 80))
        threading.Timer(3, signal.raise_signal, [signal.SIGINT]).start()
        try:
            starr_cvar.solve(noise, objective="min-cvar", max_assets=15)
        except KeyboardInterrupt as interrupt:
            best = interrupt.result
            print(best.status, best.held <= 15, best.certificate.gap > 0)
    """
    assert child(script) == "limit True True"
