"""Changes to a plan by hand. They may break rules, which the evaluator then reports.

`route` indexes `plan.routes` and `position` a route's stops. A trip that loses its last stop is removed.
A trip that gets another period or type of truck loses its date or vehicle, for dispatch to fill in.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from freshroute.model.data.case import Case
from freshroute.model.data.geography import leg_km
from freshroute.model.data.plan import Goods, Plan, Route, Stop
from freshroute.model.data.products import Product
from freshroute.model.data.trucks import Truck
from freshroute.model.editing.batches import covering_lots, merged, shipments_of, with_batches
from freshroute.model.evaluation.rules import exceeds


def set_lot(plan: Plan, period: int, quantity: float) -> Plan:
    """In a plan for one product."""
    assert isinstance(plan.production, tuple)
    production = (*plan.production[:period], quantity, *plan.production[period + 1 :])
    return _changed(plan, replace(plan, production=production))


def set_product_lot(case: Case, plan: Plan, product: Product, period: int, quantity: float) -> Plan:
    lots = plan.lots_of(case, product)
    if lots[period] == quantity:
        return plan
    if not case.other_products and isinstance(plan.production, tuple):
        return set_lot(plan, period, quantity)
    return _changed(plan, plan.with_lots(case, {product.name: (*lots[:period], quantity, *lots[period + 1 :])}))


def cover_shipments(case: Case, plan: Plan) -> Plan:
    """Raise each unlocked lot by what the plant would lack for the trips."""
    shipped = shipments_of(case, plan)
    lots = {product.name: covering_lots(case, plan, product, shipped[product.name]) for product in case.products}
    if all(lots[product.name] == plan.lots_of(case, product) for product in case.products):
        return plan
    return _changed(plan, plan.with_lots(case, lots))


def add_trip(plan: Plan, period: str, truck: str, stop: Stop) -> Plan:
    return _with_routes(plan, (*plan.routes, Route(period=period, truck=truck, stops=_tidied([stop]))))


def remove_trip(plan: Plan, route: int) -> Plan:
    return _with_stops(plan, {route: ()})


def move_trip(plan: Plan, route: int, period: str, case: Case | None = None) -> Plan:
    """The trip becomes the last of its new period, so the others there keep their numbers.

    With the case, its goods come from batches that may be shipped then.
    """
    trip = plan.routes[route]
    if trip.period == period:
        return plan
    rest, moved = remove_trip(plan, route), replace(trip, period=period, stops=(), date=None, vehicle=None)
    for stop in trip.stops:
        so_far = replace(rest, routes=(*rest.routes, moved))
        moved = replace(moved, stops=(*moved.stops, _carried(case, so_far, stop, trip.period, period)))
    return _with_routes(plan, (*rest.routes, moved))


def set_departure(plan: Plan, route: int, departure: float) -> Plan:
    return _with_routes(plan, _swapped(plan, route, replace(plan.routes[route], departure=departure)))


def set_truck(plan: Plan, route: int, truck: str) -> Plan:
    if plan.routes[route].truck == truck:
        return plan
    return _with_routes(plan, _swapped(plan, route, replace(plan.routes[route], truck=truck, vehicle=None)))


def add_stop(
    plan: Plan, route: int, position: int, stop: Stop, case: Case | None = None, *, leads: bool = False
) -> Plan:
    """A load calls at a customer once, so a second delivery joins the first. Goods need the case."""
    return _with_stops(plan, {route: _joined(case, plan, plan.routes[route].stops, position, stop, leads)})


def remove_stop(plan: Plan, route: int, position: int) -> Plan:
    return _with_stops(plan, {route: _without(plan.routes[route].stops, position)})


def set_quantity(plan: Plan, route: int, position: int, quantity: float) -> Plan:
    return _with_stop(plan, route, position, plan.routes[route].stops[position]._replace(quantity=quantity))


def set_goods(plan: Plan, route: int, position: int, goods: Iterable[Goods]) -> Plan:
    """Lines of nothing are left out, and a stop that is left with none is removed."""
    if not (lines := merged(line for line in goods if line.quantity)):
        return remove_stop(plan, route, position)
    return _with_stop(plan, route, position, plan.routes[route].stops[position]._replace(goods=lines))


def set_reload(case: Case, plan: Plan, route: int, position: int, reloads: bool) -> Plan:
    """Whether the truck fetches a new load before this stop. Two loads that become one call at a customer once."""
    stops: tuple[Stop, ...] = ()
    for index, stop in enumerate(plan.routes[route].stops):
        if reloads if index == position else stop.after_reload:
            stops = (*stops, stop._replace(after_reload=bool(stops)))
        else:
            stops = _joined(case, plan, stops, len(stops), stop)
    return _with_stops(plan, {route: stops})


def move_stop(
    plan: Plan, route: int, position: int, to_route: int, before: int, case: Case | None = None, *, leads: bool = False
) -> Plan:
    """Put a stop ahead of the stop that is now at `before` in any trip; one past the end makes it the last.

    At a reload it ends the earlier load, unless it `leads` the later one. Goods need the case.
    """
    source, target = plan.routes[route], plan.routes[to_route]
    stop, left = source.stops[position], _without(source.stops, position)
    if to_route == route:
        crosses_reload = (
            before < len(source.stops) and source.stops[before].after_reload and leads == (before > position)
        )
        if before in (position, position + 1) and not crosses_reload:
            return plan
        return _with_stops(plan, {route: _joined(case, plan, left, before - (before > position), stop, leads)})
    stop = _carried(case, remove_stop(plan, route, position), stop, source.period, target.period)
    return _with_stops(plan, {route: left, to_route: _joined(case, plan, target.stops, before, stop, leads)})


def move_stop_to_new_trip(case: Case, plan: Plan, route: int, position: int, period: str) -> Plan:
    rest, trip = remove_stop(plan, route, position), plan.routes[route]
    stop = _carried(case, rest, trip.stops[position], trip.period, period)
    return add_trip(rest, period, spare_truck(case, rest, period, stop).name, stop)


def move_stop_to_period(case: Case, plan: Plan, route: int, position: int, period: str) -> Plan:
    """Join the period's unlocked trip that may call, has room and the shortest detour, or else start a new trip."""
    if plan.routes[route].period == period:
        return plan
    stop, trucks = plan.routes[route].stops[position], {truck.name: truck for truck in case.trucks}
    customer = case.customers[_sites(case)[stop.customer] - 1]
    offers = [
        (place, index)
        for index, other in enumerate(plan.routes)
        if other.period == period and not other.locked and customer.admits(trucks[other.truck])
        for place in _places(case, plan, other, stop)
        if not place.overloads
    ]
    if not offers:
        return move_stop_to_new_trip(case, plan, route, position, period)
    place, to_route = min(offers)
    return move_stop(plan, route, position, to_route, place.before, case, leads=place.leads)


class Place(NamedTuple):
    """Where a stop could go in a trip, as `move_stop` takes it. The best one sorts first."""

    overloads: bool
    detour: float
    before: int
    leads: bool


def best_place(case: Case, plan: Plan, route: Route, stop: Stop) -> Place:
    """Where in a trip a stop adds the fewest km, in a load that has room if there is one."""
    return min(_places(case, plan, route, stop))


def spare_truck(case: Case, plan: Plan, period: str, stop: Stop | None = None) -> Truck:
    """The type for a new trip: one that may call, has a trip to spare, holds the load, and then the cheapest."""
    when = next(known for known in case.periods if known.name == period)
    room, weight = _size(case, plan, [stop] if stop else [])

    def drawbacks(truck: Truck) -> tuple[bool, bool, float, bool, float]:
        barred = any(stop and stop.customer == each.name and not each.admits(truck) for each in case.customers)
        driven = sum(route.period == period and route.truck == truck.name for route in plan.routes)
        too_much = max(0.0, room - truck.capacity), exceeds(weight, truck.max_weight)
        return barred, driven >= case.most_trips(truck, when), *too_much, truck.cost_per_km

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


def _with_stop(plan: Plan, route: int, position: int, stop: Stop) -> Plan:
    stops = plan.routes[route].stops
    return _with_stops(plan, {route: (*stops[:position], stop, *stops[position + 1 :])})


def _tidied(stops: Sequence[Stop]) -> tuple[Stop, ...]:
    """No trip starts with a reload."""
    return (stops[0]._replace(after_reload=False), *stops[1:]) if stops else ()


def _without(stops: tuple[Stop, ...], position: int) -> tuple[Stop, ...]:
    """A reload stays while its load has another stop."""
    later = list(stops[position + 1 :])
    if later and stops[position].after_reload:
        later[0] = later[0]._replace(after_reload=True)
    return _tidied([*stops[:position], *later])


def _loads(stops: Sequence[Stop]) -> list[range]:
    reloads = [position for position, stop in enumerate(stops) if position and stop.after_reload]
    return [range(first, end) for first, end in pairwise([0, *reloads, len(stops)])]


def _joined(
    case: Case | None, plan: Plan, stops: tuple[Stop, ...], position: int, stop: Stop, leads: bool = False
) -> tuple[Stop, ...]:
    position = min(position, len(stops))
    leads = leads and position < len(stops) and stops[position].after_reload
    load = next(load for load in _loads(stops) if position + leads <= load.stop)
    for index in load:
        if (there := stops[index]).customer == stop.customer:
            if case is not None and (there.goods or stop.goods):
                there = there._replace(goods=merged([*plan.goods_of(case, there), *plan.goods_of(case, stop)]))
            else:
                there = there._replace(quantity=there.quantity + stop.quantity)
            return (*stops[:index], there, *stops[index + 1 :])
    later = _tidied(stops[position:]) if leads else stops[position:]
    return (*stops[:position], stop._replace(after_reload=leads), *later)


def _carried(case: Case | None, rest: Plan, stop: Stop, period: str, to_period: str) -> Stop:
    if case is None or period == to_period:
        return stop
    old, new = map([known.name for known in case.periods].index, (period, to_period))
    return with_batches(case, rest, new, stop, new - old)


def _size(case: Case, plan: Plan, stops: Iterable[Stop]) -> tuple[float, float]:
    """Room and weight."""
    product_of = {product.name: product for product in case.products}
    lines = [(product_of[name], units) for stop in stops for name, units, _ in plan.goods_of(case, stop)]
    return sum(product.size * units for product, units in lines), sum(
        product.weight * units for product, units in lines
    )


def _sites(case: Case) -> dict[str, int]:
    return {customer.name: site for site, customer in enumerate(case.customers, 1)}


def _places(case: Case, plan: Plan, route: Route, stop: Stop) -> Iterator[Place]:
    """The shortest detour in each load. The stop may be one of the trip's own."""
    site_of, truck = _sites(case), next(truck for truck in case.trucks if truck.name == route.truck)
    site = site_of[stop.customer]
    for load in _loads(route.stops):
        stops = route.stops[load.start : load.stop]
        room, weight = _size(case, plan, [*(other for other in stops if other is not stop), stop])
        path = [0, *(site_of[other.customer] for other in stops), 0]
        if site in path:
            detour, place = -math.inf, path.index(site) - 1
        else:
            detour, place = min(
                (leg_km(case, a, site) + leg_km(case, site, b) - leg_km(case, a, b), position)
                for position, (a, b) in enumerate(pairwise(path))
            )
        overloads = exceeds(room, truck.capacity) or exceeds(weight, truck.max_weight)
        yield Place(overloads, detour, load.start + place, load.start > 0 and place == 0)
