"""A release's Python names, arguments and bases: python_api.py record|check FOLDER

Record once, with the release's own package installed. The package's tests open its pickles.
"""

import dataclasses
import inspect
import json
import re
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from record import FIXTURES, keep_or_check

import starr_cvar

# The other classes are results, which are only read.
BUILT_BY_USERS = ("MeanCVaR", "SolveError", "Solver")
HOLDINGS = [0.5, 0.5] + [0.0] * 10
# Between them, their bases have every kind of row and column.
PROBLEMS: dict[str, dict[str, Any]] = {
    "long only": {},
    "least CVaR": {"objective": "min-cvar", "min_return": 0.0105},
    "130/30": {"min_weight": -0.2, "max_gross": 1.6},
    "trades": {"holdings": HOLDINGS, "max_turnover": 0.6, "cost": 0.001},
    "a limit": {"limit": [{"assets": [7, 9], "max": 0.3}], "max_weight": 0.25},
    "drawdown": {"risk": "drawdown"},
    "a risk limit": {"risk_limit": [{"beta": 0.8, "max": 0.5}]},
}


def arguments(function: Callable[..., Any]) -> list[str]:
    """Each way to pass an argument, each default, and which ones must be given."""
    ways, required = [], []
    for position, each in enumerate(inspect.signature(function).parameters.values()):
        if each.kind is each.VAR_KEYWORD:
            # `**keywords: Unpack[Name]` takes the keys of that TypedDict.
            if typed := re.fullmatch(r"Unpack\[(\w+)\]", str(each.annotation)):
                keys = vars(sys.modules[function.__module__])[typed[1]].__annotations__
                ways += [f"{key} by name" for key in keys]
            continue
        if each.name == "self":
            continue
        if each.kind is not each.KEYWORD_ONLY:
            ways.append(f"{each.name} is argument {position}")
        if each.kind is not each.POSITIONAL_ONLY:
            ways.append(f"{each.name} by name")
        if each.default is each.empty:
            required.append(each.name)
        else:
            ways.append(f"{each.name} defaults to {each.default!r}")
    return [*ways, f"needs {', '.join(required) or 'nothing'}"]


def members(kind: type) -> dict[str, Any]:
    names = set(dir(kind)) - set(dir(Exception))
    if dataclasses.is_dataclass(kind):
        names |= {each.name for each in dataclasses.fields(kind)}
    found: dict[str, Any] = {"attributes": []}
    if kind.__name__ in BUILT_BY_USERS:
        found["constructor"] = arguments(inspect.getattr_static(kind, "__init__"))
    for name in sorted(name for name in names if not name.startswith("_")):
        member = getattr(kind, name, None)
        if inspect.isfunction(member):
            found[name] = arguments(member)
        else:
            found["attributes"].append(name)
    found["is a"] = [base.__name__ for base in kind.__mro__[1:-1] if base.__name__[0] != "_"]
    return found


def observe(release: Path) -> dict[str, Any]:
    names = {}
    for name in starr_cvar.__all__:
        item = getattr(starr_cvar, name)
        names[name] = members(item) if inspect.isclass(item) else arguments(item)

    returns = np.loadtxt(
        FIXTURES / "industries12.csv", delimiter=",", skiprows=1, usecols=range(1, 13), max_rows=240
    )
    record = release / "python.json"
    earlier = json.loads(record.read_text(encoding="utf-8"))["bases"] if record.exists() else {}
    bases = {}
    for name, keywords in PROBLEMS.items():
        solver = starr_cvar.Solver(**keywords)
        if name in earlier:
            solver.basis = starr_cvar.Basis(earlier[name]["text"])
        else:
            solver.solve(returns)
        # A basis opens whole if it reads back as it was written, and is still optimal.
        bases[name] = {"text": str(solver.basis), "pivots": solver.solve(returns).pivots}
    return {"names": names, "bases": bases}


if __name__ == "__main__":
    match sys.argv[1:]:
        case [("record" | "check") as action, folder]:
            keep_or_check("python", action, Path(folder), observe)
        case _:
            sys.exit(__doc__)
