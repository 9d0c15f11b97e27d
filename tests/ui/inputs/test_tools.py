import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QApplication, QHeaderView, QLineEdit

from freshroute.model.data.geography import great_circle_km
from freshroute.model.validation.mistakes import MOST_ROWS
from freshroute.ui.inputs.places import picker as place_picker
from freshroute.ui.inputs.places.town_dialog import TownDialog
from tests.ui.inputs.driving import press, type_keys


def choose(table, text):
    next(action for action in table.findChildren(QAction) if action.text() == text).trigger()


def test_distances_are_mirrored_estimated_and_removed(window):
    document, table = window.document, window.inputs.show("distances", (0, 1))
    type_keys("200\n")
    choose(table, "Copy the upper half to the lower")
    assert document.case.distances[1][0] == 200
    table.go_to((0, 2))
    press("Del")
    assert document.problems
    choose(table, "Estimate the empty cells")
    estimate = 1.3 * great_circle_km(document.case.plant, document.case.customers[1])
    assert document.case.distances[0][1:3] == (200, pytest.approx(estimate, abs=0.01))
    choose(table, "Remove the table and estimate every cell")
    assert document.case.distances is None


def test_place_on_map_goes_through_the_selected_customers_until_cancelled(window, monkeypatch, mashhad):
    clicks = {2: (37.0, 58.5), 3: None}
    monkeypatch.setattr(place_picker, "pick_place", lambda _parent, _case, site: clicks[site])
    table = window.inputs.show("customers")
    table.view.select_block(1, 0, 3, 0)
    choose(table, "Place on map…")
    customers = window.document.case.customers
    assert (customers[1].latitude, customers[1].longitude) == (37.0, 58.5)
    assert customers[2:] == mashhad.customers[2:]


def test_a_town_on_the_empty_last_row_becomes_a_customer(window, dialogs, mashhad):
    def take_the_first(dialog):
        assert "Bīrjand, Iran   (383 km away" in dialog.matches.item(0).text()
        dialog.accept()

    table = window.inputs.show("customers")
    table.view.select_block(10, 1)
    dialogs.append((TownDialog, take_the_first))
    type_keys("Birjand\n")
    added = window.document.case.customers[-1]
    assert (added.name, added.latitude) == ("Bīrjand", pytest.approx(32.87, abs=0.05))
    assert not window.document.problems
    window.menus.undo.trigger()
    assert window.document.case == mashhad


def test_a_town_past_the_limit_on_customers_is_refused_with_the_cause(window, dialogs, mashhad, monkeypatch):
    monkeypatch.setitem(MOST_ROWS, "customers", 10)
    table = window.inputs.show("customers")
    table.view.select_block(10, 1)
    dialogs.append((TownDialog, lambda dialog: dialog.accept()))
    type_keys("Birjand\n")
    assert table.notice.isVisible()
    assert "at most 10 rows" in table.notice.text()
    assert window.document.case == mashhad


def test_a_choice_and_a_flag_can_be_changed_with_the_mouse(window):
    view = window.inputs.show("rules").view
    flag, choice = (view.visualRect(view.model().index(row, 0)) for row in (3, 0))
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=flag.adjusted(8, 8, 0, 0).topLeft())
    QTest.mouseClick(view.viewport(), Qt.MouseButton.LeftButton, pos=choice.center())
    box = view.indexWidget(view.currentIndex())
    options = box.view()
    assert options.isVisible()
    QTest.keyClick(options, Qt.Key.Key_Down)
    QTest.keyClick(options, Qt.Key.Key_Return)
    assert (window.document.case.rules.hard_windows, window.document.case.rules.storage) == (True, "after_delivery")


def test_every_page_fits_a_small_screen_and_names_its_controls(window):
    for page in window.inputs.pages:
        for tab in page.topic.tabs:
            table = window.inputs.show(tab.key)
            views = [view for view in table.findChildren(QAbstractItemView) if not isinstance(view, QHeaderView)]
            buttons = table.findChildren(QAbstractButton, options=Qt.FindChildOption.FindDirectChildrenOnly)
            assert all(widget.accessibleName() for widget in (*views, *buttons, *table.findChildren(QLineEdit)))
    QApplication.processEvents()
    assert window.minimumSizeHint().width() <= 1366
    assert window.minimumSizeHint().height() <= 690
