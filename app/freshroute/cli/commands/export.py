"""freshroute export"""

import argparse
import sys
from pathlib import Path

from freshroute.cli.status import SUCCESS
from freshroute.cli.summary import warn_of_doubts
from freshroute.files.disk import is_same_file, naming
from freshroute.files.excel.sheet_writing import PAPERS, Paper
from freshroute.files.project_file import load_project
from freshroute.files.storage import load_plan, save_case
from freshroute.model.data.problems import InputError
from freshroute.model.data.project import Project
from freshroute.model.validation.mistakes import each_case_problem, keeps_from_opening, plan_problems, require_valid
from freshroute.reports.export import export_kind, export_map, period_indices, write_plan
from freshroute.reports.plan_warnings import plan_warnings
from freshroute.reports.sheet_choice import SheetKind, typed_choice
from freshroute.reports.sheet_language import CALENDARS, sheet_language
from freshroute.text.languages import sheet_languages
from freshroute.text.translation import tr

HELP = tr("Write route sheets (.pdf), a workbook (.xlsx), a map (.html), routes for a satnav (.gpx) or data (.json).")

_SHOW_TRIPS_BY_PERIOD = (".pdf", ".html", ".gpx")
_SHEET_FILTERS = {
    "day": ("DATE", tr("only the sheets of this day, such as 2027-03-01; may be repeated")),
    "week": ("WEEK", tr("only the sheets of this week, such as 2027-W09, or the week of a date; may be repeated")),
    "month": ("MONTH", tr("only the sheets of this month, such as 2027-03; may be repeated")),
    "vehicle": ("PLATE", tr("only the sheets of this vehicle; may be repeated")),
    "driver": ("NAME", tr("only the sheets of this driver; may be repeated")),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", metavar="CASE", type=Path, help=tr("a case, a case workbook or a project"))
    parser.add_argument(
        "plan",
        metavar="PLAN.json",
        type=Path,
        nargs="?",
        help=tr("without it, .xlsx and .json hold the case, and the others the plan that is saved in a project"),
    )
    parser.add_argument(
        "--out", metavar="FILE", type=Path, required=True, help=tr("its extension decides what is written")
    )
    parser.add_argument(
        "--period",
        metavar="NAME",
        action="append",
        help=tr("only this period, in a .pdf, .html or .gpx; may be repeated"),
    )
    parser.add_argument(
        "--sheets",
        choices=[kind.value for kind in SheetKind],
        action="append",
        help=tr(
            "what a .pdf holds: route sheets (the default), production sheets, delivery "
            "notes, or each driver's month; may be repeated"
        ),
    )
    for flag, (metavar, meaning) in _SHEET_FILTERS.items():
        parser.add_argument(f"--{flag}", metavar=metavar, action="append", help=meaning)
    parser.add_argument(
        "--language",
        metavar="CODE",
        help=tr("of the sheets in a .pdf: {codes} (default: en)", codes=", ".join(sheet_languages())),
    )
    parser.add_argument(
        "--calendar", type=str.lower, choices=CALENDARS, help=tr("of sheets in Persian (default: solar-hijri)")
    )
    parser.add_argument(
        "--paper", type=str.capitalize, choices=PAPERS, help=tr("of a plan's .pdf or .xlsx (default: A4)")
    )
    parser.add_argument(
        "--street-tiles", action="store_true", help=tr("let an .html map load streets from the internet")
    )


def run(options: argparse.Namespace) -> int:
    kind = export_kind(options.out)
    _refuse_idle_flags(options, kind)
    language = sheet_language(options.language, options.calendar)
    project = _load(options, kind)
    case, plan = project.case, project.plan
    periods = period_indices(case, options.period)
    if any(is_same_file(source, options.out) for source in (options.case, options.plan) if source):
        raise InputError(
            tr("is one of the input files; choose another name, so that nothing is lost"), str(options.out)
        )
    if plan is not None:
        paper: Paper = options.paper or "A4"
        outdated, tiles = project.plan_outdated, options.street_tiles
        choice = typed_choice(
            case, options.sheets or (), **{f"{flag}s": getattr(options, flag) or () for flag in _SHEET_FILTERS}
        )
        evaluation = write_plan(
            case,
            plan,
            options.out,
            outdated=outdated,
            periods=periods,
            paper=paper,
            tiles=tiles,
            choice=choice,
            language=language,
        )
        for warning in plan_warnings(evaluation, outdated):
            print(warning, file=sys.stderr)
    elif kind in (".pdf", ".gpx"):
        cause = tr("routes need a plan: name a PLAN.json from `freshroute solve`, or a project that was saved with one")
        if kind == ".pdf":
            cause = tr(
                "route sheets need a plan: name a PLAN.json from `freshroute solve`, "
                "or a project that was saved with one"
            )
        raise InputError(cause, str(options.case))
    elif kind == ".html":
        export_map(case, None, options.out, tiles=options.street_tiles)
    else:
        save_case(case, options.out)
    warn_of_doubts(case)
    print(tr("Wrote {out}", out=options.out))
    return SUCCESS


def _refuse_idle_flags(options: argparse.Namespace, kind: str) -> None:
    if options.period and kind not in _SHOW_TRIPS_BY_PERIOD:
        raise InputError(tr("--period is for .pdf and .html, and for .gpx; a {kind} file holds all periods", kind=kind))
    for flag in ("sheets", "language", "calendar", *_SHEET_FILTERS):
        if getattr(options, flag) and kind != ".pdf" and (flag not in _SHEET_FILTERS or kind != ".gpx"):
            raise InputError(tr("--{flag} is for sheets to print (.pdf)", flag=flag))
    if options.paper and not (kind == ".pdf" or (kind == ".xlsx" and options.plan)):
        raise InputError(tr("--paper is for route sheets (.pdf) and a plan's workbook (.xlsx)"))
    if options.street_tiles and kind != ".html":
        raise InputError(tr("--street-tiles is for a map (.html)"))


def _load(options: argparse.Namespace, kind: str) -> Project:
    """The valid case, with the plan that is to be written, if any."""
    project = load_project(options.case)
    is_only_copied = options.plan is None and kind not in _SHOW_TRIPS_BY_PERIOD
    if not is_only_copied or any(map(keeps_from_opening, each_case_problem(project.case))):
        with naming(options.case):
            require_valid(project.case)
    if options.plan is not None:
        project = Project(case=project.case, plan=load_plan(options.plan))
    elif kind not in _SHOW_TRIPS_BY_PERIOD:
        project = Project(case=project.case)
    if project.plan is not None and (problems := plan_problems(project.case, project.plan)):
        raise InputError(problems, str(options.plan or options.case))
    return project
