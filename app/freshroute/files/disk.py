"""Reads and writes whole files, with errors in the user's words."""

import errno
import hashlib
import os
import shutil
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from freshroute.model.problems import InputError

MOST_BYTES = 200 * 2**20
_DRAFT = ".freshroute-{}.tmp"
_STALE_SECONDS = 24 * 3600


class FileAccessError(InputError):
    """The file could not be read or written; trying again may work."""


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put the file's name on the mistakes found inside the block."""
    try:
        yield
    except InputError as error:
        error.source = str(path)
        raise


def read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size > MOST_BYTES:
            raise InputError(f"is larger than the limit of {MOST_BYTES // 2**20} MB", str(path))
        return path.read_bytes()
    except OSError as error:
        raise FileAccessError(f"cannot be read: {_cause(path, error, 'there is no such file')}", str(path)) from error


def write_bytes(path: Path, content: bytes, backup: tuple[Path, bytes] | None = None) -> None:
    """Either the whole new file is there afterwards, or the old one is untouched.

    A `backup` is written only once the new content is safely on the disk, so a failed save costs no older backup.
    """
    target = Path(os.path.realpath(path)) if os.path.islink(path) else path  # noqa: PTH114 (never raises)
    draft = target.parent / _DRAFT.format(uuid.uuid4().hex[:12])
    try:
        if path.exists() and not os.access(path, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(path, draft)  # colleagues on a shared drive keep their access
        if backup is not None:
            write_bytes(*backup)
            with suppress(OSError):
                shutil.copymode(path, backup[0])
        draft.replace(target)
    except OSError as error:
        cause = _cause(path, error, "its folder does not exist")
        raise FileAccessError(f"cannot be written: {cause}", str(path)) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def is_same_file(path: Path, other: Path) -> bool:
    try:
        return path.samefile(other)
    except OSError:
        return False


def remove_stale_drafts(folder: Path) -> None:
    """Clears away what a killed write left. A recent draft may be a colleague's write that is still going on."""
    with suppress(OSError):
        for draft in folder.glob(_DRAFT.format("?" * 12)):
            if draft.stat().st_mtime < time.time() - _STALE_SECONDS:
                draft.unlink()


def content_stamp(content: bytes) -> str:
    """Tells whether a file has changed, even where a shared drive keeps coarse times."""
    return hashlib.sha256(content).hexdigest()


def _cause(path: Path, error: OSError, when_missing: str) -> str:
    if isinstance(error, FileNotFoundError):
        return when_missing
    if error.errno == errno.ENOSPC:
        return "the disk is full"
    with suppress(OSError):
        if path.is_dir():
            return "it is a folder"
    if isinstance(error, PermissionError):
        return "it is open in another program, such as Excel, or it or its folder is read-only"
    return error.strerror or str(error)
