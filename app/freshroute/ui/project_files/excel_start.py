"""Decides what to do with a spreadsheet that is opened or dropped."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

from PySide6.QtWidgets import QWidget

from freshroute.files.importing.choices import IGNORE, Subject
from freshroute.files.importing.readers.grid import Sheet
from freshroute.files.importing.tables.names import names_of
from freshroute.files.importing.workbook.sheet_kinds import kinds_of
from freshroute.model.data.case import Case
from freshroute.text.folding import fold
from freshroute.ui.look import formats
from freshroute.ui.look.translation import translate
from freshroute.ui.widgets.messages import ask

# A whole case, for another factory or for the same one; or one list, which goes into the open case or an empty one.
Way = tuple[Literal["first case", "next case", "open case", "empty case"], Subject]
_LISTS: tuple[Subject, ...] = ("demand", "customers", "distances")
_ROWS_LOOKED_AT = 200


def choose_way(window: QWidget, path: Path, sheets: Sequence[Sheet], open_case: Case | None) -> Way | None:
    kinds = set(kinds_of(sheets).values()) - {IGNORE}
    title, name = translate("start", "Import from Excel"), formats.isolated(path.name)
    cancel = translate("start", "Cancel")
    is_same_factory = open_case is not None and _names_its_customers(sheets, open_case)
    if is_same_factory:
        subject = next((each for each in _LISTS if each in kinds), _LISTS[0])
        question = translate("start", "“{name}” names customers of the open case. What is to be done with it?")
        into = {
            "demand": translate("start", "Import its orders"),
            "customers": translate("start", "Import its customers"),
            "distances": translate("start", "Import its distances"),
        }[subject]
        answer = ask(window, title, question.format(name=name), (into, translate("start", "Make a new case"), cancel))
        if answer != 1:
            return None if answer else ("open case", subject)
    if "demand" in kinds or len(kinds) > 1:
        return "next case" if is_same_factory else "first case", "demand"
    question = translate(
        "start", "What does “{name}” list? It goes into a new case, whose plant and periods you give next."
    )
    answers = (translate("start", "Customers"), translate("start", "Demand or orders"), cancel)
    answer = ask(window, title, question.format(name=name), answers)
    return None if answer == 2 else ("empty case", "demand" if answer else "customers")


def _names_its_customers(sheets: Sequence[Sheet], case: Case) -> bool:
    customers = names_of(case.customers, {}, coded=True)
    cells = {cell for sheet in sheets[:50] for row in sheet.rows[:_ROWS_LOOKED_AT] for cell in row[:60]}
    numbered = sum(len(fold(cell)) > 3 and customers.numbered(cell) is not None for cell in cells)
    return max(sum(cell in customers for cell in cells), numbered) >= min(2, len(case.customers)) > 0
