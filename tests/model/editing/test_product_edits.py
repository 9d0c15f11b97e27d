from dataclasses import replace
from datetime import date
from itertools import product

import pytest

from freshroute import Customer, Goods, InputError, Plan, Plant, Route, Stop, Vehicle, load_case
from freshroute.locations import SAMPLES
from freshroute.model.comparison.cases import input_differences
from freshroute.model.data.calendar import make_periods
from freshroute.model.data.project import Project
from freshroute.model.editing.case_edits import insert_rows, remove_rows, reorder_rows, set_periods, update_rows
from freshroute.model.editing.fleet_edits import with_vehicles
from freshroute.model.editing.life_in_days import lives_in_days
from freshroute.model.editing.new_case import new_case, new_customers, new_rows
from freshroute.model.editing.next_month.estimated_demand import estimate_mask, estimates_after_edit, with_estimates
from freshroute.model.validation.input_checks import doubts, mistakes

DAIRY = load_case(SAMPLES / "dairy.json")
A, B, C = (customer.name for customer in DAIRY.customers[:3])
MONDAY = date(2027, 3, 1)
STOPS = (
    Stop(A, goods=(Goods("Milk", 5, 1), Goods("Kefir", 2, 1))),
    Stop(B, goods=(Goods("Milk", 7),), after_reload=True),
    Stop(C, goods=(Goods("Butter", 3),)),
)
ROUTE = Route(period=DAIRY.periods[0].name, truck="Van", stops=STOPS, date=MONDAY, vehicle="Van 2")
PROJECT = Project(case=DAIRY, plan=Plan(production={"Milk": (9.0,) * 14, "Kefir": (4.0,) * 14}, routes=(ROUTE,)))


def test_a_renamed_product_keeps_its_demand_stock_lots_and_goods():
    edited = update_rows(PROJECT, "products", {0: {"name": "Whole milk"}})
    assert edited.case.customers[0].demand["Whole milk"] == DAIRY.customers[0].demand["Milk"]
    assert edited.case.plant.opening_stock["Whole milk"] == (200, 60)
    assert edited.plan.production["Whole milk"] == (9,) * 14
    assert edited.plan.routes[0].stops[0].goods[0] == Goods("Whole milk", 5, 1)
    assert not mistakes(edited.case)
    assert not edited.plan_outdated


def test_a_deleted_product_takes_its_stops_but_not_the_reload():
    edited = remove_rows(PROJECT, "products", [0])
    assert edited.plan.routes[0].stops == (Stop(A, goods=(Goods("Kefir", 2, 1),)), STOPS[2]._replace(after_reload=True))
    assert not mistakes(edited.case)
    with pytest.raises(InputError, match="at least one product"):
        remove_rows(PROJECT, "products", range(5))


def test_plain_values_stay_with_their_product_when_another_goes_first(mashhad, mashhad_plan):
    project = Project(case=mashhad, plan=mashhad_plan)
    two = reorder_rows(insert_rows(project, "products", new_rows(mashhad, "products", 1, 1)), "products", [1, 0])
    assert two.case.demand_of(two.case.customers[0], two.case.products[1]) == mashhad.customers[0].demand
    back = remove_rows(two, "products", [0])
    assert (back.case, back.plan.production, back.plan.routes) == (
        mashhad,
        mashhad_plan.production,
        mashhad_plan.routes,
    )


def test_lines_trucks_periods_and_vehicles_take_what_names_them_along():
    edited = update_rows(remove_rows(PROJECT, "lines", [1]), "lines", {0: {"name": "Filler"}})
    assert [each.line for each in edited.case.products] == ["Filler", "Filler", None, None, None]
    edited = update_rows(update_rows(edited, "trucks", {0: {"name": "Small"}}), "periods", {9: {"name": "Service"}})
    assert (edited.case.customers[2].trucks, edited.case.trucks[0].by_period) == (("Small",), (("Service", 2, ()),))
    edited = insert_rows(edited, "periods", new_rows(edited.case, "periods", 14, 7))
    assert edited.case.lines[0].hours[14:] == (10, 10, 10, 10, 10, 5, 0)
    assert not mistakes(edited.case)
    plated = with_vehicles(PROJECT, 0, [Vehicle(""), Vehicle("AB 12", "Driver 2"), Vehicle("")])
    assert plated.plan.routes[0].vehicle == "AB 12"


def test_lives_are_rounded_on_the_safe_side_and_come_back_in_days():
    weekly = set_periods(PROJECT, make_periods(MONDAY, "week", 2))
    yoghurt = weekly.case.products[2]
    assert (yoghurt.shelf_life, yoghurt.life_on_delivery, yoghurt.ready_after) == (2, 2, 1)
    assert lives_in_days(weekly.case) == lives_in_days(DAIRY)
    assert any("Yoghurt can never be delivered" in doubt.message for doubt in doubts(weekly.case))
    weekly = update_rows(weekly, "products", {2: {"name": "Skyr"}})
    daily = set_periods(weekly, make_periods(MONDAY, "day", 2)).case
    assert (daily.products[2], daily.assumed) == (replace(DAIRY.products[2], name="Skyr"), ())


@pytest.mark.parametrize(
    ("values", "cause"), [({"size": 400}, "Milk takes 400 crates"), ({"weight": 4000}, "Milk weighs")]
)
def test_a_unit_that_no_truck_takes_is_named(values, cause):
    assert not doubts(DAIRY)
    assert any(cause in doubt.message for doubt in doubts(update_rows(PROJECT, "products", {0: values}).case))


def test_typing_one_product_leaves_the_others_estimated():
    before = with_estimates(DAIRY, product(range(25), range(14)))
    demand = dict(before.customers[0].demand, Kefir=(99.0, *before.customers[0].demand["Kefir"][1:]))
    after = estimates_after_edit(before, update_rows(Project(case=before), "customers", {0: {"demand": demand}}).case)
    assert estimate_mask(after)[0, :, 0].tolist() == [True, False, True, True, True]
    assert estimate_mask(after).sum() == estimate_mask(before).sum() - 1
    renamed = update_rows(Project(case=after), "products", {0: {"name": "Milk 3.5"}}).case
    assert (estimate_mask(estimates_after_edit(after, renamed)) == estimate_mask(after)).all()
    assert [(d.item, d.after) for d in input_differences(before, after)][-1] == (f"{A}, Kefir", 99)


@pytest.mark.parametrize(("service", "orders"), [("orders", True), ("stocked", False)])
def test_new_customers_are_served_as_the_case_was_set_up(service, orders):
    case = new_case("", Plant(), make_periods(MONDAY, "day", 31), service=service)
    assert new_customers(case, ["A"]) == [
        Customer(name="A", demand=(), as_ordered=orders, holding_cost=case.plant.holding_cost)
    ]
    assert case.rules.storage == "after_delivery"
    assert set_periods(Project(case=case), make_periods(MONDAY, "month", 3)).case.rules.storage == "end_of_period"
