"""Turns plans into the solver's drafts and back, setting locked trips aside."""

from collections.abc import Sequence
from dataclasses import replace

from freshroute.model.case import Case
from freshroute.model.plan import Plan, Route, Stop
from freshroute.solver.task import Draft, DraftTrip


def locked_routes(start: Plan | None) -> tuple[Route, ...]:
    return tuple(route for route in start.routes if start.keeps_route(route)) if start else ()


def draft_of(case: Case, plan: Plan) -> Draft:
    period_of = {period.name: index for index, period in enumerate(case.periods)}
    truck_of = {truck.name: index for index, truck in enumerate(case.trucks)}
    site_of = {customer.name: site for site, customer in enumerate(case.customers, 1)}
    trips = (
        DraftTrip(
            period_of[route.period],
            truck_of[route.truck],
            case.plant.earliest_departure if route.departure is None else route.departure,
            tuple(site_of[stop.customer] for stop in route.stops),
            tuple(stop.quantity for stop in route.stops),
        )
        for route in plan.routes
        if not plan.keeps_route(route)
    )
    return Draft(plan.production, tuple(trips))


def plan_of(case: Case, draft: Draft, start: Plan | None) -> Plan:
    """The draft with the locked trips and the locks of `start`, in order of period."""
    routes = [*locked_routes(start), *(_route(case, trip) for trip in sorted(draft.trips))]
    order = {period.name: index for index, period in enumerate(case.periods)}
    plan = Plan(
        production=_tidy(case, draft.production),
        routes=tuple(sorted(routes, key=lambda route: order[route.period])),
    )
    if start is None:
        return plan
    lots = zip(case.periods, start.production, plan.production, strict=True)
    production = tuple(kept if start.keeps_lot(period.name) else made for period, kept, made in lots)
    return replace(plan, production=production, locked_lots=start.locked_lots, locked_periods=start.locked_periods)


def _route(case: Case, trip: DraftTrip) -> Route:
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
