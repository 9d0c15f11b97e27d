"""What passes between the parent and its scouts."""

from dataclasses import dataclass
from typing import NamedTuple

from freshroute.model.plan import Plan
from freshroute.solver.front.archive import Point, Score
from freshroute.solver.task import Goal


class Aim(NamedTuple):
    """One search from a known plan. `price` is the first guess at what each point of freshness under the floor costs.

    `heat` says how far from the plan to stray, and `effort` the most iterations for each site and period.
    """

    start: Plan
    goal: Goal
    price: float
    heat: float
    effort: int
    by_nudges: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Order:
    """With `iterations`, the scout counts those instead of seconds. What `known` covers is not worth sending back."""

    aim: Aim
    seed: int
    deadline: float
    last_moment: float  # for a search that gets nowhere by the deadline
    iterations: int | None
    known: tuple[Score, ...]


class Catch(NamedTuple):
    """Plans that have passed the evaluator."""

    points: tuple[Point, ...]


class Idle(NamedTuple):
    """A scout waits for its next order. The last one took so many iterations."""

    iterations: int
