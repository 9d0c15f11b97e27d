from collections import Counter, defaultdict
from dataclasses import replace
from datetime import date
from itertools import pairwise

import pytest

from freshroute.dispatch.assignment import dispatched
from freshroute.model.data.calendar import make_periods
from freshroute.model.data.plan import Plan, Route, Stop
from freshroute.model.data.trucks import FleetChange, Vehicle
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.rules import Rule
from tests.solver.small_cases import on_a_grid

MARCH = date(2027, 3, 1)  # a Monday
WORKING_WEEK = ("Mon", "Tue", "Wed", "Thu", "Fri")


def dated(length, count, vans, places=((10, 0), (0, 10))):
    case = on_a_grid(*places, trips=vans)
    return replace(
        case,
        periods=make_periods(MARCH, length, count),
        plant=replace(case.plant, weekdays=WORKING_WEEK),
        customers=tuple(replace(customer, demand=(0,) * count) for customer in case.customers),
        trucks=(replace(case.trucks[0], trips_per_period=23, vehicles=tuple(Vehicle(f"V{n}") for n in range(vans))),),
    )


def plan_calling(case, *names):
    """In every period, a trip to each of these."""
    routes = (Route(period=p.name, truck="Van", stops=(Stop(name, 1),)) for p in case.periods for name in names)
    return Plan(production=(len(names),) * len(case.periods), routes=tuple(routes))


def by_customer(plan, field):
    found = defaultdict(list)
    for route in plan.routes:
        found[route.stops[0].customer].append(getattr(route, field))
    return found


def test_a_months_visits_are_evenly_spaced_over_its_working_days():
    case = dated("month", 1, vans=1)
    plan = dispatched(case, plan_calling(case, *["C0"] * 4, *["C1"] * 4))
    assert evaluate(case, plan).valid
    for days in by_customer(plan, "date").values():
        assert all(6 <= (later - sooner).days <= 9 for sooner, later in pairwise(sorted(days)))


def test_a_weekly_visit_keeps_its_weekday_and_heeds_the_customers_wish():
    case = dated("week", 4, vans=1)
    case = replace(case, customers=(replace(case.customers[0], weekdays=("Fri",)), case.customers[1]))
    days = by_customer(dispatched(case, plan_calling(case, "C0", "C1")), "date")
    assert {day.strftime("%a") for day in days["C0"]} == {"Fri"}
    assert len({day.weekday() for day in days["C1"]}) == 1


def test_customers_keep_their_driver():
    case = dated("day", 5, vans=2)
    plan = plan_calling(case, "C0", "C1")
    shuffled = replace(plan, routes=tuple(plan.routes[row] for row in (0, 1, 3, 2, 4, 5, 7, 6, 9, 8)))
    assert sorted(map(sorted, map(set, by_customer(dispatched(case, shuffled), "vehicle").values()))) == [
        ["V0"],
        ["V1"],
    ]


def test_the_drivers_hours_come_out_even():
    case = dated("week", 4, vans=2, places=[(10, 0)] * 4)
    plan = dispatched(case, plan_calling(case, "C0", "C1", "C2", "C3"))
    assert sorted(Counter(route.vehicle for route in plan.routes).values()) == [8, 8]


def test_a_locked_route_wins_a_vehicle_that_two_want():
    case = dated("day", 1, vans=2)
    one, other = (replace(route, date=MARCH, vehicle="V1") for route in plan_calling(case, "C0", "C1").routes)
    plan = dispatched(case, Plan(production=(2,), routes=(one, replace(other, locked=True))))
    assert [route.vehicle for route in plan.routes] == ["V0", "V1"]


def test_a_vehicle_that_is_off_the_road_hands_its_route_on():
    case = dated("day", 2, vans=2)
    plan = dispatched(case, plan_calling(case, "C0"))
    broken_down = FleetChange(case.periods[1].name, 1, (plan.routes[1].vehicle,))
    case = replace(case, trucks=(replace(case.trucks[0], by_period=(broken_down,)),))
    first, second = (route.vehicle for route in dispatched(case, plan).routes)
    assert (first, {second, *broken_down.off}) == (plan.routes[0].vehicle, {"V0", "V1"})


def test_dispatching_again_changes_nothing_and_costs_nothing(mashhad, mashhad_plan):
    case = replace(
        mashhad,
        periods=tuple(
            replace(period, start=month.start, end=month.end)
            for period, month in zip(mashhad.periods, make_periods(MARCH, "month", 12), strict=True)
        ),
    )
    plan = dispatched(case, mashhad_plan)
    evaluation = evaluate(case, plan)
    assert all(route.date for route in plan.routes)
    assert not [broken for broken in evaluation.broken if broken.rule in (Rule.DATE, Rule.VEHICLE)]
    assert evaluation.robust_cost == pytest.approx(evaluate(case, mashhad_plan).robust_cost)
    assert dispatched(case, plan) is plan


def test_a_case_without_dates_is_left_alone():
    case = on_a_grid((10, 0))
    plan = plan_calling(case, "C0")
    assert dispatched(case, plan) is plan
