"""freshroute study"""

import argparse
import re
import sys
from pathlib import Path

from freshroute.analysis.studies.sweep_results import Outcome, Sweep, SweepPoint
from freshroute.analysis.studies.sweeps import run_sweep
from freshroute.cli.planning_common import StatusLine, add_run_arguments, require_writable, stop_on_interrupt
from freshroute.cli.status import NO_PLAN, SUCCESS
from freshroute.cli.summary import warn_of_doubts
from freshroute.files.disk import FileAccessError, naming
from freshroute.files.json.on_disk import write_json
from freshroute.files.project_file import load_project
from freshroute.model.data.problems import InputError
from freshroute.model.validation.mistakes import plan_problems, require_valid
from freshroute.reports.sweep_json import sweep_to_json
from freshroute.text.folding import plain
from freshroute.text.numbers import is_dash, typed_number
from freshroute.text.translation import marked, plural, tr

HELP = tr("Plan a case at several values of one input, and write cost, freshness and CO2 for each.")

_VARY = tr(
    "demand, line_hours, line_hours:LINE and the costs (unit_cost, setup_cost, worker_cost, holding_cost,"
    "\ncost_per_km, cost_per_trip, cost_per_hour, waiting_cost, lateness_cost, shortage_cost, "
    "disposal_cost) take multiples of\nthe case's own figures; customers, fleet and fleet:TYPE take "
    "counts; shelf_life:PRODUCT takes periods; shelf_life takes\nthe only product's periods, or with "
    "several the periods to add to each; spoilage takes rates; production_co2,\ntransport_co2 and trip_co2 "
    "take limits in kg"
)
_EXAMPLE = tr("write it like --vary demand=0.8,1,1.2")
_SPARE_NAMES = 99


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", type=Path, help=tr("a case, a case workbook or a project"))
    parser.add_argument("--vary", metavar="NAME=A,B,...", action="append", required=True, help=_VARY)
    parser.add_argument("--out", metavar="FILE", type=Path, required=True, help=tr(".xlsx, with charts, or .json"))
    add_run_arguments(parser, 10.0, marked("for each point; default: {seconds:g}"))


def run(options: argparse.Namespace) -> int:
    if len(options.vary) > 1:
        raise InputError(tr("--vary is given more than once, but a study varies one input"))
    name, values = parse_vary(options.vary[0])
    if options.out.suffix.lower() not in (".xlsx", ".json"):
        raise InputError(tr("must end in .xlsx or .json"), str(options.out))
    project = load_project(options.case)
    with naming(options.case):
        require_valid(project.case)
    require_writable(options.out, options.case)
    warn_of_doubts(project.case)
    status = StatusLine()
    with stop_on_interrupt() as interrupted:
        sweep = run_sweep(
            project.case,
            name,
            values,
            time_limit=options.time_limit,
            seed=options.seed,
            workers=options.workers,
            start=None if project.plan is None or plan_problems(project.case, project.plan) else project.plan,
            on_progress=lambda progress: status.say(progress.message or _points_done(progress.sweep)),
            should_stop=interrupted.is_set,
        )
    if all(point.outcome is Outcome.STOPPED and point.plan is None for point in sweep.points):
        print(tr("freshroute: stopped before any point had a plan, so nothing was written."), file=sys.stderr)
        return NO_PLAN
    _print_table(sweep)
    _write(sweep, options.out)
    print(tr("Wrote {out}", out=options.out))
    return SUCCESS if any(point.plan for point in sweep.points) else NO_PLAN


def parse_vary(text: str) -> tuple[str, list[float]]:
    """NAME=A,B,C. Where semicolons part the values, a comma may be the decimal mark."""
    name, _, listed = text.rpartition("=")
    if not name.strip():
        raise InputError(tr("'{text}' needs a name and values; {example}", text=text, example=_EXAMPLE), "--vary")
    words = [word.replace(",", ".") for word in listed.split(";")] if ";" in listed else listed.split(",")
    values = []
    for word in filter(None, map(str.strip, words)):
        if is_dash(word) or (value := typed_number(word, "point")) is None:
            raise InputError(tr("'{word}' is not a number; {example}", word=word, example=_EXAMPLE), "--vary")
        if re.fullmatch(r"0\d\d", plain(word)):
            raise InputError(
                tr("'{word}' looks like the end of a larger number; leave out thousands separators", word=word),
                "--vary",
            )
        values.append(value)
    return name.strip(), values


def _points_done(sweep: Sweep) -> str:
    done = sum(point.outcome is not Outcome.WAITING for point in sweep.points)
    return plural("{done} of {count} point planned", "{done} of {count} points planned", len(sweep.points), done=done)


def _print_table(sweep: Sweep) -> None:
    rows = [(sweep.factor.label, tr("Planning cost"), tr("Freshness"), tr("CO2 (kg)"), tr("Result"))]
    rows += [(sweep.factor.text(point.value), *_figures(point), point.verdict) for point in sweep.points]
    widths = [max(len(row[column]) for row in rows) for column in range(4)]
    for row in rows:
        print("  ".join([*(cell.rjust(width) for cell, width in zip(row, widths, strict=False)), row[-1]]))
    for point in sweep.points:
        if point.why:
            print(f"\n{sweep.factor.label} {sweep.factor.text(point.value)}:\n{point.why}")


def _figures(point: SweepPoint) -> tuple[str, str, str]:
    if (found := point.evaluation) is None:
        return "-", "-", "-"
    co2 = found.production_co2 + found.transport_co2
    return f"{found.robust_cost:,.2f}", f"{found.volume_freshness:.1%}", f"{co2:,.0f}"


def _write(sweep: Sweep, path: Path) -> None:
    """The last study's workbook is often still open in Excel, which must not cost this one's results."""
    try:
        _write_as(sweep, path)
    except FileAccessError as error:
        names = (path.with_stem(f"{path.stem} ({number})") for number in range(2, _SPARE_NAMES))
        spare = next((name for name in names if not name.exists()), None)
        if spare is None or not path.exists():
            raise
        _write_as(sweep, spare)
        raise FileAccessError(
            tr("{problems}. The study is in {spare} instead", problems=error.problems[0], spare=spare), str(path)
        ) from error


def _write_as(sweep: Sweep, path: Path) -> None:
    if path.suffix.lower() == ".json":
        write_json(path, sweep_to_json(sweep))
    else:
        from freshroute.reports.workbooks.sweep import write_sweep_workbook

        write_sweep_workbook(sweep, path)
