from dataclasses import replace
from datetime import date

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from freshroute.model.data.calendar import make_periods
from freshroute.model.data.plan import Plan, Route, Stop
from freshroute.model.data.project import Project
from freshroute.model.editing.dispatch_edits import freeze_days
from freshroute.ui.results.calendar.board import Board
from freshroute.ui.shell.main_window import MainWindow
from freshroute.ui.state.document import Document
from tests.analysis.no_plan.tight_cases import SMALL
from tests.small_dairy import DAIRY, every_other_day
from tests.ui.results.driving import LEFT, Desk, centre_of, click_cell, settle

ALT, CTRL = Qt.KeyboardModifier.AltModifier, Qt.KeyboardModifier.ControlModifier
WEEKS = replace(SMALL, periods=make_periods(date(2027, 3, 1), "week", 2))


@pytest.fixture
def page(qtbot):
    desk = Desk(Document(Project(case=DAIRY, plan=every_other_day())))
    qtbot.addWidget(desk)
    page = desk.open("Calendar")
    qtbot.waitUntil(lambda: hasattr(page, "board") and desk.isActiveWindow())
    page.desk = desk  # nothing else keeps it alive
    return page


def press(qtbot, page, key, modifier):
    QTest.keyClick(page.grid, key, modifier)
    qtbot.waitUntil(lambda: page._source is page.document.plan)
    settle()


def days(page):
    return sorted((route.date.day, route.vehicle, len(route.stops)) for route in page.document.plan.routes)[:3]


def test_a_route_is_dragged_to_another_day_and_vehicle_and_undone(page):
    viewport, before = page.grid.viewport(), page.document.plan
    QTest.mousePress(viewport, LEFT, pos=centre_of(page.grid, 0, 1))
    QTest.mouseMove(viewport, centre_of(page.grid, 1, 2))
    QTest.mouseRelease(viewport, LEFT, pos=centre_of(page.grid, 1, 2))
    assert days(page) == [(1, "V1", 2), (3, "V1", 2), (3, "V2", 1)]
    moved = page.document.plan.routes[-1]
    assert (moved.period, moved.stops[0].goods) == ("Wed 3 Mar 2027", (("Milk", 10, 1),))  # still Tuesday's batch
    page.document.undo_stack.undo()
    assert page.document.plan is before


def test_the_keyboard_moves_swaps_and_locks(qtbot, page):
    click_cell(page.grid, 0, 0)
    press(qtbot, page, Qt.Key.Key_Right, ALT)
    assert days(page) == [(1, "V1", 1), (2, "V1", 2), (3, "V1", 2)]
    press(qtbot, page, Qt.Key.Key_Down, ALT)
    press(qtbot, page, Qt.Key.Key_L, CTRL)
    assert [(route.date.day, route.vehicle) for route in page.document.plan.routes if route.locked] == [(2, "V2")]
    press(qtbot, page, Qt.Key.Key_X, CTRL)
    press(qtbot, page, Qt.Key.Key_Left, Qt.KeyboardModifier.NoModifier)
    press(qtbot, page, Qt.Key.Key_V, CTRL)
    assert days(page)[:2] == [(1, "V1", 1), (1, "V2", 2)]


def test_a_vehicle_that_is_taken_off_the_road_may_not_drive(page):
    click_cell(page.grid, 0, 1)
    page.off_road.trigger()
    van, (broken,) = page.document.case.trucks[0], page.document.evaluation.broken
    assert van.by_period == (("Tue 2 Mar 2027", 1, ("V1",)),)
    assert "its vehicle is off the road" in broken.message


def week_of_trips(*dates):
    trip = Route(period=WEEKS.periods[0].name, truck="Van", stops=(Stop("Farm", 1),))
    return Plan(production=(9, 0), routes=tuple(replace(trip, date=day and date(2027, 3, day)) for day in dates))


def test_no_route_hides_another():
    board = Board(WEEKS, week_of_trips(2, 2, 2, None))
    assert board.routes == {(0, 1): 0, (1, 1): 1, (2, 1): 2, (2, 0): 3}


def test_freezing_part_of_a_week_locks_its_routes_so_far():
    frozen = freeze_days(WEEKS, week_of_trips(2, 4), date(2027, 3, 3))
    assert ([route.locked for route in frozen.routes], frozen.locked_periods) == ([True, False], frozenset())


def test_pages_that_a_case_does_not_use_are_not_listed(qtbot, tmp_path):
    window = MainWindow(tmp_path)
    qtbot.addWidget(window)
    for case, listed in ((DAIRY, True), (SMALL, False)):
        window.document.load(Project(case=case))
        titles = [getattr(page, "title", "") for page in window.navigation.listed_pages]
        assert ("Calendar" in titles, "Managed stock" in titles) == (listed, listed)
