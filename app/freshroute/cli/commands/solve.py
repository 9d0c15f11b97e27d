"""freshroute solve"""

import argparse
import math
import sys
from pathlib import Path

from freshroute.analysis.repair import deliveries_changed
from freshroute.analysis.tradeoff.front import GOALS, solve_for
from freshroute.cli.planning_common import (
    StatusLine,
    add_run_arguments,
    print_failure,
    require_writable,
    stop_on_interrupt,
    why_no_plan,
)
from freshroute.cli.status import NO_PLAN, SUCCESS
from freshroute.cli.summary import print_totals, warn_of_doubts
from freshroute.files.disk import naming
from freshroute.files.storage import load_plan, load_plannable_case, save_plan
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.data.problems import InputError
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.validation.mistakes import require_known_locks
from freshroute.solver.data.results import Progress, Status
from freshroute.text.translation import tr

HELP = tr("Plan a case and write the plan. Ctrl+C stops early and keeps the best plan so far.")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", type=Path)
    parser.add_argument("--out", metavar="PLAN.json", type=Path, required=True)
    parser.add_argument("--goal", choices=GOALS, default="cost", help=tr("default: cost"))
    add_run_arguments(parser, 30.0)
    parser.add_argument("--until-settled", action="store_true", help=tr("end sooner, once the plan stops improving"))
    parser.add_argument(
        "--iterations", metavar="N", type=int, help=tr("end after so many; with one worker, runs repeat")
    )
    parser.add_argument("--start", metavar="PLAN.json", type=Path, help=tr("go on from this plan, keeping its locks"))
    parser.add_argument(
        "--least-change", action="store_true", help=tr("repair the --start plan with the fewest changes")
    )


def run(options: argparse.Namespace) -> int:
    if options.least_change and not options.start:
        raise InputError(tr("--least-change needs the plan to keep to: add --start PLAN.json"))
    if options.least_change and options.goal != "cost":
        raise InputError(
            tr("--least-change keeps to the --start plan, so it cannot aim for --goal {goal}", goal=options.goal)
        )
    case = load_plannable_case(options.case)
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
            least_change=options.least_change,
            until_settled=options.until_settled,
            on_progress=_PlanPrinter(),
            should_stop=interrupted.is_set,
        )
    print_failure(result.failure)
    if result.plan is None or result.evaluation is None:
        print(why_no_plan(case, start, result, options.time_limit), file=sys.stderr)
        return NO_PLAN
    save_plan(case, result.plan, options.out)
    print_totals(case, result.evaluation)
    if options.least_change and start is not None:
        changed, moved, before = deliveries_changed(case, evaluate(case, start), result.evaluation)
        print(
            tr("Deliveries changed: {changed:,} of {before:,}.", changed=changed, before=before)
            + (" " + tr("Same goods on a changed trip: {moved:,}.", moved=moved)) * bool(moved)
        )
    if result.status is Status.OPTIMAL:
        print(tr("The plan is proven optimal."))
    elif result.lower_bound is not None:
        print(tr("No plan costs less than {lower_bound:,.2f}.", lower_bound=result.lower_bound))
    print(tr("Wrote {out}", out=options.out))
    return SUCCESS


def _start(case: Case, path: Path) -> Plan:
    plan = load_plan(path)
    with naming(path):
        require_known_locks(case, plan)
    return plan


class _PlanPrinter(StatusLine):
    """Prints each better plan."""

    _cost = math.inf

    def __call__(self, progress: Progress) -> None:
        self.say(progress.message)
        if progress.evaluation is not None and round(progress.evaluation.robust_cost, 2) != self._cost:
            self._cost = round(progress.evaluation.robust_cost, 2)
            print(
                tr("{seconds:6.1f} s  planning cost {cost:,.2f}", seconds=progress.seconds, cost=self._cost), flush=True
            )
