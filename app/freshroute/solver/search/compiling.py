"""Loads the compiled search from its cache, or compiles it and says so."""

import time

from numba.core import event

from freshroute.model.data.case import Case
from freshroute.model.data.period import Period
from freshroute.model.data.sites import Customer
from freshroute.model.data.trucks import Truck
from freshroute.solver.data.conversion import instance_of
from freshroute.solver.data.settings import Goal
from freshroute.solver.processes.messages import Compiling, Link
from freshroute.solver.search.kernel_search import Search

_SMALLEST_CASE = Case(
    periods=(Period(name="1"),),
    customers=(Customer(name="A", demand=(1.0,)),),
    trucks=(Truck(name="Van", count=1, capacity=1, speed=1),),
    distances=((0.0, 1.0), (1.0, 0.0)),
)


class _CompileListener(event.Listener):  # type: ignore[misc]
    def __init__(self, link: Link) -> None:
        self.link, self.began = link, 0.0

    def on_start(self, _: object) -> None:
        if not self.began:
            self.began = time.monotonic()
            self.link.send(Compiling(True))

    def on_end(self, _: object) -> None:
        pass


def compile_search(link: Link) -> float:
    """Returns the seconds spent compiling: 0 when the cache had it."""
    listener = _CompileListener(link)
    with event.install_listener("numba:compile", listener):
        Search(instance_of(_SMALLEST_CASE), Goal(), 0)
    if not listener.began:
        return 0.0
    link.send(Compiling(False))
    return time.monotonic() - listener.began
