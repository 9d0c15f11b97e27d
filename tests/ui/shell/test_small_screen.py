"""The window on 1366 x 768 at 150%, in dark mode and with the keyboard alone."""

import pytest
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication, QLabel, QToolButton

from freshroute.model.data.project import Project
from freshroute.ui.inputs.pages import InputPage
from freshroute.ui.results.map.page import MapPage
from freshroute.ui.state.session import FileOrigin
from tests.small_dairy import DAIRY, every_other_day
from tests.ui.inputs.driving import press
from tests.ui.results.driving import settle

ROOM = 910, 448  # without the task bar and the title bar


@pytest.fixture
def small(window):
    window.session.open(Project(case=DAIRY, plan=every_other_day()), FileOrigin())
    window.resize(*ROOM)
    settle()
    return window


@pytest.fixture
def dark(qapp):
    before = qapp.palette()
    qapp.setPalette(QPalette(QColor("#3c3c3c"), QColor("#202020")))
    yield
    qapp.setPalette(before)


def titles(navigation):
    return [navigation.item(row).text() for row in range(navigation.count()) if not navigation.isRowHidden(row)]


def test_every_page_fits_takes_the_keyboard_and_is_readable_in_the_dark(dark, small):
    navigation = small.navigation
    for page in (page for page in navigation.listed_pages if not isinstance(page, MapPage)):
        name = page.accessibleName()
        small.show_page(page)
        settle()
        navigation.setFocus()
        press("F6")
        assert page.isAncestorOf(QApplication.focusWidget()) or name in ("Changes", "Waste"), (
            name
        )  # with nothing to show
        assert small.size().toTuple() == ROOM, name
        assert page.width() <= ROOM[0] - navigation.width(), name
        assert not navigation.verticalScrollBar().isVisible(), name
        for tabs in (page.tabs,) if isinstance(page, InputPage) and page.tabs.isVisible() else ():
            assert all(tabs.tabRect(index).right() <= tabs.width() for index in range(tabs.count())), name
        for label in (label for label in page.findChildren(QLabel) if label.isVisible() and label.text()):
            assert label.palette().color(label.foregroundRole()).lightness() > 140, (name, label.text())
    bar = small.menus.toolbar
    assert not bar.findChild(QToolButton, "qt_toolbar_ext_button").isVisible()


def test_sections_fold_with_the_keyboard_and_unfold_for_a_page(small):
    navigation = small.navigation
    assert titles(navigation)[:3] + titles(navigation)[-2:] == ["Today", "Plan", "Summary", "Inputs", "Studies"]
    navigation.setFocus()
    press("Down", "Left")
    assert titles(navigation) == ["Today", "Plan", "Inputs", "Studies"]
    press("End", "Return", "Down", "Down")
    assert navigation.page.title == "Risk"
    small.inputs.show("trucks")
    assert navigation.currentItem().text() == "Trucks"
    assert "Trucks" in titles(navigation)
    press("Ctrl+1")
    assert navigation.page is small.today


def test_a_table_that_the_case_does_not_use_waits_under_more(small):
    small.inputs.show("trucks")
    page = small.navigation.page
    (shifts,) = page.more.menu().actions()
    assert (shifts.text(), page.tabs.isTabVisible(1)) == ("Shifts, breaks and reloads", False)
    shifts.trigger()
    assert (page.tabs.currentIndex(), page.tabs.isTabVisible(1), page.more.isVisible()) == (1, True, False)
    small.inputs.show("products")
    assert not small.navigation.page.more.isVisible()
