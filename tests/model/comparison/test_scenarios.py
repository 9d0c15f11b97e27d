from dataclasses import replace

import pytest

from freshroute.model.comparison.cases import input_differences
from freshroute.model.comparison.scenarios import compare_scenarios
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.plan import Plan, Route, Stop
from freshroute.model.data.project import Project
from freshroute.model.data.scenario import Scenario
from freshroute.model.data.sites import PeriodChange, Window
from freshroute.model.editing.case_edits import remove_rows, reorder_rows, update_rows, update_settings
from tests.study_cases import DAY_BY_DAY, TWO_SHOPS, all_at_once, round_trip, with_customers


def compared(before, after, case=TWO_SHOPS):
    return compare_scenarios(
        Scenario(name="Old", case=TWO_SHOPS, plan=before), Scenario(name="New", case=case, plan=after)
    )


def test_every_changed_input_is_listed_once_and_nothing_else(mashhad):
    project = update_settings(Project(case=mashhad), "plant", {"unit_cost": Fuzzy(1, 2, 3), "storage": None})
    project = update_rows(project, "trucks", {0: {"count": 7}})
    demand, closed = (216, *mashhad.customers[0].demand[1:]), (PeriodChange(period="May", closed=True),)
    project = update_rows(
        project, "customers", {0: {"demand": demand, "by_period": closed}, 2: {"window": Window(7.5, 9)}}
    )
    assert input_differences(mashhad, remove_rows(project, "customers", [1]).case) == [
        ("Plant", "", "Storage", 3000, "no limit"),
        ("Plant", "", "Unit cost", (400, 600, 800), (1, 2, 3)),
        ("Demand", "All customers", "All periods", 27_616, 27_617 - sum(mashhad.customers[1].demand)),
        ("Trucks", "Truck", "Trucks", 6, 7),
        ("Customers", "Quchan", "Included", "yes", "no"),
        ("Customers", "Nishapur", "Delivery window", "07:00–10:00", "07:30–09:00"),
        ("Demand", "Sarakhs", "Jan", 215, 216),
        ("Exceptions", "Sarakhs, May", "Closed", "no", "yes"),
    ]


def test_sorting_the_customers_is_no_difference_but_sorting_the_periods_is(mashhad):
    assert not input_differences(mashhad, reorder_rows(Project(case=mashhad), "customers", range(9, -1, -1)).case)
    swapped = reorder_rows(Project(case=TWO_SHOPS), "periods", [1, 0]).case
    assert input_differences(TWO_SHOPS, swapped) == [("Periods", "", "Order", "Mon, Tue", "Tue, Mon")]


def test_distances_differ_leg_by_leg():
    detour = replace(TWO_SHOPS, distances=((0, 10, 10), (10, 0, 7), (10, 5, 0)), travel_hours=TWO_SHOPS.distances)
    assert input_differences(TWO_SHOPS, detour) == [
        ("Distances", "A to B", "km", 5, 7),
        ("Travel times", "", "Table given", "no", "yes"),
    ]


def test_each_plan_is_priced_on_its_own_inputs():
    dearer = replace(TWO_SHOPS, plant=replace(TWO_SHOPS.plant, setup_cost=Fuzzy.crisp(300)))
    comparison = compared(DAY_BY_DAY, all_at_once(), dearer)
    assert comparison.changes.totals["robust_cost"] == (290, 375)
    assert dict(comparison.costs) == {
        "Production": (40, 40),
        "Setups": (200, 300),
        "Holding at customers": (0, 10),
        "Trips": (50, 25),
    }
    assert not comparison.warnings


def test_the_parts_of_the_cost_add_up_with_the_allowances_for_risk(mashhad, mashhad_plan):
    scenario = Scenario(name="A", case=mashhad, plan=mashhad_plan)
    comparison = compare_scenarios(scenario, scenario)
    assert sum(row.cost.after for row in comparison.costs) == pytest.approx(32_150_778.39, abs=0.02)
    assert not comparison.trips


def test_trips_differ_by_path_quantities_or_time_but_not_by_their_order():
    alone = Route(period="Tue", truck="Van", stops=(Stop("A", 1),))
    same, late = round_trip("Mon", 3), replace(round_trip("Tue", 10), departure=1)
    before = Plan(production=(0, 0), routes=(same, round_trip("Mon", 4), round_trip("Tue", 10), alone))
    after = Plan(production=(0, 0), routes=(round_trip("Mon", 5), same, late, replace(alone, period="Mon")))
    assert [(row.period, row.verdict, row.stops) for row in compared(before, after).trips] == [
        ("Mon", "New", ["A"]),
        ("Mon", "Other quantities", ["A", "B"]),
        ("Tue", "Dropped", ["A"]),
        ("Tue", "Other time", ["A", "B"]),
    ]


def test_a_missing_or_broken_plan_is_pointed_out():
    busier = with_customers(TWO_SHOPS, demand=(10, 11))
    unplanned = compared(DAY_BY_DAY, None, busier)
    assert unplanned.changes is None
    assert len(unplanned.inputs) == 3
    assert "“New” has no plan" in unplanned.warnings[0]
    assert "Tue: A is short by 1" in compared(DAY_BY_DAY, DAY_BY_DAY, busier).warnings[0]
