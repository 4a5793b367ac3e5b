"""Threads, signals, callbacks and other processes."""

import os
import threading
from concurrent.futures import ThreadPoolExecutor

import joblib
import numpy as np
import pytest
from numpy.testing import assert_array_equal

from starr_cvar import SolveError, solve

# One thread works in place, and more work in a pool.
in_place_and_pooled = pytest.mark.parametrize("threads", [1, 2])

ENDLESS = """
    import os, signal, threading, time, numpy, starr_cvar
    returns = numpy.random.default_rng(1).normal(0.001, 0.01, (200_000, 100))
    def endless(threads):
        starr_cvar.backtest(returns, 2_000, start="cold", plain=True, threads=threads)
"""


@pytest.fixture(scope="module")
def large():
    """Large enough for the solver to split its loops."""
    random = np.random.default_rng(1)
    return random.normal(0.001, 0.01, (30_000, 20)) + random.normal(0, 0.01, (30_000, 1))


def test_the_answer_does_not_depend_on_the_threads(large):
    alone = solve(large, threads=1).weights
    with ThreadPoolExecutor(4) as executor:
        for each in executor.map(lambda it: solve(large, threads=it), [None, 1, 2, 3] * 2):
            assert_array_equal(each.weights, alone)


@pytest.mark.skipif(not os.path.isdir("/proc/self/task"), reason="counts threads in /proc")
def test_threads_sets_how_many_are_started(child):
    script = """
        import os, numpy, starr_cvar
        returns = numpy.random.default_rng(1).normal(0.001, 0.01, (100_000, 10))
        before = len(os.listdir("/proc/self/task"))
        for threads in 1, 3, 3:
            starr_cvar.solve(returns, threads=threads)
            print(len(os.listdir("/proc/self/task")) - before)
    """
    assert child(script).split() == ["0", "3", "3"]


@in_place_and_pooled
def test_ctrl_c_stops_the_work(child, threads):
    script = f"""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    try:
        endless({threads})
    except KeyboardInterrupt:
        print(starr_cvar.solve(returns[:500, :5], threads={threads}).status)
    """
    assert child(ENDLESS + script) == "optimal"


@in_place_and_pooled
def test_other_threads_run_during_a_solve_and_may_exit(child, threads):
    script = f"""
    worker = threading.Thread(target=endless, args=[{threads}], daemon=True)
    worker.start()
    time.sleep(0.3)
    print(worker.is_alive())
    """
    assert child(ENDLESS + script) == "True"


@in_place_and_pooled
def test_the_callback_sees_each_round_on_the_calling_thread(frame, threads):
    seen, callers = [], set()

    def on_round(each):
        seen.append(each)
        callers.add(threading.get_ident())
        assert solve(frame, threads=threads).status == "optimal"

    assert solve(frame, plain=True, threads=threads, on_round=on_round).rounds == seen
    assert len(seen) > 1
    assert callers == {threading.get_ident()}


@in_place_and_pooled
def test_an_exception_from_the_callback_ends_the_solve(frame, threads):
    seen = []

    def on_round(each):
        seen.append(each)
        raise LookupError("enough")

    with pytest.raises(LookupError, match="enough"):
        solve(frame, plain=True, threads=threads, on_round=on_round)
    assert len(seen) == 1


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_child_forked_after_a_parallel_solve_can_solve(child):
    script = """
        import multiprocessing, numpy, starr_cvar
        returns = numpy.random.default_rng(1).normal(0.001, 0.01, (300_000, 10))
        def ratio(threads):
            return starr_cvar.solve(returns, threads=threads).ratio
        for threads in None, 2:
            expected = ratio(threads)
            with multiprocessing.get_context("fork").Pool(2) as pool:
                print(pool.map_async(ratio, [threads] * 4).get(60) == [expected] * 4)
    """
    assert child(script).split() == ["True", "True"]


def test_joblib_spreads_solves_and_brings_back_errors(frame, large):
    parallel, betas = joblib.Parallel(n_jobs=2), [0.8, 0.9, 0.95]
    solutions = parallel(joblib.delayed(solve)(frame, beta=beta) for beta in betas)
    for beta, solution in zip(betas, solutions, strict=True):
        here = solve(frame, beta=beta)
        assert solution.weights.equals(here.weights)
        assert (solution.tail, solution.binding) == (here.tail, here.binding)
    # joblib hands an array of this size over as a read-only memory map.
    assert parallel([joblib.delayed(solve)(large)])[0].ratio == solve(large).ratio
    with pytest.raises(SolveError) as caught:
        parallel([joblib.delayed(solve)(frame, max_weight=0.01)])
    assert caught.value.status == "infeasible"
    with pytest.raises(ValueError, match="did you mean 'beta'"):
        parallel([joblib.delayed(solve)(frame, betta=0.9)])
