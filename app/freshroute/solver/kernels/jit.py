"""How kernels are compiled and cached."""

import hashlib
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba

from freshroute.locations import cache_folder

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
    numba.config.CACHE_DIR = str(_cache())
    return cast(Function, numba.njit(function, cache=True, nogil=True, **_OPTIONS))


def _inner(function: Function, forceinline: bool) -> Function:
    compiled = numba.njit(function, no_cpython_wrapper=True, forceinline=forceinline, **_OPTIONS)
    template = compiled.get_call_template
    # Numba would compile another copy for each constant argument.
    compiled.get_call_template = lambda given, named: template(tuple(map(numba.types.unliteral, given)), named)
    return cast(Function, compiled)


def _cache() -> Path:
    """A folder named after all the kernels' sources, as Numba notices changes to the entry's own file only."""
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    name = "search-" + hashlib.sha256(sources + numba.__version__.encode()).hexdigest()[:16]
    try:
        (cache_folder() / name).mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=cache_folder() / name).close()
    except OSError:
        return Path(tempfile.mkdtemp(prefix="freshroute-"))
    return cache_folder() / name
