"""Turns the aggregate's routes into a true solution. Where that fails, it corrects the aggregate."""

import numpy as np

from freshroute.model.data.case import Case
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.rules import BrokenRule, Rule
from freshroute.solver.data.instance import Table
from freshroute.solver.data.settings import RunSettings
from freshroute.solver.data.solution import Solution, plan_of
from freshroute.solver.data.task import Found
from freshroute.solver.kernels.records import FRESHNESS
from freshroute.solver.mip.lots import LotModel
from freshroute.solver.products.aggregate import Aggregate
from freshroute.solver.products.allocation import Allocation
from freshroute.solver.search.kernel_search import Search

_NEARLY_ALL = 0.97
_FIRST_MARGIN = 0.002
_MANY_TRIPS = 200  # among which some other load would be as much too heavy at the next try
_TIME_RULES = {Rule.WINDOW, Rule.LATENESS, Rule.RETURN, Rule.SHIFT}


class Supplier:
    def __init__(
        self, case: Case, settings: RunSettings, aggregate: Aggregate, search: Search, correcting: bool = True
    ) -> None:
        self._case, self._settings, self._aggregate, self._search = case, settings, aggregate, search
        self._correcting, self._failures = correcting, 0
        self._setups: Table = None
        self._usual: Solution | None = None
        self.fell_short = False  # whether the plant left much of the latest routes' goods behind

    def start_from(self, solution: Solution, keeping_batches: bool) -> None:
        self._setups, self._usual = np.array(solution.lots) > 0, solution if keeping_batches else None

    def supply(self, routes: Solution, seconds: float | None, gap: float = 1e-6) -> Found | None:
        """`seconds` and `gap` are for choosing the lots."""
        allocation, true = Allocation(self._aggregate, routes, self._usual), self._aggregate.true
        if self._corrected_loads(allocation):
            return None
        orders = allocation.orders()
        supply, impossible = LotModel(true, orders, self._freshness_weight).solve(seconds, self._setups, gap)
        if supply is None:
            self._usual = None
            if (
                impossible
                and self._correcting
                and (elastic := LotModel(true, orders, elastic=True).solve(seconds, gap=0.1)[0])
            ):
                behind = (orders.wanted.sum(axis=2) - elastic.batches.sum(axis=2) > 1e-6).any(axis=0)
                self._hold_back(allocation, slice(None), slice(np.flatnonzero(behind).max(initial=-2) + 1 or None))
            return None
        self.fell_short = bool(supply.batches.sum() < _NEARLY_ALL * orders.wanted.sum())
        self._setups, solution = supply.lots > 0, allocation.solution(supply)
        found, broken = judged(self._case, self._settings, solution)
        broken = broken if self._correcting else ()
        for site, excess in {rule.site: self._excess(rule) for rule in broken if rule.site}.items():
            if excess == np.inf and allocation.ahead[site].max() < self._aggregate.unit:
                self._aggregate.send_freshest(site)
            self._hold_back(allocation, site, slice(None), excess)
        if any(rule.rule in _TIME_RULES for rule in broken):
            for trucks in (self._aggregate.instance.trucks, self._search.w.trucks):
                trucks.unloading *= 1.05
        return found

    @property
    def _freshness_weight(self) -> float:
        goal = self._settings.goal
        return float(goal.freshness_weight + (self._search.w.limits[FRESHNESS].price if goal.freshness_floor else 0))

    @staticmethod
    def _excess(broken: BrokenRule) -> float:
        return (broken.value or 0.0) - (broken.limit or 0.0) if broken.rule is Rule.STORAGE else np.inf

    def _hold_back(self, allocation: Allocation, sites: slice | int, periods: slice, most: float = np.inf) -> None:
        """Halves what may be delivered ahead of the needs, or cuts it by `most` if that is less."""
        ceiling, unit = self._aggregate.instance.terms.ceiling, self._aggregate.unit
        ahead = allocation.ahead[sites, periods]
        allowed = np.floor((ahead - np.minimum(ahead / 2, most)) / unit)
        fullest = ahead >= (ahead.max() - most if most < np.inf else 0)
        ceiling[sites, periods] = np.where(
            fullest, np.minimum(ceiling[sites, periods], allowed), ceiling[sites, periods]
        )

    def _corrected_loads(self, allocation: Allocation) -> bool:
        """Whether any load is too large or too heavy with its real goods."""
        aggregate, true = self._aggregate, self._aggregate.true
        rooms, weights = allocation.per_stop(true.goods.products.room), allocation.per_stop(true.goods.products.weight)
        too_large, too_heavy = np.zeros((2, len(true.trucks)))
        for trip, stops in allocation.loads():
            truck, density = true.trucks[trip.truck], aggregate.instance.details.density[:, trip.period]
            too_large[trip.truck] = max(too_large[trip.truck], rooms[stops].sum() - truck.capacity - 1e-6)
            if weights[stops].sum() > truck.max_weight + 1e-6:
                too_heavy[trip.truck] = max(too_heavy[trip.truck], 1 - truck.max_weight / weights[stops].sum())
                real = weights[stops] / np.maximum(allocation.planned[stops], 1e-9) * aggregate.unit * self._correcting
                density[allocation.sites[stops]] = np.maximum(density[allocation.sites[stops]], real)
        if not (too_large.any() or too_heavy.any()):
            self._failures = 0
            return False
        if self._correcting:
            # Mending one load fills others to the brim, so a margin grows for as long as that goes on.
            margin, self._failures = _FIRST_MARGIN * (2**self._failures - 1), self._failures + 1
            margins = np.maximum(margin, 1.5 * too_heavy * (len(allocation.routes.trips) > _MANY_TRIPS))
            shrinking = too_large / aggregate.unit
            shrinking = np.ceil(shrinking) if aggregate.instance.rules.whole else shrinking + 2e-6 * (shrinking > 0)
            for trucks in (aggregate.instance.trucks, self._search.w.trucks):
                trucks.capacity = np.maximum(trucks.capacity - shrinking, trucks.capacity / 2)
                trucks.max_weight *= 1 - (too_heavy > 0) * np.minimum(margins, 0.05)
            self._search.w.needs.weighed = self._search.w.needs.particular = True
        return True


def judged(case: Case, settings: RunSettings, solution: Solution) -> tuple[Found | None, tuple[BrokenRule, ...]]:
    """The solution with its true value if it is valid, and the rules that it breaks."""
    evaluation = evaluate(case, plan_of(case, solution, settings.start))
    broken = tuple(
        rule for rule in evaluation.broken if rule.rule not in (Rule.DATE, Rule.VEHICLE)
    )  # dispatch mends these
    value = evaluation.robust_cost - settings.goal.freshness_weight * evaluation.freshness
    return Found(value, solution) if not broken else None, broken
