"""Loads the compiled search from its cache, or compiles it and says so."""

import time
from collections.abc import Callable

from numba.core import event

from freshroute.model.case import Case, Customer, Period, Truck
from freshroute.solver.problem import problem_of
from freshroute.solver.search import Search
from freshroute.solver.task import Compiling, Goal, Link

_SMALLEST_CASE = Case(
    periods=(Period(name="1"),),
    customers=(Customer(name="A", demand=(1.0,)),),
    trucks=(Truck(name="Van", count=1, capacity=1, speed=1),),
    distances=((0.0, 1.0), (1.0, 0.0)),
)


class _Watcher(event.Listener):  # type: ignore[misc]
    def __init__(self, on_busy: Callable[[bool], None]) -> None:
        self.on_busy, self.began = on_busy, 0.0

    def on_start(self, _: object) -> None:
        if not self.began:
            self.began = time.monotonic()
            self.on_busy(True)

    def on_end(self, _: object) -> None:
        pass


def compile_search(on_busy: Callable[[bool], None]) -> float:
    """Returns the seconds spent compiling: 0 when the cache had it."""
    watcher = _Watcher(on_busy)
    with event.install_listener("numba:compile", watcher):
        Search(problem_of(_SMALLEST_CASE), Goal(), 0)
    if not watcher.began:
        return 0.0
    on_busy(False)
    return time.monotonic() - watcher.began


def compile_job(link: Link) -> None:
    compile_search(lambda busy: link.send(Compiling(busy)))
