"""Asks where a report should go, writes it off the window's thread, and offers to open it."""

import os
import re
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from freshroute.ui import formats
from freshroute.ui.background import run_task
from freshroute.ui.messages import ask
from freshroute.ui.translation import translate

_FOLDER_SETTING = "printing/folder"
_NOT_IN_FILE_NAMES = re.compile(r'[<>:"/\\|?*\x00-\x20]+')


def save_export(parent: QWidget, title: str, name: str, kind: str, suffix: str, write: Callable[[Path], None]) -> None:
    """`name` is suggested for the file, and `kind` describes it in the file dialog."""
    path = _choose_path(parent, title, _NOT_IN_FILE_NAMES.sub(" ", name)[-100:].strip(" ."), kind, suffix)
    if path is None:
        return

    def work() -> bool:
        write(path)
        return True

    if run_task(parent, title, lambda *_: work(), cancellable=False):
        QSettings().setValue(_FOLDER_SETTING, str(path.parent))
        text = translate("export", "Saved {0}").format(formats.isolated(str(path)))
        answers = (translate("export", "Open"), translate("export", "Close"))
        if ask(parent, title, text, answers, icon=QMessageBox.Icon.Information) == 0:
            QDesktopServices.openUrl(QUrl.fromLocalFile(path))


def _choose_path(parent: QWidget, title: str, name: str, kind: str, suffix: str) -> Path | None:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    suggested = Path(str(QSettings().value(_FOLDER_SETTING, documents)), name + suffix)
    typed, _ = QFileDialog.getSaveFileName(parent, title, str(suggested), f"{kind} (*{suffix})")
    if not typed:
        return None
    path = Path(typed if typed.lower().endswith(suffix) else typed + suffix).absolute()
    # The file dialog asked about replacing the name as it was typed, not this one. os.path.exists never raises.
    if path.name != Path(typed).name and os.path.exists(path):  # noqa: PTH110
        question = translate("export", "“{0}” already exists. Replace it?").format(formats.isolated(path.name))
        if ask(parent, title, question, (translate("export", "Replace"), translate("export", "Cancel"))) != 0:
            return None
    return path
