"""The estimator under scikit-learn's tools, and beside skfolio."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pytest import approx
from skfolio import RiskMeasure
from skfolio.optimization import MeanRisk, ObjectiveFunction
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.impute import SimpleImputer
from sklearn.model_selection import GridSearchCV, TimeSeriesSplit
from sklearn.pipeline import make_pipeline

from starr_cvar import MeanCVaR, SolveError, evaluate, solve


def test_a_clone_has_the_parameters_but_not_the_fit(frame):
    model = MeanCVaR(beta=0.9, bounds={"Hlth": (0.2, 0.3)}).fit(frame)
    twin = clone(model)
    assert twin.get_params() == model.get_params()
    assert not hasattr(twin, "weights_")
    assert_array_equal(twin.fit(frame).weights_, model.weights_)
    assert_array_equal(pickle.loads(pickle.dumps(model)).weights_, model.weights_)
    assert repr(twin) == "MeanCVaR(beta=0.9, bounds={'Hlth': (0.2, 0.3)})"


def test_a_subclass_may_have_its_own_parameters(frame):
    class Spread(MeanCVaR):
        def __init__(self, least_held=5):
            super().__init__(max_weight=1 / least_held)
            self.least_held = least_held

    assert clone(Spread(least_held=10)).fit(frame).solution_.held >= 10


def test_fit_predict_and_score(frame):
    model, weighted = MeanCVaR().set_params(max_weight=0.3, cost=0.001), np.arange(240)
    expected = solve(frame, max_weight=0.3, cost=0.001, probabilities=weighted)
    assert model.fit(frame, sample_weight=weighted) is model
    assert_array_equal(model.weights_, expected.weights)
    assert list(model.feature_names_in_) == list(frame.columns)
    assert_allclose(model.predict(frame), frame @ expected.weights)
    assert model.score(frame, sample_weight=weighted) == approx(expected.ratio)


def test_misuse_is_refused(frame):
    model = MeanCVaR()
    for misspell in MeanCVaR, model.set_params:
        with pytest.raises(ValueError, match="did you mean 'max_weight'"):
            misspell(max_weights=0.2)
    with pytest.raises(ValueError, match="columns of the fit"):
        model.fit(frame).predict(frame.iloc[:, ::-1])
    with pytest.raises(SolveError):
        model.set_params(max_weight=0.01).fit(frame)
    with pytest.raises(NotFittedError, match="not fitted") as caught:
        model.score(frame)
    assert isinstance(pickle.loads(pickle.dumps(caught.value)), NotFittedError)


def test_the_defaults_are_those_of_solve(frame):
    assert_array_equal(MeanCVaR().fit(frame).weights_, solve(frame).weights)


def test_every_candidate_is_scored_at_one_beta(frame):
    for beta in 0.6, 0.99:
        model = MeanCVaR(beta=beta).fit(frame)
        assert model.score(frame) == approx(evaluate(frame, model.weights_, beta=0.95).ratio)


def test_a_fold_without_losses_still_ranks_the_candidates(frame):
    gains = frame.iloc[:5].abs() + 0.001
    gains["Hlth"] += 0.05
    scores = [MeanCVaR(bounds={"Hlth": (it, it)}).fit(frame).score(gains) for it in (0, 0.5, 1)]
    assert 0 < scores[0] < scores[1] < scores[2]
    assert scores[2] == approx(10 * gains["Hlth"].mean() / gains.to_numpy().mean())
    assert MeanCVaR().fit(frame).score(0 * gains) == 0


def test_it_works_in_a_pipeline_and_a_grid_search(frame):
    pipeline = make_pipeline(SimpleImputer(), MeanCVaR())
    grid = {"meancvar__max_weight": [0.1, 1.0]}
    search = GridSearchCV(pipeline, grid, cv=TimeSeriesSplit(3), error_score="raise").fit(frame)
    best = solve(frame, max_weight=search.best_params_["meancvar__max_weight"])
    assert search.score(frame) == approx(best.ratio)


HOLDINGS = {"Durbl": 0.4, "Money": 0.3, "Utils": 0.3}

OBJECTIVES = {
    "max-ratio": (ObjectiveFunction.MAXIMIZE_RATIO, lambda it: it.ratio),
    "min-cvar": (ObjectiveFunction.MINIMIZE_RISK, lambda it: -it.cvar),
    "utility": (ObjectiveFunction.MAXIMIZE_UTILITY, lambda it: it.mean - it.cvar),
}


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("cost", [0.0, 0.002])
@pytest.mark.parametrize(("least", "most"), [(0.0, 1.0), (0.02, 0.2), (-0.1, 0.3)])
def test_the_optimum_is_skfolios(frame, objective, cost, least, most):
    their_objective, value = OBJECTIVES[objective]
    theirs = MeanRisk(
        objective_function=their_objective,
        risk_measure=RiskMeasure.CVAR,
        cvar_beta=0.9,
        risk_free_rate=0.001,
        min_weights=least,
        max_weights=most,
        transaction_costs=cost,
        previous_weights=HOLDINGS,
    ).fit(frame)
    terms = {"beta": 0.9, "rf": 0.001, "cost": cost, "holdings": HOLDINGS}
    ours = MeanCVaR(objective=objective, min_weight=least, max_weight=most, **terms).fit(frame)
    assert value(ours.solution_) == approx(value(evaluate(frame, theirs.weights_, **terms)), 1e-6)
    assert_allclose(ours.weights_, theirs.weights_, atol=1e-4)
