from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from freshroute.model.data.plan import Plan, Route, Stop
from freshroute.model.data.trucks import Truck
from freshroute.model.editing import plan_edits as edits
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.rules import Rule


def trip(period, *stops, **details):
    return Route(period=period, truck="Truck", stops=tuple(Stop(*stop) for stop in stops), **details)


def order(plan):
    return [[stop.customer for stop in route.stops] for route in plan.routes]


def delivered(plan):
    totals = Counter()
    for route in plan.routes:
        for name, quantity in route.stops:
            totals[name] += quantity
    return totals


PLAN = Plan(
    production=(0.0,) * 12,
    routes=(
        trip("Jan", ("Kalat", 10), ("Dargaz", 20), ("Quchan", 30)),
        trip("Jan", ("Nishapur", 40)),
        trip("Feb", ("Nishapur", 100), ("Bardaskan", 100)),
        trip("Feb", ("Dargaz", 490)),
    ),
    lower_bound=5.0,
    stated_totals=(("robust_cost", 6.0),),
)


@pytest.mark.parametrize(
    ("position", "before", "expected"),
    [
        (0, 2, ["Dargaz", "Kalat", "Quchan"]),
        (0, 3, ["Dargaz", "Quchan", "Kalat"]),
        (2, 0, ["Quchan", "Kalat", "Dargaz"]),
    ],
)
def test_a_stop_moves_within_its_trip(position, before, expected):
    assert order(edits.move_stop(PLAN, 0, position, 0, before))[0] == expected


def test_an_edit_that_changes_nothing_returns_the_same_plan():
    assert edits.move_stop(PLAN, 0, 1, 0, 1) is PLAN
    assert edits.move_stop(PLAN, 0, 1, 0, 2) is PLAN
    assert edits.set_quantity(PLAN, 0, 0, 10) is PLAN
    assert edits.move_trip(PLAN, 0, "Jan") is PLAN


def test_a_trip_goes_with_its_last_stop():
    assert order(edits.move_stop(PLAN, 1, 0, 0, 1))[:2] == [
        ["Kalat", "Nishapur", "Dargaz", "Quchan"],
        ["Nishapur", "Bardaskan"],
    ]
    assert edits.remove_stop(PLAN, 1, 0) == edits.remove_trip(PLAN, 1)


def test_two_deliveries_to_one_customer_on_one_trip_become_one():
    assert edits.move_stop(PLAN, 1, 0, 2, 2).routes[1].stops == (("Nishapur", 140), ("Bardaskan", 100))
    assert edits.add_stop(PLAN, 1, 0, Stop("Nishapur", 2)).routes[1].stops == (("Nishapur", 42),)


def test_a_stop_joins_another_period_where_there_is_room_and_the_detour_is_least(mashhad):
    moved = edits.move_stop_to_period(mashhad, PLAN, 0, 2, "Feb")  # the Dargaz trip is nearer, but full
    assert order(moved)[2:] == [["Nishapur", "Bardaskan", "Quchan"], ["Dargaz"]]  # 144 km more, against 161 in front


def test_a_stop_starts_a_new_trip_rather_than_join_a_locked_one(mashhad):
    moved = edits.move_stop_to_period(mashhad, edits.lock_trip(PLAN, 2, True), 0, 2, "Feb")
    assert moved.routes[-1] == trip("Feb", ("Quchan", 30))


def test_a_new_trip_takes_a_spare_truck_that_holds_the_load(mashhad):
    van = Truck(name="Van", count=1, capacity=50, speed=60, cost_per_km=1)
    case = replace(mashhad, trucks=(*mashhad.trucks, van))
    assert edits.spare_truck(case, PLAN, "Jan", Stop("Kalat", 40)).name == "Van"
    assert edits.spare_truck(case, PLAN, "Jan", Stop("Kalat", 60)).name == "Truck"
    assert edits.spare_truck(case, edits.set_truck(PLAN, 1, "Van"), "Jan", Stop("Kalat", 40)).name == "Truck"


def test_a_moved_trip_comes_last_in_its_new_period(mashhad):
    trips = evaluate(mashhad, edits.move_trip(PLAN, 0, "Feb")).trips_in(1)
    assert [(trip.number, trip.load) for trip in trips] == [(1, 200), (2, 490), (3, 60)]


@pytest.mark.parametrize(
    "edit",
    [
        lambda plan: edits.set_lot(plan, 3, 7),
        lambda plan: edits.set_departure(plan, 0, 6.5),
        lambda plan: edits.set_quantity(plan, 0, 0, 11),
        lambda plan: edits.add_trip(plan, "Mar", "Truck", Stop("Kalat", 5)),
    ],
)
def test_an_edited_plan_claims_no_bound_and_no_totals(edit):
    assert (edit(PLAN).lower_bound, edit(PLAN).stated_totals) == (None, ())


def test_locks_come_and_go_without_changing_the_plan():
    locked = edits.lock_period(edits.lock_lot(edits.lock_trip(PLAN, 0, True), "Mar", True), "Feb", True)
    assert [locked.keeps_route(route) for route in locked.routes] == [True, False, True, True]
    assert [locked.keeps_lot(name) for name in ("Jan", "Feb", "Mar")] == [False, True, True]
    assert not edits.lock_lot(locked, "Mar", False).keeps_lot("Mar")
    assert edits.unlock_all(locked) == PLAN


def test_covering_shipments_makes_just_enough_and_spares_locked_lots(mashhad, mashhad_plan):
    def lacking(plan):
        return [rule.period for rule in evaluate(mashhad, plan).broken if rule.rule is Rule.PLANT_STOCK]

    starved = edits.set_lot(mashhad_plan, 1, 100)
    covered = edits.cover_shipments(mashhad, starved)
    assert lacking(starved)
    assert not lacking(covered)
    assert lacking(edits.set_lot(covered, 1, covered.production[1] - 1))
    assert edits.cover_shipments(mashhad, edits.lock_lot(starved, "Feb", True)).production[1] == 100


@settings(max_examples=40, deadline=None, database=None)
@given(st.data())
def test_moving_stops_loses_nothing_and_leaves_sound_trips(mashhad, mashhad_plan, data):
    plan = mashhad_plan
    for _ in range(4):
        route, to_route = (data.draw(st.integers(0, len(plan.routes) - 1)) for _ in range(2))
        position = data.draw(st.integers(0, len(plan.routes[route].stops) - 1))
        if data.draw(st.booleans()):
            before = data.draw(st.integers(0, len(plan.routes[to_route].stops)))
            plan = edits.move_stop(plan, route, position, to_route, before)
        else:
            plan = edits.move_stop_to_period(mashhad, plan, route, position, plan.routes[to_route].period)
    assert delivered(plan) == delivered(mashhad_plan)
    assert not [rule for rule in evaluate(mashhad, plan).broken if rule.rule is Rule.STOPS]
