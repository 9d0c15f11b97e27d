"""What the import commands share."""

import argparse
from collections.abc import Sequence
from dataclasses import fields
from itertools import islice
from pathlib import Path
from typing import get_args

from freshroute.cli.status import SUCCESS
from freshroute.files.disk import is_same_file, is_workbook
from freshroute.files.importing.choices import ClockNumbers, DateOrder, ImportChoices, Skippable, Subject, Summable
from freshroute.files.importing.importer import import_file
from freshroute.files.json.on_disk import write_json
from freshroute.files.project_file import PROJECT_SUFFIX, load_project, project_to_json
from freshroute.files.storage import save_case
from freshroute.model.data.case import MATRICES, Case
from freshroute.model.data.problems import MOST_PROBLEMS, InputError, Problem
from freshroute.model.data.project import Project
from freshroute.model.data.site_tables import UNKNOWN
from freshroute.model.editing.case_edits import with_case
from freshroute.model.validation.input_checks import doubts, each_mistake, mistakes
from freshroute.text.numbers import DecimalMark, factor_in
from freshroute.text.shown import and_more
from freshroute.text.translation import tr

_MOST_LISTED = 10


def add_common_arguments(parser: argparse.ArgumentParser, roles: Sequence[str], skippable: Sequence[Skippable]) -> None:
    add = parser.add_argument
    add("case", metavar="CASE", type=Path)
    add_file_arguments(parser, "NEW_CASE.json", skippable)
    add("--sheet", dest="sheets", metavar="NAME", action="append", help=tr("read this sheet; may be repeated"))
    add("--header-row", metavar="N", type=int, help=tr("the row of the header, or 0 for none"))
    holds = tr("what the column with this heading or letter holds: {choices} or ignore", choices=", ".join(roles))
    add("--column", dest="columns", metavar="COLUMN=HOLDS", type=_pair, action="append", help=holds)


def add_file_arguments(parser: argparse.ArgumentParser, out: str, skippable: Sequence[Skippable]) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", type=Path, help=tr("xlsx, xlsm, xlsb, xls, ods, csv or tab-separated text"))
    add("--out", metavar=out, type=Path, required=True, help=tr("the new case, as .json or .xlsx"))
    stands = tr("what a name in the file stands for; with nothing after =, leave it out")
    add("--match", dest="matches", metavar="NAME=NAME_IN_CASE", type=_pair, action="append", help=stands)
    add(
        "--cell",
        dest="cells",
        metavar="SHEET!CELL=VALUE",
        type=_pair,
        action="append",
        help=tr("read this in its place"),
    )
    add("--skip", choices=skippable, action="append", help=tr("leave these out instead of stopping; may be repeated"))
    add("--decimal", choices=get_args(DecimalMark), help=tr("the decimal mark in numbers such as 1,234"))
    add("--encoding", metavar="NAME", help=tr("of a text file, such as cp1256"))


def add_new_customers_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--add-customers", action="store_true", help=tr("add every unknown name as a new customer"))


def add_demand_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--product", metavar="NAME", help=tr("read only this product, or the one that a file without products is for"))
    add("--add-products", action="store_true", help=tr("add every unknown product to the case"))
    add("--year", type=int, help=tr("read only this year"))
    add("--period", metavar="NAME", help=tr("the period of a file that names none"))
    add("--dates", choices=get_args(DateOrder), help=tr("how to read dates such as 03/04/2027"))
    add("--sum", choices=get_args(Summable), action="append", help=tr("add these up instead of stopping"))
    add("--count", metavar="COLUMN=VALUE", type=_pair, action="append", help=tr("lines with this value are demand"))
    add("--leave-out", metavar="COLUMN=VALUE", type=_pair, action="append", help=tr("lines with this value are not"))
    holds = tr("how many of a product's own unit one of these holds, as in CASE=12 or Milk:CASE=12")
    add("--unit", dest="units", metavar="UNIT=NUMBER", type=_factor, action="append", help=holds)


def add_list_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--keep-apart", action="store_true", help=tr("rows with one name are different customers"))
    parser.add_argument("--times", choices=get_args(ClockNumbers), help=tr("whether 540 is 09:00 (minutes) or 05:40"))


def _pair(text: str) -> tuple[str, str]:
    if "=" not in text:
        raise argparse.ArgumentTypeError(tr("'{text}' needs an = between its two parts", text=text))
    left, _, right = text.rpartition("=")
    return left.strip(), right.strip()


def _factor(text: str) -> tuple[str, float]:
    unit, number = _pair(text)
    if (factor := factor_in(number)) is None:
        raise argparse.ArgumentTypeError(
            tr("'{text}' needs a number above 0 after the =, such as 12 or 1/12", text=text)
        )
    return unit, factor


def run_import(subject: Subject, options: argparse.Namespace) -> int:
    require_new_name(options)
    project = load_project(options.case)
    lasting = (problem for problem in each_mistake(project.case) if not _may_be_imported_later(project.case, problem))
    if wrong := list(islice(lasting, MOST_PROBLEMS)):
        raise InputError(wrong, str(options.case))
    result = import_file(subject, project.case, options.file, choices_from(options))
    write_imported(
        with_case(project, result.case), options.out, [tr("Imported {summary}", summary=result.summary), *result.notes]
    )
    return SUCCESS


def require_new_name(options: argparse.Namespace) -> None:
    out: Path = options.out
    if out.suffix.lower() not in (".json", ".xlsx", PROJECT_SUFFIX):
        raise InputError(tr("must end in .json, .xlsx or {project_suffix}", project_suffix=PROJECT_SUFFIX), str(out))
    if is_same_file(out, options.file):
        raise InputError(tr("is the file being imported; choose another name for the new case"), str(out))


def write_imported(project: Project, out: Path, report: Sequence[str]) -> None:
    if is_workbook(out):
        save_case(project.case, out)
    else:
        write_json(out, project_to_json(project))
    print(*report, tr("Wrote {out}", out=out), sep="\n")
    _print_problems(tr("Before planning, mend or import:"), mistakes(project.case))
    _print_problems(tr("Worth checking:"), doubts(project.case))


def choices_from(options: argparse.Namespace) -> ImportChoices:
    given = {field.name: getattr(options, field.name, None) for field in fields(ImportChoices)}
    values = {name: tuple(v) if isinstance(v, list) else v for name, v in given.items() if v is not None}
    mappings = {name: dict(values.get(name, ())) for name in ("columns", "matches", "units", "cells")}
    return ImportChoices(**values | mappings)  # type: ignore[arg-type]


def _may_be_imported_later(case: Case, problem: Problem) -> bool:
    """A case is built in steps, so it may still lack its customers, their places or their distances."""
    if problem.table in MATRICES and problem.row is not None and problem.column is not None:
        return bool(getattr(case, problem.table)[problem.row][problem.column] == UNKNOWN)
    if problem.field in ("latitude", "longitude"):
        return getattr(case.plant if problem.row is None else case.customers[problem.row], problem.field) is None
    return problem.table == "customers" and not case.customers


def _print_problems(heading: str, problems: Sequence[Problem]) -> None:
    if problems:
        more = [and_more(len(problems) - _MOST_LISTED)] if len(problems) > _MOST_LISTED else []
        print(heading, *problems[:_MOST_LISTED], *more, sep="\n  ")
