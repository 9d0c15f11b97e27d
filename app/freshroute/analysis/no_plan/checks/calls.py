"""Why no truck can call at a customer in a period."""

import numpy as np

from freshroute.analysis.no_plan.advice import joined
from freshroute.analysis.no_plan.checks.reach import Obstacle, Reach
from freshroute.analysis.no_plan.closures import closure_limit, fleet_closures
from freshroute.analysis.no_plan.levers import Lever, Limit
from freshroute.model.data.case import Case
from freshroute.model.data.fields import WEEKDAYS
from freshroute.model.evaluation.rules import Rule
from freshroute.solver.data.instance import Instance
from freshroute.text.shown_dates import weekday_name
from freshroute.text.translation import plural, tr


def closed_customer(case: Case, site: int, period: int, *, naming_period: bool = False) -> Obstacle | None:
    customer = case.customers[site - 1]
    if not customer.terms_in(case.periods[period]).closed:
        return None
    limit, clause = closure_limit(case, site - 1, period), tr("it is closed then")
    if naming_period:
        clause = tr("it is closed in {period}", period=case.periods[period].name)
    if limit.lever is Lever.WEEKDAY:
        days = joined([weekday_name(WEEKDAYS.index(day)) for day in customer.weekdays or ()])
        clause = (
            tr("it takes deliveries only on {days}", days=days) if days else tr("it takes deliveries on no weekday")
        )
    return Obstacle(Rule.CLOSED, clause, limit, 1)


def idle_fleet(case: Case, period: int, trucks: list[int] | None = None) -> Obstacle | None:
    """What in the calendar takes trips away from these truck types, or from any."""
    name = case.periods[period].name
    for limit in fleet_closures(case, period):
        if limit.lever is Lever.DISPATCH:
            clause = tr("the plant sends out no truck on some days of {name}", name=name)
            if case.periods[period].days == 1:
                clause = tr("the plant sends out no truck in {name}", name=name)
            return Obstacle(Rule.FLEET, clause, limit, 1)
        if trucks is None or limit.row in trucks:
            truck = case.trucks[limit.row or 0]
            off = truck.count - truck.count_in(case.periods[period])
            clause = plural(
                "{count} of {total} trucks of the type {truck} is off the road in {name}",
                "{count} of {total} trucks of the type {truck} are off the road in {name}",
                off,
                total=truck.count,
                truck=truck.name,
                name=name,
            )
            return Obstacle(Rule.FLEET, clause, limit, 1)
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
            obstacles[0] = obstacles[0]._replace(
                clause=tr("{only}, and {clause}", only=_only(customer.trucks), clause=obstacles[0].clause)
            )
        return obstacles
    idle = idle_fleet(case, period, allowed)
    if not on_road:
        clause, more = tr("no truck is on the road then"), Limit(Lever.FLEET, next(iter(allowed), 0))
        return [idle or Obstacle(Rule.FLEET, clause, more, case.trucks[more.row or 0].count + 1)]
    if idle:
        return [
            idle._replace(
                rule=Rule.ACCESS, clause=tr("{only}, and {clause}", only=_only(customer.trucks), clause=idle.clause)
            )
        ]
    smallest = min(on_road, key=lambda truck: case.trucks[truck].capacity)
    clause = tr("{only}, and there is none", only=_only(customer.trucks)) if allowed else _only(customer.trucks)
    return [Obstacle(Rule.ACCESS, clause, Limit(Lever.ACCESS, site - 1, item=smallest), 1)]


def _only(types: tuple[str, ...] | None) -> str:
    return (
        tr("only trucks of the type {types} may call there", types=joined(types))
        if types
        else tr("no type of truck may call there")
    )
