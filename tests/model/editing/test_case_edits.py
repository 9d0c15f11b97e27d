from dataclasses import replace
from datetime import date

import pytest

from freshroute.model.data.calendar import make_periods
from freshroute.model.data.geography import great_circle_km
from freshroute.model.data.period import Period
from freshroute.model.data.problems import InputError
from freshroute.model.data.project import Project
from freshroute.model.data.site_tables import UNKNOWN, mirrored
from freshroute.model.data.sites import Customer, PeriodChange
from freshroute.model.editing import case_edits
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.validation.input_checks import doubts, mistakes
from freshroute.model.validation.mistakes import case_problems
from tests.renaming import rename_row


@pytest.fixture
def project(mashhad, mashhad_plan):
    closed = replace(mashhad.customers[3], by_period=(PeriodChange(period="Dec", closed=True),))
    case = replace(mashhad, customers=(*mashhad.customers[:3], closed, *mashhad.customers[4:]))
    return Project(case=case, plan=replace(mashhad_plan, locked_periods=frozenset({"Dec"}), lower_bound=1.0))


def cost(project):
    assert not case_problems(project.case)
    return evaluate(project.case, project.plan).robust_cost


@pytest.mark.parametrize(("table", "row"), [("customers", 0), ("periods", 11), ("trucks", 0)])
def test_renaming_keeps_the_plan_current_and_its_cost(project, table, row):
    renamed = rename_row(project, table, row, "تازه")
    assert getattr(renamed.case, table)[row].name == "تازه"
    assert cost(renamed) == cost(project)
    assert not renamed.plan_outdated


def test_renaming_a_period_takes_its_closures_and_locks_along(project):
    renamed = rename_row(project, "periods", 11, "December")
    assert renamed.case.customers[3].terms_in("December").closed
    assert renamed.plan.locked_periods == {"December"}


def test_two_names_can_be_swapped_but_not_shared(project):
    swapped = case_edits.update_rows(project, "customers", {0: {"name": "Quchan"}, 1: {"name": "Sarakhs"}})
    assert cost(swapped) == cost(project)
    with pytest.raises(InputError, match="'Quchan' is already in use"):
        rename_row(project, "customers", 0, "Quchan")


def test_reordering_customers_changes_nothing_for_the_plan(project):
    reordered = case_edits.reorder_rows(project, "customers", [3, 1, 4, 9, 5, 2, 6, 8, 7, 0])
    assert reordered.case.distances[0][1] == project.case.distances[0][4]
    assert cost(reordered) == pytest.approx(cost(project))
    assert not reordered.plan_outdated


def test_removing_a_customer_removes_its_distances_and_stops(project):
    smaller = case_edits.remove_rows(project, "customers", [0])
    assert smaller.case.distances[0][:3] == (0, 144, 127)
    assert all(route.stops and "Sarakhs" not in dict(route.stops) for route in smaller.plan.routes)
    assert smaller.plan_outdated
    assert smaller.plan.lower_bound is None
    assert cost(smaller) != cost(project)


def test_removing_and_inserting_periods_keeps_demand_with_its_period(project):
    edited = case_edits.remove_rows(project, "periods", [0, 11])
    edited = case_edits.insert_rows(edited, "periods", [Period(name="Extra")], 1)
    assert edited.case.customers[0].demand[:4] == (602, 0, 0, 467)
    assert edited.plan.production[:3] == (project.plan.production[1], 0, project.plan.production[2])
    assert not edited.case.customers[3].by_period
    assert not edited.plan.locked_periods
    assert cost(edited) > 0


def test_setting_up_periods_keeps_demand_by_position(project):
    edited = case_edits.set_periods(project, make_periods(date(2027, 1, 4), "week", 13))
    assert edited.case.customers[0].demand == (*project.case.customers[0].demand, 0)
    assert edited.case.customers[3].terms_in("Week 12 2027").closed
    assert cost(edited) > 0


def test_a_new_customers_distances_are_a_mistake_until_it_is_placed(project):
    added = case_edits.insert_rows(project, "customers", [Customer(name="Fariman", demand=())], 0)
    assert [(p.table, p.row, p.message) for p in mistakes(added.case)] == [
        ("distances", 1, "11 empty cells need numbers, or give its coordinates to have them estimated")
    ]
    assert case_problems(added.case)
    for latitude in (53.7, 35.7):  # a slip, then its correction
        added = case_edits.update_rows(added, "customers", {0: {"latitude": latitude, "longitude": 59.85}})
    estimate = 1.3 * great_circle_km(added.case.plant, added.case.customers[0])
    assert added.case.distances[0][1] == added.case.distances[1][0] == pytest.approx(estimate, abs=0.01)
    assert added.case.distances[0][2] == 193
    assert not mistakes(added.case)


def test_moving_a_customer_leaves_typed_distances_alone(project):
    assert (
        case_edits.update_rows(project, "customers", {0: {"latitude": 36.6}}).case.distances == project.case.distances
    )


def test_only_values_that_matter_put_the_plan_out_of_date(project):
    assert not case_edits.update_settings(project, "", {"currency": "IRR"}).plan_outdated
    assert case_edits.update_settings(project, "product", {"spoilage_rate": 0.3}).plan_outdated
    assert case_edits.update_rows(project, "trucks", {0: {"count": 5}}).plan_outdated


def test_mirroring_copies_one_half_and_never_a_gap():
    table = ((0, 5, UNKNOWN), (6, 0, 7), (8, 9, 0))
    assert mirrored(table, from_upper=True) == ((0, 5, 8), (5, 0, 7), (8, 7, 0))
    assert mirrored(table, from_upper=False) == ((0, 6, 8), (6, 0, 9), (8, 9, 0))


def test_swapped_coordinates_are_doubted_once(project):
    assert not doubts(project.case)
    swapped = case_edits.update_rows(project, "customers", {2: {"latitude": 58.79575, "longitude": 36.21329}})
    (doubt,) = doubts(swapped.case)
    assert (doubt.row_name, doubt.field) == ("Nishapur", "latitude")
    assert "swapped" in doubt.message


@pytest.mark.parametrize(("km", "verdict"), [(19.3, "shorter"), (1930, "much longer")])
def test_a_distance_far_from_the_coordinates_is_doubted(mashhad, km, verdict):
    first = (0, km, *mashhad.distances[0][2:])
    (doubt,) = doubts(replace(mashhad, distances=(first, *mashhad.distances[1:])))
    assert (doubt.row, doubt.column) == (0, 1)
    assert verdict in doubt.message
