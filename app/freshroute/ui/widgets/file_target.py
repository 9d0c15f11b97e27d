"""Asks where a file should be saved; a report is also written there, and offered to be opened."""

import os
import re
from collections.abc import Callable
from itertools import count
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from freshroute.text.translation import tr
from freshroute.ui.jobs.job import Job
from freshroute.ui.look import formats
from freshroute.ui.look.translation import translate
from freshroute.ui.widgets.messages import ask, inform
from freshroute.ui.widgets.progress_dialog import run_task

_FOLDER_SETTING = "printing/folder"
_NOT_IN_FILE_NAMES = re.compile(r'[<>:"/\\|?*\x00-\x20]+')


def unused_path(folder: Path, name: str, suffix: str) -> Path:
    """A path with this name, which may be any text, or else "name (2)" and so on."""
    paths = (folder / (_file_name(name if copy == 1 else f"{name} ({copy})") + suffix) for copy in count(1))
    return next(path for path in paths if not os.path.exists(path))  # noqa: PTH110 (never raises)


def _file_name(text: str) -> str:
    return _NOT_IN_FILE_NAMES.sub(" ", text)[-100:].strip(" .")


def choose_target(parent: QWidget, title: str, folder: Path, name: str, kind: str, suffix: str) -> Path | None:
    """`name`, which may be any text, is suggested. The path that comes back ends in `suffix`."""
    suggested = folder / (_file_name(name) + suffix)
    typed, _ = QFileDialog.getSaveFileName(parent, title, str(suggested), f"{kind} (*{suffix})")
    if not typed or typed.lower().endswith(suffix):
        return Path(typed).absolute() if typed else None
    # The file dialog asked about replacing the name as it was typed, not this one.
    path = Path(typed + suffix).absolute()
    question = tr("“{path}” already exists. Replace it?", path=formats.isolated(path.name))
    answers = (translate("files", "Replace"), translate("files", "Cancel"))
    return None if os.path.exists(path) and ask(parent, title, question, answers) else path  # noqa: PTH110 (never raises)


def documents_folder() -> Path:
    return Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation))


def export_folder() -> Path:
    """Where the last report went."""
    return Path(str(QSettings().value(_FOLDER_SETTING, documents_folder())))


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
        text = tr("Saved {path}", path=formats.isolated(str(path)))
        answers = (translate("export", "Open"), translate("export", "Close"))
        wanted = ask(parent, title, text, answers, icon=QMessageBox.Icon.Information) == 0
        if wanted and not QDesktopServices.openUrl(QUrl.fromLocalFile(path)):
            text = translate("export", "The file is saved, but no program on this computer opens {suffix} files.")
            inform(parent, title, text.format(suffix=suffix))
