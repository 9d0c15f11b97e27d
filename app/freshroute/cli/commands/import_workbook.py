"""freshroute import"""

import argparse
from dataclasses import replace
from typing import get_args

from freshroute.cli.import_common import (
    add_demand_arguments,
    add_file_arguments,
    add_list_arguments,
    add_new_customers_flag,
    choices_from,
    require_new_name,
    write_imported,
)
from freshroute.cli.status import SUCCESS
from freshroute.files.case_workbook.layout import is_case_workbook
from freshroute.files.disk import naming
from freshroute.files.importing.choices import IGNORE, DistanceUnit, Measure, Skippable, Subject
from freshroute.files.importing.importer import require_answers
from freshroute.files.importing.readers.grid import Sheet
from freshroute.files.importing.readers.spreadsheet import read_sheets
from freshroute.files.importing.reading import Question
from freshroute.files.importing.workbook.sheet_kinds import Holds
from freshroute.files.importing.workbook.whole_case import PARTS, WorkbookChoices, read_workbook
from freshroute.files.project_file import load_project
from freshroute.model.data.problems import InputError
from freshroute.text.folding import fold, listed
from freshroute.text.translation import tr

HELP = tr("Make a case from your own workbook: its orders, customers, products, vehicles, plant, stock and distances.")
_WORDS: dict[str, Holds] = {"orders": "demand", **{part: part for part in PARTS}, IGNORE: "ignore"}
_SHOWN = {"demand": "orders"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_file_arguments(parser, "CASE.json", get_args(Skippable))
    add = parser.add_argument
    kinds = ", ".join(word for word in _WORDS if word != "demand")
    add(
        "--sheet",
        dest="holds",
        metavar="HOLDS=NAME",
        action="append",
        help=tr("what a sheet holds: {kinds}", kinds=kinds),
    )
    add(
        "--header-row",
        dest="headers",
        metavar="HOLDS=N",
        action="append",
        help=tr("the row of a header, or 0 for none"),
    )
    holds = tr(
        "what a column holds, as in orders:Qty=quantity; without the part before the colon, a column of the orders"
    )
    add("--column", dest="roles", metavar="HOLDS:COLUMN=ROLE", action="append", help=holds)
    add_new_customers_flag(parser)
    add_demand_arguments(parser)
    add_list_arguments(parser)
    add(
        "--measure",
        choices=get_args(Measure),
        help=tr("what a matrix holds, or the unit of durations and times at stops"),
    )
    add("--distance-unit", choices=get_args(DistanceUnit), help=tr("of distances that do not say theirs"))


def run(options: argparse.Namespace) -> int:
    require_new_name(options)
    sheets = read_sheets(options.file, encoding=options.encoding)
    if is_case_workbook(sheet.name for sheet in sheets):
        write_imported(
            load_project(options.file), options.out, [tr("The file is a case workbook, and was read as one.")]
        )
        return SUCCESS
    with naming(options.file):
        attempt = read_workbook(options.file, _choices(options, sheets), sheets=sheets)
        require_answers(_with_its_flags(part, question) for part, question in attempt.questions)
    parts = [
        f"{listed([sheet.name for sheet in each.sheets], 3)}: {each.reading.summary}" for each in attempt.parts.values()
    ]
    periods = attempt.case.periods
    span = tr(
        "Periods: {count:,}, from {first} to {last}.", count=len(periods), first=periods[0].name, last=periods[-1].name
    )
    write_imported(attempt.project, options.out, [*parts, span, *attempt.warnings, *attempt.notes])
    return SUCCESS


def _choices(options: argparse.Namespace, sheets: list[Sheet]) -> WorkbookChoices:
    common = choices_from(options)
    parts = dict.fromkeys(PARTS, common)
    holds: dict[str, Holds] = {}
    for text in options.holds or ():
        kind, name = _kind_and_rest(text, "=")
        if not (named := [sheet.name for sheet in sheets if fold(sheet.name) == fold(name)]):
            raise InputError(
                tr(
                    "there is no sheet '{name}'; the file has {names}",
                    name=name,
                    names=listed([sheet.name for sheet in sheets]),
                )
            )
        holds[named[0]] = kind
        if kind != "ignore":
            parts[kind] = replace(parts[kind], sheets=(*parts[kind].sheets, named[0]))
    for text in options.headers or ():
        kind, row = _kind_and_rest(text, "=")
        if not row.isdecimal() or kind == "ignore":
            raise InputError(tr("--header-row takes a row's number, as in orders=3, not '{text}'", text=text))
        parts[kind] = replace(parts[kind], header_row=int(row))
    for text in options.roles or ():
        kind, rest = _kind_and_rest(text, ":")
        column, _, role = rest.rpartition("=")
        if not column or kind == "ignore":
            raise InputError(
                tr("--column takes a column and what it holds, as in orders:Qty=quantity, not '{text}'", text=text)
            )
        parts[kind] = parts[kind].with_column(column.strip(), role.strip())
    return WorkbookChoices(holds, parts)


def _kind_and_rest(text: str, mark: str) -> tuple[Holds, str]:
    word, _, rest = text.partition(mark)
    return (_WORDS[word.strip().lower()], rest.strip()) if rest and word.strip().lower() in _WORDS else ("demand", text)


def _with_its_flags(part: Subject, question: Question) -> Question:
    """Here, a flag for a sheet, a header or a column also says of which part."""
    word = _SHOWN.get(part, part)
    flags = question.flags.replace("--column COLUMN", f"--column {word}:COLUMN").replace(
        '--column "', f'--column "{word}:'
    )
    flags = flags.replace("--sheet NAME", f"--sheet {word}=NAME")
    if flags == tr("--sheet, --header-row and --column"):
        flags = tr("--header-row {word}=N and --column {word}:COLUMN=ROLE, or --sheet ignore=NAME", word=word)
    return question._replace(flags=flags)
