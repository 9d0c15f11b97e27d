"""Asks where a file should be saved."""

import os
import re
from itertools import count
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from freshroute.ui.look import formats
from freshroute.ui.look.translation import translate
from freshroute.ui.widgets.messages import ask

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
    question = translate("files", "“{0}” already exists. Replace it?").format(formats.isolated(path.name))
    answers = (translate("files", "Replace"), translate("files", "Cancel"))
    return None if os.path.exists(path) and ask(parent, title, question, answers) else path  # noqa: PTH110 (never raises)
