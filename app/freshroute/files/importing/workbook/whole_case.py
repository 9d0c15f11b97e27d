"""Reads the parts of a workbook in turn, each into the case that the earlier ones have made."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from freshroute.files.disk import naming
from freshroute.files.importing.attempts import Attempt
from freshroute.files.importing.choices import IGNORE, ImportChoices, Subject, recall, remember
from freshroute.files.importing.corrections import corrected
from freshroute.files.importing.customers.address_columns import PLACE_ROLES
from freshroute.files.importing.customers.layout import find_customer_table
from freshroute.files.importing.importer import understand
from freshroute.files.importing.readers.grid import Report, Sheet, no_report
from freshroute.files.importing.readers.spreadsheet import read_sheets
from freshroute.files.importing.reading import Question
from freshroute.files.importing.table import Table
from freshroute.files.importing.tables.content import is_clock, is_window, is_wordy
from freshroute.files.importing.tables.names import PLANT_WORDS, Names, name_of
from freshroute.files.importing.tables.sheet_choice import UNREAD_COLUMNS, has_layout_trouble, unread_columns
from freshroute.files.importing.workbook.finishing import fitted_to_orders, guesses, remarks_on_orders
from freshroute.files.importing.workbook.sheet_kinds import Holds, has_demand_beside_customers, kinds_of
from freshroute.model.data.case import Case
from freshroute.model.data.project import Project
from freshroute.model.data.sites import Plant
from freshroute.model.editing.new_case import new_case
from freshroute.text.folding import listed, words_of
from freshroute.text.translation import tr

PARTS: tuple[Subject, ...] = ("plant", "products", "vehicles", "customers", "demand", "stock", "distances")
_NEEDS: Mapping[Subject, tuple[Subject, ...]] = {
    "vehicles": ("products",),
    "demand": ("products", "customers"),
    "stock": ("products", "customers", "demand"),
    "distances": ("customers", "demand"),
}
_TERMS = ("window", "opens", "closes")
_NO_ORDERS = tr("no sheet was recognised as orders or demand, with customers, dates and quantities")


@dataclass(frozen=True, slots=True)
class WorkbookChoices:
    holds: Mapping[str, Holds]  # what the user said that a sheet holds
    parts: Mapping[Subject, ImportChoices]

    def of(self, part: Subject) -> ImportChoices:
        return self.parts.get(part, ImportChoices())

    def with_part(self, part: Subject, choices: ImportChoices) -> "WorkbookChoices":
        return replace(self, parts={**self.parts, part: choices})

    def with_sheet(self, name: str, holds: Holds) -> "WorkbookChoices":
        return replace(self, holds={**self.holds, name: holds})


NO_CHOICES = WorkbookChoices({}, {})


@dataclass(frozen=True, slots=True)
class WorkbookAttempt:
    """`case` may be used only when no question is left. A part that waits for another's answers is not in `parts`."""

    path: Path
    sheets: Sequence[Sheet]
    choices: WorkbookChoices
    holds: Mapping[str, Holds]
    parts: Mapping[Subject, Attempt]
    case: Case

    @property
    def questions(self) -> list[tuple[Subject, Question]]:
        found = [(part, question) for part, each in self.parts.items() for question in each.reading.questions]
        if not found and "demand" not in self.parts:
            return [("demand", Question(None, _NO_ORDERS, flags="--sheet orders=NAME"))]
        return found

    @property
    def warnings(self) -> list[str]:
        found = [warning for each in self.parts.values() for warning in each.reading.warnings]
        return found if self.questions else [*found, *remarks_on_orders(self.case)]

    @property
    def notes(self) -> list[str]:
        notes = [] if self.questions else [guesses(self.case)]
        for each in self.parts.values():
            notes += [f"{each.sheets[0].name}: {note}" for note in _notes_of(each, self.parts)]
        if unread := [
            sheet.name for sheet in self.sheets if self.holds[sheet.name] == IGNORE and sheet.filled_rows(most=1)
        ]:
            notes.append(tr("Sheets not read: {unread}.", unread=listed(unread, 100)))
        return notes

    @property
    def project(self) -> Project:
        """Next month's orders and lists start from the answers given here."""
        stored = ""
        for part, choices in self.choices.parts.items():
            stored = remember(stored, part, choices)
        return Project(case=self.case, import_choices=stored)

    def again(self, choices: WorkbookChoices, report: Report = no_report) -> "WorkbookAttempt":
        is_same = _encoding(choices) == _encoding(self.choices)
        return read_workbook(self.path, choices, report, self.sheets if is_same else None)


def _encoding(choices: WorkbookChoices) -> str | None:
    return next((part.encoding for part in choices.parts.values() if part.encoding), None)


def _notes_of(attempt: Attempt, parts: Mapping[Subject, Attempt]) -> list[str]:
    """Of a sheet that two parts share, each leaves the other's columns unread."""
    others = [each for each in parts.values() if each is not attempt and each.sheets[0] is attempt.sheets[0]]
    if not others:
        return attempt.reading.notes
    notes = [note for note in attempt.reading.notes if not note.startswith(UNREAD_COLUMNS)]
    tables = [table for each in (attempt, *others) for table in each.reading.tables]
    unread = sorted(set.intersection(*(set(unread_columns(table)) for table in tables))) if tables else []
    return notes + [f"{UNREAD_COLUMNS}{listed(unread, 100)}."] * bool(unread and attempt.subject == "demand")


def first_workbook_attempt(path: Path, sheets: Sequence[Sheet], stored: str, report: Report) -> WorkbookAttempt:
    """Starts from the answers that were `stored` for the same factory's last file, as far as they fit this one."""
    parts = {part: replace(recall(stored, part), product=None, mode="replace", encoding=None) for part in PARTS}
    attempt = read_workbook(path, WorkbookChoices({}, parts), report, sheets)
    while stale := {
        part: afresh
        for part, each in attempt.parts.items()
        if has_layout_trouble(each.reading)
        and (afresh := replace(parts[part], sheets=(), header_row=None, columns={})) != parts[part]
    }:
        parts |= stale
        attempt = attempt.again(WorkbookChoices({}, parts), report)
    return attempt


def read_workbook(
    path: Path, choices: WorkbookChoices = NO_CHOICES, report: Report = no_report, sheets: Sequence[Sheet] | None = None
) -> WorkbookAttempt:
    as_saved = sheets or read_sheets(path, encoding=_encoding(choices), report=report)
    with naming(path):
        sheets = corrected(
            as_saved, {cell: text for each in choices.parts.values() for cell, text in each.cells.items()}
        )
    holds = kinds_of(sheets) | dict(choices.holds)
    case = new_case(path.stem.replace("_", " "), Plant(), ())
    parts: dict[Subject, Attempt] = {}
    waiting: set[Subject] = set()
    for part in PARTS:
        own, chosen = [sheet for sheet in sheets if holds[sheet.name] == part], choices.of(part)
        if waiting.intersection(_NEEDS.get(part, ())):
            waiting.add(part)
            continue
        if part == "customers":
            own, chosen = (own, chosen) if own else _customers_among_orders(sheets, holds, chosen)
            case = case if "plant" in parts else _with_plant_among(case, own, chosen)
        elif part == "demand":
            own = own or [
                sheet for sheet in sheets if holds[sheet.name] == "customers" and has_demand_beside_customers(sheet)
            ]
            chosen = chosen if case.customers else replace(chosen, add_customers=True)
        if not own:
            continue
        with naming(path):
            reading = understand(part, case, own, chosen, report, is_new_case=True)
        parts[part] = Attempt(part, case, path, own, reading)
        if reading.questions:
            waiting.add(part)
        elif part == "demand":
            given = {role for each in parts.values() for table in each.reading.tables for role in table.roles.values()}
            case = fitted_to_orders(case, reading.case, given)
        else:
            case = reading.case
    return WorkbookAttempt(path, as_saved, choices, holds, parts, case)


def _customers_among_orders(
    sheets: Sequence[Sheet], holds: Mapping[str, Holds], chosen: ImportChoices
) -> tuple[list[Sheet], ImportChoices]:
    """Order lines that carry their customer's address are its only list. Their notes belong to the orders."""
    orders = [sheet for sheet in sheets if holds[sheet.name] == "demand"]
    for table in (table for sheet in orders[:1] for table in find_customer_table(sheet.head(), Names([]), chosen)):
        if set(table.roles.values()) & set(PLACE_ROLES):
            kept = ("name", "number", "phone", *PLACE_ROLES, *_steady_terms(table, orders))
            others = {table.reference(column): IGNORE for column, role in table.roles.items() if role not in kept}
            names = tuple(sheet.name for sheet in orders)
            return orders, replace(chosen, columns=others | dict(chosen.columns), sheets=chosen.sheets or names)
    return [], chosen


def _steady_terms(head: Table, orders: Sequence[Sheet]) -> tuple[str, ...]:
    """Hours that are the same on all of a customer's lines are its own; others belong to the order."""
    columns = [column for column, role in head.roles.items() if role in _TERMS]
    if not columns:
        return ()
    name, first = head.columns_of("name")[0], head.rows[0]
    lines = {
        tuple(sheet.cell(row, column) for column in (name, *columns))
        for sheet in orders
        for row in sheet.filled_rows(first)
    }
    has_both = "window" in head.roles.values() or {"opens", "closes"} <= set(head.roles.values())
    fits = all(is_window(cell) or is_clock(cell) for column in columns for cell in head.sample(column))
    return _TERMS if has_both and fits and len(lines) == len({line[0] for line in lines}) else ()


def _with_plant_among(case: Case, sheets: Sequence[Sheet], chosen: ImportChoices) -> Case:
    """The one row of a list of sites that is marked as the depot."""
    marked = set()
    for table in (table for sheet in sheets for table in find_customer_table(sheet, Names([]), chosen)):
        name = table.columns_of("name")[0]
        for column in (name, *table.free_columns()):
            marks = {
                cell
                for cell in set(table.cells(column))
                if is_wordy(cell) and set(PLANT_WORDS) & set(words_of(cell)[:1] + words_of(cell)[-1:])
            }
            marked |= {
                name_of(who) for who, cell in zip(table.cells(name), table.cells(column), strict=True) if cell in marks
            }
    return replace(case, plant=replace(case.plant, name=marked.pop())) if len(marked) == 1 else case
