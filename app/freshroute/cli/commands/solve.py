"""freshroute solve"""

import argparse
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from freshroute.analysis.no_plan import explain
from freshroute.analysis.tradeoff.front import GOALS, solve_for
from freshroute.cli.status import NO_PLAN, SUCCESS
from freshroute.cli.summary import ProgressPrinter, print_totals, warn_of_doubts
from freshroute.files.disk import is_same_file, naming
from freshroute.files.storage import load_case, load_plan, save_plan
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.data.problems import InputError
from freshroute.model.validation.mistakes import require_known_locks
from freshroute.solver.data.results import SolveResult, Status, last_line

HELP = "Plan a case and write the plan. Ctrl+C stops early and keeps the best plan so far."

_EXPLAINING_SECONDS = 10.0


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", type=Path)
    parser.add_argument("--out", metavar="PLAN.json", type=Path, required=True)
    parser.add_argument("--goal", choices=GOALS, default="cost", help="default: cost")
    parser.add_argument("--time-limit", metavar="SECONDS", type=float, default=30.0, help="default: 30")
    parser.add_argument("--seed", metavar="N", type=int, default=0)
    parser.add_argument("--workers", metavar="N", type=int, help="processes; default: one for each core, up to 8")
    parser.add_argument("--iterations", metavar="N", type=int, help="end after so many; with one worker, runs repeat")
    parser.add_argument("--start", metavar="PLAN.json", type=Path, help="go on from this plan, keeping its locks")


def run(options: argparse.Namespace) -> int:
    case = load_case(options.case)
    start = _start(case, options.start) if options.start else None
    require_writable(options.out, options.case)
    warn_of_doubts(case)
    with stop_on_interrupt() as interrupted:
        result = solve_for(
            case,
            options.goal,
            time_limit=options.time_limit,
            seed=options.seed,
            workers=options.workers,
            iteration_limit=options.iterations,
            start=start,
            on_progress=ProgressPrinter(),
            should_stop=interrupted.is_set,
        )
    if result.failure:
        print(f"freshroute: the solver failed: {last_line(result.failure)}", file=sys.stderr)
    if result.plan is None or result.evaluation is None:
        print(why_no_plan(case, start, result, options.time_limit), file=sys.stderr)
        return NO_PLAN
    save_plan(case, result.plan, options.out)
    print_totals(case, result.evaluation)
    if result.status is Status.OPTIMAL:
        print("The plan is proven optimal.")
    elif result.lower_bound is not None:
        print(f"No plan costs less than {result.lower_bound:,.2f}.")
    print(f"Wrote {options.out}")
    return SUCCESS


def _start(case: Case, path: Path) -> Plan:
    plan = load_plan(path)
    with naming(path):
        require_known_locks(case, plan)
    return plan


def require_writable(out: Path, case: Path) -> None:
    """Checked before planning, so that a slip of the hand costs neither the run nor the case."""
    if out.is_dir():
        raise InputError("is a folder, not a file", str(out))
    if not out.parent.is_dir():
        raise InputError("is in a folder that does not exist", str(out))
    if is_same_file(out, case):
        raise InputError("is the case itself, which would be lost", str(out))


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
        return "freshroute: planning stopped before a plan was found."
    proven, seconds = result.status is Status.INFEASIBLE, min(time_limit, _EXPLAINING_SECONDS)
    with stop_on_interrupt() as interrupted:
        return str(explain(case, start=start, time_limit=seconds, proven=proven, should_stop=interrupted.is_set))
