"""Our `MeanRisk` in skfolio's tools, and what it refuses."""

import inspect
import pickle

import numpy as np
import pytest
import skfolio.optimization
from skfolio import FailedPortfolio, RiskMeasure
from skfolio.exceptions import ConvexOptimizationError
from skfolio.model_selection import WalkForward, cross_val_predict
from skfolio.moments import EWCovariance, EWMu
from skfolio.optimization import (
    EqualWeighted,
    NestedClustersOptimization,
    ObjectiveFunction,
    StackingOptimization,
)
from skfolio.prior import EmpiricalPrior
from skfolio.uncertainty_set import EmpiricalMuUncertaintySet
from sklearn.model_selection import GridSearchCV

from starr_cvar.skfolio import MeanRisk, UnsupportedParameterError

CVAR = {"risk_measure": RiskMeasure.CVAR}
RATIO = CVAR | {"objective_function": ObjectiveFunction.MAXIMIZE_RATIO}
FOLDS = WalkForward(train_size=120, test_size=40)


def assert_alike(work):
    """`work` takes either class, and gives numbers."""
    np.testing.assert_allclose(work(MeanRisk), work(skfolio.optimization.MeanRisk), atol=2e-4)


@pytest.mark.parametrize("trading", [{}, {"transaction_costs": 0.002}])
def test_walk_forward(frame, trading):
    def held(kind):
        return [it.weights for it in cross_val_predict(kind(**RATIO, **trading), frame, cv=FOLDS)]

    assert_alike(held)


def test_grid_search(frame):
    def scores(kind):
        grid = {"cvar_beta": [0.8, 0.95], "max_weights": [0.2, 1.0]}
        search = GridSearchCV(kind(**CVAR), grid, cv=FOLDS, error_score="raise").fit(frame)
        return [*search.cv_results_["mean_test_score"], *search.best_estimator_.weights_]

    assert_alike(scores)


def test_nested_clusters(frame):
    def weights(kind):
        model = NestedClustersOptimization(kind(**CVAR), kind(**RATIO), cv=2)
        return model.fit(frame).weights_

    assert_alike(weights)


def test_stacking(frame):
    def weights(kind):
        parts = [("tail", kind(**CVAR)), ("fall", kind(risk_measure=RiskMeasure.CDAR))]
        final = kind(**RATIO, max_weights=0.7)
        return StackingOptimization(parts, final, cv=2).fit(frame).weights_

    assert_alike(weights)


def test_partial_fit(frame):
    def weights(kind):
        model = kind(**RATIO, prior_estimator=EmpiricalPrior(EWMu(), EWCovariance()))
        return [model.partial_fit(rows).weights_ for rows in (frame[:120], frame[120:])]

    assert_alike(weights)
    with pytest.raises(TypeError, match="partial_fit"):
        MeanRisk(**CVAR).fit(frame).partial_fit(frame)


def test_the_default_prior_is_that_of_the_last_fit(frame):
    model = MeanRisk(**CVAR)
    assert not hasattr(model, "prior_estimator_")
    for rows in (frame[:100].copy(), frame[100:].copy()):
        means = rows.mean()
        stored = pickle.loads(pickle.dumps(model.fit(rows)))
        rows.iloc[:] = 0.0
        for each in (model, stored):
            assert np.allclose(each.prior_estimator_.return_distribution_.mu, means)
            assert list(each.prior_estimator_.feature_names_in_) == list(frame)


def test_gaps_are_refused_as_by_skfolio(frame):
    with pytest.raises(ValueError, match="NaN"):
        MeanRisk(**CVAR).fit(frame.shift())


def test_no_optimum_raises_or_falls_back(frame):
    with pytest.raises(ConvexOptimizationError, match="infeasible.*Utils"):
        MeanRisk(**CVAR, max_weights={"Utils": 0.1}, linear_constraints=["Utils >= 0.2"]).fit(frame)
    with pytest.raises(ConvexOptimizationError, match="max_turnover.*Utils"):
        held = {"previous_weights": {"Utils": 1}, "max_turnover": 0.1}
        MeanRisk(**CVAR, max_weights=0.5, **held).fit(frame)
    with pytest.raises(ValueError, match="no_excess_return"):
        MeanRisk(**RATIO, risk_free_rate=0.005).fit(frame - 0.02)

    model = MeanRisk(**CVAR, fallback=EqualWeighted()).fit(frame)
    model.set_params(max_weights=0.05).fit(frame)
    assert np.allclose(model.weights_, 1 / 12) and model.certificate_ is None
    with pytest.warns(UserWarning, match="infeasible"):
        model.set_params(fallback=None, raise_on_failure=False).fit(frame)
    assert isinstance(model.predict(frame), FailedPortfolio)


def test_one_point_may_fail(frame):
    model = MeanRisk(**CVAR, max_cvar=[0.01, 0.2])
    with pytest.raises(ConvexOptimizationError, match="max_cvar"):
        model.fit(frame)
    with pytest.warns(UserWarning, match="point 0"):
        failed, found = model.set_params(raise_on_failure=False).fit_predict(frame)
    assert isinstance(failed, FailedPortfolio) and found.weights.sum() == pytest.approx(1)
    assert model.problem_values_[0] is None and model.error_[1] is None


@pytest.mark.filterwarnings("error")
def test_the_solver_that_skfolio_demands_for_a_selection_may_stay(frame):
    model = MeanRisk(**CVAR, cardinality=2, solver="HIGHS").fit(frame)
    assert np.count_nonzero(model.weights_) == 2


def test_solver_settings_are_starrs(frame):
    with pytest.warns(UserWarning, match="solver='SCIP'"):
        assert MeanRisk(**CVAR, solver="SCIP").fit(frame).certificate_.gap <= 1e-8
    with pytest.raises(ConvexOptimizationError) as stopped:
        MeanRisk(**CVAR, solver_params={"pivot_limit": 1}).fit(frame)
    assert stopped.value.__cause__.status == "limit"


REFUSED = [
    *({name: 0.5} for name in ("l1_coef", "l2_coef", "scale_objective", "scale_constraints")),
    *({name: 0.5} for name in ("max_tracking_error", "max_variance", "max_evar", "max_edar")),
    *({name: sum} for name in ("add_objective", "add_constraints", "overwrite_expected_return")),
    {"mu_uncertainty_set_estimator": EmpiricalMuUncertaintySet()},
    {"save_problem": True},
    {"solver": "SCS"},
    {"solver": "HIGS", "cardinality": 2},
    {"risk_measure": RiskMeasure.VARIANCE},
    {"solver_params": {"verbose": True}},
    {"threshold_long": {"Utils": 0.1}},
    {"threshold_short": -0.2, "threshold_long": 0.1, "min_weights": -1},
    {"target_weights": 1 / 12, "transaction_costs": 0.001},
]


@pytest.mark.parametrize("case", REFUSED, ids=lambda case: "-".join(case))
def test_a_refusal_names_its_parameter_past_any_fallback(frame, case):
    model = MeanRisk(**CVAR | case, fallback=EqualWeighted(), raise_on_failure=False)
    with pytest.raises(UnsupportedParameterError, match=f"`{next(iter(case))}`"):
        model.fit(frame)
    assert not hasattr(model, "weights_")


def test_so_does_a_parameter_of_a_later_skfolio(frame, monkeypatch):
    present = skfolio.optimization.MeanRisk.__init__

    def later(self, *, max_regret=None, **parameters):
        present(self, **parameters)
        self.max_regret = max_regret

    added = inspect.signature(later).parameters["max_regret"]
    later.__signature__ = inspect.Signature(
        [*inspect.signature(present).parameters.values(), added]
    )
    monkeypatch.setattr(skfolio.optimization.MeanRisk, "__init__", later)

    class Later(MeanRisk):
        """A class of its own, since each keeps the names of its parameters."""

    Later(**CVAR).fit(frame)
    with pytest.raises(UnsupportedParameterError, match="max_regret"):
        Later(**CVAR, max_regret=0.1).fit(frame)


@pytest.mark.parametrize(
    "case",
    [
        {"min_budget": 0.5},
        {"left_inequality": np.eye(12)},
        {"right_inequality": [1.0], "left_inequality": np.eye(12)},
        {"min_return": [0.001, 0.002], "max_cvar": [0.1, 0.2, 0.3]},
        {"min_return": []},
        {"max_cdar": [0.3, 0.4], "efficient_frontier_size": 2},
        {"threshold_long": -0.1},
        {"max_weights": [0.5, 0.5]},
    ],
    ids=lambda case: "-".join(case),
)
def test_bad_input_names_its_parameter(frame, case):
    with pytest.raises(ValueError, match=f"`{next(iter(case))}`"):
        MeanRisk(**CVAR, **case).fit(frame)


def test_skfolio_is_optional(child):
    script = """
        import sys, starr_cvar
        assert "skfolio" not in sys.modules
        sys.modules["skfolio"] = None
        try:
            import starr_cvar.skfolio
        except ImportError as error:
            print(error)
    """
    assert "pip install --upgrade skfolio" in child(script)
