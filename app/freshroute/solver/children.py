"""Runs jobs in child processes, which load OR-Tools and Numba away from Qt and can always be ended."""

import contextlib
import importlib
import os
import pickle
import queue
import subprocess
import sys
import threading
from pathlib import Path
from typing import NamedTuple

from freshroute.solver.task import Crash, Link


class Job(NamedTuple):
    """A function to call as `function(link, *arguments)`, by name, so that the parent need not import it."""

    module: str
    function: str
    arguments: tuple[object, ...] = ()

    def __call__(self, link: Link) -> None:
        getattr(importlib.import_module(self.module), self.function)(link, *self.arguments)


class Ended(NamedTuple):
    """A child's last message."""


class Child:
    """Puts `(self, message)` into `inbox` for all that the job sends, then a `Crash` if it dies, then `Ended`."""

    def __init__(self, job: Job, inbox: "queue.Queue[tuple[Child, object]]") -> None:
        self._inbox = inbox
        self._outbox: queue.SimpleQueue[object] = queue.SimpleQueue()
        self._process = subprocess.Popen(
            # -P keeps the current folder, which holds the user's files, off the import path.
            [sys.executable, "-P", "-m", "freshroute.solver.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=_environment(),
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        self.send(job)
        self._threads = [threading.Thread(target=work, daemon=True) for work in (self._write, self._read)]
        for thread in self._threads:
            thread.start()

    def send(self, message: object) -> None:
        self._outbox.put(message)

    def end(self) -> None:
        self._process.kill()
        self._outbox.put(None)
        for thread in self._threads:
            thread.join(timeout=0.3)

    def _write(self) -> None:
        assert self._process.stdin
        with contextlib.suppress(OSError), self._process.stdin as pipe:
            while (message := self._outbox.get()) is not None:
                pickle.dump(message, pipe)
                pipe.flush()

    def _read(self) -> None:
        assert self._process.stdout
        with contextlib.suppress(EOFError, OSError, pickle.UnpicklingError), self._process.stdout as pipe:
            while True:
                self._inbox.put((self, pickle.load(pipe)))
        if status := self._process.wait():
            self._inbox.put((self, Crash(f"A solver process ended with status {status}.")))
        self._inbox.put((self, Ended()))


def _environment() -> dict[str, str]:
    """One thread for each child, and this very package however the parent found it."""
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    home = Path(__file__).resolve().parents[2]
    if home.name != "site-packages":
        environment["PYTHONPATH"] = os.pathsep.join(filter(None, (str(home), os.environ.get("PYTHONPATH"))))
    return environment
