"""A peer's best time over its variants. Each runs in a child, to be cut off at any point."""

import multiprocessing
import os
import statistics
import time
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from multiprocessing.connection import Connection

# The first run in a process is slower than the rest, so it may overrun a cut-off by this much.
GRACE_SECONDS = 0.02
MOST_RUNS = 41
SCREENING_SECONDS = 0.2
FEWEST_FINAL_RUNS = 3
# A winner that takes this long is not run again.
SLOW_SECONDS = 2.0
FINAL_SECONDS = 1.0


class Refusal(Exception):
    """The peer will not take the problem in this form, whatever the method."""


@dataclass(frozen=True)
class Solved:
    value: float
    # The solver's own time, where the call that was timed also builds the model.
    seconds: float | None = None
    # How far an approximate answer is from meeting the constraints.
    violation: float | None = None


@dataclass(frozen=True)
class Variant:
    form: str
    settings: str
    # Builds a fresh model and returns the call that is timed.
    prepare: Callable[[], Callable[[], Solved]]

    def __str__(self) -> str:
        return f"{self.form}, {self.settings}"


@dataclass
class Outcome:
    variant: str = ""
    times: list[float] = field(default_factory=list)
    value: float = float("nan")
    violation: float | None = None
    # Why there is no time.
    note: str = ""
    # The cut-off, if it was stopped there.
    stopped_at: float | None = None
    refused: bool = False
    # Variants that claimed another optimum than starr's.
    disagreements: list[str] = field(default_factory=list)

    @property
    def seconds(self) -> float:
        return statistics.median(self.times)


def work(variant: Variant, fewest: int, budget: float, pipe: Connection) -> None:
    """Send None as each solve starts, then its time and value. An exception ends the series."""
    # Peers repeat their banners and licence notices at every run.
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    warnings.simplefilter("ignore")
    deadline = time.monotonic() + budget
    try:
        for done in range(MOST_RUNS):
            if done >= fewest and time.monotonic() > deadline:
                break
            solve = variant.prepare()
            pipe.send(None)
            start = time.perf_counter()
            solved = solve()
            pipe.send(replace(solved, seconds=solved.seconds or time.perf_counter() - start))
    except Refusal as refusal:
        pipe.send(refusal)
    except Exception as error:  # Whatever a peer raises is that variant's result.
        pipe.send(RuntimeError(" ".join(str(error).split())[:80]))


def measure(variant: Variant, cut_off: float, fewest: int, budget: float) -> Outcome:
    # Forking hands the child a model that was read once, however large.
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=work, args=(variant, fewest, budget, sender))
    child.start()
    sender.close()
    outcome = Outcome(str(variant), note="crashed")
    try:
        while True:
            message = receiver.recv()
            if isinstance(message, Exception):
                refused = isinstance(message, Refusal)
                return Outcome(
                    note=str(message) if refused else f"failed: {message}", refused=refused
                )
            if isinstance(message, Solved):
                outcome.times.append(message.seconds or 0.0)
                outcome.value, outcome.violation = message.value, message.violation
            elif not receiver.poll(cut_off + GRACE_SECONDS):
                outcome.note, outcome.stopped_at = f"over {cut_off:g} s", cut_off
                return outcome
    except EOFError:
        return outcome
    finally:
        child.kill()
        child.join()
        receiver.close()


def race(variants: Sequence[Variant], agrees: Callable[[float], bool], cap: float) -> Outcome:
    """Screen the variants, each cut off at the best time so far, then repeat the winner."""
    best: tuple[Variant, Outcome] | None = None
    refused_forms: set[str] = set()
    failures, disagreements = [], []
    for variant in variants:
        if variant.form in refused_forms:
            continue
        outcome = measure(
            variant, best[1].seconds if best else cap, fewest=1, budget=SCREENING_SECONDS
        )
        if outcome.refused:
            refused_forms.add(variant.form)
        if not outcome.times:
            failures.append(outcome)
        elif not agrees(outcome.value):
            failures.append(Outcome(note="disagrees"))
            disagreements.append(f"{variant} gives {outcome.value!r}")
        elif best is None or outcome.seconds < best[1].seconds:
            best = variant, outcome
    if best is None:
        stopped = [each for each in failures if each.stopped_at]
        return replace((stopped or failures)[0], variant="", disagreements=disagreements)
    variant, outcome = best
    if outcome.seconds < SLOW_SECONDS:
        fewest = FEWEST_FINAL_RUNS - len(outcome.times)
        outcome.times += measure(variant, cap, fewest, FINAL_SECONDS).times
    outcome.disagreements = disagreements
    return outcome
