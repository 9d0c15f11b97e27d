"""How far a plan is from the one that it should keep to."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from freshroute.model.data.case import Case
from freshroute.model.data.plan import Goods, Plan
from freshroute.model.editing.batches import shipments_of, shipped_by_lot
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.evaluation.rules import TOLERANCE, Rule
from freshroute.solver.data.instance import REORDER_SHARE
from freshroute.solver.data.solution import Solution, solution_of

_COST_SHARE = 0.0006  # five changed deliveries are worth 0.3% of the plan's cost
_STOP_COSTS = 4


def change_price(evaluation: Evaluation) -> float:
    """What a change must save to be made without need: far more than the search usually finds."""
    legs = sum(len(trip.visits) + 1 for trip in evaluation.trips)
    driving = sum(trip.cost for trip in evaluation.trips) / max(1, legs)
    return max(_COST_SHARE * evaluation.robust_cost, _STOP_COSTS * driving, 1e-3)


def changes(old: Plan, new: Plan) -> float:
    """The deliveries that differ, and a share for each stop that follows another customer than before."""
    (goods_before, order_before), (goods, order) = _shape(old), _shape(new)
    differing = {key[:2] for key in {*goods_before, *goods} if abs(goods_before[key] - goods[key]) > TOLERANCE}
    return len(differing) + REORDER_SHARE * len(order - order_before)


def with_usual_trips(old: Plan, new: Plan, departures: bool) -> Plan:
    """Each trip gets the date, vehicle and place in its period of the old trip most like it.

    With `departures`, one that has not changed also leaves when it did.
    """
    old_rows: dict[str, list[int]] = defaultdict(list)
    new_rows: dict[str, list[int]] = defaultdict(list)
    for by_period, plan in ((old_rows, old), (new_rows, new)):
        for row, route in enumerate(plan.routes):
            by_period[route.period].append(row)
    routes = []
    for period, rows in new_rows.items():
        placed = dict(_matches(old, old_rows[period], new, rows))
        for row in sorted(rows, key=lambda row: placed.get(row, len(old.routes))):
            route = new.routes[row]
            if row in placed and not new.keeps_route(route) and (usual := old.routes[placed[row]]).truck == route.truck:
                departure = usual.departure if departures and usual.stops == route.stops else route.departure
                route = replace(route, date=usual.date, vehicle=usual.vehicle, departure=departure)
            routes.append(route)
    return replace(new, routes=tuple(routes))


def with_usual_lots(case: Case, old: Plan, new: Plan) -> Plan:
    """The old lots, each changed by what is now shipped more or less until the next. Batches tie the others."""
    before, now = shipments_of(case, old), shipments_of(case, new)
    for product in (product for product in case.products if not product.shelf_life):
        lots, last = list(old.lots_of(case, product)), None
        shipped = (shipped_by_lot(case, product, shipments[product.name]) for shipments in (before, now))
        for period, (was, wanted) in enumerate(zip(*shipped, strict=True)):
            last = period if lots[period] and not old.keeps_lot(case.periods[period].name) else last
            if last is not None and wanted != was:
                more = (wanted - was) / max(product.keep ** (period - last), TOLERANCE)
                lots[last] = max(0.0, lots[last] + product.rounded_up(more))
        new = new.with_lots(case, {product.name: tuple(lots)})
    return new


class Trouble(NamedTuple):
    """The periods in which a plan breaks a rule, and the deliveries that need not change for that."""

    periods: frozenset[int]
    unaffected: Solution


def trouble_with(case: Case, start: Plan) -> Trouble:
    evaluation, solution = evaluate(case, start), solution_of(case, start)
    affected = {broken.site for broken in evaluation.broken}
    # When a day is short of trucks, those who keep stock can make room by being served on another.
    short_of_trucks = {broken.period for broken in evaluation.broken if broken.rule is Rule.FLEET}
    calls = (site for trip in solution.trips if trip.period in short_of_trucks for site in trip.sites)
    affected |= {site for site in calls if site and not case.customers[site - 1].as_ordered}
    trips = []
    for trip in solution.trips:
        stops = [stop for stop, site in enumerate(trip.sites) if site and site not in affected]
        trips.append(
            trip._replace(
                sites=tuple(trip.sites[stop] for stop in stops), cargo=tuple(trip.cargo[stop] for stop in stops)
            )
        )
    periods = frozenset(broken.period for broken in evaluation.broken if broken.period is not None)
    return Trouble(periods, solution._replace(trips=tuple(trips)))


def _matches(old: Plan, old_rows: list[int], new: Plan, new_rows: list[int]) -> Iterator[tuple[int, int]]:
    """Pairs a period's new trips with its old ones, those that share the most stops first."""
    served_by: dict[str, list[int]] = defaultdict(list)
    for row in old_rows:
        for customer, _ in old.routes[row].stops:
            served_by[customer].append(row)
    shared = Counter(
        (row, was) for row in new_rows for customer, _ in new.routes[row].stops for was in served_by[customer]
    )
    open_new, open_old = set(new_rows), set(old_rows)
    for row, was in sorted(
        shared, key=lambda pair: (new.routes[pair[0]].stops != old.routes[pair[1]].stops, -shared[pair])
    ):
        if row in open_new and was in open_old:
            open_new.remove(row)
            open_old.remove(was)
            yield row, was


def _shape(plan: Plan) -> tuple[dict[tuple[str, str, str], float], set[tuple[str, str, str]]]:
    goods: dict[tuple[str, str, str], float] = defaultdict(float)
    order = set()
    for route in plan.routes:
        before = ""
        for stop in route.stops:
            for product, units, _ in stop.goods if isinstance(plan.production, Mapping) else [Goods("", stop.quantity)]:
                goods[route.period, stop.customer, product] += units
            order.add((route.period, "" if stop.after_reload else before, before := stop.customer))
    return goods, order
