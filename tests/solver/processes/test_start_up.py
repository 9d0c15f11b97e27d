"""What a solver process needs of the computer: Microsoft's C++ runtime, and a folder for the compiled search."""

import ctypes
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

from freshroute.solver.processes import cpp_runtime
from freshroute.solver.processes.messages import Crash


def test_the_newest_runtime_that_loads_is_taken(tmp_path, monkeypatch):
    folders = [tmp_path / name for name in ("none", "old", "new", "damaged")]
    for folder, minor in zip(folders[1:], (29, 44, 50), strict=True):
        folder.mkdir()
        (folder / "msvcp140.dll").write_bytes(bytes(60) + bytes([64, 0, 0, 0]) + bytes(26) + bytes([14, minor]))
    tried = []

    def load(path):
        tried.append(Path(path).parent.name)
        if tried[-1] == "damaged":
            raise OSError

    monkeypatch.setattr(cpp_runtime, "_ON_WINDOWS", True)
    monkeypatch.setattr(cpp_runtime, "_folders", lambda: folders)
    monkeypatch.setattr(ctypes, "CDLL", load)
    cpp_runtime.load_cpp_runtime()
    assert tried == ["damaged", "new"]


def python(script, *arguments):
    command = [sys.executable, "-c", script, *map(str, arguments)]
    return subprocess.run(command, input=b"", capture_output=True, check=False).stdout


def test_qts_copy_is_found_without_loading_qt():
    script = """
import sys
from freshroute.solver.processes.cpp_runtime import _folders
print(_folders()[-1].name, {"shiboken6", "PySide6"} & set(sys.modules))
"""
    assert python(script).split() == [b"shiboken6", b"set()"]


def test_a_process_without_the_runtime_says_what_to_install():
    script = """
from freshroute.solver.processes import child_main, cpp_runtime
cpp_runtime._ON_WINDOWS, cpp_runtime._folders = True, list
child_main.main()
"""
    message = pickle.loads(python(script))
    assert isinstance(message, Crash)
    assert message.details.startswith("The solver needs MSVCP140.DLL")


KERNEL = """
import pathlib, sys, tempfile
from freshroute.solver.kernels import jit
import numba.core.caching
jit.cache_folder = lambda: pathlib.Path(__file__).parent / "cache"

def fail(*_, **__):
    raise OSError(28, "cannot write")

if sys.argv[1] == "denied":
    pathlib.Path.touch = fail
    tempfile.TemporaryFile = tempfile.mkdtemp = lambda **_: sys.exit("this hangs on Windows")
elif sys.argv[1] == "full":
    numba.core.caching.IndexDataCacheFile._open_for_write = fail

@jit.entry
def double(number):
    return 2 * number

print(double(21))
"""


def test_a_damaged_cache_is_compiled_anew(tmp_path):
    (tmp_path / "kernel.py").write_text(KERNEL, encoding="utf-8")
    command = [sys.executable, tmp_path / "kernel.py", "usual"]
    subprocess.check_output(command)
    for file in tmp_path.rglob("*.nb?"):
        file.write_bytes(file.read_bytes()[:40])
    assert subprocess.check_output(command).strip() == b"42"
    assert next(tmp_path.rglob("*.nbc")).stat().st_size > 40


@pytest.mark.parametrize("folder", ["usual", "denied", "full"])
def test_kernels_run_whether_or_not_they_can_be_cached(tmp_path, folder):
    (tmp_path / "kernel.py").write_text(KERNEL, encoding="utf-8")
    assert subprocess.check_output([sys.executable, tmp_path / "kernel.py", folder]).strip() == b"42"
    assert bool(list(tmp_path.rglob("*.nbc"))) == (folder == "usual")
