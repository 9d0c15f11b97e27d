from dataclasses import replace

import pytest

from freshroute.model.comparison.plans import Change, compare_on_case, compare_plans
from freshroute.model.editing import plan_edits as edits
from freshroute.model.evaluation.evaluator import evaluate


def listed(changes):
    return [(row.period, row.customer, row.change) for row in changes.deliveries]


def test_renumbered_trips_are_no_change(mashhad, mashhad_plan):
    changes = compare_on_case(mashhad, mashhad_plan, replace(mashhad_plan, routes=mashhad_plan.routes[::-1]))
    assert changes.deliveries == ()
    assert not any(pair.change for pair in changes.totals.values())
    assert all(period.same_trips == period.trips.after for period in changes.periods)


def test_each_kind_of_change_is_told_apart(mashhad, mashhad_plan):
    plan = edits.set_departure(mashhad_plan, 1, 6.0)
    plan = edits.set_quantity(plan, 3, 0, 90)
    plan = edits.move_stop_to_new_trip(mashhad, plan, 2, 1, "Feb")
    changes = compare_on_case(mashhad, mashhad_plan, plan)
    assert listed(changes) == [
        ("Jan", "Dargaz", Change.DROPPED),
        ("Jan", "Nishapur", Change.ROUTE),
        ("Jan", "Bardaskan", Change.TIME),
        ("Feb", "Dargaz", Change.ADDED),
        ("Feb", "Sarakhs", Change.QUANTITY),
    ]
    assert changes.deliveries[-1].quantity == (602, 590)
    assert (changes.periods[1].trips, changes.periods[1].same_trips) == ((6, 7), 6)
    assert changes.totals["robust_cost"].after == evaluate(mashhad, plan).robust_cost


def test_totals_leave_out_periods_that_had_no_plan(mashhad, mashhad_plan):
    routes = tuple(route for route in mashhad_plan.routes if route.period != "Dec")
    changes = compare_on_case(mashhad, edits.set_lot(replace(mashhad_plan, routes=routes), 11, 0), mashhad_plan)
    assert changes.new_periods == ("Dec",)
    assert changes.totals["robust_cost"].change == 0
    assert {(period, change) for period, _, change in listed(changes)} == {("Dec", Change.ADDED)}


def test_plans_for_different_cases_are_each_priced_on_their_own(mashhad, mashhad_plan):
    dearer = replace(mashhad, trucks=(replace(mashhad.trucks[0], cost_per_trip=1000),))
    changes = compare_plans(mashhad, evaluate(mashhad, mashhad_plan), dearer, evaluate(dearer, mashhad_plan))
    assert changes.totals["expected_cost"].change == pytest.approx(1000 * len(mashhad_plan.routes))
    assert changes.deliveries == ()
