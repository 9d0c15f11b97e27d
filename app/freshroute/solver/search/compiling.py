"""Gets a process the compiled search: from the cache, or else once the one process that compiles it has ended."""

import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from typing import Any

from numba.core import event

from freshroute.model.data.case import Case
from freshroute.model.data.period import Period
from freshroute.model.data.sites import Customer
from freshroute.model.data.trucks import Truck
from freshroute.solver.data.conversion import instance_of
from freshroute.solver.data.settings import Goal
from freshroute.solver.kernels.jit import kernel_cache
from freshroute.solver.processes.messages import Compiled, Compiling, Link
from freshroute.solver.search.kernel_search import Search, run_by

_SMALLEST_CASE = Case(
    periods=(Period(name="1"),),
    customers=(Customer(name="A", demand=(1.0,)),),
    trucks=(Truck(name="Van", count=1, capacity=1, speed=1),),
    distances=((0.0, 1.0), (1.0, 0.0)),
)


class _NotCachedError(Exception):
    pass


class _CompiledMeanwhileError(Exception):
    pass


class _Refusal(event.Listener):  # type: ignore[misc]
    def on_start(self, _: object) -> None:
        raise _NotCachedError

    def on_end(self, _: object) -> None:
        pass


def compile_search(link: Link, meanwhile: Callable[[], object] = lambda: None) -> float:
    """Returns the seconds that the run has waited for it. `meanwhile` is called with the search interpreted."""
    with suppress(_NotCachedError), event.install_listener("numba:compile", _Refusal()):
        load_search()
        return 0.0
    began, shared = time.monotonic(), kernel_cache() is not None
    link.send(Compiling(True, shared))
    _interpreted(link, meanwhile)
    while shared and not link.received(Compiled):
        time.sleep(0.05)
    load_search()  # compiles it here, if the cache could not take it
    link.send(Compiling(False))
    return time.monotonic() - min((compiled.waited_since for compiled in link.received(Compiled)), default=began)


def compile_for_all(_: Link) -> None:
    """If another program is compiling, this waits for it and then finds the cache filled."""
    from filelock import FileLock

    with ExitStack() as stack:
        if folder := kernel_cache():
            with suppress(OSError, NotImplementedError):  # some network drives have no locks
                stack.enter_context(FileLock(folder / "compiling.lock"))
        load_search()


def load_search() -> None:
    Search(instance_of(_SMALLEST_CASE), Goal(), 0)


def _interpreted(link: Link, work: Callable[[], object]) -> None:
    from freshroute.solver.kernels.interpreting import interpreted_run

    def end_if_compiled() -> None:
        if link.received(Compiled):
            raise _CompiledMeanwhileError

    def run(*arguments: Any) -> None:
        end_if_compiled()
        interpreted_run(end_if_compiled, *arguments)

    # Python refuses some sums that compiled code answers with infinity. The plan then just has to wait.
    with suppress(_CompiledMeanwhileError, ArithmeticError), run_by(run):
        work()
