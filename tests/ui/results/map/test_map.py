import json
import os

import pytest
from PySide6.QtCore import QPoint, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from freshroute.model.data.project import Project
from freshroute.model.editing import case_edits, plan_edits
from freshroute.reports.map import route_map
from freshroute.reports.map.palette import trip_colour
from freshroute.ui.inputs.places.picker import PlacePicker, pick_place
from freshroute.ui.maps import web_page
from freshroute.ui.maps.view import LEAFLET_MAP, MapView
from tests.ui.results.driving import LEFT, pixels_like

PATIENCE_MS = 30_000


@pytest.fixture
def requests(monkeypatch):
    """Every address that the browser asks its interceptor about."""
    seen, intercept = [], web_page.Gatekeeper.interceptRequest

    def record(self, info):
        seen.append(info.requestUrl())
        intercept(self, info)

    monkeypatch.setattr(web_page.Gatekeeper, "interceptRequest", record)
    return seen


def wait_for(qtbot, view):
    qtbot.waitUntil(lambda: view.ready, timeout=PATIENCE_MS)


def ask(qtbot, view, expression):
    with qtbot.waitCallback(timeout=PATIENCE_MS) as callback:
        view.browser.page().runJavaScript(f"JSON.stringify({expression})", 0, callback)
    return json.loads(callback.args[0])


def click_mark(qtbot, view, site):
    box = ask(qtbot, view, f"document.querySelector('[data-site=\"{site}\"]').getBoundingClientRect()")
    middle = QPoint(round(box["x"] + box["width"] / 2), round(box["y"] + box["height"] / 2))
    QTest.mouseClick(view.browser.focusProxy(), LEFT, pos=middle)


def test_the_map_draws_the_period_offline_and_shares_the_selection(qtbot, desk, requests):
    desk.selection.select_period(1)
    view = desk.open("Map").map
    wait_for(qtbot, view)
    assert not view.tiles.isChecked()
    assert ask(qtbot, view, "document.querySelectorAll('path.route').length") == 6
    assert "Sabzevar" in ask(qtbot, view, "document.body.innerText")
    qtbot.waitUntil(lambda: pixels_like(view.grab(), trip_colour(6), 20) > 800, timeout=PATIENCE_MS)
    click_mark(qtbot, view, 8)
    qtbot.waitUntil(lambda: (desk.selection.route, desk.selection.site) == (8, 8))
    desk.selection.select(7, None)
    lit = "[...document.querySelectorAll('button.trip')].map(row => row.getAttribute('aria-pressed') === 'true')"
    qtbot.waitUntil(lambda: ask(qtbot, view, lit) == [False] * 4 + [True, False])
    with qtbot.waitSignal(view.loaded, timeout=PATIENCE_MS):
        desk.selection.select_period(0)
    assert ask(qtbot, view, "document.querySelectorAll('path.route').length") == 3
    assert "file" in {url.scheme() for url in requests} <= {"file", "data"}


def test_the_zoom_outlasts_changes_to_the_plan_but_not_a_site_that_moves(qtbot, desk):
    document, view = desk.document, desk.open("Map").map
    wait_for(qtbot, view)

    def zoom_after(change):
        with qtbot.waitSignal(view.loaded, timeout=PATIENCE_MS):
            change()
        return ask(qtbot, view, f"{LEAFLET_MAP}.getZoom()")

    fitted = ask(qtbot, view, f"{LEAFLET_MAP}.getZoom()")
    with qtbot.waitSignal(view.browser.moved, timeout=PATIENCE_MS):
        QTest.mouseClick(view.browser.focusProxy(), LEFT, pos=QPoint(26, 26))  # the + button
    assert zoom_after(lambda: document.edit_plan("", plan_edits.set_lot(document.plan, 0, 700))) > fitted
    moved = case_edits.update_rows(document.project, "customers", {0: {"latitude": 36.5}})
    assert zoom_after(lambda: document.edit("", moved)) == fitted


def test_before_planning_the_map_shows_the_sites(qtbot, desk, mashhad):
    desk.document.load(Project(case=mashhad))
    view = desk.open("Map").map
    wait_for(qtbot, view)
    assert ask(qtbot, view, "['.site', 'path.route'].map(kind => document.querySelectorAll(kind).length)") == [11, 0]


def test_only_the_switch_lets_requests_out_and_only_to_the_tile_server(qtbot, monkeypatch, mashhad, local_server):
    page = f'<img src="http://127.0.0.1:{local_server.server_port}/tile.png">'
    monkeypatch.setattr(route_map, "route_map_html", lambda *_, **__: page)
    view = MapView()
    qtbot.addWidget(view)

    def hits_after(change):
        with qtbot.waitSignal(view.loaded, timeout=PATIENCE_MS):
            change()
        return len(local_server.hits)

    assert hits_after(lambda: (view.tiles.setChecked(True), view.draw(mashhad, None, 0))) == 0
    monkeypatch.setattr(web_page, "TILE_HOST", "127.0.0.1")
    assert hits_after(view.tiles.toggle) == 0
    assert hits_after(view.tiles.toggle) == 1
    assert local_server.hits[0]["User-Agent"].startswith("FreshRoute")
    assert "Referer" not in local_server.hits[0]
    assert MapView().tiles.isChecked()


@pytest.mark.parametrize(("user", "flags"), [(0, "--lang=en --no-sandbox"), (1000, "--lang=en")])
def test_only_root_loses_the_sandbox(monkeypatch, user, flags):
    monkeypatch.setenv("QTWEBENGINE_CHROMIUM_FLAGS", "--lang=en")
    monkeypatch.setattr(os, "geteuid", lambda: user, raising=False)
    web_page.allow_running_as_root()
    assert os.environ["QTWEBENGINE_CHROMIUM_FLAGS"] == flags


def test_a_customer_is_placed_by_town_and_by_click(qtbot, desk, mashhad):
    picker = PlacePicker(desk, mashhad, 1)
    picker.show()
    wait_for(qtbot, picker.map)
    assert not picker.use.isEnabled()
    QTest.keyClicks(picker.town, "Birjand\r")
    qtbot.waitUntil(picker.use.isEnabled, timeout=PATIENCE_MS)
    town = picker.place
    assert town == pytest.approx((32.87, 59.22), abs=0.05)
    qtbot.waitUntil(lambda: pixels_like(picker.map.grab(), "#D55E00") > 100, timeout=PATIENCE_MS)
    QTest.mouseClick(picker.map.browser.focusProxy(), LEFT, pos=picker.map.rect().center() + QPoint(80, -80))
    qtbot.waitUntil(lambda: picker.place != town)
    assert picker.place == pytest.approx((town[0] + 0.18, town[1] + 0.22), abs=0.03)


def test_cancelling_the_picker_gives_no_place(desk, mashhad):
    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().reject())
    assert pick_place(desk, mashhad, 0) is None
