"""Chromium runs inside the program, and its failure ends it. These keep that unlikely, and harmless."""

import os
from collections.abc import Callable
from concurrent.futures import Future

from PySide6.QtCore import QCoreApplication, QSettings, QTimer

_STARTING_SETTING = "map/starting"
_FIRST_PAINT_MS = 3000

# Each starts to write a copy of unsaved work. The browser waits for them.
work_keepers: list[Callable[[], Future[None]]] = []
_has_started = False


def add_chromium_flag(flag: str) -> None:
    flags = os.environ.get("QTWEBENGINE_CHROMIUM_FLAGS", "")
    if flag not in flags.split():
        os.environ["QTWEBENGINE_CHROMIUM_FLAGS"] = f"{flags} {flag}".strip()


def avoid_the_graphics_driver() -> None:
    """A flat map needs no graphics card, and on remote desktops and old PCs the driver may abort the program."""
    add_chromium_flag("--disable-gpu")
    os.environ["QT_QUICK_BACKEND"] = "software"  # Qt Quick puts the browser's picture in the window


def last_start_aborted() -> bool:
    return not _has_started and QSettings().contains(_STARTING_SETTING)


def forget_start() -> None:
    QSettings().remove(_STARTING_SETTING)


def note_start() -> None:
    """Leaves a mark on the disk, which goes once the map has been seen or the program ends in good order."""
    global _has_started
    if not _has_started:
        _has_started = True
        settings = QSettings()
        settings.setValue(_STARTING_SETTING, True)
        settings.sync()
        _application().aboutToQuit.connect(forget_start)


def note_page_loaded() -> None:
    if QSettings().contains(_STARTING_SETTING):
        QTimer.singleShot(_FIRST_PAINT_MS, _application(), forget_start)


def _application() -> QCoreApplication:
    application = QCoreApplication.instance()
    assert application is not None
    return application
