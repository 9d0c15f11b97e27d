"""How kernels are compiled and cached."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from freshroute.locations import cache_folder
from freshroute.scratch import owned_name

Function = TypeVar("Function", bound=Callable[..., Any])

# Without Numba's runtime there is no reference counting, which would cost more than the kernels' own work.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """A function that only other kernels call."""
    return _inner(function, forceinline=False)


def inlined(function: Function) -> Function:
    """A kernel so small that passing it the workspace would take longer than running it."""
    return _inner(function, forceinline=True)


def entry(function: Function) -> Function:
    """A kernel that Python calls. It is cached with everything that it calls."""
    if (folder := kernel_cache()) is None:
        return cast(Function, numba.njit(function, nogil=True, **_OPTIONS))
    numba.config.CACHE_DIR = str(folder)
    compiled = numba.njit(function, cache=True, nogil=True, **_OPTIONS)
    load, save = compiled._cache.load_overload, compiled._cache.save_overload

    def load_unless_damaged(*signature: object) -> object:
        try:
            return load(*signature)
        except Exception:  # unpickling a file that was cut short may raise anything
            with suppress(OSError):
                compiled._cache.flush()
            return None

    def save_if_there_is_room(*overload: object) -> None:
        with suppress(OSError):
            save(*overload)

    compiled._cache.load_overload, compiled._cache.save_overload = load_unless_damaged, save_if_there_is_room
    return cast(Function, compiled)


def _inner(function: Function, forceinline: bool) -> Function:
    compiled = numba.njit(function, no_cpython_wrapper=True, forceinline=forceinline, **_OPTIONS)
    template = compiled.get_call_template
    # Numba would compile another copy for each constant argument.
    compiled.get_call_template = lambda given, named: template(tuple(map(numba.types.unliteral, given)), named)
    return cast(Function, compiled)


@cache
def kernel_cache() -> Path | None:
    """A folder named after all the kernels' sources, as Numba notices changes to the entry's own file only.

    None if it denies writing. Numba's own test of that uses `tempfile`, which then hangs on Windows.
    """
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py")))
    name = "search-" + hashlib.sha256(sources + numba.__version__.encode()).hexdigest()[:16]
    folder = cache_folder() / name
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for place in (folder, *filter(Path.is_dir, folder.iterdir())):
            probe = place / owned_name()
            probe.touch()
            with suppress(OSError):  # a virus scanner may be looking at it
                probe.unlink()
    except OSError:
        return None
    return folder
