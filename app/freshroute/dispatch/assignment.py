"""Gives every route of a dated case a date, and a vehicle where its type lists them."""

from dataclasses import replace

from freshroute.dispatch.dates import dates_for
from freshroute.dispatch.vehicles import vehicles_for
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan


def dispatched(case: Case, plan: Plan) -> Plan:
    """Dates and vehicles that can stay do, those of locked routes first. A route that no day has room for gets none."""
    if not any(period.days for period in case.periods):
        return plan
    in_order = sorted(range(len(plan.routes)), key=lambda row: not plan.keeps_route(plan.routes[row]))
    dates = dates_for(case, plan, in_order)
    dated = replace(plan, routes=tuple(replace(route, date=day) for route, day in zip(plan.routes, dates, strict=True)))
    vehicles = zip(dated.routes, vehicles_for(case, dated, in_order), strict=True)
    routes = tuple(
        route if route.vehicle == vehicle else replace(route, vehicle=vehicle) for route, vehicle in vehicles
    )
    return plan if routes == plan.routes else replace(plan, routes=routes)
