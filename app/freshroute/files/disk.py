"""Reads and writes whole files, with errors in the user's words."""

import errno
import hashlib
import os
import shutil
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from freshroute import scratch
from freshroute.files.replacing import patiently, replace_file
from freshroute.model.data.problems import InputError
from freshroute.text.translation import tr

MOST_BYTES = 200 * 2**20
_WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
SPREADSHEET_SUFFIXES = (*_WORKBOOK_SUFFIXES, ".csv", ".tsv", ".txt")
_DRAFTS = ".freshroute-*.tmp"
_LONGEST_WINDOWS_PATH = 259
_BLOCKED = tr(
    "Windows does not let FreshRoute write in this folder. Choose another, or allow FreshRoute in "
    "Windows Security, under Ransomware protection, Controlled folder access"
)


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
            raise InputError(tr("is larger than the limit of {limit} MB", limit=MOST_BYTES // 2**20), str(path))
        return patiently(path.read_bytes)
    except OSError as error:
        cause = tr("there is no such file") if isinstance(error, FileNotFoundError) else _cause(path, error)
        raise FileAccessError(tr("cannot be read: {cause}", cause=cause), str(path)) from error


def write_bytes(path: Path, content: bytes, backup: tuple[Path, bytes] | None = None) -> None:
    """Either the whole new file is there afterwards, or the old one is untouched.

    A `backup` takes the older backup's place only once the file itself has been replaced.
    """
    target = _behind_link(path)
    remove_stale_drafts(target.parent)
    with ExitStack() as drafts:
        draft = drafts.enter_context(_draft(path, content, like=path))
        backup_draft = drafts.enter_context(_draft(*backup, like=path)) if backup else None
        with _writing(path):
            replace_file(draft, target, old_to=backup_draft)
        if backup and backup_draft:
            _keep_backup(backup_draft, _behind_link(backup[0]))


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileAccessError(
            tr("the folder cannot be made: {cause}", cause=_write_cause(folder, error)), str(folder)
        ) from error


def _behind_link(path: Path) -> Path:
    return Path(os.path.realpath(path)) if os.path.islink(path) else path  # noqa: PTH114 (never raises)


@contextmanager
def _writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise FileAccessError(tr("cannot be written: {cause}", cause=_write_cause(path, error)), str(path)) from error


@contextmanager
def _draft(path: Path, content: bytes, like: Path) -> Iterator[Path]:
    """The content, safely on the disk beside `path` until the block ends."""
    draft = _behind_link(path).parent / f".{scratch.owned_name()}.tmp"
    try:
        with _writing(path):
            if path.is_dir() or (path.exists() and not os.access(path, os.W_OK)):
                raise PermissionError(errno.EACCES, "read-only")
            with draft.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(like, draft)  # colleagues keep their access; on Windows `replace_file` sees to that
        yield draft
    finally:
        with suppress(OSError):
            patiently(draft.unlink)


def _keep_backup(draft: Path, path: Path) -> None:
    """The save has succeeded by now, so an older backup that is in use only makes this one take another name."""
    try:
        patiently(lambda: draft.replace(path))
    except OSError:
        with suppress(OSError):
            draft.replace(path.with_stem(f"{path.stem}.{uuid.uuid4().hex[:6]}"))


def is_same_file(path: Path, other: Path) -> bool:
    try:
        return path.samefile(other)
    except OSError:
        return False


def remove_stale_drafts(folder: Path) -> None:
    """Clears away what a killed write left. Another computer's draft may be a write that is still going on."""
    with suppress(OSError):
        for draft in folder.glob(_DRAFTS):
            with suppress(OSError):
                if scratch.has_lost_its_owner(draft) or scratch.is_a_day_old(draft):
                    draft.unlink()


def content_stamp(content: bytes) -> str:
    """Tells whether a file has changed, even where a shared drive keeps coarse times."""
    return hashlib.sha256(content).hexdigest()


def _write_cause(path: Path, error: OSError) -> str:
    if not isinstance(error, FileNotFoundError):
        return _cause(path, error)
    # Windows also says "not found" for a path that is too long, and for a folder that it protects.
    if not os.path.isdir(_behind_link(path).parent):  # noqa: PTH112 (never raises)
        return tr("its folder does not exist")
    if max(len(str(Path(name).absolute())) for name in (path, error.filename or path)) > _LONGEST_WINDOWS_PATH:
        return tr("its path is too long for Windows. Choose a shorter name, or a folder nearer the top of the drive")
    return _BLOCKED


def _cause(path: Path, error: OSError) -> str:
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return tr("the disk is full")
    with suppress(OSError):
        if path.is_dir():
            return tr("it is a folder")
    if isinstance(error, PermissionError):
        return tr("it is open in another program, such as Excel, or it or its folder is read-only")
    return error.strerror or str(error)


def is_workbook(path: Path) -> bool:
    return path.suffix.lower() in _WORKBOOK_SUFFIXES
