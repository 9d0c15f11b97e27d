"""The checkout's own virtual environment. Each step leaves a stamp, and is done again when its inputs change."""

import contextlib
import hashlib
import os
import shutil
import sys
import time
import venv
from collections.abc import Iterator
from pathlib import Path

from bootstrap import debian
from bootstrap.messages import SetUpError, say, succeeds, works

CHECKOUT = Path(__file__).resolve().parents[2]
_NEWEST_TESTED_PYTHON = (3, 13)
_LOCK = "set-up.lock"
_COMPILE = """
import contextlib, sys
from freshroute.solver import prepare
prepare(lambda: print("Compiling the route search. This is done once and takes about a minute.", file=sys.stderr))
with contextlib.suppress(ImportError):
    import freshroute.solver.products.planning, freshroute.solver.worker
"""


class Environment:
    def __init__(self, checkout: Path) -> None:
        self.checkout = checkout
        self.folder = checkout / ".venv"
        self.python = self.folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")

    def install(self, extra: str = "") -> None:
        """Installs the project, with one of its groups of optional dependencies if that is named."""
        wanted = f"{self._fingerprint()}[{extra}"  # unclosed, so that an install with a group serves one without
        if self._stamp("installed").startswith(wanted) and self._runs():
            return
        self.folder.mkdir(exist_ok=True)
        with alone(self.folder / _LOCK):
            if not self._runs():
                self._create()
            if not self._stamp("installed").startswith(wanted):
                self._set_stamp("installed", "")
                self._run_pip(extra)
                self._set_stamp("installed", wanted)

    def compile_search(self) -> None:
        """If this fails, the program itself says why, or compiles when it first plans."""
        wanted = self._fingerprint(*sorted((self.checkout / "app/freshroute/solver/kernels").rglob("*.py")))
        if self._stamp("compiled") != wanted:
            with alone(self.folder / _LOCK):
                # This also leaves the libraries' bytecode. Without it a solver process takes thrice as long to start.
                settings = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
                if succeeds([self.python, "-P", "-c", _COMPILE], None, settings):
                    self._set_stamp("compiled", wanted)

    def _fingerprint(self, *more: Path) -> str:
        inputs = (self.checkout / "pyproject.toml", self.checkout / "constraints.txt", *more)
        # The checkout's place counts, because an editable install points at it.
        return hashlib.sha256(os.fsencode(self.checkout) + b"".join(path.read_bytes() for path in inputs)).hexdigest()

    def _stamp(self, step: str) -> str:
        try:
            return (self.folder / f"{step}.stamp").read_text(encoding="ascii", errors="replace")
        except FileNotFoundError:
            return ""

    def _set_stamp(self, step: str, text: str) -> None:
        (self.folder / f"{step}.stamp").write_text(text, encoding="ascii")

    def _runs(self) -> bool:
        """False too when the Python that made it has been removed or replaced by another version."""
        check = "import os, sys, sysconfig; sys.exit(not os.path.isdir(sysconfig.get_path('purelib')))"
        return (self.folder / "pyvenv.cfg").exists() and works([self.python, "-I", "-c", check])

    def _create(self) -> None:
        for leftover in self.folder.iterdir():
            if leftover.is_dir() and not leftover.is_symlink():
                shutil.rmtree(leftover)
            elif leftover.name != _LOCK:
                leftover.unlink()
        venv.create(self.folder, symlinks=sys.platform != "win32")

    def _pip(self) -> list[str | Path]:
        """Debian's Python comes without ensurepip, and may or may not have a pip of its own."""
        own: list[str | Path] = [self.python, "-I", "-m", "pip"]
        add_pip: list[str | Path] = [self.python, "-I", "-m", "ensurepip", "--default-pip"]
        if works([*own, "--version"]) or works(add_pip):
            return own
        borrowed: list[str | Path] = [sys.executable, "-m", "pip", "--python", self.python]
        if works([*borrowed, "list"]):
            return borrowed
        if not debian.is_debian():
            raise SetUpError("This Python has neither pip nor ensurepip. Install one of them and try again.")
        package = [f"python{sys.version_info.major}.{sys.version_info.minor}-venv"]
        if debian.install(package) and works(add_pip):
            return own
        raise SetUpError(f"This Python has no pip. Add it and try again:\n\n    {debian.command_for(package)}\n")

    def _run_pip(self, extra: str) -> None:
        say(f"Setting FreshRoute up in {self.folder}. The first time, this downloads about 450 MB.")
        install = [*self._pip(), "install", "--quiet", "--no-compile", "--prefer-binary"]
        install += ["--editable", f".[{extra}]" if extra else "."]
        settings = {**os.environ, "PIP_USER": "0", "PIP_DISABLE_PIP_VERSION_CHECK": "1"}
        settings.pop("PYTHONPATH", None)
        if succeeds([*install, "--constraint", "constraints.txt"], self.checkout, settings):
            return
        if sys.version_info[:2] > _NEWEST_TESTED_PYTHON:
            say("The tested versions may not exist for a Python this new. Trying the newest versions instead.")
            if succeeds(install, self.checkout, settings):
                return
        raise SetUpError("pip could not install the packages, for the reason above. The same command tries again.")


@contextlib.contextmanager
def alone(path: Path) -> Iterator[None]:
    """Two set-ups at once would spoil each other. The system drops the lock however this process ends."""
    with path.open("ab") as file:
        if not _lock(file.fileno()):
            say("Waiting for another set-up of this checkout to finish.")
            while not _lock(file.fileno()):
                time.sleep(0.2)
        yield


def _lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True
