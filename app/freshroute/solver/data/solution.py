"""Turns plans into the solver's solutions and back, setting locked trips aside."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan, Route, Stop


class SolutionTrip(NamedTuple):
    period: int
    truck: int
    departure: float
    sites: tuple[int, ...]
    quantities: tuple[float, ...]


class Solution(NamedTuple):
    """A plan by positions instead of names, without its locked trips. Only the evaluator can call it valid."""

    production: tuple[float, ...]
    trips: tuple[SolutionTrip, ...]


def locked_routes(start: Plan | None) -> tuple[Route, ...]:
    return tuple(route for route in start.routes if start.keeps_route(route)) if start else ()


def solution_of(case: Case, plan: Plan) -> Solution:
    period_of = {period.name: index for index, period in enumerate(case.periods)}
    truck_of = {truck.name: index for index, truck in enumerate(case.trucks)}
    site_of = {customer.name: site for site, customer in enumerate(case.customers, 1)}
    trips = (
        SolutionTrip(
            period_of[route.period],
            truck_of[route.truck],
            case.plant.earliest_departure if route.departure is None else route.departure,
            tuple(site_of[stop.customer] for stop in route.stops),
            tuple(stop.quantity for stop in route.stops),
        )
        for route in plan.routes
        if not plan.keeps_route(route)
    )
    return Solution(plan.production, tuple(trips))


def plan_of(case: Case, solution: Solution, start: Plan | None) -> Plan:
    """The solution with the locked trips and the locks of `start`, in order of period."""
    routes = [*locked_routes(start), *(_route(case, trip) for trip in sorted(solution.trips))]
    order = {period.name: index for index, period in enumerate(case.periods)}
    plan = Plan(
        production=_tidy(case, solution.production),
        routes=tuple(sorted(routes, key=lambda route: order[route.period])),
    )
    if start is None:
        return plan
    lots = zip(case.periods, start.production, plan.production, strict=True)
    production = tuple(kept if start.keeps_lot(period.name) else made for period, kept, made in lots)
    return replace(plan, production=production, locked_lots=start.locked_lots, locked_periods=start.locked_periods)


def _route(case: Case, trip: SolutionTrip) -> Route:
    names = (case.customers[site - 1].name for site in trip.sites)
    return Route(
        period=case.periods[trip.period].name,
        truck=case.trucks[trip.truck].name,
        departure=round(trip.departure, 9),
        stops=tuple(map(Stop, names, _tidy(case, trip.quantities))),
    )


def _tidy(case: Case, quantities: Sequence[float]) -> tuple[float, ...]:
    """Rounding noise would show in every table and file."""
    digits = 0 if case.product.whole_units else 9
    return tuple(max(0.0, round(float(quantity), digits)) for quantity in quantities)
