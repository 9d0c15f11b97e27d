"""Why no truck can call at a customer in a period."""

import numpy as np

from freshroute.analysis.no_plan.advice import joined
from freshroute.analysis.no_plan.checks.reach import Obstacle, Reach
from freshroute.analysis.no_plan.closures import closure_limit, fleet_closures
from freshroute.analysis.no_plan.levers import Lever, Limit
from freshroute.model.data.case import Case
from freshroute.model.evaluation.rules import Rule
from freshroute.solver.data.instance import Instance


def closed_customer(case: Case, site: int, period: int) -> Obstacle | None:
    customer = case.customers[site - 1]
    if not customer.terms_in(case.periods[period]).closed:
        return None
    limit, clause = closure_limit(case, site - 1, period), "it is closed then"
    if limit.lever is Lever.WEEKDAY:
        days = f"only on {joined(customer.weekdays)}" if customer.weekdays else "on no weekday"
        clause = f"it takes deliveries {days}"
    return Obstacle(Rule.CLOSED, clause, limit, 1)


def idle_fleet(case: Case, period: int, trucks: list[int] | None = None) -> Obstacle | None:
    """What in the calendar takes trips away from these truck types, or from any."""
    name = case.periods[period].name
    for limit in fleet_closures(case, period):
        if limit.lever is Lever.DISPATCH:
            when = f"in {name}" if case.periods[period].days == 1 else f"on some days of {name}"
            return Obstacle(Rule.FLEET, f"the plant sends out no truck {when}", limit, 1)
        if trucks is None or limit.row in trucks:
            truck = case.trucks[limit.row or 0]
            off = truck.count - truck.count_in(case.periods[period])
            which = f"{off} of {truck.count} trucks of the type {truck.name} {'is' if off == 1 else 'are'}"
            return Obstacle(Rule.FLEET, f"{which} off the road in {name}", limit, 1)
    return None


def kept_away(
    case: Case, instance: Instance, reach: Reach, site: int, period: int, product: int | None = None
) -> list[Obstacle]:
    """For a period in which no truck on the road can bring the customer anything, or none of this product."""
    customer = case.customers[site - 1]
    on_road = np.flatnonzero(instance.fleet[period]).tolist()
    allowed = np.flatnonzero(instance.admits[site]).tolist()
    if trucks := [truck for truck in on_road if truck in allowed]:
        obstacles = reach.obstacles(site, period, trucks, product)
        if len(trucks) < len(on_road):
            obstacles[0] = obstacles[0]._replace(clause=f"{_only(customer.trucks)}, and {obstacles[0].clause}")
        return obstacles
    idle = idle_fleet(case, period, allowed)
    if not on_road:
        clause, more = "no truck is on the road then", Limit(Lever.FLEET, next(iter(allowed), 0))
        return [idle or Obstacle(Rule.FLEET, clause, more, case.trucks[more.row or 0].count + 1)]
    if idle:
        return [idle._replace(rule=Rule.ACCESS, clause=f"{_only(customer.trucks)}, and {idle.clause}")]
    smallest = min(on_road, key=lambda truck: case.trucks[truck].capacity)
    clause = _only(customer.trucks) + ", and there is none" * bool(allowed)
    return [Obstacle(Rule.ACCESS, clause, Limit(Lever.ACCESS, site - 1, item=smallest), 1)]


def _only(types: tuple[str, ...] | None) -> str:
    return f"only trucks of the type {joined(types)} may call there" if types else "no type of truck may call there"
