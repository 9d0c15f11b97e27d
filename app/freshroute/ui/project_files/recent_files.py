"""The files that were opened or saved last, kept in the user's settings."""

from pathlib import Path

from PySide6.QtCore import QSettings

_KEY = "files/recent"
_MOST = 8


def recent_files() -> list[Path]:
    """Newest first. The disk is not asked whether they still exist: an absent network drive would hang the window."""
    stored = QSettings().value(_KEY) or []
    names = stored if isinstance(stored, list) else [stored]  # a list of one comes back bare
    return [Path(name) for name in names if isinstance(name, str)]


def remember_file(path: Path) -> None:
    _store([path, *(other for other in recent_files() if other != path)])


def forget_file(path: Path) -> None:
    _store([other for other in recent_files() if other != path])


def _store(paths: list[Path]) -> None:
    QSettings().setValue(_KEY, [str(path) for path in paths[:_MOST]])
