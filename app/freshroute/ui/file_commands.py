"""New, Open and Save, with the questions that keep work from being lost."""

import os
import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QObject, QStandardPaths, Signal
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from freshroute.files.disk import content_stamp, read_bytes
from freshroute.files.project_file import PROJECT_SUFFIX, ChangedElsewhereError, load_project, save_project
from freshroute.model.problems import InputError
from freshroute.model.project import Project
from freshroute.ui import formats
from freshroute.ui.background import run_task
from freshroute.ui.inputs.new_case_dialog import NewCaseDialog
from freshroute.ui.messages import ask
from freshroute.ui.recent_files import forget_file, recent_files, remember_file
from freshroute.ui.session import Origin, Session


class FileCommands(QObject):
    """Each command returns whether it was carried through."""

    done = Signal(str)  # for the status bar

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session

    def new(self) -> bool:
        if not self.may_close():
            return False
        dialog = NewCaseDialog(self._window)
        if accepted := bool(dialog.exec()):
            self._session.open(Project(case=dialog.case()), Origin(), unsaved=True)
        dialog.deleteLater()
        return accepted

    def choose_and_open(self) -> bool:
        kinds = self.tr("Projects and cases (*.freshroute *.json *.xlsx);;Backups (*.bak);;All files (*)")
        path = self.choose_file(self.tr("Open"), kinds)
        return path is not None and self.open(path)

    def open(self, path: Path, *, sample: bool = False) -> bool:
        path = path.absolute()

        def read() -> tuple[Project, Origin]:
            # Stamped first: a change between the two reads then leads to a question, never to a loss.
            stamp = content_stamp(read_bytes(path)) if path.suffix.lower() == PROJECT_SUFFIX else None
            return load_project(path), Origin() if sample else Origin(path, stamp)

        if not self.may_close():
            return False
        loaded = run_task(self._window, self.tr("Open {0}").format(path.name), lambda *_: read())
        if loaded is None:
            if os.path.isdir(path.parent) and not os.path.exists(path):  # noqa: PTH110, PTH112 (never raise)
                forget_file(path)
            return False
        if not sample:
            remember_file(path)
        self._session.open(*loaded)
        return True

    def save(self) -> bool:
        origin = self._session.origin
        return self._write(origin.path, origin.stamp) if origin.path and origin.stamp else self.save_as()

    def save_as(self) -> bool:
        path = self._choose_target(self.tr("Save as"), self.tr("FreshRoute project (*.freshroute)"), PROJECT_SUFFIX)
        origin = self._session.origin
        return path is not None and self._write(path, origin.stamp if path == origin.path else None)

    def save_workbook(self) -> bool:
        from freshroute.files.storage import save_case

        title, case = self.tr("Save the inputs as a workbook"), self._session.document.case
        path = self._choose_target(title, self.tr("Excel workbook (*.xlsx)"), ".xlsx")
        return path is not None and self._export(title, path, lambda: save_case(case, path))

    def save_template(self) -> bool:
        from freshroute.files.case_workbook import write_template

        title = self.tr("Save an empty workbook to fill in")
        path = self._choose_target(title, self.tr("Excel workbook (*.xlsx)"), ".xlsx", self.tr("New case"))
        return path is not None and self._export(title, path, lambda: write_template(path))

    def may_close(self) -> bool:
        """Asks about unsaved work."""
        if not self._session.unsaved:
            return True
        question = self.tr("Save the changes to “{0}”?").format(formats.isolated(self._session.title))
        answers = (self.tr("Save"), self.tr("Don't save"), self.tr("Cancel"))
        answer = ask(self._window, self.tr("Unsaved changes"), question, answers)
        return self.save() if answer == 0 else answer == 1

    def choose_file(self, title: str, kinds: str) -> Path | None:
        name, _ = QFileDialog.getOpenFileName(self._window, title, str(self._folder()), kinds)
        return Path(name) if name else None

    def _folder(self) -> Path:
        known = self._session.origin.path or next(iter(recent_files()), None)
        documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        return known.parent if known else Path(documents)

    def _choose_target(self, title: str, kinds: str, suffix: str, stem: str = "") -> Path | None:
        origin = self._session.origin.path
        stem = stem or (origin.stem if origin else re.sub(r'[<>:"/\\|?*\x00-\x1f]+', " ", self._session.title)[:80])
        suggested = self._folder() / (stem.removesuffix(PROJECT_SUFFIX).strip(" .") + suffix)
        name, _ = QFileDialog.getSaveFileName(self._window, title, str(suggested), kinds)
        if not name or name.lower().endswith(suffix):
            return Path(name).absolute() if name else None
        # The file dialog asked about the name as it was typed, not about this one.
        path = Path(name + suffix).absolute()
        question = self.tr("“{0}” already exists. Replace it?").format(formats.isolated(path.name))
        exists = os.path.exists(path)  # noqa: PTH110 (never raises)
        return None if exists and ask(self._window, title, question, (self.tr("Replace"), self.tr("Cancel"))) else path

    def _write(self, path: Path, stamp: str | None) -> bool:
        project, title = self._session.document.project, self.tr("Save {0}").format(path.name)

        def write() -> str | InputError:
            try:
                return save_project(project, path, unless_changed_from=stamp)
            except InputError as error:
                return error

        while isinstance(outcome := run_task(self._window, title, lambda *_: write(), cancellable=False), InputError):
            if isinstance(outcome, ChangedElsewhereError):
                text = self.tr("Someone else has changed “{0}” since you opened it. Overwriting loses their changes.")
                text, insist, stamp = text.format(formats.isolated(path.name)), self.tr("Overwrite"), None
            else:
                text, insist = f"{outcome}\n\n" + self.tr("Your work is still open."), self.tr("Retry")
            answers = (self.tr("Save elsewhere…"), insist, self.tr("Cancel"))
            if (answer := ask(self._window, title, text, answers, icon=QMessageBox.Icon.Warning)) != 1:
                return answer == 0 and self.save_as()
        remember_file(path)
        self._session.note_saved(project, Origin(path, outcome))
        self.done.emit(self.tr("Saved {0}").format(path))
        return True

    def _export(self, title: str, path: Path, write: Callable[[], None]) -> bool:
        def work() -> bool:
            write()
            return True

        if written := bool(run_task(self._window, title, lambda *_: work(), cancellable=False)):
            self.done.emit(self.tr("Saved {0}").format(path))
        return written
