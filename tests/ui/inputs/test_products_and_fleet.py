from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtCore import QDate

from freshroute.files.storage import load_case, save_case
from freshroute.locations import SAMPLES
from freshroute.model.data.calendar import make_periods
from freshroute.model.data.project import Project
from freshroute.model.editing.case_edits import set_periods
from freshroute.ui.inputs.holidays_dialog import HolidaysDialog
from freshroute.ui.inputs.new_case_dialog import NewCaseDialog
from tests.small_dairy import DAIRY, every_other_day, with_row
from tests.ui.inputs.driving import cell, paste, type_keys


@pytest.fixture
def dairy(window):
    window.document.load(Project(case=load_case(SAMPLES / "dairy.json")))
    return window.document.case


def tool(table, text):
    return next(action for action in table.view.actions() if action.text().startswith(text))


def test_the_picker_comes_with_the_second_product_and_goes_with_undo(window, mashhad):
    assert window.inputs.show("demand").picker.isHidden()
    tool(window.inputs.show("product"), "Add another").trigger()
    type_keys("Kefir\n")
    table = window.inputs.show("demand", (0, 0), 1)
    type_keys("40\n")
    assert window.document.case.customers[0].demand["Kefir"][0] == 40
    table.show_view(2)
    assert table.model.sheet.value(0, 0) == mashhad.customers[0].demand[0] + 40
    window.document.undo_stack.setIndex(0)
    assert (window.document.case, table.picker.isHidden()) == (mashhad, True)


def test_a_mistake_leads_to_its_product(window, dairy):
    window.inputs.show("demand", (1, 2), 3)
    type_keys("-4\n")
    table = window.inputs.show("demand", (0, 0), 0)
    window.problems.go_to_next()
    assert (table.picker.currentText(), cell(table, 1, 2)) == ("Cream", "-4")


def test_shelf_life_is_typed_in_days_and_its_rounding_is_said(window, dairy):
    window.document.load(set_periods(window.document.project, make_periods(date(2027, 3, 1), "week", 4)))
    table = window.inputs.show("products", (0, 4))
    type_keys("20\n")
    assert (window.document.case.product.shelf_life, cell(table, 0, 4)) == (2, "20")
    assert "Milk, shelf life: 20 days is rounded down to 2 weeks." in table.remark.text()


def test_stock_days_vehicles_and_lines_are_typed(window, dairy):
    for key, at, text in [
        ("opening_stock", (0, 1), "30 + 10"),
        ("delivery days", (0, 0), "Tue & Fri\t2027-03-02 to 2027-03-04\tLorry"),
        ("closures", (0, 0), "open"),
        ("by weekday", (0, 5), "08:00-11:00"),
        ("vehicles", (3, 0), "AB 12\tDriver 9"),
        ("off the road", (4, 0), "0"),
        ("lines", (2, 0), "Churn\t6"),
    ]:
        window.inputs.show(key).view.select_block(*at)
        paste(text)
    case = window.document.case
    shop, lorry = case.customers[0], case.trucks[1]
    assert case.plant.opening_stock["Kefir"] == (30, 10)
    assert [shop.terms_in(day).closed for day in case.periods[:7]] == [False, True, True, True, False, False, True]
    assert (shop.terms_in(case.periods[5]).window, shop.trucks) == ((8, 11), ("Lorry",))
    assert (lorry.vehicles[0], lorry.count_in(case.periods[0])) == (("AB 12", "Driver 9"), 0)
    assert (case.lines[2].name, case.lines[2].hours[:2]) == ("Churn", (6, 8))
    assert not window.document.problems


def test_a_named_vehicle_goes_off_the_road_and_the_count_follows(window, dairy, tmp_path):
    table, day = window.inputs.show("off the road", (2, 1)), dairy.periods[1]
    paste("no")
    window.inputs.show("vehicles", (1, 0))
    paste("AB 12")
    van = window.document.case.trucks[0]
    assert (van.count_in(day), van.vehicles_off(day.name)) == (2, ("AB 12",))
    for name in ("case.json", "case.xlsx"):
        save_case(window.document.case, tmp_path / name)
        assert load_case(tmp_path / name).trucks[0] == van
    window.inputs.show("off the road", (2, 1))
    assert cell(table, 2, 1) == "Off"
    paste("yes")
    assert window.document.case.trucks[0].by_period == dairy.trucks[0].by_period


def test_plates_that_are_typed_after_planning_reach_the_trips(window):
    plan = every_other_day()
    plan = replace(plan, routes=tuple(replace(route, vehicle=None) for route in plan.routes))
    window.document.load(Project(case=with_row(DAIRY, "trucks", 0, vehicles=()), plan=plan))
    window.inputs.show("vehicles", (0, 0))
    paste("AB 1\nAB 2")
    project = window.document.project
    assert {route.vehicle for route in project.plan.routes} <= {"AB 1", "AB 2"}
    assert (project.plan_outdated, project.plan_before_changes) == (False, None)


def test_the_preset_for_driving_times(window, message_boxes):
    message_boxes.answers = ["Set for all types"]
    tool(window.inputs.show("shifts"), "EU").trigger()
    assert {(t.max_driving, t.break_after, t.max_shift) for t in window.document.case.trucks} == {(9, 4.5, 13)}


def test_public_holidays_stop_dispatch(window, dairy):
    dialog = HolidaysDialog(window, window.document)
    dialog.country.setCurrentText("Germany")
    dialog.accept()
    assert window.document.case.plant.holidays[:2] == (date(2027, 3, 26), date(2027, 3, 29))


def test_a_new_case_has_the_days_of_a_whole_month(window):
    dialog = NewCaseDialog(window)
    dialog.start.setDate(QDate(2027, 2, 1))
    assert [period.start for period in dialog.case().periods] == [date(2027, 2, day) for day in range(1, 29)]
