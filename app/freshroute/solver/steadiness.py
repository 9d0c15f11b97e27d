"""How far a plan is from the one that it should keep to."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from freshroute.model.data.case import Case
from freshroute.model.data.plan import Goods, Plan, Route
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.evaluation.rules import TOLERANCE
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


def with_usual_trips(old: Plan, new: Plan) -> Plan:
    """Trips that have not changed get back their departure, date and vehicle, and their place in the period."""
    usual: dict[object, list[int]] = {}
    for row, route in enumerate(old.routes):
        usual.setdefault((route.period, route.truck, route.stops), []).append(row)
    period_order = {route.period: row for row, route in enumerate(new.routes)}
    placed = []
    for route in new.routes:
        if rows := usual.get((route.period, route.truck, route.stops)):
            placed.append((row := rows.pop(0), old.routes[row]))
        else:
            placed.append((_most_alike(old, route), route))
    return replace(
        new, routes=tuple(route for _, route in sorted(placed, key=lambda at: (period_order[at[1].period], at[0])))
    )


def unaffected(case: Case, start: Plan) -> Solution:
    """The deliveries to the customers at which the plan breaks no rule."""
    evaluation, solution = evaluate(case, start), solution_of(case, start)
    affected = {broken.site for broken in evaluation.broken}
    trips = []
    for trip in solution.trips:
        stops = [stop for stop, site in enumerate(trip.sites) if site and site not in affected]
        trips.append(
            trip._replace(
                sites=tuple(trip.sites[stop] for stop in stops), cargo=tuple(trip.cargo[stop] for stop in stops)
            )
        )
    return solution._replace(trips=tuple(trips))


def _most_alike(old: Plan, route: Route) -> int:
    customers = {stop.customer for stop in route.stops}
    shared = {
        row: len(customers & dict(other.stops).keys())
        for row, other in enumerate(old.routes)
        if other.period == route.period
    }
    return max((row for row in shared if shared[row]), key=shared.__getitem__, default=len(old.routes))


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
