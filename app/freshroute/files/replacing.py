"""Puts a finished draft in a file's place, in spite of virus scanners, and keeps who may use the file."""

import ctypes
import errno
import os
import sys
import time
import uuid
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

T = TypeVar("T")
_ON_WINDOWS = sys.platform == "win32"
_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8)  # seconds
_IGNORE_MERGE_AND_ACL_ERRORS = 0x2 | 0x4
_ACCESS_DENIED = 5
_IN_USE = (32, 33, 1175, 1176, 1177)  # a sharing or lock violation, or one of ReplaceFileW's renames failed


class _InUseError(PermissionError):
    pass


def patiently(action: Callable[[], T]) -> T:
    """Scanners, indexers and sync clients hold a new or changed file for a moment."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            return action()
        time.sleep(pause)
    return action()


def replace_file(draft: Path, target: Path, old_to: Path | None = None) -> None:
    """On Windows the replaced file itself, with its permissions, takes the place of its copy at `old_to`."""
    if _ON_WINDOWS and target.is_file():
        # Not named as a draft: if the power fails between Windows' two renames, this is the user's file.
        aside = target.with_name(f"{target.name[:40]}.{uuid.uuid4().hex[:6]}.old")
        try:
            patiently(lambda: _swap(draft, target, aside))
        except _InUseError:
            raise
        except OSError:
            pass  # some network drives allow a plain rename only
        else:
            with suppress(OSError):
                patiently(lambda: aside.replace(old_to) if old_to else aside.unlink())
            return
        finally:
            if aside.exists() and not target.exists():
                patiently(lambda: aside.replace(target))
    patiently(lambda: draft.replace(target))


def _swap(draft: Path, target: Path, aside: Path) -> None:
    if aside.exists() and not target.exists():  # the last try got halfway
        aside.replace(target)
    if code := _replace_file_w(target, draft, aside):
        kind = _InUseError if code in _IN_USE else PermissionError if code == _ACCESS_DENIED else OSError
        raise kind(errno.EIO, f"Windows error {code}")


def _replace_file_w(target: Path, draft: Path, aside: Path) -> int:
    """Windows' error code, or 0. Without a name to set the old file aside under, a failure could lose it."""
    if sys.platform != "win32":
        raise NotImplementedError
    function = ctypes.WinDLL("kernel32", use_last_error=True).ReplaceFileW
    function.argtypes = [*[ctypes.c_wchar_p] * 3, ctypes.c_uint32, ctypes.c_void_p, ctypes.c_void_p]
    done = function(*map(os.fspath, (target, draft, aside)), _IGNORE_MERGE_AND_ACL_ERRORS, None, None)
    return 0 if done else ctypes.get_last_error()
