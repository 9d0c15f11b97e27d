"""Begins a project from a spreadsheet: a case workbook opens as it is, and any other list goes into a new case."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from freshroute.ui.inputs.pages import InputPages
from freshroute.ui.look import formats
from freshroute.ui.look.translation import translate
from freshroute.ui.project_files.commands import FileCommands
from freshroute.ui.widgets.messages import ask
from freshroute.ui.widgets.progress_dialog import run_task


def start_from_excel(window: QWidget, files: FileCommands, inputs: InputPages) -> None:
    from freshroute.files.importing.readers.spreadsheet import SUFFIXES  # the readers are slow to load

    title = translate("start", "Import from Excel")
    kinds = translate("start", "Spreadsheets ({0});;All files (*)").format(" ".join(f"*{end}" for end in SUFFIXES))
    if (path := files.choose_file(title, kinds)) is None:
        return
    whole_case = run_task(window, title, lambda _: _is_case_workbook(path))
    if whole_case is None:
        return
    if whole_case:
        files.open(path)
        return
    question = translate(
        "start", "What does “{0}” list? It goes into a new case, whose plant and periods you give next."
    )
    answers = (translate("start", "Customers"), translate("start", "Demand or orders"), translate("start", "Cancel"))
    answer = ask(window, title, question.format(formats.isolated(path.name)), answers)
    if answer != 2 and files.new():
        inputs.run_import("demand" if answer else "customers", path)


def _is_case_workbook(path: Path) -> bool:
    from freshroute.files.case_workbook.layout import DATA_SHEETS
    from freshroute.files.importing.readers.spreadsheet import read_sheets

    names = {sheet.name.casefold() for sheet in read_sheets(path)}
    # One that has lost a sheet or two is still meant as one, and opening it says what is missing.
    return sum(name.casefold() in names for name in DATA_SHEETS) > len(DATA_SHEETS) / 2
