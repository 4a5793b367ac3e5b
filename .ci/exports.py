#!/usr/bin/env python3
"""Check that HiGHS reaches starr's optimum on each form of `starr export`: exports.py BINARY

The objective and weights are recovered by the formulas in each file's own comment. Needs highspy.
"""

import json
import math
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import Any

import highspy

FIXTURE = Path(__file__).resolve().parents[1] / "fixtures" / "industries12.csv"
MONTHS = 120
RISK_AVERSION = 0.1
RF = 0.001
# Names that an MPS file cannot hold as they are, two of which become alike once cleaned.
RENAMED = {
    "Manuf": "Heavy industry",
    "Enrgy": "Heavy-industry",
    "Chems": "化学",
    "Telcm": "*RHS $1",
}

HOLDINGS = "[holdings]\nNoDur = 0.5\nDurbl = 0.3\nUtils = 0.3\nMoney = -0.1\n"
LIMITS = """
[[limit]]
name = "two sided"
assets = ["NoDur", "Utils", "Hlth"]
min = 0.1
max = 0.45
[[limit]]
name = "two sided"
coefficients = { Shops = 0.7, Money = -1.2 }
min = 0.05
max = 0.05
"""
MANDATES = {
    "long only": "",
    "bounds": "min_weight = 0.01\nmax_weight = 0.2\n"
    "[bounds]\nNoDur = [0.1, 0.1]\nDurbl = [-0.2, -0.05]\nMoney = [-inf, 0]\n",
    "left out": "max_weight = 0.5\n[bounds]\nNoDur = [0, 0]\n",
    "130/30": "min_weight = -inf\nmax_gross = 1.6\n",
    "market neutral": "budget = 0\nmin_weight = -0.2\nmax_weight = 0.3\n",
    "leveraged": "budget = 1.5\nmax_weight = 0.6\n",
    "limits": LIMITS,
    "turnover": f"max_turnover = 0.6\n{HOLDINGS}",
    "costs": f"cost = 0.001\nmin_weight = -0.2\n[costs]\nHlth = 0.004\nShops = 0\n{HOLDINGS}",
    "return floor": "min_return = 0.013\n[expected_returns]\nBusEq = 0.015\n",
    "CVaR cap": "max_cvar = 0.07\n[expected_returns]\nDurbl = 0.04\n",
    "all at once": "min_weight = -0.15\nmax_weight = 0.5\nmax_gross = 1.3\nmax_turnover = 1.2\n"
    "min_return = 0.008\nmax_cvar = 0.085\n"
    f"cost = 0.0005\n[expected_returns]\nBusEq = 0.02\n{HOLDINGS}{LIMITS}",
}
# A column of the table that serves as a benchmark, and one that is made of weights.
COLUMN = "--benchmark=Other"
WEIGHTS = "[benchmark]\nNoDur = 0.3\nBusEq = 0.3\nUtils = 0.2\nMoney = 0.2\n"
COSTS = f"cost = [0.002, 0.006]\nhorizon = 4\n{HOLDINGS}"
RISK_LIMITS = "".join(
    f'[[risk_limit]]\nrisk = "{risk}"\nbeta = {beta}\nmax = {most}\n'
    for risk, beta, most in [
        ("loss", 1, 0.121),
        ("active", 0.8, 0.022),
        ("deviation", 0.5, 0.0265),
        ("drawdown", 0.9, 0.212),
        ("drawdown", 0, 0.04),
    ]
)
# Each has its mandate and its options.
MODELS: dict[str, tuple[str, list[str]]] = {
    **{title: (text, []) for title, text in MANDATES.items()},
    "sides": ("min_weight = -inf\nbudget = [0.7, 1.1]\nmax_long = 1.2\nmax_short = 0.25\n", []),
    "buy and sell": (f"min_weight = -0.2\nmax_gross = 1.4\n{COSTS}", []),
    "active weights": (f"max_active_weight = 0.2\n{WEIGHTS}", ["--risk=active"]),
    "active column": (COSTS, ["--risk=active", COLUMN]),
    "deviation": (f"{COSTS}[expected_returns]\nBusEq = 0.02\n", ["--risk=deviation"]),
    "drawdown": (COSTS, ["--risk=drawdown"]),
    "worst loss": (COSTS, ["--beta=1"]),
    "worst drawdown": ("", ["--risk=drawdown", "--beta=1"]),
    "average drawdown": (COSTS, ["--risk=drawdown", "--beta=0"]),
    "average limit": (f'{WEIGHTS}[[risk_limit]]\nrisk = "active"\nbeta = 0\nmax = -0.001\n', []),
    "risk limits": (f"min_weight = -0.1\n{COSTS}{WEIGHTS}{RISK_LIMITS}", []),
    "count": ("max_assets = 2\nmax_weight = 0.7\n[bounds]\nMoney = [0.05, 0.4]\n", []),
    "count of shorts": ("max_assets = 3\nmin_weight = -inf\nmax_gross = 1.6\n", []),
    "count by turnover": (f"max_assets = 3\nmin_weight = -inf\nmax_turnover = 1\n{COSTS}", []),
    "positions": (
        "min_position = 0.22\nmin_weight = -0.3\nmax_weight = 0.5\nmax_short = 0.3\n"
        '[[limit]]\nassets = ["NoDur", "Utils", "Hlth"]\nmax_assets = 1\n',
        [],
    ),
}
OBJECTIVES = {
    "max-ratio": [],
    "min-cvar": ["--objective=min-cvar"],
    "max-return": ["--objective=max-return"],
    "utility": ["--objective=utility", f"--risk-aversion={RISK_AVERSION}"],
}


def starr(*arguments: str | Path) -> str:
    done = subprocess.run([sys.argv[1], *arguments], capture_output=True, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"starr {' '.join(map(str, arguments))} failed: {done.stderr}{done.stdout}")
    return done.stdout


def write_table(path: Path) -> list[str]:
    """The fixture's last months, with probabilities of which some are 0. Returns the assets."""
    header, *rows = FIXTURE.read_text().splitlines()
    label, *names = (RENAMED.get(name, name) for name in header.split(","))
    lines = [
        ",".join([label, *names, "p"]),
        *(f"{row},{index % 7}" for index, row in enumerate(rows[-MONTHS:])),
    ]
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return names


def solve_with_highs(path: Path) -> tuple[float, list[float], int]:
    """The objective, the weights and the number of rows."""
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    for tolerance in ("mip_rel_gap", "mip_abs_gap", "mip_feasibility_tolerance"):
        highs.setOptionValue(tolerance, 1e-10)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk, (
        "HiGHS did not read the file cleanly"
    )
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal, highs.getModelStatus()
    program, solution, optimum = highs.getLp(), highs.getSolution(), highs.getObjectiveValue()

    comment = path.read_text(encoding="ascii").partition("NAME starr")[0]
    formula = re.search(r"= (-?)(1 / )?optimum", comment)
    assert formula, comment
    value = (-1 if formula[1] else 1) * (1 / optimum if formula[2] else optimum)

    recipe = comment.partition("weight of asset I = ")[2]
    names, numbers = (
        (program.row_names_, solution.row_dual)
        if "dual" in recipe
        else (program.col_names_, solution.col_value)
    )
    found = dict(zip(names, numbers, strict=True))
    if program.integrality_:
        # A weight that is switched off is 0 only to within HiGHS's tolerance.
        found = {name: number if abs(number) > 1e-9 else 0.0 for name, number in found.items()}
    divisor = found["scale"] if "scale" in recipe else -1 if recipe.startswith("-") else 1
    return (
        value,
        [number / divisor for name, number in found.items() if re.fullmatch(r"w\d+_\w*", name)],
        program.num_row_,
    )


def value_of(objective: str, figures: dict[str, Any], z: float | None) -> float:
    mean, cvar = float(figures["mean"]), float(figures["cvar"])
    if z is not None:
        return mean - RF - z * cvar
    if objective == "max-ratio":
        return (mean - RF) / cvar
    return {"min-cvar": cvar, "max-return": mean, "utility": mean - RISK_AVERSION * cvar}[objective]


def expectations(
    objective: str, problem: list[str | Path]
) -> Iterator[tuple[list[str], float, float | None]]:
    """Each form's options, its right value, and its z if it is a Q(z)."""
    answer = json.loads(starr("solve", *problem, "--json"))
    forms = ["single", "dual"]
    if answer["search"]:
        forms = [] if objective == "max-ratio" else ["single"]
    for form in forms:
        yield ["--form", form], value_of(objective, answer, None), None
    if objective != "max-ratio":
        yield ["--form", "parametric"], value_of(objective, answer, None), None
        return
    yield ["--form", "parametric"], 0.0, answer["ratio"]
    # Q(z) is the utility at a risk aversion of z, less rf.
    for z in (0.0, 0.03):
        utility = starr("solve", *problem, "--objective=utility", f"--risk-aversion={z}", "--json")
        yield ["--form", "parametric", f"--z={z}"], value_of(objective, json.loads(utility), z), z


def check(folder: Path) -> Iterator[tuple[str, str | None]]:
    table, mandate, model, weights_file = (
        folder / name for name in ("returns.csv", "mandate.toml", "model.mps", "weights.csv")
    )
    names = write_table(table)
    for (title, (text, own)), (objective, options), weighted in product(
        MODELS.items(), OBJECTIVES.items(), (False, True)
    ):
        mandate.write_text(text)
        problem: list[str | Path] = [
            table,
            "--probabilities" if weighted else "--exclude",
            "p",
            "--mandate",
            mandate,
        ]
        problem += [f"--rf={RF}", *own, *options]
        if not any(option.startswith("--beta") for option in own):
            problem.append("--beta=0.93")
        assets = [name for name in names if f"--benchmark={name}" not in own]
        for form, right, z in expectations(objective, problem):
            starr("export", *problem, *form, "--out", model)
            value, weights, rows = solve_with_highs(model)
            lines = [f"{name},{weight!r}" for name, weight in zip(assets, weights, strict=True)]
            weights_file.write_text("\n".join(["asset,weight", *lines]) + "\n", encoding="utf-8")
            evaluation = json.loads(
                starr("evaluate", *problem, "--weights", weights_file, "--json")
            )
            reached = value_of(objective, evaluation, z)

            fault = None
            if not all(
                math.isclose(number, right, rel_tol=1e-7, abs_tol=1e-10)
                for number in (value, reached)
            ):
                fault = f"HiGHS gives {value!r} and its weights {reached!r}, but starr {right!r}"
            elif evaluation["breaches"]:
                fault = f"the weights break {evaluation['breaches']}"
            elif (
                "dual" in form
                and not re.search("max_cvar|risk_limit|drawdown", f"{text}{own}")
                and rows > (len(names) + 2 if not text and not own else 3 * len(names) + 2)
            ):
                fault = f"the dual has {rows} rows"
            yield " ".join([f"{title}, {objective}, weighted {weighted}:", *form]), fault


def main() -> int:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as folder:
        results = list(check(Path(folder)))
    faults = [f"{name}: {fault}" for name, fault in results if fault]
    print(
        *faults,
        f"{len(results) - len(faults)} of {len(results)} exports reach the optimum",
        sep="\n",
    )
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
