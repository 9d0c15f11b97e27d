"""Finds Microsoft's C++ runtime, which the Windows wheels of Numba and OR-Tools need and do not bring."""

import ctypes
import os
import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path

from freshroute.text.translation import tr

_LIBRARY = "msvcp140.dll"
_ON_WINDOWS = sys.platform == "win32"
_HEADER_POINTER, _LINKER_VERSION = 0x3C, 26  # offsets in a Windows library, and in the header that it points to


class MissingRuntimeError(Exception):
    pass


def load_cpp_runtime() -> None:
    """Call before importing either. Windows then gives them the copy that is already loaded.

    The newest is taken, as code crashes on a runtime older than its compiler.
    """
    if not _ON_WINDOWS:
        return
    for copy in sorted((folder / _LIBRARY for folder in _folders()), key=_version, reverse=True):
        with suppress(OSError):
            ctypes.CDLL(str(copy))
            return
    raise MissingRuntimeError(
        tr(
            "The solver needs {library}, which this computer lacks. Install Microsoft's Visual C++ "
            "Redistributable (x64) from {address}, or use FreshRoute's setup program.",
            library=_LIBRARY.upper(),
            address="https://aka.ms/vs/17/release/vc_redist.x64.exe",
        )
    )


def _folders() -> list[Path]:
    """Python's, Windows' own, and that of PySide6's helper package, which is found without loading Qt."""
    helper = find_spec("shiboken6")
    shipped = (helper and helper.submodule_search_locations) or []
    system = Path(os.environ.get("SYSTEMROOT", "C:/Windows"), "System32")
    return [Path(sys.executable).parent, Path(sys.base_prefix), system, *map(Path, shipped)]


def _version(library: Path) -> tuple[int, ...]:
    try:
        with library.open("rb") as file:
            file.seek(_HEADER_POINTER)
            file.seek(int.from_bytes(file.read(4), "little") + _LINKER_VERSION)
            return tuple(file.read(2))
    except OSError:
        return ()
