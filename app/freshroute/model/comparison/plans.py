"""What differs between two plans. Periods and customers are matched by name, so the cases may differ too."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from datetime import date
from enum import Enum, auto
from typing import NamedTuple

from freshroute.model.data.by_product import ByProduct
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Goods, Plan
from freshroute.model.editing.batches import merged
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.results import Evaluation, Trip
from freshroute.model.evaluation.rules import TOLERANCE


class Pair(NamedTuple):
    before: float
    after: float

    @property
    def change(self) -> float:
        return 0.0 if abs(self.after - self.before) <= TOLERANCE else self.after - self.before


class PeriodDifference(NamedTuple):
    """`same_trips` call at the same customers in the same order with the same type of truck."""

    period: str
    production: Pair
    trips: Pair
    km: Pair
    same_trips: int


class Change(Enum):
    """The weightiest first."""

    ADDED = auto()
    DROPPED = auto()
    QUANTITY = auto()
    BATCH = auto()  # the same quantities from other batches
    ROUTE = auto()  # the same quantity on a different trip
    DAY = auto()  # the same trip on a different date
    VEHICLE = auto()
    TIME = auto()  # the same trip at a different time


class DeliveryDifference(NamedTuple):
    """All that one customer gets in one period, with the trips (by number) and the first arrival, before and after."""

    period: str
    customer: str
    change: Change
    quantity: Pair
    trips: tuple[tuple[int, ...], tuple[int, ...]]
    arrival: tuple[float | None, float | None]
    products: tuple[tuple[str, Pair], ...] = ()  # those whose units differ; `quantity` is room
    dates: tuple[tuple[date, ...], tuple[date, ...]] = ((), ())
    vehicles: tuple[tuple[str, ...], tuple[str, ...]] = ((), ())


@dataclass(frozen=True, slots=True, kw_only=True)
class PlanChanges:
    """`totals` leave out the `new_periods`, for which there was no plan before."""

    totals: dict[str, Pair]
    periods: tuple[PeriodDifference, ...]
    deliveries: tuple[DeliveryDifference, ...]
    new_periods: tuple[str, ...] = ()


class _Call(NamedTuple):
    trip: Trip
    quantity: float
    arrival: float
    goods: tuple[Goods, ...]


def compare_plans(case_before: Case, before: Evaluation, case_after: Case, after: Evaluation) -> PlanChanges:
    names = list(dict.fromkeys(period.name for period in (*case_after.periods, *case_before.periods)))
    lots = [
        {period.name: lot.quantity for period, lot in zip(case.periods, evaluation.lots, strict=True)}
        for case, evaluation in ((case_before, before), (case_after, after))
    ]
    old, new = _trips_by_period(case_before, before), _trips_by_period(case_after, after)
    periods = tuple(
        PeriodDifference(
            name,
            Pair(lots[0].get(name, 0.0), lots[1].get(name, 0.0)),
            Pair(len(old[name]), len(new[name])),
            Pair(sum(trip.km for trip in old[name]), sum(trip.km for trip in new[name])),
            (Counter(map(path_of, old[name])) & Counter(map(path_of, new[name]))).total(),
        )
        for name in names
    )
    several = bool(case_before.other_products or case_after.other_products)
    deliveries = tuple(row for name in names for row in _delivery_differences(name, old[name], new[name], several))
    return PlanChanges(totals=_totals(before, after), periods=periods, deliveries=deliveries)


def compare_on_case(case: Case, before: Plan, after: Plan) -> PlanChanges:
    """Replay both plans on one case. Last periods that `before` leaves empty and short count as new."""
    old = evaluate(case, before)
    changes = compare_plans(case, old, case, evaluate(case, after))
    covered = 1 + max((trip.period for trip in old.trips), default=-1)
    if not covered or not any(step.short > TOLERANCE for steps in old.stock[1:] for step in steps[covered:]):
        return changes
    totals = _totals(_evaluate_first(case, before, covered), _evaluate_first(case, after, covered))
    return replace(changes, totals=totals, new_periods=tuple(period.name for period in case.periods[covered:]))


def _evaluate_first(case: Case, plan: Plan, count: int) -> Evaluation:
    names = {period.name for period in case.periods[:count]}
    customers = tuple(
        replace(customer, demand=case.by_product({p.name: case.demand_of(customer, p)[:count] for p in case.products}))
        for customer in case.customers
    )
    lines = tuple(replace(line, hours=line.hours[:count]) for line in case.lines)
    lots = ByProduct((product.name, plan.lots_of(case, product)[:count]) for product in case.products)
    routes = tuple(route for route in plan.routes if route.period in names)
    return evaluate(
        replace(case, periods=case.periods[:count], customers=customers, lines=lines),
        Plan(production=lots, routes=routes, product=plan.product),
    )


def _totals(before: Evaluation, after: Evaluation) -> dict[str, Pair]:
    old, new = _figures(before), _figures(after)
    return {key: Pair(old[key], new[key]) for key in new}


def _figures(evaluation: Evaluation) -> dict[str, float]:
    return {
        "robust_cost": evaluation.robust_cost,
        "expected_cost": evaluation.expected_cost,
        "worst_case_cost": evaluation.worst_case_cost,
        "production": sum(lot.quantity for lot in evaluation.lots),
        "trips": len(evaluation.trips),
        "km": evaluation.km,
        "waste": evaluation.waste,
        "shortage": evaluation.shortage,
        "co2": evaluation.co2,
        "freshness": evaluation.volume_freshness,
        "late_stops": evaluation.late_stops,
        "broken": len(evaluation.causes),
    }


def _trips_by_period(case: Case, evaluation: Evaluation) -> dict[str, list[Trip]]:
    trips = defaultdict(list)
    for trip in evaluation.trips:
        trips[case.periods[trip.period].name].append(trip)
    return trips


def path_of(trip: Trip) -> tuple[str, ...]:
    """The type of truck and the customers in order, with an empty name at each reload."""
    loads = (("", *(visit.customer for visit in trip.visits[load.first : load.end])) for load in trip.loads)
    return (trip.truck, *[name for load in loads for name in load][1:])


def _calls(trips: list[Trip]) -> dict[str, list[_Call]]:
    calls = defaultdict(list)
    for trip in trips:
        for visit in trip.visits:
            calls[visit.customer].append(_Call(trip, visit.quantity, visit.arrival, visit.goods))
    return calls


def _delivery_differences(
    period: str, before: list[Trip], after: list[Trip], several: bool
) -> list[DeliveryDifference]:
    old_calls, new_calls = _calls(before), _calls(after)
    rows = []
    for customer in sorted({*old_calls, *new_calls}):
        old, new = old_calls[customer], new_calls[customer]
        quantity = Pair(sum(call.quantity for call in old), sum(call.quantity for call in new))
        products = _product_differences(old, new) if several else ()
        if change := _change(old, new, bool(quantity.change or products)):
            trips = tuple(call.trip.number for call in old), tuple(call.trip.number for call in new)
            first, then = (min((call.arrival for call in calls), default=None) for calls in (old, new))
            dispatch = (_dates(old), _dates(new)), (_vehicles(old), _vehicles(new))
            rows.append(
                DeliveryDifference(period, customer, change, quantity, trips, (first, then), products, *dispatch)
            )
    return sorted(rows, key=lambda row: row.change.value)


def _product_differences(old: list[_Call], new: list[_Call]) -> tuple[tuple[str, Pair], ...]:
    units: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
    for side, calls in enumerate((old, new)):
        for line in (line for call in calls for line in call.goods):
            units[line.product][side] += line.quantity
    return tuple((name, Pair(*both)) for name, both in units.items() if Pair(*both).change)


def _older_batches(calls: list[_Call]) -> list[tuple[str, int, float]]:
    lines = merged(line for call in calls for line in call.goods if line.age and line.quantity)
    return sorted((name, age, round(quantity, 6)) for name, quantity, age in lines)


def _dates(calls: list[_Call]) -> tuple[date, ...]:
    return tuple(sorted({call.trip.date for call in calls if call.trip.date}))


def _vehicles(calls: list[_Call]) -> tuple[str, ...]:
    return tuple(sorted({call.trip.vehicle for call in calls if call.trip.vehicle}))


def _change(old: list[_Call], new: list[_Call], other_quantity: bool) -> Change | None:
    if not old or not new:
        return Change.ADDED if new else Change.DROPPED
    if other_quantity:
        return Change.QUANTITY
    if _older_batches(old) != _older_batches(new):
        return Change.BATCH
    if sorted(path_of(call.trip) for call in old) != sorted(path_of(call.trip) for call in new):
        return Change.ROUTE
    if _dates(old) and _dates(old) != _dates(new):  # getting a first date or vehicle changes nothing
        return Change.DAY
    if _vehicles(old) and _vehicles(old) != _vehicles(new):
        return Change.VEHICLE
    if sorted(round(call.arrival * 60) for call in old) != sorted(round(call.arrival * 60) for call in new):
        return Change.TIME
    return None
