from dataclasses import replace

import pytest

from freshroute.model.comparison.plans import Change, compare_on_case
from freshroute.model.data.plan import Goods, Stop
from freshroute.model.data.project import Project
from freshroute.model.editing import plan_edits as edits
from freshroute.model.editing.hand_changes import HandChanges, hand_changes, with_changes_locked
from freshroute.model.editing.plan_fitting import fit_plan, renamed_plan
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.rules import Rule
from tests.dairy_days import BUTTER, DAIRY, HILL, MILK, MILL, MON, PLAN, QUAY, THU, TUE, WED


def broken(plan, case=DAIRY):
    return {rule.rule for rule in evaluate(case, plan).broken}


def calls(plan, route=0):
    return "".join("|" * stop.after_reload + stop.customer[0] for stop in plan.routes[route].stops)


def test_the_plan_to_start_from_is_valid():
    assert not broken(PLAN)


def test_a_moved_stop_keeps_its_batch_while_that_may_be_shipped():
    assert edits.move_stop(PLAN, 1, 0, 0, 2, DAIRY).routes[0].stops[2].goods == (Goods("Milk", 10), Goods("Butter", 4))
    moved = edits.move_stop_to_period(DAIRY, PLAN, 0, 1, TUE)
    assert [stop.goods for stop in moved.routes[1].stops if stop.customer == "Quay"] == [(Goods("Milk", 20, 1),)]


def test_a_trip_moved_past_its_batch_takes_what_is_spare_and_loses_its_date():
    plan = edits.set_product_lot(DAIRY, edits.set_product_lot(DAIRY, PLAN, MILK, 2, 7), MILK, 3, 6)
    trip = edits.move_trip(plan, 1, THU, DAIRY).routes[1]
    assert trip.stops[0].goods == (Goods("Milk", 6, 0), Goods("Milk", 4, 1), Goods("Butter", 4))
    assert (trip.date, trip.vehicle) == (None, None)


@pytest.mark.parametrize("spoilage", [0, 0.3])
@pytest.mark.parametrize("period", [MON, TUE, WED, THU])
@pytest.mark.parametrize("route", [0, 1])
def test_wherever_a_trip_goes_making_enough_mends_the_plant(route, period, spoilage):
    case = replace(DAIRY, product=replace(MILK, spoilage_rate=spoilage))
    plan = edits.cover_shipments(
        case, edits.move_trip(edits.set_product_lot(case, PLAN, MILK, 0, 1), route, period, case)
    )
    assert not broken(plan, case) & {Rule.PLANT_STOCK, Rule.TOO_OLD, Rule.NOT_READY, Rule.MINIMUM_LOT}


def test_making_enough_raises_the_batch_that_is_shipped_and_keeps_the_smallest_lot():
    plan = edits.set_goods(PLAN, 1, 0, [Goods("Milk", 18, 1), Goods("Butter", 5)])
    assert dict(edits.cover_shipments(DAIRY, plan).production) == {"Milk": (68, 0, 0, 0), "Butter": (12, 10, 0, 0)}
    assert edits.cover_shipments(DAIRY, edits.lock_lot(plan, MON, True)).production["Milk"] == (65, 0, 0, 0)


def test_a_reload_stays_while_its_load_has_a_stop():
    plan = edits.move_stop(PLAN, 1, 0, 0, 2, DAIRY)
    assert calls(plan) == "M|QH"
    assert [calls(edits.remove_stop(plan, 0, position)) for position in range(3)] == ["QH", "M|H", "M|Q"]
    assert calls(edits.move_stop(plan, 0, 2, 0, 1, DAIRY)) == "MH|Q"
    assert calls(edits.move_stop(plan, 0, 2, 0, 1, DAIRY, leads=True)) == "M|HQ"
    assert calls(edits.move_stop(plan, 0, 1, 0, 1, DAIRY)) == "MQ|H"
    assert edits.move_stop(plan, 0, 1, 0, 1, DAIRY, leads=True) is plan


def test_each_load_may_call_at_a_customer_and_joined_loads_call_once():
    plan = edits.add_stop(PLAN, 0, 2, Stop("Mill", goods=(Goods("Milk", 3),)), DAIRY)
    assert calls(plan) == "M|QM"
    joined = edits.set_reload(DAIRY, plan, 0, 1, False)
    assert calls(joined) == "MQ"
    assert joined.routes[0].stops[0].goods == (Goods("Milk", 33), Goods("Butter", 8))


def test_a_stop_joins_the_load_that_has_room():
    moved = edits.move_stop_to_period(DAIRY, PLAN, 1, 0, MON)
    assert calls(moved) == "M|HQ"


def test_a_lot_changed_by_hand_is_found_and_locked():
    project = Project(case=DAIRY, plan=edits.set_product_lot(DAIRY, PLAN, BUTTER, 2, 15), plan_before_changes=PLAN)
    assert hand_changes(project) == HandChanges(lots=(2,))
    assert with_changes_locked(project).locked_lots == {WED}


def test_keeping_a_removal_lowers_only_the_products_taken_out():
    kept = with_changes_locked(Project(case=DAIRY, plan=edits.remove_stop(PLAN, 0, 1), plan_before_changes=PLAN))
    assert dict(kept.production) == {"Milk": (45, 0, 0, 0), "Butter": (12, 0, 0, 0)}


def test_a_plan_follows_renamed_and_removed_products():
    renamed = fit_plan(PLAN, DAIRY, replace(DAIRY, other_products=(replace(BUTTER, name="Ghee"),)))
    assert renamed.production["Ghee"] == (12, 0, 0, 0)
    assert renamed.routes[0] == replace(
        PLAN.routes[0], stops=(MILL._replace(goods=(MILL.goods[0], Goods("Ghee", 8))), QUAY)
    )
    butter = renamed_plan(PLAN, products={"Butter": "Butter"}.get)
    assert [route.stops for route in butter.routes] == [(s._replace(goods=s.goods[1:]),) for s in (MILL, HILL)]


@pytest.mark.parametrize(
    ("after", "change", "products"),
    [
        (edits.set_goods(PLAN, 1, 0, [Goods("Milk", 12, 1)]), Change.QUANTITY, {"Milk": (10, 12), "Butter": (4, 0)}),
        (edits.set_goods(PLAN, 1, 0, [Goods("Milk", 10), Goods("Butter", 4)]), Change.BATCH, {}),
        (replace(PLAN, routes=(PLAN.routes[0], replace(PLAN.routes[1], vehicle="V-1"))), Change.VEHICLE, {}),
    ],
)
def test_a_delivery_that_takes_the_same_room_may_still_differ(after, change, products):
    (row,) = compare_on_case(DAIRY, PLAN, after).deliveries
    assert (row.customer, row.change, dict(row.products), row.quantity.change) == ("Hill", change, products, 0)
