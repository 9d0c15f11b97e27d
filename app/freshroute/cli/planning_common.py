"""What the commands that plan share."""

import argparse
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from freshroute.analysis.no_plan.explaining import explain
from freshroute.files.disk import is_same_file
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.data.problems import InputError
from freshroute.solver.data.results import SolveResult, Status, last_line
from freshroute.text.translation import tr

_EXPLAINING_SECONDS = 10.0


def add_run_arguments(parser: argparse.ArgumentParser, seconds: float, meaning: str = "") -> None:
    limit = tr(meaning, seconds=seconds) if meaning else tr("default: {seconds:g}", seconds=seconds)
    parser.add_argument("--time-limit", metavar="SECONDS", type=float, default=seconds, help=limit)
    parser.add_argument("--seed", metavar="N", type=int, default=0)
    parser.add_argument("--workers", metavar="N", type=int, help=tr("processes; default: one for each core, up to 8"))


class StatusLine:
    """Says what a run is doing or waiting for, whenever that changes."""

    def __init__(self) -> None:
        self._said = ""

    def say(self, message: str) -> None:
        if message and message != self._said:
            print(message, file=sys.stderr, flush=True)
        self._said = message


def print_failure(failure: str | None) -> None:
    if failure:
        print(tr("freshroute: the solver failed: {failure}", failure=last_line(failure)), file=sys.stderr)


def require_writable(out: Path, case: Path) -> None:
    """Checked before planning, so that a slip of the hand costs neither the run nor the case."""
    if out.is_dir():
        raise InputError(tr("is a folder, not a file"), str(out))
    if not out.parent.is_dir():
        raise InputError(tr("is in a folder that does not exist"), str(out))
    if is_same_file(out, case):
        raise InputError(tr("is the case itself, which would be lost"), str(out))


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    interrupted = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield interrupted
        return
    previous = signal.signal(signal.SIGINT, lambda *_: interrupted.set())
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, previous)


def why_no_plan(case: Case, start: Plan | None, result: SolveResult, time_limit: float) -> str:
    if result.stopped or result.failure:
        return tr("freshroute: planning stopped before a plan was found.")
    proven, seconds = result.status is Status.INFEASIBLE, min(time_limit, _EXPLAINING_SECONDS)
    with stop_on_interrupt() as interrupted:
        return str(explain(case, start=start, time_limit=seconds, proven=proven, should_stop=interrupted.is_set))
