"""Starts jobs in child processes, and reads their messages until the caller has had enough."""

import contextlib
import importlib
import logging
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple

from freshroute.locations import PACKAGE
from freshroute.solver.data.results import last_line
from freshroute.solver.processes.messages import Compiled, Compiling, Crash, Link
from freshroute.text.translation import marked, tr

COMPILING = marked("Preparing the solver, which takes about a minute and happens once. The time limit waits.")
_TICK = 0.25
_MOST_RESTARTS = 2  # for each job
_log = logging.getLogger(__name__)


class ChildJob(NamedTuple):
    """A function to call as `function(link, *arguments)`, by name, so that the parent need not import it."""

    module: str
    function: str
    arguments: tuple[object, ...] = ()

    def __call__(self, link: Link) -> None:
        getattr(importlib.import_module(self.module), self.function)(link, *self.arguments)


_COMPILING_JOB = ChildJob("freshroute.solver.search.compiling", "compile_for_all")


class _Ended(NamedTuple):
    """A child's last message."""


class _Compiler:
    """The one process that compiles the search for this program. It outlasts the run that called for it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._child: Child | None = None

    def start(self) -> None:
        with self._lock, contextlib.suppress(OSError):  # each worker then compiles for itself
            if self.idle:
                self._child = Child(_COMPILING_JOB, queue.Queue())

    @property
    def idle(self) -> bool:
        return self._child is None or self._child.has_ended


_compiler = _Compiler()


class Children:
    """One run of some jobs. Its clock, `seconds`, waits while the first of them waits for the compiled search."""

    def __init__(self, should_stop: Callable[[], bool] | None = None) -> None:
        self._should_stop = should_stop or (lambda: False)
        self._started = time.monotonic()
        self._paused_at: float | None = None
        self._inbox: queue.Queue[tuple[Child, object]] = queue.Queue()
        self._children: list[Child] = []  # by the number of the job
        self._restarts: Counter[int] = Counter()
        self._deaths: dict[Child, str] = {}
        self._waiting: list[Child] = []
        self.running: list[Child] = []
        self.failure, self.stopped = "", False

    @property
    def seconds(self) -> float:
        return (self._paused_at or time.monotonic()) - self._started

    @property
    def waiting_for(self) -> str:
        return tr(COMPILING) if self._paused_at else ""

    def run(
        self,
        jobs: Iterable[ChildJob],
        goes_on: Callable[[], bool] = lambda: True,
        on_message: Callable[["Child", object], None] = lambda _child, _message: None,
        on_tick: Callable[[], None] = lambda: None,
        again: Callable[[int], ChildJob] | None = None,
    ) -> None:
        """Returns with all children ended. The callbacks come on this thread, `on_tick` a few times a second.

        `again` gives the job for a process to take the place of that number, if it dies.
        """
        try:
            try:
                self._children.extend(Child(job, self._inbox) for job in jobs)
            except OSError as error:
                self.failure = tr("The solver could not be started: {cause}", cause=error)
                return
            self.running, ticked = list(self._children), 0.0
            while self.running and goes_on():
                if self._should_stop():
                    self.stopped = True
                    break
                waited_for = self.waiting_for
                with contextlib.suppress(queue.Empty):
                    self._take(*self._inbox.get(timeout=0.02), on_message, again)
                while self._waiting and _compiler.idle:
                    self._waiting.pop().send(Compiled(self._paused_at or time.monotonic()))
                if waited_for != self.waiting_for or time.monotonic() > ticked + _TICK:
                    ticked = time.monotonic()
                    on_tick()
            for _ in range(self._inbox.qsize()):  # a busy machine may leave results unread at the deadline
                self._take(*self._inbox.get(), on_message, None)
        finally:
            self.failure = self.failure or next(iter(self._deaths.values()), "")
            for child in self._children:
                child.end()

    def _take(
        self,
        child: "Child",
        message: object,
        pass_on: Callable[["Child", object], None],
        again: Callable[[int], ChildJob] | None,
    ) -> None:
        if child is self._children[0] and isinstance(message, Compiling | _Ended):
            self._started = time.monotonic() - self.seconds
            self._paused_at = time.monotonic() if isinstance(message, Compiling) and message.busy else None
        match message:
            case Compiling(shared=True):
                _compiler.start()
                self._waiting.append(child)
            case Crash(details):
                self._deaths.setdefault(child, details)
            case _Ended():
                self.running.remove(child)
                if child in self._deaths:
                    self._restart(child, again)
            case _ if not isinstance(message, Compiling):
                pass_on(child, message)

    def _restart(self, dead: "Child", again: Callable[[int], ChildJob] | None) -> None:
        number, cause = self._children.index(dead), self._deaths.pop(dead)
        if again is not None and self._restarts[number] < _MOST_RESTARTS:
            with contextlib.suppress(OSError):
                self._children[number] = Child(again(number), self._inbox)
                self._restarts[number] += 1
                self.running.append(self._children[number])
                dead.end()
                _log.warning(tr("A solver process died and was started again: {cause}", cause=last_line(cause)))
                return
        self.failure = self.failure or cause


class Child:
    """Puts `(self, message)` into `inbox` for all that the job sends, then a `Crash` if it dies, then `_Ended`."""

    def __init__(self, job: ChildJob, inbox: "queue.Queue[tuple[Child, object]]") -> None:
        self._inbox = inbox
        self._outbox: queue.SimpleQueue[object] = queue.SimpleQueue()
        self._process = subprocess.Popen(
            # -P keeps the current folder, which holds the user's files, off the import path.
            [sys.executable, "-P", "-m", "freshroute.solver.processes.child_main"],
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

    @property
    def has_ended(self) -> bool:
        return self._process.poll() is not None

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
            self._inbox.put((self, Crash(tr("A solver process ended with status {status}.", status=str(status)))))
        self._inbox.put((self, _Ended()))


def _environment() -> dict[str, str]:
    """One thread for each child, and this very package however the parent found it."""
    environment = {**os.environ, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}
    home = PACKAGE.parent
    if home.name != "site-packages":
        environment["PYTHONPATH"] = os.pathsep.join(filter(None, (str(home), os.environ.get("PYTHONPATH"))))
    return environment
