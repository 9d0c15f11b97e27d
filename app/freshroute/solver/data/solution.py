"""Turns plans into the solver's solutions and back, setting locked trips aside."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from freshroute.model.data.by_product import ByProduct
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Goods, Plan, Route, Stop
from freshroute.model.data.products import UNNAMED_PRODUCT, Product
from freshroute.solver.data.instance import Instance

Cargo = tuple[tuple[int, float, int], ...]  # product, units and age


class SolutionTrip(NamedTuple):
    """Site 0 among the `sites` is a reload. `quantities` are room; `cargo`, if known, says what each is made up of."""

    period: int
    truck: int
    departure: float
    sites: tuple[int, ...]
    quantities: tuple[float, ...]
    cargo: tuple[Cargo, ...] = ()

    def loads(self) -> list[range]:
        return loads_of(self.sites)


def loads_of(sites: tuple[int, ...]) -> list[range]:
    """The positions of each load's stops."""
    reloads = [position for position, site in enumerate(sites) if not site]
    return [range(first + 1, end) for first, end in pairwise([-1, *reloads, len(sites)]) if end > first + 1]


class Solution(NamedTuple):
    """A plan by positions instead of names, without its locked trips. Only the evaluator can call it valid.

    `production` is room; `lots`, if known, has it by product.
    """

    production: tuple[float, ...]
    trips: tuple[SolutionTrip, ...]
    lots: tuple[tuple[float, ...], ...] = ()


def co2_of(instance: Instance, trip: SolutionTrip) -> float:
    return float(instance.trucks.co2[trip.truck] * instance.km[(0, *trip.sites), (*trip.sites, 0)].sum())


def locked_routes(start: Plan | None) -> tuple[Route, ...]:
    return tuple(route for route in start.routes if start.keeps_route(route)) if start else ()


def locked_part(case: Case, start: Plan) -> Plan:
    """Just the trips and lots that planning again keeps."""
    nothing = Solution((), (), ((0.0,) * len(case.periods),) * len(case.products))
    return plan_of(case, nothing, start)


def solution_of(case: Case, plan: Plan) -> Solution:
    period_of = {period.name: index for index, period in enumerate(case.periods)}
    truck_of = {truck.name: index for index, truck in enumerate(case.trucks)}
    product_of = {product.name: index for index, product in enumerate(case.products)}
    site_of = {customer.name: site for site, customer in enumerate(case.customers, 1)}
    sizes, lots = [product.size for product in case.products], tuple(plan.lots_of(case, p) for p in case.products)

    def trip(route: Route) -> SolutionTrip:
        calls: list[tuple[int, Cargo]] = []
        for stop in route.stops:
            cargo = tuple((product_of[name], units, age) for name, units, age in plan.goods_of(case, stop))
            calls += [(0, ())] * stop.after_reload + [(site_of[stop.customer], cargo)]
        return SolutionTrip(
            period_of[route.period],
            truck_of[route.truck],
            case.plant.earliest_departure if route.departure is None else route.departure,
            tuple(site for site, _ in calls),
            tuple(sum(sizes[product] * units for product, units, _ in cargo) for _, cargo in calls),
            tuple(cargo for _, cargo in calls),
        )

    trips = tuple(trip(route) for route in plan.routes if not plan.keeps_route(route))
    return Solution(tuple(np.dot(sizes, lots).tolist()), trips, lots)


def plan_of(case: Case, solution: Solution, start: Plan | None) -> Plan:
    """The solution with the locked trips and the locks of `start`, in order of period."""
    start, order = start or Plan(production=()), {period.name: index for index, period in enumerate(case.periods)}
    routes = [*locked_routes(start), *(_route(case, trip) for trip in sorted(solution.trips) if trip.loads())]
    lots = {
        product.name: tuple(
            start.lots_of(case, product)[index] if start.keeps_lot(period.name) else _tidy(product, made)
            for index, (period, made) in enumerate(zip(case.periods, row, strict=True))
        )
        for product, row in zip(case.products, solution.lots or [solution.production], strict=True)
    }
    named = case.product.shelf_life and not case.other_products and case.product.name != UNNAMED_PRODUCT
    return Plan(
        production=ByProduct(lots) if case.other_products else lots[case.product.name],
        routes=tuple(sorted(routes, key=lambda route: order[route.period])),
        locked_lots=start.locked_lots,
        locked_periods=start.locked_periods,
        product=start.product or (case.product.name if named else ""),
    )


def _route(case: Case, trip: SolutionTrip) -> Route:
    return Route(
        period=case.periods[trip.period].name,
        truck=case.trucks[trip.truck].name,
        departure=round(trip.departure, 9),
        stops=tuple(_stops(case, trip)),
    )


def _stops(case: Case, trip: SolutionTrip) -> Iterator[Stop]:
    products = case.products
    for number, load in enumerate(trip.loads()):
        for position in load:
            name, after_reload = case.customers[trip.sites[position] - 1].name, number > 0 and position == load.start
            cargo = trip.cargo[position] if trip.cargo else ((0, trip.quantities[position], 0),)
            goods = tuple(
                Goods(products[index].name, _tidy(products[index], units), age) for index, units, age in cargo
            )
            if case.other_products or any(line.age for line in goods):
                yield Stop(name, goods=goods, after_reload=after_reload)
            else:
                yield Stop(name, sum((line.quantity for line in goods), 0.0), after_reload=after_reload)


def _tidy(product: Product, quantity: float) -> float:
    """Rounding noise would show in every table and file."""
    return max(0.0, round(float(quantity), 0 if product.whole_units else 9))
