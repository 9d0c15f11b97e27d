"""Asks where a report should go, writes it off the window's thread, and offers to open it."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QMessageBox, QWidget

from freshroute.ui.jobs.job import Job
from freshroute.ui.look import formats
from freshroute.ui.look.translation import translate
from freshroute.ui.widgets.file_target import choose_target
from freshroute.ui.widgets.messages import ask
from freshroute.ui.widgets.progress_dialog import run_task

_FOLDER_SETTING = "printing/folder"


def export_folder() -> Path:
    """Where the last report went."""
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return Path(str(QSettings().value(_FOLDER_SETTING, documents)))


def save_export(parent: QWidget, title: str, name: str, kind: str, suffix: str, write: Callable[[Path], None]) -> None:
    """`name` is suggested for the file, and `kind` describes it in the file dialog."""
    path = choose_target(parent, title, export_folder(), name, kind, suffix)
    if path is None:
        return

    def work(_: Job) -> bool:
        write(path)
        return True

    if run_task(parent, title, work, cancellable=False):
        QSettings().setValue(_FOLDER_SETTING, str(path.parent))
        text = translate("export", "Saved {0}").format(formats.isolated(str(path)))
        answers = (translate("export", "Open"), translate("export", "Close"))
        wanted = ask(parent, title, text, answers, icon=QMessageBox.Icon.Information) == 0
        if wanted and not QDesktopServices.openUrl(QUrl.fromLocalFile(path)):
            text = translate("export", "The file is saved, but no program on this computer opens {0} files.")
            ask(parent, title, text.format(suffix), [translate("export", "OK")], icon=QMessageBox.Icon.Information)
