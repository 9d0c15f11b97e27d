"""Loads the page in a real browser that records, and blocks, every request beyond the page's own file."""

import json
import re
from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtWebEngineCore import QWebEnginePage, QWebEngineUrlRequestInterceptor
from PySide6.QtWebEngineWidgets import QWebEngineView

from freshroute.model.evaluation.evaluator import evaluate
from freshroute.reports.map.palette import trip_colour
from freshroute.reports.map.route_map import TILE_SERVER, route_map_html
from freshroute.roads.updating import update_roads
from freshroute.roads.work import Watch
from freshroute.ui.maps.precautions import avoid_the_graphics_driver
from freshroute.ui.maps.view import LEAFLET_MAP
from freshroute.ui.maps.web_page import allow_running_as_root
from tests.made_up_map import at, case_at
from tests.report_helpers import AWKWARD_NAMES, count_colour, one_trip, pixels, renamed, without_coordinates

LAND, WATER, DARK_LAND = "#f6f4ee", "#cfe2ee", "#262b30"


class Requests(QWebEngineUrlRequestInterceptor):
    def __init__(self, parent):
        super().__init__(parent)
        self.seen = []

    def interceptRequest(self, info):
        if not info.requestUrl().toString().endswith("/map.html"):
            self.seen.append(info.requestUrl().toString())
            info.block(True)


class Page(QWebEnginePage):
    def __init__(self, parent):
        super().__init__(parent)
        self.complaints = []

    def javaScriptConsoleMessage(self, level, message, line, source):
        self.complaints.append(message)

    def javaScriptAlert(self, origin, message):
        self.complaints.append(message)


class Browser:
    def __init__(self, qtbot, folder):
        allow_running_as_root()
        avoid_the_graphics_driver()
        self.qtbot, self.path, self.view = qtbot, folder / "map.html", QWebEngineView()
        self.page = Page(self.view)
        self.requests = Requests(self.page)
        self.page.setUrlRequestInterceptor(self.requests)
        self.view.setPage(self.page)
        qtbot.addWidget(self.view)
        self.view.resize(900, 600)
        self.view.show()

    def open(self, case, plan=None, period=None, **options):
        html = route_map_html(case, plan and evaluate(case, plan), period, **options)
        self.path.write_text(html, encoding="utf-8")
        with self.qtbot.waitSignal(self.view.loadFinished, timeout=60_000):
            self.view.load(QUrl.fromLocalFile(self.path))
        self.qtbot.waitUntil(lambda: self.run("innerWidth") == 900, timeout=20_000)
        self.run("(window.clicks = [], window.freshrouteClicked = click => clicks.push(click), 0)")

    def run(self, expression):
        with self.qtbot.waitCallback(timeout=20_000) as answer:
            self.page.runJavaScript(f"JSON.stringify(({expression}) ?? null)", 0, answer)
        return json.loads(answer.args[0])

    def texts(self, selector):
        return self.run(f"[...document.querySelectorAll('{selector}')].map(node => node.textContent)")

    def middle(self, selector):
        self.qtbot.waitUntil(lambda: bool(self.texts(selector)), timeout=20_000)
        box = self.run(f"document.querySelector('{selector}').getBoundingClientRect()")
        return QPoint(round(box["x"] + box["width"] / 2), round(box["y"] + box["height"] / 2))

    def click(self, point):
        self.qtbot.mouseClick(self.view.focusProxy(), Qt.MouseButton.LeftButton, pos=point)
        self.qtbot.waitUntil(lambda: self.run("clicks.length") == 1, timeout=20_000)
        return self.run("clicks.pop()")

    def wait_for_pixels(self, check):
        self.qtbot.waitUntil(lambda: bool(check(pixels(self.view.grab().toImage()))), timeout=20_000)


@pytest.fixture
def browser(qtbot, tmp_path):
    browser = Browser(qtbot, tmp_path)
    yield browser
    assert browser.requests.seen == []
    assert browser.page.complaints == []


def test_a_period_is_drawn_offline_with_colours_numbers_arrows_and_towns(browser, mashhad, mashhad_plan):
    browser.open(mashhad, mashhad_plan, 1)
    browser.wait_for_pixels(lambda picture: all(count_colour(picture, trip_colour(n)) > 200 for n in range(1, 7)))
    browser.wait_for_pixels(lambda picture: count_colour(picture, LAND, 2) > 300_000)
    assert browser.texts('[data-site="5"] .stop') == ["1", "4"]  # Gonabad: first on trip 4, fourth on trip 6
    assert {"Mashhad", "Sabzevar", "Gonabad"} <= set(browser.texts(".site-name"))
    assert len(browser.texts(".arrow")) >= 10
    assert len(browser.texts(".name.town")) >= 10
    assert "GeoNames" in browser.texts(".leaflet-control-attribution")[0]
    assert browser.texts(".periods, .warning, .caption") == []


def test_arrows_point_the_way_of_the_trip(browser, mashhad):
    browser.open(mashhad, one_trip(mashhad, 2), 0)  # east to Sarakhs, west to Quchan, south-east to the plant
    browser.middle(".arrow")
    turns = browser.run("[...document.querySelectorAll('.arrow')].map(arrow => arrow.style.transform)")
    angles = [float(re.search(r"rotate\((.*)rad", turn)[1]) for turn in turns]
    assert angles == pytest.approx([-0.2, -2.9, 0.75], abs=0.1)


def test_selecting_a_trip_dims_the_others_and_clicks_are_reported(browser, mashhad, mashhad_plan):
    browser.open(mashhad, mashhad_plan, 1)
    browser.run("freshroute.select(8, null)")
    assert browser.texts(".stop") == ["1", "4", "2", "3"]  # in the order of the customers
    assert browser.texts("[aria-pressed=true] .number") == ["6"]
    browser.wait_for_pixels(lambda picture: 100 < count_colour(picture, trip_colour(4)) < 450)  # only in the list
    stop = browser.click(browser.middle('[data-site="8"] .stop'))
    assert stop == {"route": 8, "site": 8, "latitude": 36.2126, "longitude": pytest.approx(57.68191)}
    ground = browser.click(browser.middle('[data-site="0"]') + QPoint(-60, -90))
    assert (ground["route"], ground["site"]) == (None, None)
    assert 36.5 < ground["latitude"] < 37.2
    assert 58.8 < ground["longitude"] < 59.5
    assert len(browser.texts(".stop")) == 9
    assert browser.click(browser.middle(".trip"))["route"] == 3


def test_all_periods_come_with_a_switch(browser, mashhad, mashhad_plan):
    browser.open(mashhad, mashhad_plan, outdated=True)
    assert browser.texts("option") == [period.name for period in mashhad.periods]
    assert browser.texts("summary") == ["Jan: 3 trips"]
    browser.run("(s => (s.value = 1, s.dispatchEvent(new Event('change'))))(document.querySelector('select'))")
    assert browser.texts("summary") == ["Feb: 6 trips"]
    assert len(browser.texts("path.route")) == 6
    assert "OUT OF DATE" in browser.texts(".warning")[0]


def test_names_stay_text_in_labels_and_tooltips(browser, mashhad):
    case = renamed(replace(mashhad, name="</title><b>{{ 1 }}"), AWKWARD_NAMES, address="<u>Here</u>")
    browser.open(case, one_trip(case, 5), 0)
    browser.middle(".site-name")
    assert set(AWKWARD_NAMES) <= set(browser.texts(".site-name"))
    browser.run("""document.querySelector('[data-site="4"]').dispatchEvent(new MouseEvent('mouseenter'))""")
    assert browser.texts(".tip > *")[:2] == [AWKWARD_NAMES[3], "<u>Here</u>"]
    assert browser.texts("b, u, img") == []
    assert browser.run("document.title") == "</title><b>{{ 1 }}: route map"


def test_a_case_without_coordinates_gets_a_labelled_schematic(browser, mashhad, mashhad_plan):
    browser.open(without_coordinates(mashhad), mashhad_plan, 1, dark=True)
    browser.wait_for_pixels(lambda picture: count_colour(picture, DARK_LAND, 2) > 300_000)
    assert "Schematic" in browser.texts(".caption")[0]
    assert len(browser.texts(".site")) == 11
    assert browser.texts(".town, .leaflet-control-scale") == []
    plant = browser.click(browser.middle('[data-site="0"]'))
    assert plant == {"route": None, "site": 0, "latitude": None, "longitude": None}


def test_picking_a_first_place_starts_from_the_world(browser, mashhad):
    browser.open(without_coordinates(mashhad), coordinates_only=True)
    browser.wait_for_pixels(lambda picture: min(count_colour(picture, colour, 2) for colour in (LAND, WATER)) > 80_000)
    assert "Shanghai" in browser.texts(".town")


def test_only_a_page_with_street_tiles_may_reach_the_tile_server(mashhad):
    def policy(page):
        return re.search(r'Content-Security-Policy" content="(.*?)"', page)[1]

    plain, streets = route_map_html(mashhad, None, None), route_map_html(mashhad, None, None, tiles=True)
    assert TILE_SERVER not in plain
    assert not re.search(r"<(script|link)[^>]*\b(src|href)=|url\([\"']?https?:", plain)
    assert policy(plain).startswith("default-src 'none'")
    assert policy(streets) == f"{policy(plain)} {TILE_SERVER}"
    assert TILE_SERVER + "/{z}/{x}/{y}.png" in streets
    assert TILE_SERVER not in route_map_html(without_coordinates(mashhad), None, None, tiles=True)


def test_routes_follow_the_roads_on_named_streets_with_their_credit(browser, valley):
    case = update_roads(case_at([at(0.1, 0), at(0.2, -1)]), valley, Watch()).case
    browser.open(case, one_trip(case), 0)
    browser.wait_for_pixels(lambda picture: count_colour(picture, "#d3d0c8", 3) > 200)
    assert "© OpenStreetMap contributors" in browser.texts(".leaflet-control-attribution")[0]
    browser.run(f"void {LEAFLET_MAP}.setView({list(at(2, -0.8))}, 16, {{animate: false}})")  # far from both sites
    browser.wait_for_pixels(lambda picture: count_colour(picture, trip_colour(1), 30) > 500)
    assert browser.texts(".street-name") == ["Mühlenweg"]
