from dataclasses import replace

import pytest
from PySide6.QtWidgets import QApplication

from freshroute.model.comparison.plans import Pair, compare_on_case
from freshroute.model.data.plan import Goods
from freshroute.model.data.project import Project
from freshroute.solver.data.results import SolveResult, Status
from freshroute.ui.printing.route_sheets_dialog import RouteSheetsDialog
from freshroute.ui.results.changes.comparison import PlanComparison
from freshroute.ui.results.frame.dragging import Dragged
from freshroute.ui.results.trips.goods_table import GoodsTable
from freshroute.ui.state.document import Document
from tests.dairy_days import DAIRY, DAYS, PLAN, TUE
from tests.ui.results.driving import cells, click_cell, settle, type_in_cell


@pytest.fixture
def planned_document(qapp):
    return Document(Project(case=DAIRY, plan=PLAN))


def names(page):
    return [row[0] for row in cells(page.table)[:-1]]


def test_a_reload_is_listed_removed_and_added_again(desk):
    page = desk.open("Trips")
    listed = ["Trip 1 · Van · V-1 · Ada", "1.  Mill", "Reload at the plant", "Break", "2.  Quay"]
    assert names(page) == listed
    click_cell(page.table, 3)
    assert not page.commands.remove.isEnabled()
    click_cell(page.table, 2)
    page.commands.remove.trigger()
    assert names(page)[1:] == ["1.  Mill", "2.  Quay", "Break"]
    click_cell(page.table, 2)
    page.commands.reload.trigger()
    assert names(page) == listed


def test_goods_are_changed_in_a_form_and_the_plant_makes_enough(desk):
    desk.selection.select(1, 3)
    page = desk.open("Trips")
    page.commands.change.trigger()
    form = QApplication.activeModalWidget()
    milk, butter, extra = form.findChild(GoodsTable).lines
    assert milk.batch.currentText() == "Made 1 Mar, best before 3 Mar: 5 to spare"
    butter.quantity.setText("some")
    form.accept()
    assert form.complaint.text().startswith("Butter: ")
    butter.quantity.clear()
    extra.quantity.setText("7")
    form.accept()
    settle()
    assert desk.document.plan.routes[1].stops[0].goods == (Goods("Milk", 17, 1),)
    page.banner.make_enough.click()
    assert desk.document.plan.production["Milk"] == (67, 0, 0, 0)


def test_a_trip_gets_a_free_vehicle_in_its_new_period_or_type(desk):
    editor = desk.open("Trips").editor
    editor.move_to_period(Dragged(0, None), 1)
    assert [(route.date, route.vehicle) for route in desk.document.plan.routes] == [
        (DAYS[1].start, v) for v in ("V-2", "V-1")
    ]
    editor.set_trip(0, "Lorry", None)
    assert [route.vehicle for route in desk.document.plan.routes] == ["L-1", "V-1"]


def test_the_schedule_shows_line_hours_and_takes_a_lot(desk):
    schedule = desk.open("Production").schedule
    type_in_cell(schedule, 2, 1, "40")
    assert [row[:2] for row in cells(schedule)[:3]] == [["12", ""], ["3.2 of 8", "2 of 8"], ["65", "40"]]
    assert desk.document.plan.production["Milk"] == (65, 40, 0, 0)


def test_stock_goes_by_product_and_age_and_waste_gives_the_cause(desk):
    desk.selection.select_site(0)
    page = desk.open("Stock")
    assert cells(page.table)[0][-1] == "17"
    page.product.setCurrentText("Milk")
    page.by_age.click()
    settle()
    assert [(one.key.label, one.values) for one in page.chart.series] == [("0 d old", [15, 0, 0, 0])]
    assert cells(desk.open("Waste").table) == [[TUE, "Plant", "Milk", "Too little life left to ship", "5 crates"]]


def test_changes_prints_just_the_sheets_that_differ(desk, qtbot, monkeypatch):
    printed = []
    monkeypatch.setattr(RouteSheetsDialog, "exec", lambda dialog: printed.append(dialog.pdf.pageCount()))
    desk.open("Trips").editor.set_goods(
        1, 0, PLAN.routes[1].stops[0]._replace(goods=(Goods("Milk", 11, 1), Goods("Butter", 4)))
    )
    page = desk.open("Changes")
    qtbot.waitUntil(lambda: page.reprints.title.text() == "4 of 11 sheets must be printed again")
    page.reprints.print_button.click()
    assert printed == [4]


def test_sheets_are_compared_with_those_of_the_earlier_inputs(desk, qtbot):
    """The plan stays the same, but a longer stop shifts the printed times."""
    document, page = desk.document, desk.open("Changes")
    document.edit_case(
        "", replace(DAIRY, customers=(*DAIRY.customers[:2], replace(DAIRY.customers[2], service_hours=1)))
    )
    page.log.take_result(
        document.project, SolveResult(status=Status.FEASIBLE, plan=PLAN, evaluation=None, lower_bound=None, seconds=1)
    )
    qtbot.waitUntil(lambda: bool(page.reprints.changed))
    assert {name.who for name in page.reprints.changed} == {"", "V-2 · Ben", "Ben"}


def test_a_change_is_the_difference_of_the_figures_shown(qtbot):
    changes, view = compare_on_case(DAIRY, PLAN, PLAN), PlanComparison()
    qtbot.addWidget(view)
    totals = changes.totals | {"freshness": Pair(0.8934, 0.8896), "km": Pair(10.4, 11.6)}
    view.show_changes(replace(changes, totals=totals), DAIRY)
    assert ["Freshness", "89.3%", "89.0%", "-0.3 points"] in cells(view.totals)
    assert ["km driven", "10", "12", "+2"] in cells(view.totals)
