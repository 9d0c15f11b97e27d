"""Imports a file into a case."""

import os
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from freshroute.files.disk import naming
from freshroute.files.importing.choices import ImportChoices, Subject
from freshroute.files.importing.corrections import corrected
from freshroute.files.importing.customers import reader as customers
from freshroute.files.importing.demand import reader as demand
from freshroute.files.importing.distances import reader as distances
from freshroute.files.importing.lists.plant import read_plant
from freshroute.files.importing.lists.products import read_products
from freshroute.files.importing.lists.stock import read_stock
from freshroute.files.importing.lists.vehicles import read_vehicles
from freshroute.files.importing.readers.grid import Report, Sheet, no_report, without_collecting
from freshroute.files.importing.readers.spreadsheet import read_sheets
from freshroute.files.importing.reading import Question, Reading
from freshroute.files.importing.tables.sheet_choice import note_unread
from freshroute.model.data.case import Case
from freshroute.model.data.problems import InputError, Problem
from freshroute.text.translation import tr

_READERS: dict[Subject, Callable[[Reading, Sequence[Sheet]], None]] = {
    "demand": demand.read_demand,
    "customers": customers.read_customers,
    "distances": distances.read_distances,
    "plant": read_plant,
    "products": read_products,
    "vehicles": read_vehicles,
    "stock": read_stock,
}


@dataclass(frozen=True, slots=True)
class ImportResult:
    """`notes` say what the file leaves out, what was not read, and how doubtful things were understood."""

    case: Case
    summary: str
    notes: tuple[str, ...]


def import_demand(case: Case, path: str | os.PathLike[str], choices: ImportChoices | None = None) -> ImportResult:
    """The case with the file's demand. Raises `InputError` with the sheet, cell and cause of all that is in doubt."""
    return import_file("demand", case, Path(path), choices or ImportChoices())


def import_file(subject: Subject, case: Case, path: Path, choices: ImportChoices) -> ImportResult:
    sheets = open_file(case, path, choices)
    with naming(path):
        reading = understand(subject, case, sheets, choices)
        require_answers(reading.questions)
    return ImportResult(reading.case, reading.summary, (*reading.warnings, *reading.notes))


def require_answers(questions: Iterable[Question]) -> None:
    if problems := [
        Problem(tr("{question} (use {flags})", question=each, flags=each.flags) if each.flags else str(each))
        for each in questions
    ]:
        raise InputError(problems)


def open_file(case: Case, path: Path, choices: ImportChoices, report: Report = no_report) -> list[Sheet]:
    names = [record.name for record in (*case.sites, *case.periods, *case.products)]
    return read_sheets(path, encoding=choices.encoding, names=names, report=report)


def understand(
    subject: Subject,
    case: Case,
    sheets: Sequence[Sheet],
    choices: ImportChoices,
    report: Report = no_report,
    *,
    is_new_case: bool = False,
) -> Reading:
    """What the sheets would do to the case, or what must be asked first."""
    reading = Reading(case, choices, report, is_new_case)
    sheets = sheets if is_new_case else corrected(sheets, choices.cells)  # a workbook is corrected as a whole
    with without_collecting():
        _READERS[subject](reading, sheets)
    if reading.tables:
        note_unread(reading, sheets)
    reading.close()
    return reading
