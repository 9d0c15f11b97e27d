"""Slow work on roads: its progress, its Cancel and its child processes."""

import errno
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from freshroute.model.data.problems import InputError
from freshroute.solver.data.results import last_line
from freshroute.solver.processes.children import ChildJob, Children
from freshroute.text.translation import tr

DISK_FULL = tr("The disk is full, so the map cannot be prepared. Free some room and try again")


class Done(NamedTuple):
    """From a child: the share of its work that is done."""

    share: float


class Refusal(NamedTuple):
    """From a child: what is wrong with its input."""

    cause: str


@dataclass(frozen=True)
class Watch:
    """`on_progress` gets the share of all the work that is done, and the present step in words."""

    on_progress: Callable[[float, str], None] = lambda _share, _step: None
    should_stop: Callable[[], bool] = lambda: False
    step: str = ""
    start: float = 0.0
    end: float = 1.0

    def part(self, start: float, end: float, step: str = "") -> "Watch":
        span = self.end - self.start
        return replace(self, step=step or self.step, start=self.start + start * span, end=self.start + end * span)

    def report(self, share: float) -> None:
        """Raises `CancelledError` once the user has had enough."""
        if self.should_stop():
            raise CancelledError
        self.on_progress(self.start + share * (self.end - self.start), self.step)


def run_children(jobs: Sequence[ChildJob], watch: Watch) -> list[Any]:
    """All that the jobs send, but for their progress. No child outlives the call."""
    results: list[Any] = []
    shares: dict[object, float] = {}

    def take(child: object, message: object) -> None:
        if isinstance(message, Refusal):
            raise InputError(message.cause)
        if isinstance(message, Done):
            shares[child] = message.share
        else:
            results.append(message)

    if not jobs:
        return results
    watch.report(0)
    children = Children(watch.should_stop)
    children.run(jobs, on_message=take, on_tick=lambda: watch.report(sum(shares.values()) / len(jobs)))
    if children.stopped:
        raise CancelledError
    if children.failure:
        cause = last_line(children.failure).replace("A solver process", "Its process").replace("The solver", "It")
        raise InputError(
            DISK_FULL if _says_disk_is_full(cause) else tr("{step} failed: {cause}", step=watch.step, cause=cause)
        )
    return results


def _says_disk_is_full(cause: str) -> bool:
    return any(sign in cause for sign in (f"[Errno {errno.ENOSPC}]", "No space left", "disk is full"))
