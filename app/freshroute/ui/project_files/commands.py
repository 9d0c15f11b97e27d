"""New, Open and Save, with the questions that keep work from being lost."""

import os
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from freshroute.files.disk import SPREADSHEET_SUFFIXES, content_stamp, read_bytes
from freshroute.files.project_file import PROJECT_SUFFIX, ChangedElsewhereError, load_project, save_project
from freshroute.files.storage import save_case
from freshroute.model.data.problems import InputError
from freshroute.model.data.project import Project
from freshroute.text.translation import tr
from freshroute.ui.inputs.new_case_dialog import NewCaseDialog
from freshroute.ui.jobs.job import Job
from freshroute.ui.look import formats
from freshroute.ui.project_files.recent_files import forget_file, recent_files, remember_file
from freshroute.ui.state.session import FileOrigin, Session
from freshroute.ui.widgets.file_target import choose_target, documents_folder, save_export
from freshroute.ui.widgets.messages import ask
from freshroute.ui.widgets.progress_dialog import run_task

_SPREADSHEETS = " ".join(f"*{end}" for end in SPREADSHEET_SUFFIXES)


class FileCommands(QObject):
    """New, Open and Save return whether they were carried through."""

    done = Signal(str)  # for the status bar
    import_wanted = Signal(str, Path)  # what is to be read from this file into the open case

    def __init__(self, window: QWidget, session: Session) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        session.save_requested.connect(self.save)

    def new(self) -> bool:
        if not self.may_close():
            return False
        dialog = NewCaseDialog(self._window)
        if accepted := bool(dialog.exec()):
            self._session.open(Project(case=dialog.case()), FileOrigin(), unsaved=True)
        dialog.deleteLater()
        return accepted

    def choose_and_open(self) -> bool:
        kinds = self.tr(
            "Projects, cases and workbooks (*.freshroute *.json {spreadsheets});;Backups (*.bak);;All files (*)"
        )
        path = self.choose_file(self.tr("Open"), kinds.format(spreadsheets=_SPREADSHEETS))
        return path is not None and self.open(path)

    def choose_spreadsheet(self) -> bool:
        kinds = tr("Spreadsheets ({spreadsheets});;All files (*)", spreadsheets=_SPREADSHEETS)
        path = self.choose_file(self.tr("Import from Excel"), kinds)
        return path is not None and self._open_spreadsheet(path.absolute())

    def open(self, path: Path, *, sample: bool = False) -> bool:
        is_spreadsheet = path.suffix.lower() in SPREADSHEET_SUFFIXES and os.path.isfile(path)  # noqa: PTH113 (never raises)
        return (self._open_spreadsheet if is_spreadsheet else self._open)(path.absolute(), sample)

    def _open_spreadsheet(self, path: Path, sample: bool = False) -> bool:
        # The readers are slow to load.
        from freshroute.files.case_workbook.layout import is_case_workbook
        from freshroute.files.importing.readers.spreadsheet import read_sheets
        from freshroute.ui.importing import run_workbook_import
        from freshroute.ui.project_files.excel_start import choose_way

        title, session = tr("Open {path}", path=path.name), self._session
        if (sheets := run_task(self._window, title, lambda job: read_sheets(path, report=job.report_or_abort))) is None:
            return False
        if is_case_workbook(sheet.name for sheet in sheets):
            return self._open(path)
        way = choose_way(self._window, path, sheets, session.document.case if session.is_open and not sample else None)
        if way is None or (way[0] == "empty case" and not self.new()):
            return False
        if way[0] in ("open case", "empty case"):
            self.import_wanted.emit(way[1], path)
            return True
        stored = session.document.project.import_choices if way[0] == "next case" else ""
        if not self.may_close() or (project := run_workbook_import(self._window, path, sheets, stored)) is None:
            return False
        session.open(project, FileOrigin(None if sample else path), unsaved=not sample)
        return True

    def _open(self, path: Path, sample: bool = False) -> bool:
        def read(_: Job) -> tuple[Project, FileOrigin]:
            # Stamped first: a change between the two reads then leads to a question, never to a loss.
            stamp = content_stamp(read_bytes(path)) if path.suffix.lower() == PROJECT_SUFFIX else None
            return load_project(path), FileOrigin() if sample else FileOrigin(path, stamp)

        if not self.may_close():
            return False
        loaded = run_task(self._window, tr("Open {path}", path=path.name), read)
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
        path, origin = self._choose_target(), self._session.origin
        return path is not None and self._write(path, origin.stamp if path == origin.path else None)

    def save_workbook(self) -> None:
        title, case = self.tr("Save the inputs as a workbook"), self._session.document.case
        save_export(self._window, title, self._stem(), self.tr("Excel workbook"), ".xlsx", partial(save_case, case))

    def save_template(self) -> None:
        def write(path: Path) -> None:
            from freshroute.files.case_workbook import write_template  # openpyxl is slow to load

            write_template(path)

        title = self.tr("Save an empty workbook to fill in")
        save_export(self._window, title, self.tr("New case"), self.tr("Excel workbook"), ".xlsx", write)

    def may_close(self) -> bool:
        """Asks about unsaved work."""
        if not self._session.unsaved:
            return True
        question = tr("Save the changes to “{title}”?", title=formats.isolated(self._session.title))
        answers = (self.tr("Save"), self.tr("Don't save"), self.tr("Cancel"))
        answer = ask(self._window, self.tr("Unsaved changes"), question, answers)
        return self.save() if answer == 0 else answer == 1

    def choose_file(self, title: str, kinds: str) -> Path | None:
        name, _ = QFileDialog.getOpenFileName(self._window, title, str(self._folder()), kinds)
        return Path(name) if name else None

    def _folder(self) -> Path:
        known = self._session.origin.path or next(iter(recent_files()), None)
        return known.parent if known else documents_folder()

    def _stem(self) -> str:
        origin = self._session.origin.path
        return origin.stem.removesuffix(PROJECT_SUFFIX) if origin else self._session.title

    def _choose_target(self) -> Path | None:
        kind = self.tr("FreshRoute project")
        return choose_target(self._window, self.tr("Save as"), self._folder(), self._stem(), kind, PROJECT_SUFFIX)

    def _write(self, path: Path, stamp: str | None) -> bool:
        project, title = self._session.document.project, tr("Save {path}", path=path.name)

        def write(_: Job) -> str | InputError:
            try:
                return save_project(_with_its_shapes(project), path, unless_changed_from=stamp)
            except InputError as error:
                return error

        while isinstance(outcome := run_task(self._window, title, write, cancellable=False), InputError):
            if isinstance(outcome, ChangedElsewhereError):
                text = self.tr(
                    "Someone else has changed “{path}” since you opened it. Overwriting loses their changes."
                )
                text, insist, stamp = text.format(path=formats.isolated(path.name)), self.tr("Overwrite"), None
            else:
                text, insist = f"{outcome}\n\n" + self.tr("Your work is still open."), self.tr("Retry")
            answers = (self.tr("Save elsewhere…"), insist, self.tr("Cancel"))
            if (answer := ask(self._window, title, text, answers, icon=QMessageBox.Icon.Warning)) != 1:
                return answer == 0 and self.save_as()
        remember_file(path)
        self._session.note_saved(project, FileOrigin(path, outcome))
        self.done.emit(tr("Saved {path}", path=path))
        return True


def _with_its_shapes(project: Project) -> Project:
    if project.case.roads is None:
        return project
    from freshroute.roads.routing.shapes import with_shapes  # slow to load

    return replace(project, case=with_shapes(project.case, project.plan))
