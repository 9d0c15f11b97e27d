"""Which trucks cannot call at a customer, whatever else is on the trip.

A detour may be shorter than the direct leg in a typed table, so every bound here follows the best way of all.
"""

import math
from typing import NamedTuple

import numpy as np

from freshroute.analysis.no_plan.levers import LEVER_OF, Lever, Limit
from freshroute.analysis.no_plan.limits import product_limit, value_of, window_limit
from freshroute.model.data.case import Case
from freshroute.model.data.fields import or_unlimited
from freshroute.model.evaluation.rules import Rule
from freshroute.solver.data.instance import Instance, Table
from freshroute.solver.mip.timing import soonest_times
from freshroute.text.shown import amount, clock
from freshroute.text.translation import tr

SLACK = 1e-4  # well above what the evaluator forgives, so that no check rests on rounding
_Bounds = dict[Rule, tuple[Table, Table]]  # the least that a trip needs and the limit, both by site and period
_OF_A_TRUCK = {
    Rule.SHIFT: tr("a trip there takes at least {least} h, and the longest shift of {truck} is {limit} h"),
    Rule.DRIVING: tr(
        "a trip there is at least {least} h at the wheel, and the longest driving of {truck} is {limit} h"
    ),
    Rule.LOAD: tr("one unit of {product} takes up {least}, and {truck} holds only {limit}"),
    Rule.WEIGHT: tr("one unit of {product} weighs {least} kg, and {truck} takes only {limit} kg"),
}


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


def _within(allowed: Table, bounds: _Bounds) -> Table:
    for least, limit in bounds.values():
        allowed = allowed & (least <= limit + SLACK)
    return allowed


class Reach:
    def __init__(self, case: Case, instance: Instance) -> None:
        self._case, self._instance = case, instance
        out, back = best_ways(instance.km), best_ways(instance.km.T)
        self.round_trip = out + back
        if case.travel_hours is not None:
            out, back = best_ways(instance.hours), best_ways(instance.hours.T)
        self._out, self._back = out, back
        self._longest_leg = best_ways(instance.km, np.maximum)
        self._any_goods: dict[int, Table] = {}

    def allows(self, truck: int, product: int | None = None) -> Table:
        """By site and period, whether nothing is known to keep this truck from bringing the product, or anything."""
        if truck not in self._any_goods:
            allowed = self._instance.admits[:, truck, None] & np.ones(self._instance.terms.shape, bool)
            self._any_goods[truck] = _within(allowed, self._trip_bounds(truck, slice(None)))
        return _within(self._any_goods[truck], self._product_bounds(truck, slice(None), product))

    def takes_a_unit(self, truck: int, product: int) -> bool:
        bounds = self._product_bounds(truck, slice(0), product)
        return all(bounds[rule][0] <= bounds[rule][1] + SLACK for rule in (Rule.LOAD, Rule.WEIGHT))

    def obstacles(self, site: int, period: int, trucks: list[int], product: int | None = None) -> list[Obstacle]:
        """One obstacle that stops all these trucks, or else one for each. None of them may be allowed."""
        failures = {truck: self._failures(site, period, truck, product) for truck in trucks}

        def obstacle(rule: Rule, truck: int, for_all: bool) -> Obstacle:
            least, limit = failures[truck][rule]
            if rule in _OF_A_TRUCK:
                return self._truck_obstacle(rule, truck, least, limit, product or 0)
            name = tr("a truck") if for_all else tr("a truck of the type {truck}", truck=self._case.trucks[truck].name)
            return self._obstacle(rule, site, period, least, name, self._most_gainful if product is None else product)

        for rule in failures[trucks[0]]:
            if all(rule in failed for failed in failures.values()):
                excess = {truck: np.subtract(*failed[rule]) for truck, failed in failures.items()}
                return [obstacle(rule, min(excess, key=excess.__getitem__), True)]
        return [obstacle(next(iter(failed)), truck, False) for truck, failed in failures.items()]

    @property
    def _most_gainful(self) -> int:
        """The product that can be carried furthest without a loss."""
        products = self._instance.goods.products
        return int((products.headroom / products.room).argmax())

    def _failures(self, site: int, period: int, truck: int, product: int | None) -> dict[Rule, tuple[float, float]]:
        shape, sites = (1, self._instance.horizon), slice(site, site + 1)
        bounds = self._product_bounds(truck, sites, product) | self._trip_bounds(truck, sites)
        here = {rule: [float(np.broadcast_to(x, shape)[0, period]) for x in pair] for rule, pair in bounds.items()}
        return {rule: (least, limit) for rule, (least, limit) in here.items() if least > limit + SLACK}

    def _trip_bounds(self, truck: int, sites: slice) -> _Bounds:
        instance, kind = self._instance, self._instance.trucks[truck]
        return {
            **soonest_times(instance, truck, sites, self._out, self._back),
            Rule.ROUTE_CO2: (kind.co2 * self.round_trip[sites, None], or_unlimited(self._case.co2_limits.per_route)),
            Rule.MINIMUM_DROP: (np.array(instance.rules.least_drop), kind.capacity),
        }

    def _product_bounds(self, truck: int, sites: slice, p: int | None) -> _Bounds:
        case, kind = self._case, self._case.trucks[truck]
        product = case.products[self._most_gainful if p is None else p]
        carrying = product.size * self._instance.trucks[truck].carrying * self._longest_leg[sites, None]
        least = float(product.whole_units and p is not None)
        return {
            Rule.LOAD: (least * product.size, kind.capacity),
            Rule.WEIGHT: (least * product.weight, or_unlimited(kind.max_weight)),
            Rule.MARGIN: (
                case.risk.assumed_cost(case.unit_cost_of(product)) + carrying,
                or_unlimited(product.sale_price),
            ),
        }

    def _truck_obstacle(self, rule: Rule, truck: int, least: float, limit: float, product: int) -> Obstacle:
        names = {"truck": self._case.trucks[truck].name, "product": self._case.products[product].name}
        clause = _OF_A_TRUCK[rule].format(least=amount(least), limit=amount(limit), **names)
        return Obstacle(rule, clause, Limit(LEVER_OF[rule], truck), least)

    def _obstacle(self, rule: Rule, site: int, period: int, least: float, truck: str, p: int) -> Obstacle:
        case, instance, product = self._case, self._instance, self._case.products[p]
        if rule is Rule.LATENESS or (rule is Rule.WINDOW and not case.rules.hard_windows):
            closes = instance.terms.closes[site, period]
            clause = tr(
                "{truck} cannot be there before {least}, the delivery window ends at "
                "{closes}, and no truck may be more than {grace} h late",
                truck=truck,
                least=clock(least),
                closes=clock(closes),
                grace=amount(case.rules.grace),
            )
            return Obstacle(Rule.LATENESS, clause, Limit(Lever.LATENESS), least - closes)
        if rule is Rule.WINDOW:
            closes = clock(instance.terms.closes[site, period])
            clause = tr(
                "{truck} cannot be there before {least}, and the delivery window ends at {closes}",
                truck=truck,
                least=clock(least),
                closes=closes,
            )
            return Obstacle(rule, clause, window_limit(case, site - 1, period), least)
        if rule is Rule.RETURN:
            latest = clock(value_of(case, Limit(Lever.RETURN)))
            clause = tr(
                "{truck} cannot be back from there before {least}, and the latest return is {latest}",
                truck=truck,
                least=clock(least),
                latest=latest,
            )
            return Obstacle(rule, clause, Limit(Lever.RETURN), least)
        if rule is Rule.ROUTE_CO2:
            limit = amount(case.co2_limits.per_route or 0)
            clause = tr(
                "{truck} emits at least {least} kg of CO2 on a trip there, and the limit is {limit} kg",
                truck=truck,
                least=amount(least),
                limit=limit,
            )
            return Obstacle(rule, clause, Limit(Lever.ROUTE_CO2), least)
        if rule is Rule.MARGIN:
            clause = tr(
                "making a unit and carrying it there on {truck} costs at least {least}, "
                "which is more than the sale price of {sale_price}",
                truck=truck,
                least=amount(least),
                sale_price=amount(product.sale_price or 0),
            )
            return Obstacle(rule, clause, product_limit(case, Lever.MARGIN, p), least)
        clause = tr("the smallest delivery of {least} is more than {truck} holds", least=amount(least), truck=truck)
        return Obstacle(rule, clause, Limit(Lever.MINIMUM_DROP), float(instance.trucks.capacity.max()))
