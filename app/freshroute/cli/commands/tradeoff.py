"""freshroute tradeoff"""

import argparse
import sys
from pathlib import Path

from freshroute.analysis.tradeoff.compromise import compromise
from freshroute.analysis.tradeoff.descriptions import roles, what_it_buys
from freshroute.analysis.tradeoff.front import DEFAULT_POINTS, Front, find_front
from freshroute.cli.planning_common import (
    StatusLine,
    add_run_arguments,
    print_failure,
    require_writable,
    stop_on_interrupt,
    why_no_plan,
)
from freshroute.cli.status import NO_PLAN, SUCCESS
from freshroute.cli.summary import warn_of_doubts
from freshroute.files.json.plan_sets import save_plan_set
from freshroute.files.storage import load_plannable_case
from freshroute.model.data.case import Case
from freshroute.model.data.problems import InputError
from freshroute.text.translation import tr

HELP = tr("Find the plans between the cheapest and the freshest. Ctrl+C stops early and keeps those found so far.")

_PRINT_EVERY = 5.0  # seconds


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", type=Path)
    parser.add_argument("--out", metavar="PLANS.json", type=Path, required=True, help=tr("or a workbook, .xlsx"))
    add_run_arguments(parser, 60.0)
    parser.add_argument(
        "--points",
        metavar="N",
        type=int,
        default=DEFAULT_POINTS,
        help=tr("the most plans; default: {default_points}", default_points=DEFAULT_POINTS),
    )


def run(options: argparse.Namespace) -> int:
    case, kind = load_plannable_case(options.case), options.out.suffix.lower()
    require_writable(options.out, options.case)
    if kind not in (".json", ".xlsx"):
        raise InputError(tr("must end in .json or .xlsx"), str(options.out))
    warn_of_doubts(case)
    with stop_on_interrupt() as interrupted:
        front = find_front(
            case,
            time_limit=options.time_limit,
            points=options.points,
            seed=options.seed,
            workers=options.workers,
            on_progress=_FrontPrinter(),
            should_stop=interrupted.is_set,
        )
    print_failure(front.failure)
    if not front.points:
        print(why_no_plan(case, None, front.result(0), options.time_limit), file=sys.stderr)
        return NO_PLAN
    if kind == ".xlsx":
        from freshroute.reports.workbooks.tradeoff import write_tradeoff_workbook  # other commands need no charts

        write_tradeoff_workbook(case, front.points, options.out)
    else:
        save_plan_set(front.points, compromise(front.points), options.out)
    _print_plans(case, front)
    print(tr("Wrote {out}", out=options.out))
    return SUCCESS


class _FrontPrinter(StatusLine):
    _next = 0.0

    def __call__(self, front: Front) -> None:
        self.say(front.message)
        if front.points and front.seconds >= self._next:
            self._next = front.seconds + _PRINT_EVERY
            cheapest, freshest = front.points[0].score.cost, front.points[-1].evaluation.volume_freshness
            print(
                tr(
                    "{seconds:6.1f} s  cheapest {cheapest:,.2f}, freshest {freshest:.1%}",
                    seconds=front.seconds,
                    cheapest=cheapest,
                    freshest=freshest,
                ),
                flush=True,
            )


def _print_plans(case: Case, front: Front) -> None:
    points = front.points
    print(tr("Plan"), tr("Planning cost").rjust(16), tr("Freshness").rjust(10), "", tr("Against the cheapest"))
    for index, (point, role) in enumerate(zip(points, roles(points, compromise(points)), strict=True)):
        buys = what_it_buys(case, points[0].evaluation, point.evaluation) if index else ""
        notes = " ".join(filter(None, (buys, role and f"[{role}]")))
        print(f"{index + 1:4} {point.score.cost:16,.2f} {point.evaluation.volume_freshness:10.1%}  {notes}")
