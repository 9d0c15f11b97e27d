"""Which trucks cannot call at a customer, whatever else is on the trip.

A detour may be shorter than the direct leg in a typed table, so every bound here follows the best way of all.
"""

import math
from typing import NamedTuple

import numpy as np

from freshroute.analysis.no_plan.levers import Lever
from freshroute.analysis.no_plan.limits import Limit, value_of, window_limit
from freshroute.model.data.case import Case
from freshroute.model.data.fields import or_unlimited
from freshroute.model.evaluation.rules import Rule
from freshroute.solver.data.instance import Instance, Table
from freshroute.solver.mip.timing import soonest_times
from freshroute.text.shown import amount, clock

SLACK = 1e-4  # well above what the evaluator forgives, so that no check rests on rounding


class Obstacle(NamedTuple):
    """Why no delivery is possible, and the value that `limit` would need."""

    rule: Rule
    clause: str
    limit: Limit
    value: float


def best_ways(legs: Table, combine: np.ufunc = np.add) -> Table:
    """From the plant to every site, the least sum of legs; with `np.maximum`, the least longest leg."""
    best, open_sites = np.full(len(legs), math.inf), np.ones(len(legs), bool)
    best[0] = 0
    for _ in legs:
        site = int(np.where(open_sites, best, math.inf).argmin())
        open_sites[site] = False
        best = np.minimum(best, combine(best[site], legs[site]))
    return best


class Reach:
    def __init__(self, case: Case, instance: Instance) -> None:
        self._case, self._instance = case, instance
        out, back = best_ways(instance.km), best_ways(instance.km.T)
        self.round_trip = out + back
        if case.travel_hours is not None:
            out, back = best_ways(instance.hours), best_ways(instance.hours.T)
        self._out, self._back = out, back
        self._longest_leg = best_ways(instance.km, np.maximum)

    def allows(self, truck: int) -> Table:
        """By site and period, whether nothing is known to keep this truck away."""
        allowed = np.ones(self._instance.terms.shape, bool)
        for least, limit in self._bounds(truck, slice(None)).values():
            allowed &= least <= limit + SLACK
        return allowed

    def obstacles(self, site: int, period: int, trucks: list[int]) -> list[Obstacle]:
        """One obstacle that stops all these trucks, or else one for each. None of them may be allowed."""
        failures = [self._failures(site, period, truck) for truck in trucks]
        for rule in failures[0]:
            if all(rule in failed for failed in failures):
                return [self._obstacle(rule, site, period, min(failed[rule] for failed in failures), "a truck")]
        return [
            self._obstacle(rule, site, period, least, f"a truck of the type {self._case.trucks[truck].name}")
            for truck, failed in zip(trucks, failures, strict=True)
            for rule, least in list(failed.items())[:1]
        ]

    def _failures(self, site: int, period: int, truck: int) -> dict[Rule, float]:
        shape = (1, self._instance.horizon)
        return {
            rule: float(np.broadcast_to(least, shape)[0, period])
            for rule, (least, limit) in self._bounds(truck, slice(site, site + 1)).items()
            if np.broadcast_to(least > limit + SLACK, shape)[0, period]
        }

    def _bounds(self, truck: int, sites: slice) -> dict[Rule, tuple[Table, Table]]:
        """For each rule, the least that a trip needs and the limit, both by site and period."""
        case, instance = self._case, self._instance
        rules, kind = instance.rules, instance.trucks[truck]
        unit_cost = case.risk.assumed_cost(case.plant.unit_cost) + kind.carrying * self._longest_leg[sites, None]
        per_route, price = case.co2_limits.per_route, case.product.sale_price
        return {
            **soonest_times(instance, truck, sites, self._out, self._back),
            Rule.ROUTE_CO2: (kind.co2 * self.round_trip[sites, None], or_unlimited(per_route)),
            Rule.MARGIN: (unit_cost, or_unlimited(price)),
            Rule.MINIMUM_DROP: (np.array(rules.least_drop), kind.capacity),
        }

    def _obstacle(self, rule: Rule, site: int, period: int, least: float, truck: str) -> Obstacle:
        case, instance = self._case, self._instance
        if rule is Rule.WINDOW:
            closes = clock(instance.terms.closes[site, period])
            clause = f"{truck} cannot be there before {clock(least)}, and the delivery window ends at {closes}"
            return Obstacle(rule, clause, window_limit(case, site - 1, period), least)
        if rule is Rule.RETURN:
            latest = clock(value_of(case, Limit(Lever.RETURN)))
            clause = f"{truck} cannot be back from there before {clock(least)}, and the latest return is {latest}"
            return Obstacle(rule, clause, Limit(Lever.RETURN), least)
        if rule is Rule.ROUTE_CO2:
            limit = amount(case.co2_limits.per_route or 0)
            clause = f"{truck} emits at least {amount(least)} kg of CO2 on a trip there, and the limit is {limit} kg"
            return Obstacle(rule, clause, Limit(Lever.ROUTE_CO2), least)
        if rule is Rule.MARGIN:
            clause = (
                f"making a unit and carrying it there on {truck} costs at least {amount(least)}, "
                f"which is more than the sale price of {amount(case.product.sale_price or 0)}"
            )
            return Obstacle(rule, clause, Limit(Lever.MARGIN), least)
        clause = f"the smallest delivery of {amount(least)} is more than {truck} holds"
        return Obstacle(rule, clause, Limit(Lever.MINIMUM_DROP), float(instance.trucks.capacity.max()))
