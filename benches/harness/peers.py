"""Adapters for the other solvers. Each package is imported by name, since it may be missing."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np

from .cases import Case
from .markets import Matrix
from .race import Refusal, Solved, Variant

FORMS = ("dual", "single")
TOO_LARGE = "too large for the licence"

# Takes `barrier` and `presolve`, builds a model, and returns a call that gives its optimum.
Prepare = Callable[[bool, bool], Callable[[], float]]


@dataclass(frozen=True)
class Task:
    case: Case
    file: Path
    shape: tuple[int, int]
    # The MPS file of a form.
    export: Callable[[str], Path]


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
    """Both forms, both methods, with and without presolve; the likely winner first."""
    loaded = {form: load(task.export(form)) for form in FORMS}

    def prepare(form: str, barrier: bool, presolve: bool) -> Callable[[], Solved]:
        solve = loaded[form](barrier, presolve)
        return lambda: Solved(task.case.model.value_of_optimum(form, solve()))

    methods = (task.case.barrier_first, not task.case.barrier_first)
    return [
        Variant(
            form,
            ("barrier" if barrier else "simplex") + (", presolve" if presolve else ""),
            partial(prepare, form, barrier, presolve),
        )
        for form, presolve, barrier in product(FORMS, (False, True), methods)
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
    model = task.case.model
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


PEERS = {
    "highspy": Peer("HiGHS", partial(program_variants, highs)),
    # An interior point, with no crossover to a vertex.
    "skfolio": Peer("skfolio", skfolio_variants, tolerance=1e-5),
    "gurobipy": commercial("Gurobi", gurobi),
    "xpress": commercial("Xpress", xpress),
    "cplex": commercial("CPLEX", cplex),
}
