"""February's trips: Sarakhs, Sarakhs, Nishapur, Gonabad, Torbat-e-jam, and a sixth with four stops."""

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QDrag, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit

from freshroute.model.editing import case_edits
from freshroute.ui.results.frame.dragging import Dragged
from freshroute.ui.results.timetable import gantt
from tests.ui.results.driving import LEFT, cells, centre_of, click_cell, drop, settle, stops_in, type_in_cell

SIXTH_TRIP, SABZEVAR, LAST_LINE = 10, 12, 15  # rows of the list
QUANTITY, LEAVES = 1, 4


@pytest.fixture
def trips(desk):
    desk.selection.select_period(1)
    return desk.open("Trips")


def dragged_from(page, row):
    return page.table.model().mimeData([page.table.model().index(row, 0)])


def press(page, keys):
    page.activateWindow()  # offscreen, nothing does that after a dialog
    settle()
    page.table.setFocus()
    QTest.keySequence(page.table, QKeySequence(keys))
    settle()


def answer(*texts):
    form = QApplication.activeModalWidget()
    fields = [field for field in form.children() if isinstance(field, QComboBox | QLineEdit)]
    for field, text in zip(fields, texts, strict=False):
        field.setCurrentText(text) if isinstance(field, QComboBox) else field.setText(text)
    form.accept()
    settle()
    return form


def test_a_dragged_stop_changes_times_cost_and_broken_rules_at_once(desk, trips):
    document, cost = desk.document, desk.document.evaluation.robust_cost
    just_below_nishapur = centre_of(trips.table, 5) + QPoint(0, 6)
    drop(dragged_from(trips, SABZEVAR), trips.table.viewport(), just_below_nishapur)
    assert stops_in(document, 1)[2::3] == [["Nishapur", "Sabzevar"], ["Nishapur", "Bardaskan", "Gonabad"]]
    assert cells(trips.table)[6][:4] == ["2.  Sabzevar", "184", "09:00–13:00", "09:40"]
    assert trips.table.currentIndex().row() == 6
    assert trips.banner.change.text() == f"Last change {document.evaluation.robust_cost - cost:+,.0f}"
    assert "Feb, trip 3: carries 684, but the truck holds 500" in cells(trips.broken_rules)[0][0]
    document.undo_stack.undo()
    settle()
    assert trips.banner.verdict.text() == "Keeps every rule"
    assert not trips.banner.change.isVisible()


def test_a_stop_dropped_on_a_heading_or_the_last_line(desk, trips):
    drop(dragged_from(trips, SABZEVAR), trips.table.viewport(), centre_of(trips.table, LAST_LINE))
    assert stops_in(desk.document, 1)[-1] == ["Sabzevar"]
    drop(dragged_from(trips, LAST_LINE), trips.table.viewport(), centre_of(trips.table, SIXTH_TRIP))
    assert stops_in(desk.document, 1)[-1] == ["Nishapur", "Sabzevar", "Bardaskan", "Gonabad"]
    assert trips.banner.change.text().endswith("all changes 0")


@pytest.mark.parametrize(("row", "site"), [(SABZEVAR, 8), (SIXTH_TRIP, None)])
def test_a_stop_or_trip_dropped_on_a_period_moves_there(desk, trips, row, site):
    drop(dragged_from(trips, row), trips.periods, trips.periods.tabRect(0).center())
    trip = desk.document.evaluation.trips[desk.selection.route]
    assert (desk.selection.period, desk.selection.site, trip.period) == (0, site, 0)
    assert "Sabzevar" in [visit.customer for visit in trip.visits]
    assert not any("Sabzevar" in stops for stops in stops_in(desk.document, 1))


def test_a_stop_is_dragged_on_the_timetable(desk, trips, monkeypatch):
    chart = desk.open("Timetable").chart

    class Carried(QDrag):
        def exec(self, _action):
            drop(self.mimeData(), chart.plot.viewport(), chart.pixel_at(9, 0.2))

    monkeypatch.setattr(gantt, "QDrag", Carried)
    QTest.mousePress(chart.plot.viewport(), LEFT, pos=chart.pixel_at(9.2, 6.5))
    QTest.mouseMove(chart.plot.viewport(), chart.pixel_at(9.2, 3))
    QTest.mouseRelease(chart.plot.viewport(), LEFT)
    assert stops_in(desk.document, 1)[0] == ["Sabzevar", "Sarakhs"]


def test_on_a_closed_lane_the_time_decides_the_place(desk, trips):
    page = desk.open("Timetable")
    page.every_stop.click()
    settle()
    drop(Dragged(3, 0).to_mime(), page.chart.plot.viewport(), page.chart.pixel_at(10.2, 5.5))
    assert stops_in(desk.document, 1)[-1] == ["Nishapur", "Sabzevar", "Sarakhs", "Bardaskan", "Gonabad"]


def test_keys_reorder_remove_and_lock(desk, trips):
    click_cell(trips.table, SABZEVAR)
    press(trips, "Alt+Down")
    assert stops_in(desk.document, 1)[-1] == ["Nishapur", "Bardaskan", "Sabzevar", "Gonabad"]
    for _ in range(3):
        press(trips, "Alt+Up")
    press(trips, "Del")
    assert stops_in(desk.document, 1)[-1] == ["Nishapur", "Bardaskan", "Gonabad"]
    assert trips.commands.remove.iconText() == "Remove stop"
    press(trips, "Ctrl+L")
    assert [route.locked for route in desk.document.plan.routes].index(True) == 8
    assert cells(trips.table)[SIXTH_TRIP][-1] == "Locked"
    press(trips, "Ctrl+Shift+L")
    assert desk.document.plan.locked_periods == {"Feb"}


def test_move_to_is_a_drag_without_the_mouse(desk, trips):
    click_cell(trips.table, SABZEVAR)
    press(trips, "Ctrl+M")
    answer("Jan", "A new trip")
    assert stops_in(desk.document, 0)[-1] == ["Sabzevar"]
    press(trips, "Ctrl+M")
    answer("Jan", "Trip 1 (room for 345 units): Sarakhs")
    assert sorted(stops_in(desk.document, 0)[0]) == ["Sabzevar", "Sarakhs"]


def test_trips_and_stops_are_added_and_bad_answers_refused(desk, trips):
    press(trips, "Ctrl+T")
    assert answer("Kalaat", "40").complaint.text() == "'Kalaat' is not in the list; did you mean 'Kalat'?"
    assert answer("kalat", "forty").complaint.text() == "'forty' is not a number"
    answer("kalat", "40")
    press(trips, "Ins")
    answer("Dargaz", "15")
    assert sorted(desk.document.plan.routes[-1].stops) == [("Dargaz", 15), ("Kalat", 40)]
    click_cell(trips.table, LAST_LINE)
    press(trips, "Del")
    assert len(stops_in(desk.document, 1)) == 6


def test_quantities_and_departures_are_typed_over(desk, trips, message_boxes, qtbot):
    type_in_cell(trips.table, SABZEVAR, QUANTITY, "200")
    type_in_cell(trips.table, SIXTH_TRIP, LEAVES, "6:15")
    route = desk.document.plan.routes[8]
    assert (route.stops[1].quantity, route.departure) == (200, 6.25)
    message_boxes.answers = ["OK"]
    type_in_cell(trips.table, SABZEVAR, QUANTITY, "-3")
    qtbot.waitUntil(lambda: bool(message_boxes.seen))
    assert "Sabzevar, Quantity (units): a quantity must lie between" in message_boxes.seen[0]
    assert desk.document.plan.routes[8] == route


def test_confirming_a_rounded_departure_changes_nothing(desk, trips):
    type_in_cell(trips.table, SIXTH_TRIP, LEAVES, "05:30")
    trips.commands.change.trigger()
    answer()
    assert desk.document.undo_stack.count() == 0


def test_a_lot_is_changed_made_up_and_locked(desk):
    page = desk.open("Production")
    type_in_cell(page.table, 1, 1, "2,000")
    assert "Feb: the plant ships 541 more than it has" in cells(page.broken_rules)[0][0]
    page.banner.make_enough.click()
    assert desk.document.evaluation.valid
    click_cell(page.table, 1, 10)
    QTest.keyClick(page.table, Qt.Key.Key_Space)
    assert (desk.document.plan.production[1], desk.document.plan.locked_lots) == (2541, {"Feb"})


def test_a_change_by_hand_leaves_an_out_of_date_plan_out_of_date(desk, trips):
    desk.document.edit("", case_edits.update_rows(desk.document.project, "trucks", {0: {"speed": 60.0}}))
    type_in_cell(trips.table, SABZEVAR, QUANTITY, "200")
    assert trips.banner.verdict.text() == "Out of date"
    assert desk.open("Timetable").chart.title.text() == "6 trips in Feb (out of date)"
