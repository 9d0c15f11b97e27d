"""What passes between the parent and its workers."""

from dataclasses import dataclass
from typing import NamedTuple

from freshroute.model.data.plan import Plan
from freshroute.solver.data.settings import Goal
from freshroute.solver.pareto.archive import FrontPoint, Score


class Aim(NamedTuple):
    """One search from a known plan. `price` is the first guess at what each point of freshness under the floor costs.

    `heat` says how far from the plan to stray, and `effort` the most iterations for each site and period.
    """

    start: Plan
    goal: Goal
    price: float
    heat: float
    effort: int
    by_perturbation: bool = False


@dataclass(frozen=True, slots=True, kw_only=True)
class Order:
    """With `iterations`, the worker counts those instead of seconds. What `known` covers is not worth sending back."""

    aim: Aim
    seed: int
    deadline: float
    last_moment: float  # for a search that gets nowhere by the deadline
    iterations: int | None
    known: tuple[Score, ...]


class NewPoints(NamedTuple):
    """Plans that have passed the evaluator."""

    points: tuple[FrontPoint, ...]


class Idle(NamedTuple):
    """A worker waits for its next order. The last one took so many iterations."""

    iterations: int
