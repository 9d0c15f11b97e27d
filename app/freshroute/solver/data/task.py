"""What passes between the coordinator and its workers."""

import math
from typing import NamedTuple

from freshroute.model.data.case import Case
from freshroute.solver.data.settings import RunSettings
from freshroute.solver.data.solution import Solution


class Task(NamedTuple):
    """One worker's share of a run."""

    case: Case
    settings: RunSettings
    worker: int
    deadline: float  # on the monotonic clock, which all processes share
    sent: float = math.inf  # when the run began, if a worker that is slow to start may make up for it
    leader: "Found | None" = None  # the best so far, for a worker that takes a dead one's place

    @property
    def seed(self) -> int:
        return int(self.settings.seed % 2**63 * 1009 + self.worker)


class Found(NamedTuple):
    """A solution and the goal's value for it."""

    value: float
    solution: Solution


class Bound(NamedTuple):
    """No plan that keeps the locks costs less; infinity proves that there is none."""

    cost: float


class Ready(NamedTuple):
    """The worker has loaded all that it needs for a first plan."""


class Round(NamedTuple):
    """To a worker: go on from the best plan until then."""

    number: int
    deadline: float


class RoundEnded(NamedTuple):
    number: int
    worker: int


class Handover(NamedTuple):
    """What a worker has for the others at some stage of their work."""

    stage: str
    worker: int
    found: Found | None

    @property
    def topic(self) -> tuple[str, int]:
        return self.stage, self.worker


def evaluating_seconds(case: Case) -> float:
    """A generous guess at what it takes the coordinator to receive and evaluate a plan."""
    return 5e-5 * len(case.customers) * len(case.periods) * (1 + (len(case.products) - 1) / 5)
