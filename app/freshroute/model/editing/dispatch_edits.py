"""Changes by hand to the dates and vehicles of a plan's routes, and freezing the days that are handed out."""

from dataclasses import replace
from datetime import date
from typing import NamedTuple

from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.editing.plan_edits import move_trip


class Slot(NamedTuple):
    """A day of one truck. There is no `vehicle` where the type lists none."""

    day: date
    truck: str
    vehicle: str | None


def days_of(case: Case) -> dict[date, str]:
    """Each day of the dated periods, in order, with its period's name."""
    return dict(sorted((day, period.name) for period in case.periods for day in period.dates))


def move_routes(case: Case, plan: Plan, moves: dict[int, Slot]) -> Plan:
    """A route that leaves its period becomes the last of the new one, so the others there keep their numbers."""
    period_of, moved, gone = days_of(case), plan, 0
    for index, slot in sorted(moves.items()):
        at = index - gone
        if period_of[slot.day] != plan.routes[index].period:
            moved, at, gone = move_trip(moved, at, period_of[slot.day], case), len(plan.routes) - 1, gone + 1
        route = replace(moved.routes[at], date=slot.day, truck=slot.truck, vehicle=slot.vehicle)
        moved = replace(moved, routes=(*moved.routes[:at], route, *moved.routes[at + 1 :]))
    return plan if moved.routes == plan.routes else replace(moved, lower_bound=None, stated_totals=())


def freeze_days(case: Case, plan: Plan, last: date) -> Plan:
    """Locks the periods that end by this day, and in the one that goes on the routes up to it."""
    over = {period.name for period in case.periods if period.end and period.end <= last}
    routes = tuple(
        replace(route, locked=True) if route.date and route.date <= last and route.period not in over else route
        for route in plan.routes
    )
    return replace(plan, routes=routes, locked_periods=plan.locked_periods | over)


def freeze_periods(case: Case, plan: Plan, last: int) -> Plan:
    return replace(plan, locked_periods=plan.locked_periods | {period.name for period in case.periods[: last + 1]})
