#!/usr/bin/env python3
"""Benchmark starr. The packages it needs go into an environment of its own under target/benchmarks.

    python3 benches/run.py compare    against other solvers
    python3 benches/run.py targets    scale, memory, threads, reading and warm starts

A run of everything rewrites its part of docs/benchmarks.md. Others write to target/benchmarks.
"""

import argparse
import os
import subprocess
import sys
import venv
from importlib.util import find_spec
from pathlib import Path

from harness import ROOT, WORK, BenchmarkError

ENVIRONMENT = WORK / "venv"
REQUIRED = ("numpy", "matplotlib", "threadpoolctl")
OPEN_PEERS = ["highspy", "skfolio"]
COMMERCIAL_PEERS = ["gurobipy", "xpress", "cplex"]


def positive(text: str) -> float:
    if not 0 < float(text) < float("inf"):
        raise argparse.ArgumentTypeError(f"must be a positive number, not {text}")
    return float(text)


def parse_arguments() -> argparse.Namespace:
    common = argparse.ArgumentParser(add_help=False)
    common.add_argument("--binary", type=Path, help="a starr binary to use instead of building one")
    common.add_argument(
        "--seed", type=int, default=2, help="seed of the synthetic markets (default: %(default)s)"
    )
    common.add_argument(
        "--shared",
        type=Path,
        default=ROOT.parent / "shared",
        metavar="FOLDER",
        help="holds data/clean, and perhaps tools/market.py (default: ../shared)",
    )
    common.add_argument(
        "--only",
        nargs="+",
        metavar="PATTERN",
        help="run what matches, such as 'factor-108x28' or '*weekly'",
    )

    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    commands = parser.add_subparsers(dest="command", required=True)
    commands.add_parser(
        "targets", parents=[common], help="measure starr against itself and the machine"
    )
    compare = commands.add_parser(
        "compare", parents=[common], help="race starr against other solvers"
    )
    compare.add_argument(
        "--peers",
        nargs="+",
        choices=OPEN_PEERS + COMMERCIAL_PEERS,
        default=OPEN_PEERS,
        help="default: highspy skfolio",
    )
    compare.add_argument(
        "--commercial", action="store_true", help="add gurobipy, xpress and cplex to the peers"
    )
    compare.add_argument(
        "--cap",
        type=positive,
        default=120,
        metavar="SECONDS",
        help="for one LP solve (default: %(default)s)",
    )
    compare.add_argument(
        "--skfolio-cap",
        type=positive,
        default=10,
        metavar="SECONDS",
        help="for one skfolio fit (default: %(default)s)",
    )
    compare.add_argument("--file", type=Path, help="your own table, instead of the standard cases")
    compare.add_argument(
        "options", nargs="*", metavar="-- OPTION", help="starr's data and model options for --file"
    )

    arguments = parser.parse_args()
    if arguments.seed < 0:
        parser.error("--seed must not be negative")
    if arguments.command == "compare":
        if arguments.options and not arguments.file:
            parser.error(
                f"'{' '.join(arguments.options)}' would be passed to starr, which needs --file"
            )
        if arguments.file and arguments.only:
            parser.error("--only chooses among the standard cases, so it cannot go with --file")
        arguments.peers = list(
            dict.fromkeys(arguments.peers + COMMERCIAL_PEERS * arguments.commercial)
        )
    return arguments


def enter_environment() -> None:
    """Start this script again inside its own environment, unless it is there already."""
    if Path(sys.prefix).resolve() == ENVIRONMENT.resolve():
        return
    if not (ENVIRONMENT / "bin" / "pip").exists():
        venv.create(ENVIRONMENT, with_pip=True)
    python = ENVIRONMENT / "bin" / "python"
    os.execv(python, [str(python), *sys.argv])


def install(package: str) -> bool:
    if find_spec(package):
        return True
    print(f"installing {package}", file=sys.stderr)
    return (
        subprocess.call(
            [
                sys.executable,
                "-m",
                "pip",
                "install",
                "--quiet",
                "--disable-pip-version-check",
                package,
            ]
        )
        == 0
    )


def main() -> None:
    arguments = parse_arguments()
    enter_environment()
    if not all(map(install, REQUIRED)):
        raise BenchmarkError(f"could not install {', '.join(REQUIRED)} into {ENVIRONMENT}")

    from harness import compare, targets

    if arguments.command == "compare":
        for package in arguments.peers:
            install(package)  # One that fails is shown as missing.
        compare.run(arguments)
    else:
        targets.run(arguments)


if __name__ == "__main__":
    try:
        main()
    except BenchmarkError as error:
        sys.exit(f"error: {error}")
