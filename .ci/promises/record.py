"""What a release promised, as JSON, and whether today's version still holds all of it."""

import json
import math
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

FIXTURES = Path(__file__).resolve().parents[2] / "fixtures"

# Another route to the same optimum rounds otherwise, by far less than this.
TOLERANCE = 1e-7


def losses(then: Any, now: Any, place: str = "") -> Iterator[str]:
    """Whatever `then` has and `now` lacks or changes. Keys and list members may be added."""
    if isinstance(then, dict) and isinstance(now, dict):
        for key, value in then.items():
            if key in now:
                yield from losses(value, now[key], f"{place} / {key}")
            else:
                yield f"{place} / {key} is gone"
    elif isinstance(then, list) and isinstance(now, list):
        yield from (f"{place} has lost {each!r}" for each in then if each not in now)
    elif isinstance(then, float) and isinstance(now, float):
        if not math.isclose(then, now, rel_tol=TOLERANCE, abs_tol=1e-12):
            yield f"{place} was {then!r} and is {now!r}"
    elif then != now:
        yield f"{place} was {then!r} and is {now!r}"


def keep_or_check(name: str, action: str, release: Path, observe: Callable[[Path], Any]) -> None:
    """`record` saves what `observe` finds in a release's folder, and `check` compares them."""
    path = release / f"{name}.json"
    now = observe(release)
    if action == "record":
        path.write_text(json.dumps(now, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")
        return
    broken = list(losses(json.loads(path.read_text(encoding="utf-8")), now, release.name))
    if broken:
        sys.exit("\n".join(f"FAIL {each}" for each in broken))
    print(f"ok   {name} of {release.name}")
