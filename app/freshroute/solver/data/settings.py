"""What a caller asks of a planning run."""

import math
import os
from dataclasses import dataclass
from typing import NamedTuple

from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.data.problems import InputError, Problem
from freshroute.model.validation.mistakes import plan_problems, require_valid
from freshroute.text.translation import tr

MOST_WORKERS = 64
_MOST_DEFAULT_WORKERS = 8


class Goal(NamedTuple):
    """Minimise robust cost less `freshness_weight` times freshness, with freshness at least `freshness_floor`.

    `change_price` is added for each delivery that differs from the plan to start from.
    """

    freshness_weight: float = 0.0
    freshness_floor: float = 0.0
    change_price: float = 0.0

    @property
    def cost_only(self) -> bool:
        return not self.freshness_weight and not self.freshness_floor


@dataclass(frozen=True, slots=True, kw_only=True)
class RunSettings:
    """`start` is a plan to go on from, whose locks are kept. Workers count iterations if those are limited."""

    time_limit: float = 30.0
    seed: int = 0
    workers: int | None = None
    iteration_limit: int | None = None
    start: Plan | None = None
    goal: Goal = Goal()  # noqa: RUF009
    overtime: float = 0.0  # seconds past the time limit, for as long as there is no plan
    leave_early: bool = False  # whether, at equal cost, fresher goods count for more than the drivers' waiting
    least_change: bool = False  # whether to mend `start` with few changes, rather than look for the best plan
    until_settled: bool = False  # whether to end before the time limit once more time gains little
    lists_routes: bool = True  # a benchmark of the search alone turns off the models that list every route

    @property
    def worker_count(self) -> int:
        """By default one for each core that this process may use, up to a limit."""
        if self.workers is not None:
            return self.workers
        allowed = getattr(os, "sched_getaffinity", None)
        return min(len(allowed(0)) if allowed else os.cpu_count() or 1, _MOST_DEFAULT_WORKERS)

    def require_valid(self, case: Case) -> None:
        require_valid(case)
        if self.start is not None and (problems := plan_problems(case, self.start)):
            raise InputError(problems, tr("The plan to start from"))
        checks = (
            ("time limit", 0 < self.time_limit < math.inf, tr("must be a number of seconds above 0")),
            ("workers", 1 <= self.worker_count <= MOST_WORKERS, tr("must be from 1 to {limit}", limit=MOST_WORKERS)),
            ("iteration limit", self.iteration_limit is None or self.iteration_limit > 0, tr("must be above 0")),
            ("freshness weight", 0 <= self.goal.freshness_weight < math.inf, tr("must be 0 or more")),
            ("freshness floor", 0 <= self.goal.freshness_floor < math.inf, tr("must be 0 or more")),
        )
        if wrong := [Problem(must, field=name) for name, right, must in checks if not right]:
            raise InputError(wrong)
