"""What differs between two plans. Periods and customers are matched by name, so the cases may differ too."""

from collections import Counter, defaultdict
from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import NamedTuple

from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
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
    ROUTE = auto()  # the same quantity on a different trip
    TIME = auto()  # the same trip at a different time


class DeliveryDifference(NamedTuple):
    """All that one customer gets in one period, with the trips (by number) and the first arrival, before and after."""

    period: str
    customer: str
    change: Change
    quantity: Pair
    trips: tuple[tuple[int, ...], tuple[int, ...]]
    arrival: tuple[float | None, float | None]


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
    deliveries = tuple(row for name in names for row in _delivery_differences(name, old[name], new[name]))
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
    customers = tuple(replace(customer, demand=customer.demand[:count]) for customer in case.customers)
    return evaluate(
        replace(case, periods=case.periods[:count], customers=customers),
        Plan(production=plan.production[:count], routes=tuple(route for route in plan.routes if route.period in names)),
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
        "km": sum(trip.km for trip in evaluation.trips),
        "spoiled": evaluation.spoiled,
        "shortage": evaluation.shortage,
        "co2": evaluation.production_co2 + evaluation.transport_co2,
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
    return (trip.truck, *(visit.customer for visit in trip.visits))


def _calls(trips: list[Trip]) -> dict[str, list[_Call]]:
    calls = defaultdict(list)
    for trip in trips:
        for visit in trip.visits:
            calls[visit.customer].append(_Call(trip, visit.quantity, visit.arrival))
    return calls


def _delivery_differences(period: str, before: list[Trip], after: list[Trip]) -> list[DeliveryDifference]:
    old_calls, new_calls = _calls(before), _calls(after)
    rows = []
    for customer in sorted({*old_calls, *new_calls}):
        old, new = old_calls[customer], new_calls[customer]
        quantity = Pair(sum(call.quantity for call in old), sum(call.quantity for call in new))
        if change := _change(old, new, quantity):
            trips = tuple(call.trip.number for call in old), tuple(call.trip.number for call in new)
            first, then = (min((call.arrival for call in calls), default=None) for calls in (old, new))
            rows.append(DeliveryDifference(period, customer, change, quantity, trips, (first, then)))
    return sorted(rows, key=lambda row: row.change.value)


def _change(old: list[_Call], new: list[_Call], quantity: Pair) -> Change | None:
    if not old or not new:
        return Change.ADDED if new else Change.DROPPED
    if quantity.change:
        return Change.QUANTITY
    if sorted(path_of(call.trip) for call in old) != sorted(path_of(call.trip) for call in new):
        return Change.ROUTE
    if sorted(round(call.arrival * 60) for call in old) != sorted(round(call.arrival * 60) for call in new):
        return Change.TIME
    return None
