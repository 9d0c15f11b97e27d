"""What the three import commands share."""

import argparse
from collections.abc import Sequence
from dataclasses import fields
from itertools import islice
from pathlib import Path
from typing import get_args

from freshroute.cli.status import SUCCESS
from freshroute.files.disk import is_same_file, is_workbook
from freshroute.files.importing.choices import ImportChoices, Skippable, Subject
from freshroute.files.importing.importer import import_file
from freshroute.files.json.on_disk import write_json
from freshroute.files.project_file import PROJECT_SUFFIX, load_project, project_to_json
from freshroute.files.storage import save_case
from freshroute.model.data.case import MATRICES, Case
from freshroute.model.data.problems import MOST_PROBLEMS, InputError, Problem
from freshroute.model.data.site_tables import UNKNOWN
from freshroute.model.editing.case_edits import with_case
from freshroute.model.validation.input_checks import doubts, each_mistake, mistakes
from freshroute.text.numbers import DecimalMark

_MOST_LISTED = 10


def add_common_arguments(parser: argparse.ArgumentParser, roles: Sequence[str], skippable: Sequence[Skippable]) -> None:
    add = parser.add_argument
    add("case", metavar="CASE", type=Path)
    add("file", metavar="FILE", type=Path, help="xlsx, xlsm, xls, ods, csv or tab-separated text")
    add("--out", metavar="NEW_CASE.json", type=Path, required=True, help="the new case, as .json or .xlsx")
    add("--sheet", dest="sheets", metavar="NAME", action="append", help="read this sheet; may be repeated")
    add("--header-row", metavar="N", type=int, help="the row of the header, or 0 for none")
    holds = f"what the column with this heading or letter holds: {', '.join(roles)} or ignore"
    add("--column", dest="columns", metavar="COLUMN=HOLDS", type=_pair, action="append", help=holds)
    stands = "what a name in the file stands for; with nothing after =, leave it out"
    add("--match", dest="matches", metavar="NAME=NAME_IN_CASE", type=_pair, action="append", help=stands)
    add("--skip", choices=skippable, action="append", help="leave these out instead of stopping; may be repeated")
    add("--decimal", choices=get_args(DecimalMark), help="the decimal mark in numbers such as 1,234")
    add("--encoding", metavar="NAME", help="of a text file, such as cp1256")


def add_new_customers_flag(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--add-customers", action="store_true", help="add every unknown name as a new customer")


def _pair(text: str) -> tuple[str, str]:
    if "=" not in text:
        raise argparse.ArgumentTypeError(f"'{text}' needs an = between its two parts")
    left, _, right = text.rpartition("=")
    return left.strip(), right.strip()


def run_import(subject: Subject, options: argparse.Namespace) -> int:
    out: Path = options.out
    if out.suffix.lower() not in (".json", ".xlsx", PROJECT_SUFFIX):
        raise InputError(f"must end in .json, .xlsx or {PROJECT_SUFFIX}", str(out))
    if is_same_file(out, options.file):
        raise InputError("is the file being imported; choose another name for the new case", str(out))
    project = load_project(options.case)
    lasting = (problem for problem in each_mistake(project.case) if not _may_be_imported_later(project.case, problem))
    if wrong := list(islice(lasting, MOST_PROBLEMS)):
        raise InputError(wrong, str(options.case))
    result = import_file(subject, project.case, options.file, _choices(options))
    project = with_case(project, result.case)
    if is_workbook(out):
        save_case(project.case, out)
    else:
        write_json(out, project_to_json(project))
    print(f"Imported {result.summary}", *result.notes, f"Wrote {out}", sep="\n")
    _print_problems("Before planning, mend or import:", mistakes(project.case))
    _print_problems("Worth checking:", doubts(project.case))
    return SUCCESS


def _choices(options: argparse.Namespace) -> ImportChoices:
    given = {field.name: getattr(options, field.name, None) for field in fields(ImportChoices)}
    values = {name: tuple(v) if isinstance(v, list) else v for name, v in given.items() if v is not None}
    return ImportChoices(**values | {name: dict(values.get(name, ())) for name in ("columns", "matches")})  # type: ignore[arg-type]


def _may_be_imported_later(case: Case, problem: Problem) -> bool:
    """A case is built in steps, so it may still lack its customers, their places or their distances."""
    if problem.table in MATRICES and problem.row is not None and problem.column is not None:
        return bool(getattr(case, problem.table)[problem.row][problem.column] == UNKNOWN)
    if problem.field in ("latitude", "longitude"):
        return getattr(case.plant if problem.row is None else case.customers[problem.row], problem.field) is None
    return problem.table == "customers" and not case.customers


def _print_problems(heading: str, problems: Sequence[Problem]) -> None:
    if problems:
        more = [f"and {len(problems) - _MOST_LISTED:,} more"] if len(problems) > _MOST_LISTED else []
        print(heading, *problems[:_MOST_LISTED], *more, sep="\n  ")
