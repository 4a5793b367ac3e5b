"""Our `MeanRisk` finds skfolio's optimum, for each parameter that it honours."""

import numpy as np
import pytest
import skfolio.optimization
from skfolio import RiskMeasure
from skfolio.moments import ShrunkMu
from skfolio.optimization import ObjectiveFunction
from skfolio.prior import EmpiricalPrior, EntropyPooling, ReturnDistribution, TimeSeriesFactorModel

from starr_cvar.skfolio import MeanRisk, UnsupportedParameterError

CVAR, CDAR = RiskMeasure.CVAR, RiskMeasure.CDAR
WORST, LARGEST = RiskMeasure.WORST_REALIZATION, RiskMeasure.MAX_DRAWDOWN
MEASURES = [CVAR, CDAR, WORST, LARGEST, RiskMeasure.AVERAGE_DRAWDOWN]
RISK, RATIO = ObjectiveFunction.MINIMIZE_RISK, ObjectiveFunction.MAXIMIZE_RATIO
RETURN, UTILITY = ObjectiveFunction.MAXIMIZE_RETURN, ObjectiveFunction.MAXIMIZE_UTILITY

HELD = {"Enrgy": 0.4, "Shops": 0.3, "Durbl": 0.3}
GROUPS = {"NoDur": "safe", "Utils": "safe", "Hlth": "safe", "Durbl": "cyclic", "Manuf": "cyclic"}
SHORTS = {"min_weights": -0.5}
SELECTING = {"solver": "HIGHS", "solver_params": {"mip_rel_gap": 0}}


class Edited(EmpiricalPrior):
    """Has no mean for one asset, or gives no weight to the worst rows."""

    def __init__(self, unpriced=None, unlikely=0):
        super().__init__()
        self.unpriced, self.unlikely = unpriced, unlikely

    def fit(self, X, y=None):
        found = super().fit(X, y).return_distribution_
        mu, weights = found.mu.copy(), np.ones(len(X))
        if self.unpriced is not None:
            mu[self.unpriced] = np.nan
        weights[np.argsort(found.returns.mean(axis=1))[: self.unlikely]] = 0
        self.return_distribution_ = ReturnDistribution(
            mu, found.covariance, found.returns, weights / weights.sum()
        )
        return self


@pytest.fixture
def frame(frame):
    return frame.iloc[-120:]


def matched(X, y=None, *, reference=None, **parameters):
    """Our fit, once it is known to agree with skfolio's."""
    parameters = {"risk_measure": CVAR} | parameters
    theirs = skfolio.optimization.MeanRisk(**parameters, **reference or {}).fit(X, y)
    ours = MeanRisk(**parameters).fit(X, y)
    np.testing.assert_allclose(ours.weights_, theirs.weights_, atol=2e-4)
    if ours.weights_.ndim == 1:
        assert ours.certificate_.gap <= 1e-8
        # skfolio's risk is only an upper bound when the objective does not press on it.
        for name in ["expected_return"] + ["risk"] * (ours.objective_function != RETURN):
            expected = pytest.approx(theirs.problem_values_[name], rel=1e-4, abs=1e-7)
            assert ours.problem_values_[name] == expected
    return ours


def assert_matters(model, X, name, y=None):
    """Without this, a parameter that we ignored could still match."""
    without = MeanRisk(**model.get_params(deep=False) | {name: getattr(MeanRisk(), name)})
    assert not np.allclose(without.fit(X, y).weights_, model.weights_, atol=1e-3)


@pytest.mark.parametrize("objective", ObjectiveFunction)
@pytest.mark.parametrize("measure", MEASURES)
def test_each_objective_and_measure(frame, objective, measure):
    matched(frame, objective_function=objective, risk_measure=measure, max_weights=0.4)


@pytest.mark.parametrize("objective", ObjectiveFunction)
@pytest.mark.parametrize("measure", MEASURES)
def test_each_cap(frame, objective, measure):
    goal = {"objective_function": objective, "risk_measure": CDAR if measure == CVAR else CVAR}
    free = getattr(MeanRisk(**goal).fit_predict(frame), measure.value)
    least = MeanRisk(risk_measure=measure).fit(frame).problem_values_["risk"]
    cap = f"max_{measure.value}"
    assert_matters(matched(frame, **goal, **{cap: (free + least) / 2}), frame, cap)


# The first parameter of each is the one under test.
CASES = [
    {"cvar_beta": 0.8},
    {"cvar_beta": 1.0},
    {"cdar_beta": 0.7, "risk_measure": CDAR},
    {"min_return": 0.0097},
    {"min_weights": 0.03},
    {"min_weights": None, "max_weights": None},
    {"min_weights": {"Durbl": 0.1, "Telcm": -0.2, "gone": 0.5}},
    {"max_weights": 0.15},
    {"max_weights": np.linspace(0.1, 0.2, 12)},
    {"max_weights": {"NoDur": 0.05, "Utils": 0.05}, **SHORTS},
    {"budget": 0.7, "max_weights": 0.2},
    {"max_long": 1.2, **SHORTS},
    {"max_short": 0.1, **SHORTS},
    {"linear_constraints": ["Durbl >= 0.1", "2 * Enrgy == Hlth + 0.05"]},
    {"linear_constraints": ["cyclic >= 0.5 * safe", "safe >= 0.2"], "groups": GROUPS},
    {"linear_constraints": ["b == 0.9"], "groups": [["a"] * 8 + ["b"] * 4]},
    {"transaction_costs": 0.004, "previous_weights": HELD},
    {"transaction_costs": {"Enrgy": 0.02, "Durbl": 0.03}, "previous_weights": HELD},
    {"previous_weights": 1 / 12, "transaction_costs": np.linspace(0, 0.01, 12)},
    {"transaction_costs": 0.004, "previous_weights": HELD | {"gone": 0.5}, "risk_measure": CDAR},
    {"management_fees": {"NoDur": 0.01, "Utils": 0.01}},
    {"management_fees": np.linspace(0.008, 0, 12), "risk_measure": LARGEST, **SHORTS},
    {"max_turnover": 0.1, "previous_weights": HELD, "max_weights": 0.3},
    {"target_weights": HELD, "max_weights": 0.25, "management_fees": 0.001},
    {"target_weights": HELD, "max_weights": 0.25, "risk_measure": CDAR, "max_long": 1.1, **SHORTS},
    {"prior_estimator": EmpiricalPrior(mu_estimator=ShrunkMu()), "min_return": 0.009},
    {"prior_estimator": EmpiricalPrior(max_history=60)},
    {"prior_estimator": EntropyPooling(mean_views=["Utils == -0.005", "Enrgy == 0.02"])},
    {"prior_estimator": EntropyPooling(mean_views=["BusEq == 0"]), "risk_measure": CDAR},
    {"prior_estimator": Edited(unlikely=3)},
]


@pytest.mark.parametrize("objective", [RISK, RATIO])
@pytest.mark.parametrize("case", CASES, ids=lambda case: "-".join(case))
def test_each_parameter(frame, objective, case):
    assert_matters(matched(frame, objective_function=objective, **case), frame, next(iter(case)))


@pytest.mark.parametrize(
    "case",
    [
        {"risk_free_rate": 0.009, "objective_function": RATIO},
        {"risk_aversion": 0.1, "objective_function": UTILITY},
        {"budget": 0.0, "min_return": 0.004, "transaction_costs": 0.0005, **SHORTS},
        {"min_budget": 0.8, "budget": None},
        {"max_budget": 1.5, "budget": None, "objective_function": RETURN},
        {"max_cvar": 0.08, "objective_function": RETURN, "risk_measure": RiskMeasure.VARIANCE},
    ],
    ids=lambda case: "-".join(case),
)
def test_parameters_of_one_objective(frame, case):
    assert_matters(matched(frame, **case), frame, next(iter(case)))


@pytest.mark.parametrize("objective", [RISK, RATIO])
@pytest.mark.parametrize(
    "case",
    [
        {"cardinality": 2},
        {"cardinality": 3, "target_weights": HELD, "max_weights": 0.35},
        {"group_cardinalities": {"safe": 1}, "groups": GROUPS, "max_weights": 0.25},
        {"threshold_long": 0.3},
        {"min_weights": {"Durbl": -1, "Telcm": -1}, "threshold_long": 0.2, "threshold_short": -0.2},
    ],
    ids=lambda case: "-".join(case),
)
def test_selections(frame, objective, case):
    model = matched(frame, objective_function=objective, reference=SELECTING, **case)
    assert_matters(model, frame, next(iter(case)))


def test_inequalities_on_an_array(frame):
    left = np.array([[1.0] * 8 + [0] * 4, np.linspace(1, -1, 12)])
    model = matched(frame.to_numpy(), left_inequality=left, right_inequality=[0.3, -0.5])
    assert np.isclose(left @ model.weights_, [0.3, -0.5]).any()


def test_an_unpriced_asset_is_sold_at_a_cost(frame):
    model = matched(
        frame,
        objective_function=RATIO,
        prior_estimator=Edited(unpriced=frame.columns.get_loc("Enrgy")),
        previous_weights=HELD,
        transaction_costs=np.linspace(0.001, 0.004, 12),
        max_weights=np.linspace(0.3, 0.5, 12),
        left_inequality=[np.arange(12) / 12],
        right_inequality=[0.4],
        linear_constraints=["Manuf >= 0.05"],
    )
    assert model.weights_[frame.columns.get_loc("Enrgy")] == 0


def test_a_factor_model_gives_scenarios_and_exposures(frame):
    assets, factors = frame.iloc[:, :9], frame.iloc[:, 9:]
    parameters = {
        "risk_measure": CVAR,
        "prior_estimator": TimeSeriesFactorModel(),
        "linear_constraints": ["Other >= 0.6"],
    }
    theirs = skfolio.optimization.MeanRisk(**parameters).fit(assets, factors=factors)
    ours = MeanRisk(**parameters).fit(assets, factors=factors)
    assert np.allclose(ours.weights_, theirs.weights_, atol=2e-4)
    loadings = ours.prior_estimator_.return_distribution_.factor_model.loading_matrix
    assert ours.weights_ @ loadings[:, -1] == pytest.approx(0.6)


@pytest.mark.parametrize("measure", [WORST, LARGEST])
def test_the_extremes_count_rows_of_no_weight(frame, measure):
    prior = {"prior_estimator": Edited(unlikely=3), "risk_measure": measure}
    matched(frame, objective_function=RATIO, **prior)
    with pytest.raises(UnsupportedParameterError, match="risk_measure.*sample weight 0"):
        MeanRisk(max_cvar=0.1, **prior).fit(frame)


@pytest.mark.parametrize(
    ("case", "shape"),
    [
        ({"efficient_frontier_size": 4, "max_weights": 0.5}, (4, 12)),
        ({"efficient_frontier_size": 3, "risk_measure": CDAR, "min_return": 0.0097}, (3, 12)),
        ({"min_return": [0.009, 0.0096], "max_cdar": [0.305, 0.4]}, (2, 12)),
        ({"max_cvar": np.array([0.08, 0.09, 0.1]), "objective_function": RETURN}, (3, 12)),
        ({"min_return": [0.0097]}, (12,)),
    ],
)
def test_several_portfolios(frame, case, shape):
    assert matched(frame, **case).weights_.shape == shape
