"""A release's flags, JSON fields, CSV columns and files: command_line.py record|check FOLDER BINARY

Record once, with the release's own binary.
"""

import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from record import FIXTURES, keep_or_check

FIRST_RELEASE = Path(__file__).with_name("0.1.0")
COMMANDS = (
    "solve",
    "evaluate",
    "frontier",
    "backtest",
    "resample",
    "study",
    "export",
    "completions",
)
ACCOUNT = "PRICES --prices --holdings SHARES --attributes SECTORS --mandate SECTOR_MANDATE"
# Between them, these give every field a value. TABLE and the like are in `run`.
JSON_RUNS = (
    "solve TABLE --mandate MANDATE",
    "solve TABLE --objective utility --risk-aversion 0.5 --max-weight 0.2",
    "solve TABLE --max-weight 0.01",
    "solve UNTIDY --prices --missing drop-assets --beta 0.5",
    "evaluate TABLE --weights WEIGHTS --mandate MANDATE",
    "frontier TABLE --points 3",
    "backtest TABLE --window 120 --step 240",
    "backtest TABLE --window 120 --step 240 --rf 0.5",
    "study TABLE --beta 0.9 --pivots",
    "solve TABLE --mandate WIDER_MANDATE",
    "solve TABLE --risk drawdown",
    f"solve {ACCOUNT}",
    "backtest TABLE --window 120 --step 240 --risk active --benchmark Manuf",
    "resample TABLE --samples 4",
)
CSV_RUNS = (
    "solve TABLE",
    "frontier TABLE --points 3",
    "study TABLE",
    "study TABLE --pivots",
    "backtest TABLE --window 120 --step 240",
    "resample TABLE --samples 4",
)
# A file opens whole if it still gives the same figures.
FILE_RUNS = (
    "solve TABLE --mandate MANDATE",
    "evaluate TABLE --weights WEIGHTS",
    "evaluate NAMES --weights NAMED_WEIGHTS --beta 0.5",
    "solve TABLE --mandate WIDER_MANDATE",
    f"solve {ACCOUNT}",
)
FIGURES = ("weights", "mean", "var", "cvar", "ratio")
# Objects whose keys are assets, and no fields.
BY_ASSET = ("weights", "contributions", "low", "high", "held_share")


def run(binary: str, line: str) -> subprocess.CompletedProcess[str]:
    files = {
        "TABLE": FIXTURES / "industries12.csv",
        "MANDATE": FIXTURES / "mandate-v1.toml",
        "WEIGHTS": FIXTURES / "weights-v1.csv",
        "UNTIDY": FIRST_RELEASE / "untidy.csv",
        "NAMES": FIRST_RELEASE / "names.csv",
        "NAMED_WEIGHTS": FIRST_RELEASE / "names-weights.csv",
        "WIDER_MANDATE": FIXTURES / "mandate-0.1.1.toml",
        "PRICES": FIXTURES / "account" / "prices.csv",
        "SHARES": FIXTURES / "account" / "holdings.csv",
        "SECTORS": FIXTURES / "account" / "sectors.csv",
        "SECTOR_MANDATE": FIXTURES / "account" / "mandate.toml",
    }
    words = [str(files.get(word, word)) for word in line.split()]
    # Wrapping could put a flag that the help only mentions at the start of a line.
    wide = {**os.environ, "COLUMNS": "10000"}
    done = subprocess.run([binary, *words], capture_output=True, encoding="utf-8", env=wide)
    if not done.stdout:
        sys.exit(f"FAIL starr {line}: {done.stderr}")
    return done


def flags(help_text: str) -> dict[str, Any]:
    """Each flag, with whether it takes a value, its choices and any default that is one word."""
    found = {}
    for entry in re.split(r"^ {2,6}(?=-\w, --|--\w)", help_text, flags=re.MULTILINE)[1:]:
        head, _, text = entry.partition("\n")
        listed = re.search(r"\[possible values: ([^]]*)\]", text)
        choices = listed[1].replace(",", " ").split() if listed else []
        choices += re.findall(r"^ +- ([\w-]+):", text, flags=re.MULTILINE)
        default = re.findall(r"\[default: ([^]\s]+)\]", " ".join(text.split()))
        for flag in re.findall(r"(?<![\w<-])--?[a-z][\w-]*", head):
            found[flag] = ["takes a value" if "<" in head else "switch", *choices]
            found[flag] += [f"default {each}" for each in default]
    return found


def fields(value: Any, path: str = "") -> Iterator[str]:
    """The path of each field, and again with its type unless it is null."""
    yield path
    if isinstance(value, dict):
        for key, inner in value.items():
            yield from fields(inner, f"{path}.{'*' if path.endswith(BY_ASSET) else key}")
    elif isinstance(value, list):
        for inner in value:
            yield from fields(inner, f"{path}[]")
    elif value is not None:
        yield f"{path}: {type(value).__name__}"


def observe(binary: str) -> dict[str, Any]:
    starr = partial(run, binary)
    found: dict[str, Any] = {
        "flags": {},
        "exit codes": {},
        "fields": {},
        "columns": {},
        "files": {},
    }
    for command in COMMANDS:
        found["flags"][command] = flags(starr(f"{command} --help").stdout.partition("Examples:")[0])
    for line in JSON_RUNS:
        done = starr(f"{line} --json")
        found["exit codes"][line] = done.returncode
        command = line.split()[0]
        known = found["fields"].get(command, [])
        found["fields"][command] = sorted({*known, *fields(json.loads(done.stdout))} - {""})
    for line in CSV_RUNS:
        found["columns"][line] = starr(f"{line} --out -").stdout.splitlines()[0].split(",")
    for line in FILE_RUNS:
        answer = json.loads(starr(f"{line} --json").stdout)
        found["files"][line] = {key: answer[key] for key in FIGURES}
    return found


if __name__ == "__main__":
    match sys.argv[1:]:
        case [("record" | "check") as action, folder, binary]:
            keep_or_check("command-line", action, Path(folder), lambda _: observe(binary))
        case _:
            sys.exit(__doc__)
