"""Changes to a plan by hand. They may break rules, which the evaluator then reports.

`route` indexes `plan.routes` and `position` a route's stops. A trip that loses its last stop is removed.
"""

import math
from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from freshroute.model.data.case import Case
from freshroute.model.data.geography import leg_km
from freshroute.model.data.plan import Plan, Route, Stop
from freshroute.model.data.trucks import Truck
from freshroute.model.evaluation.rules import exceeds
from freshroute.model.evaluation.stock import stock_after


def set_lot(plan: Plan, period: int, quantity: float) -> Plan:
    production = (*plan.production[:period], quantity, *plan.production[period + 1 :])
    return _changed(plan, replace(plan, production=production))


def cover_shipments(case: Case, plan: Plan) -> Plan:
    """Raise each unlocked lot by what the plant would lack for the period's trips."""
    stock = case.plant.opening_stock
    for index, period in enumerate(case.periods):
        stock = stock_after(case.product.keep, stock, plan.production[index], shipped_in(plan, period.name))
        if exceeds(0, stock) and not plan.keeps_lot(period.name):
            extra = case.product.rounded_up(-stock)
            plan = set_lot(plan, index, plan.production[index] + extra)
            stock += extra
    return plan


def shipped_in(plan: Plan, period: str) -> float:
    return sum(_load(route) for route in plan.routes if route.period == period)


def add_trip(plan: Plan, period: str, truck: str, stop: Stop) -> Plan:
    return _with_routes(plan, (*plan.routes, Route(period=period, truck=truck, stops=(stop,))))


def remove_trip(plan: Plan, route: int) -> Plan:
    return _with_stops(plan, {route: ()})


def move_trip(plan: Plan, route: int, period: str) -> Plan:
    """The trip becomes the last of its new period, so the others there keep their numbers."""
    if plan.routes[route].period == period:
        return plan
    return _with_routes(plan, (*remove_trip(plan, route).routes, replace(plan.routes[route], period=period)))


def set_departure(plan: Plan, route: int, departure: float) -> Plan:
    return _with_routes(plan, _swapped(plan, route, replace(plan.routes[route], departure=departure)))


def set_truck(plan: Plan, route: int, truck: str) -> Plan:
    return _with_routes(plan, _swapped(plan, route, replace(plan.routes[route], truck=truck)))


def add_stop(plan: Plan, route: int, position: int, stop: Stop) -> Plan:
    """A trip calls at a customer once, so a second delivery joins the first."""
    return _with_stops(plan, {route: _joined(plan.routes[route].stops, position, stop)})


def remove_stop(plan: Plan, route: int, position: int) -> Plan:
    return _with_stops(plan, {route: _without(plan.routes[route].stops, position)})


def set_quantity(plan: Plan, route: int, position: int, quantity: float) -> Plan:
    stops = list(plan.routes[route].stops)
    stops[position] = stops[position]._replace(quantity=quantity)
    return _with_stops(plan, {route: tuple(stops)})


def move_stop(plan: Plan, route: int, position: int, to_route: int, before: int) -> Plan:
    """Put a stop ahead of the stop that is now at `before` in any trip; one past the end makes it the last."""
    stop, left = plan.routes[route].stops[position], _without(plan.routes[route].stops, position)
    if to_route == route:
        return _with_stops(plan, {route: _joined(left, before - (before > position), stop)})
    return _with_stops(plan, {route: left, to_route: _joined(plan.routes[to_route].stops, before, stop)})


def move_stop_to_new_trip(case: Case, plan: Plan, route: int, position: int, period: str) -> Plan:
    stop, rest = plan.routes[route].stops[position], remove_stop(plan, route, position)
    return add_trip(rest, period, spare_truck(case, rest, period, stop.quantity).name, stop)


def move_stop_to_period(case: Case, plan: Plan, route: int, position: int, period: str) -> Plan:
    """Join the period's unlocked trip that has room and the shortest detour, or else start a new trip."""
    if plan.routes[route].period == period:
        return plan
    stop = plan.routes[route].stops[position]
    capacity, site_of = {truck.name: truck.capacity for truck in case.trucks}, _sites(case)
    offers = [
        (*_shortest_detour(case, site_of, other, stop.customer), index)
        for index, other in enumerate(plan.routes)
        if other.period == period
        and not other.locked
        and not exceeds(_load(other) + stop.quantity, capacity[other.truck])
    ]
    if not offers:
        return move_stop_to_new_trip(case, plan, route, position, period)
    _, before, to_route = min(offers)
    return move_stop(plan, route, position, to_route, before)


def best_position(case: Case, route: Route, customer: str) -> int:
    """Where in a trip a customer adds the fewest km."""
    return _shortest_detour(case, _sites(case), route, customer)[1]


def spare_truck(case: Case, plan: Plan, period: str, load: float) -> Truck:
    """The type for a new trip: one with a trip to spare, then one that holds the load, then the cheapest."""
    when = next(known for known in case.periods if known.name == period)

    def drawbacks(truck: Truck) -> tuple[bool, float, float]:
        driven = sum(route.period == period and route.truck == truck.name for route in plan.routes)
        return driven >= case.most_trips(truck, when), max(0.0, load - truck.capacity), truck.cost_per_km

    return min(case.trucks, key=drawbacks)


def lock_trip(plan: Plan, route: int, locked: bool) -> Plan:
    return replace(plan, routes=_swapped(plan, route, replace(plan.routes[route], locked=locked)))


def lock_lot(plan: Plan, period: str, locked: bool) -> Plan:
    return replace(plan, locked_lots=plan.locked_lots | {period} if locked else plan.locked_lots - {period})


def lock_period(plan: Plan, period: str, locked: bool) -> Plan:
    return replace(plan, locked_periods=plan.locked_periods | {period} if locked else plan.locked_periods - {period})


def unlock_all(plan: Plan) -> Plan:
    routes = tuple(replace(route, locked=False) if route.locked else route for route in plan.routes)
    return replace(plan, routes=routes, locked_lots=frozenset(), locked_periods=frozenset())


def _changed(before: Plan, after: Plan) -> Plan:
    """What the solver or a file said about a plan does not carry over to another."""
    return before if after == before else replace(after, lower_bound=None, stated_totals=())


def _with_routes(plan: Plan, routes: Iterable[Route]) -> Plan:
    return _changed(plan, replace(plan, routes=tuple(routes)))


def _with_stops(plan: Plan, stops: dict[int, tuple[Stop, ...]]) -> Plan:
    return _with_routes(
        plan,
        (
            replace(route, stops=stops[index]) if index in stops else route
            for index, route in enumerate(plan.routes)
            if stops.get(index) != ()
        ),
    )


def _swapped(plan: Plan, index: int, route: Route) -> tuple[Route, ...]:
    return (*plan.routes[:index], route, *plan.routes[index + 1 :])


def _without(stops: tuple[Stop, ...], position: int) -> tuple[Stop, ...]:
    return stops[:position] + stops[position + 1 :]


def _joined(stops: tuple[Stop, ...], position: int, stop: Stop) -> tuple[Stop, ...]:
    for index, there in enumerate(stops):
        if there.customer == stop.customer:
            return (*stops[:index], Stop(stop.customer, there.quantity + stop.quantity), *stops[index + 1 :])
    return (*stops[:position], stop, *stops[position:])


def _load(route: Route) -> float:
    return sum(stop.quantity for stop in route.stops)


def _sites(case: Case) -> dict[str, int]:
    return {customer.name: site for site, customer in enumerate(case.customers, 1)}


def _shortest_detour(case: Case, site_of: dict[str, int], route: Route, customer: str) -> tuple[float, int]:
    site, path = site_of[customer], [0, *(site_of[stop.customer] for stop in route.stops), 0]
    if site in path:
        return -math.inf, path.index(site) - 1
    return min(
        (leg_km(case, a, site) + leg_km(case, site, b) - leg_km(case, a, b), position)
        for position, (a, b) in enumerate(pairwise(path))
    )
