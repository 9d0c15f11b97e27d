"""From choosing a file to one undoable edit."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QDialog, QFileDialog, QWidget

from freshroute.files.disk import SPREADSHEET_SUFFIXES
from freshroute.files.importing.attempts import first_attempt
from freshroute.files.importing.choices import Subject
from freshroute.files.importing.readers.grid import Sheet
from freshroute.files.importing.workbook.whole_case import first_workbook_attempt
from freshroute.model.data.project import Project
from freshroute.text.translation import tr
from freshroute.ui.importing.dialog import ImportDialog, read_file
from freshroute.ui.importing.labels import title_of
from freshroute.ui.importing.workbook_dialog import WorkbookDialog
from freshroute.ui.state.document import Document

_FOLDER_SETTING = "importing/folder"


def run_import(parent: QWidget, document: Document, kind: Subject, path: Path | None = None) -> bool:
    """Whether something was imported."""
    file, project = path or _ask_for_file(parent, kind), document.project
    if file is None:
        return False
    attempt = read_file(parent, file, partial(first_attempt, kind, project, file))
    if attempt is None:
        return False
    dialog = ImportDialog(parent, attempt)
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    if accepted:
        # A search that ended meanwhile may have brought a plan, so the edit builds on the project as it is now.
        document.edit(title_of(kind), dialog.attempt.applied_to(document.project))
    dialog.deleteLater()
    return accepted


def run_workbook_import(parent: QWidget, path: Path, sheets: Sequence[Sheet], stored_choices: str) -> Project | None:
    """The new project, unless the user cancels."""
    attempt = read_file(parent, path, partial(first_workbook_attempt, path, sheets, stored_choices))
    if attempt is None:
        return None
    dialog = WorkbookDialog(parent, attempt)
    project = dialog.attempt.project if dialog.exec() == QDialog.DialogCode.Accepted else None
    dialog.deleteLater()
    return project


def _ask_for_file(parent: QWidget, kind: Subject) -> Path | None:
    kinds = tr("Spreadsheets ({choices});;All files (*)", choices=" ".join(f"*{end}" for end in SPREADSHEET_SUFFIXES))
    name, _ = QFileDialog.getOpenFileName(parent, title_of(kind), str(QSettings().value(_FOLDER_SETTING, "")), kinds)
    if not name:
        return None
    QSettings().setValue(_FOLDER_SETTING, str(Path(name).parent))
    return Path(name)
