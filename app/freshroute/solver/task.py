"""What is asked of the solver's processes, and what they send back."""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

from freshroute.model.case import Case
from freshroute.model.plan import Plan


class Goal(NamedTuple):
    """Minimise robust cost less `freshness_weight` times freshness, with freshness at least `freshness_floor`."""

    freshness_weight: float = 0.0
    freshness_floor: float = 0.0

    @property
    def cost_only(self) -> bool:
        return not self.freshness_weight and not self.freshness_floor


@dataclass(frozen=True, slots=True, kw_only=True)
class Task:
    """One lane's share of a run. With `iterations`, the lane counts those instead of seconds."""

    case: Case
    start: Plan | None
    goal: Goal
    seed: int
    lane: int
    lanes: int
    deadline: float  # on the monotonic clock, which all processes share
    iterations: int | None
    overtime: float = 0.0  # seconds past the deadline, for a run that has no plan by then
    leave_early: bool = False  # whether, at equal cost, fresher goods count for more than the drivers' waiting


class DraftTrip(NamedTuple):
    period: int
    truck: int
    departure: float
    sites: tuple[int, ...]
    quantities: tuple[float, ...]


class Draft(NamedTuple):
    """A plan by positions instead of names, without its locked trips. Only the evaluator can call it valid."""

    production: tuple[float, ...]
    trips: tuple[DraftTrip, ...]


class Found(NamedTuple):
    """A draft and the goal's value for it."""

    value: float
    draft: Draft


class Bound(NamedTuple):
    """No plan that keeps the locks costs less; infinity proves that there is none."""

    cost: float


class Compiling(NamedTuple):
    """Sent when the search starts being compiled, and when it is ready."""

    busy: bool


class Piece(NamedTuple):
    """What a lane has for the other lanes at some stage of their work."""

    stage: str
    lane: int
    found: Found | None


class Crash(NamedTuple):
    """A process ended before its time."""

    details: str


class Link(Protocol):
    """A child process's line to its parent."""

    def send(self, message: object) -> None: ...

    def best_elsewhere(self) -> Found | None:
        """The best plan that the parent has accepted from any lane."""

    def pieces(self) -> list[Piece]:
        """All that the other lanes have passed on so far."""
