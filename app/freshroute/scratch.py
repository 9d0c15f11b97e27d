"""Temporary folders that go at exit, and names that tell a killed run's leftovers from a running one's files."""

import atexit
import hashlib
import os
import re
import shutil
import socket
import tempfile
import time
import uuid
from contextlib import suppress
from functools import cache
from pathlib import Path

from freshroute.locations import cache_folder
from freshroute.model.data.problems import InputError
from freshroute.text.translation import either, tr

_OWNED = re.compile(r"\.?freshroute-([0-9a-f]{8})-(\d{1,9})-[0-9a-f]{8}(?:\.tmp)?")
_UNOWNED_MAP = re.compile(r"FreshRoute-[A-Za-z0-9]{6}")  # as earlier versions named the map's folder
_DAY_SECONDS = 24 * 3600
_folders: set[Path] = set()


class NoRoomError(InputError):
    """Neither the temporary folder nor the cache folder takes a file."""


def owned_name() -> str:
    """A new name that says which computer and process made it."""
    return f"freshroute-{_computer()}-{os.getpid()}-{uuid.uuid4().hex[:8]}"


def has_lost_its_owner(path: Path) -> bool:
    """Whether a process of this computer gave the path an `owned_name`, and has ended."""
    owner = _OWNED.fullmatch(path.name)
    if not owner or owner[1] != _computer():
        return False
    import psutil  # seldom needed

    return not psutil.pid_exists(int(owner[2]))


def is_a_day_old(path: Path) -> bool:
    return path.stat().st_mtime < time.time() - _DAY_SECONDS


def new_folder(files: dict[str, bytes] | None = None) -> Path:
    """A private folder that holds these files, until `remove_folder` or exit.

    It is not made by `tempfile`, which on Windows tries names almost for ever where writing is denied.
    """
    remove_abandoned_folders()
    causes = []
    for parent in _parents():
        folder = parent / owned_name()
        try:
            folder.mkdir(mode=0o700, parents=True)
            _folders.add(folder)
            for name, content in (files or {}).items():
                (folder / name).write_bytes(content)
        except OSError as error:
            remove_folder(folder)
            causes.append(f"{parent} ({error.strerror})")
        else:
            return folder
    raise NoRoomError(
        tr(
            "Temporary files cannot be written in {choices}. Make room there and try again.",
            choices=either(causes),
        )
    )


def remove_folder(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    if not os.path.exists(folder):  # noqa: PTH110 (never raises)
        _folders.discard(folder)


def remove_abandoned_folders() -> None:
    for parent in _parents():
        with suppress(OSError):
            for folder in parent.glob("[Ff]resh[Rr]oute-*"):
                with suppress(OSError):
                    if has_lost_its_owner(folder) or _is_old_map_folder(folder):
                        shutil.rmtree(folder)


def _is_old_map_folder(folder: Path) -> bool:
    if not _UNOWNED_MAP.fullmatch(folder.name):
        return False
    page = folder / "map.html"
    return list(folder.iterdir()) == [page] and is_a_day_old(page)


def _parents() -> list[Path]:
    parents = [cache_folder() / "temporary"]
    with suppress(OSError):
        # With every temporary folder full, Python settles for the current one, which holds the user's own files.
        if (system := Path(tempfile.gettempdir())) != Path.cwd():
            parents.insert(0, system)
    return parents


@cache
def _computer() -> str:
    return hashlib.sha256(os.fsencode(socket.gethostname())).hexdigest()[:8]


@atexit.register
def _remove_own_folders() -> None:
    for folder in list(_folders):
        if f"-{os.getpid()}-" in folder.name:  # a forked child inherits the set
            remove_folder(folder)
