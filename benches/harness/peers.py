"""Adapters for the other solvers. Each package is imported by name, since it may be missing."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from .cases import Case
from .limits import cvar
from .markets import Matrix
from .model import Model
from .race import Refusal, Solved, Variant

# Up to this many returns, a peer tries everything. Beyond, only what can win.
SMALL = 500_000
TOO_LARGE = "too large for the licence"

# Takes `barrier` and `presolve`, builds a model, and returns a call that gives its optimum.
Prepare = Callable[[bool, bool], Callable[[], float]]


@dataclass(frozen=True)
class Task:
    case: Case
    model: Model
    file: Path
    shape: tuple[int, int]
    # starr's mean and CVaR.
    figures: tuple[float, float]
    # The MPS file of a form.
    export: Callable[[str], Path]

    @property
    def value(self) -> float:
        return self.model.value(*self.figures)

    @property
    def is_small(self) -> bool:
        return self.shape[0] * self.shape[1] <= SMALL

    def value_of_optimum(self, form: str, optimum: float) -> float:
        if form == "parametric":
            # Q(z) at starr's ratio. Its optimum is 0, unless another portfolio does better.
            return self.value - optimum / self.figures[1]
        return self.model.value_of_optimum(form, optimum)


@dataclass(frozen=True)
class Peer:
    name: str
    variants: Callable[[Task], list[Variant]]
    commercial: bool = False
    # How far, relatively, its optimum may be from starr's. The peers' own tolerances are 1e-7.
    tolerance: float = 1e-6


def require(optimal: bool, status: object) -> None:
    if not optimal:
        raise RuntimeError(f"status {status}")


def highs(path: Path) -> Prepare:
    highspy = import_module("highspy")

    def quiet() -> Any:
        solver = highspy.Highs()
        solver.setOptionValue("output_flag", False)
        return solver

    # Parsing takes longer than solving, so it is done once for all variants.
    reader = quiet()
    status = reader.readModel(str(path))
    require(status != highspy.HighsStatus.kError, status)
    program = reader.getLp()

    def prepare(barrier: bool, presolve: bool) -> Callable[[], float]:
        solver = quiet()
        # To name a method would make HiGHS drop the integrality.
        if not program.integrality_:
            solver.setOptionValue("solver", "ipm" if barrier else "simplex")
        solver.setOptionValue("presolve", "on" if presolve else "off")
        solver.passModel(program)

        def solve() -> float:
            solver.run()
            require(
                solver.getModelStatus() == highspy.HighsModelStatus.kOptimal,
                solver.getModelStatus(),
            )
            return float(solver.getObjectiveValue())

        return solve

    return prepare


def gurobi(path: Path, barrier: bool, presolve: bool) -> Callable[[], float]:
    gurobipy = import_module("gurobipy")
    model = gurobipy.read(str(path), gurobipy.Env(params={"OutputFlag": 0}))
    model.Params.Method = 2 if barrier else 1
    model.Params.Presolve = -1 if presolve else 0

    def solve() -> float:
        try:
            model.optimize()
        except gurobipy.GurobiError as error:
            if error.errno == gurobipy.GRB.Error.SIZE_LIMIT_EXCEEDED:
                raise Refusal(TOO_LARGE) from error
            raise
        require(model.Status == gurobipy.GRB.OPTIMAL, model.Status)
        return float(model.ObjVal)

    return solve


def xpress(path: Path, barrier: bool, presolve: bool) -> Callable[[], float]:
    package = import_module("xpress")
    problem = package.problem()
    problem.controls.outputlog = 0
    problem.controls.presolve = int(presolve)
    problem.readProb(str(path))

    def solve() -> float:
        try:
            problem.lpOptimize("b" if barrier else "d")
        except package.SolverError as error:
            if "too many rows and columns" in str(error):
                raise Refusal(TOO_LARGE) from error
            raise
        require(
            problem.attributes.lpstatus == package.LPStatus.OPTIMAL, problem.attributes.lpstatus
        )
        return float(problem.attributes.lpobjval)

    return solve


def cplex(path: Path, barrier: bool, presolve: bool) -> Callable[[], float]:
    package = import_module("cplex")
    model = package.Cplex()
    for silence in (
        model.set_log_stream,
        model.set_results_stream,
        model.set_warning_stream,
        model.set_error_stream,
    ):
        silence(None)
    model.read(str(path))
    method = model.parameters.lpmethod
    method.set(method.values.barrier if barrier else method.values.dual)
    model.parameters.preprocessing.presolve.set(int(presolve))

    def solve() -> float:
        try:
            model.solve()
        except package.exceptions.CplexSolverError as error:
            if error.args[2] == package.exceptions.error_codes.CPXERR_RESTRICTED_VERSION:
                raise Refusal(TOO_LARGE) from error
            raise
        require(
            model.solution.get_status() == model.solution.status.optimal,
            model.solution.get_status_string(),
        )
        return float(model.solution.get_objective_value())

    return solve


def program_variants(load: Callable[[Path], Prepare], task: Task) -> list[Variant]:
    """The forms, methods and uses of presolve that are worth a try; the likely winner first."""
    forms, methods = task.case.forms, task.case.methods
    if task.model.max_assets is not None:
        # The ratio as one program would scale the binary columns.
        form = "parametric" if task.model.objective == "max-ratio" else "single"
        tries = [(form, "branch and cut", True)]
    elif task.is_small:
        tries = list(product(("dual", "single"), methods, (False, True)))
    else:
        tries = [(form, method, method == "barrier") for method in methods for form in forms]
    loaded = {form: load(task.export(form)) for form in {form for form, _, _ in tries}}

    def prepare(form: str, method: str, presolve: bool) -> Callable[[], Solved]:
        solve = loaded[form](method == "barrier", presolve)
        return lambda: Solved(task.value_of_optimum(form, solve()))

    return [
        Variant(form, method + ", presolve" * presolve, partial(prepare, form, method, presolve))
        for form, method, presolve in tries
    ]


def commercial(name: str, prepare: Callable[[Path, bool, bool], Callable[[], float]]) -> Peer:
    """A licensed solver's state may not survive a fork, so each run reads the file again."""
    return Peer(
        name, partial(program_variants, lambda path: partial(prepare, path)), commercial=True
    )


def read_matrix(task: Task) -> Matrix:
    """The task's returns, if the file is an array or a plain CSV."""
    scenarios, assets = task.shape
    try:
        table = (
            np.load(task.file)
            if task.file.suffix == ".npy"
            else import_module("pandas").read_csv(task.file).to_numpy()
        )
        matrix = np.asarray(table[:, -assets:], dtype=np.float64)
    except ValueError as error:
        raise Refusal("needs a plain table") from error
    if matrix.shape != (scenarios, assets):
        raise Refusal("needs a plain table")
    return matrix


def skfolio_variants(task: Task) -> list[Variant]:
    """skfolio writes its own primal model, so it has one variant: its default solver."""
    model = task.model
    if model.others:
        raise Refusal(f"has no {model.others[0]}")
    returns = read_matrix(task)
    skfolio, optimization, cvxpy = map(import_module, ("skfolio", "skfolio.optimization", "cvxpy"))
    holdings = np.full(task.shape[1], 1 / task.shape[1])
    objective = {
        "max-ratio": "MAXIMIZE_RATIO",
        "min-cvar": "MINIMIZE_RISK",
        "max-return": "MAXIMIZE_RETURN",
        "utility": "MAXIMIZE_UTILITY",
    }[model.objective]

    def limit_turnover(weights: Any) -> Any:
        # skfolio's own max_turnover is per asset. Under the ratio it scales the weights,
        # by a factor that equals their sum.
        return cvxpy.norm1(
            weights - holdings * cvxpy.sum(weights)
        ) <= model.max_turnover * cvxpy.sum(weights)

    def fit() -> Solved:
        estimator = optimization.MeanRisk(
            objective_function=optimization.ObjectiveFunction[objective],
            risk_measure=skfolio.RiskMeasure.CVAR,
            cvar_beta=model.beta,
            risk_free_rate=model.rf,
            risk_aversion=model.risk_aversion,
            min_weights=0.0 if model.max_short is None else None,
            max_weights=model.max_weight,
            max_short=model.max_short,
            transaction_costs=model.cost,
            previous_weights=holdings,
            add_constraints=None if model.max_turnover is None else limit_turnover,
            save_problem=True,
        ).fit(returns)
        earned = (
            returns @ estimator.weights_ - model.cost * np.abs(estimator.weights_ - holdings).sum()
        )
        value = model.value(earned.mean(), skfolio.measures.cvar(earned, beta=model.beta))
        return Solved(float(value), estimator.problem_.solver_stats.solve_time)

    return [Variant("single", "Clarabel", lambda: fit)]


def cvqp_variants(task: Task) -> list[Variant]:
    """The largest mean under a CVaR cap, long only, by ADMM at its default settings."""
    cvqp, sparse = map(import_module, ("cvqp", "scipy.sparse"))
    losses = -read_matrix(task)
    assets, beta, cap = task.shape[1], task.model.beta, task.model.max_cvar
    assert cap and task.model.objective == "max-return"
    costs = losses.mean(axis=0)
    # The budget, and then each weight.
    rows = sparse.vstack([np.ones((1, assets)), sparse.eye(assets)], format="csr")
    lower, upper = np.zeros(assets + 1), np.full(assets + 1, np.inf)
    lower[0] = upper[0] = 1.0

    def solve() -> Solved:
        start = time.perf_counter()
        result = cvqp.solve(None, costs, losses, rows, lower, upper, beta, cap)
        seconds = time.perf_counter() - start
        require(result.status == "optimal", result.status)
        weights = result.x
        excess = cvar(losses @ weights, beta) / cap - 1
        violation = max(excess, abs(weights.sum() - 1), -weights.min())
        return Solved(float(-costs @ weights), seconds, violation)

    return [Variant("its own model", "ADMM", lambda: solve)]


PEERS = {
    "highspy": Peer("HiGHS", partial(program_variants, highs)),
    # An interior point, with no crossover to a vertex.
    "skfolio": Peer("skfolio", skfolio_variants, tolerance=1e-5),
    # An approximate method, whose error is reported. This only catches a wrong model.
    "cvqp": Peer("cvqp", cvqp_variants, tolerance=0.1),
    "gurobipy": commercial("Gurobi", gurobi),
    "xpress": commercial("Xpress", xpress),
    "cplex": commercial("CPLEX", cplex),
}
