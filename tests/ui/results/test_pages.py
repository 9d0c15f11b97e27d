from dataclasses import replace

import pytest
from PySide6.QtCore import QEvent, QPointF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QImage, QPalette
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractItemView, QApplication, QComboBox, QLineEdit, QToolButton, QToolTip

from freshroute.files.storage import load_case
from freshroute.locations import SAMPLES
from freshroute.model.data.plan import Plan, Route
from freshroute.model.data.project import Project
from freshroute.model.editing import case_edits, plan_edits
from freshroute.reports.map.palette import trip_colour
from freshroute.ui.look import theme
from freshroute.ui.results.timetable.gantt_drawing import window_colour
from freshroute.ui.widgets.charts.chart import BLUE, ORANGE
from tests.random_cases import random_case, random_plan
from tests.renaming import rename_row
from tests.ui.results.driving import LEFT, cells, click_cell, colour_at, pixels_like, settle
from tests.ui.results.made_up_plan import sweep_plan

WITHOUT_MAP = ("Summary", "Production", "Trips", "Timetable", "Stock", "Changes")


def test_the_summary_gives_the_evaluators_figures(desk):
    page = desk.open("Summary")
    rows = {row[0]: row[1:4] for row in cells(page.costs)}
    assert rows["Total"] == ["25,195,491", "30,524,443", "35,853,395"]
    assert rows["Planning cost"][1] == page.cost.figure.text() == "32,150,778"
    assert [gauge.reading.text() for gauge in page.gauges[:2]] == ["13,276 of 13,750 kg", "28,923 of 30,000 kg"]
    desk.document.edit_plan("", plan_edits.remove_trip(plan_edits.set_lot(desk.document.plan, 0, 2000), 0))
    settle()
    assert page.gauges[0].reading.text() == "13,949 kg, over the limit of 13,750"
    assert page.service.detail.text() == "155 units short"


def test_the_summary_says_where_the_plan_rests_on_assumptions_or_on_no_demand(desk):
    def caveat(**changes):
        desk.document.edit_case("", replace(desk.document.case, **changes))
        return desk.open("Summary").caveat.text()

    assert caveat(assumed=("trucks.speed", "plant.unit_cost")).endswith("shaded values under Trucks, Costs.")
    assert caveat(assumed=()) == ""
    idle = tuple(replace(customer, demand=(0,) * 12) for customer in desk.document.case.customers)
    assert caveat(customers=idle).startswith("No customer has any demand")


def test_production_bars_reach_their_values(desk):
    chart = desk.open("Production").chart
    assert [colour_at(chart, 3.83, y) == BLUE.name() for y in (1700, 2100)] == [True, False]  # May makes 1,866
    assert colour_at(chart, 4.17, 1700) == ORANGE.name()
    assert pixels_like(chart.plot.grab(), theme.colour("error")) > 500
    assert chart.tip_at(QPointF(4.1, 0))[:2] == ["May", "Made: 1,866"]


def test_the_stock_curve_is_that_of_the_selected_site(desk):
    page = desk.open("Stock")
    page.search.setText("quch")
    assert cells(page.sites) == [["Quchan"]]
    click_cell(page.sites, 0)
    assert cells(page.table)[0] == ["Jan", "420", "168", "", "204", "", "48"]
    assert colour_at(page.chart, 0, 48) == page.chart.ink.name()
    assert "Storage limit on what is left: 400" in page.chart.tip_at(QPointF(0, 0))


def test_the_gantt_draws_driving_waiting_unloading_and_lateness_against_the_window(desk):
    desk.selection.select_period(1)
    chart, colour = desk.open("Timetable").chart, trip_colour(2).lower()
    # The second trip leaves at 07:00 and unloads at Sarakhs from 09:45 to 10:45; its window is 08:00 to 12:00.
    assert colour_at(chart, 9.9, 1.35) == colour
    assert colour_at(chart, 11.5, 1.25) == window_colour().name()
    assert colour_at(chart, 12.5, 1.25) == chart.palette().base().color().name()
    assert colour in {colour_at(chart, 7.5, y) for y in (1.47, 1.5, 1.53)}
    assert pixels_like(chart.plot.grab(), theme.colour("error"), 0) == 0
    desk.document.edit_plan("", plan_edits.set_departure(desk.document.plan, 4, 10.0))
    settle()
    assert colour_at(chart, 12.757, 1.1) == theme.colour("error").name()
    assert chart.tip_at(QPointF(13, 1.5))[-1] == "45 min late"
    desk.document.edit_plan("", plan_edits.set_departure(desk.document.plan, 4, 3.0))
    settle()
    assert len({colour_at(chart, 6.5 + step / 100, 1.42) for step in range(15)}) > 1  # hatching
    assert chart.tip_at(QPointF(7, 1.5))[-1] == "waits 2 h 15 min"


def test_a_selection_made_anywhere_shows_everywhere(desk):
    desk.selection.select_period(1)
    chart = desk.open("Timetable").chart
    QTest.mouseClick(chart.plot.viewport(), LEFT, pos=chart.pixel_at(9.2, 6.5))
    table = desk.open("Trips").table
    assert cells(table)[table.currentIndex().row()][0] == "2.  Sabzevar"
    stock = desk.open("Stock")
    assert (stock.chart.title.text(), stock.table.currentIndex().row()) == ("Stock at Sabzevar, in units", 1)
    click_cell(stock.sites, 7)
    desk.open("Timetable")
    assert (chart.shown.route, chart.shown.site, desk.results.period) == (7, 7, 1)
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Right):
        QTest.keyClick(chart.plot, key)
        settle()
    assert (desk.selection.route, desk.selection.site) == (8, 3)


def test_the_selection_follows_edits_of_the_inputs(desk):
    document, selection = desk.document, desk.selection
    selection.select(8, 8)
    document.edit("", case_edits.remove_rows(document.project, "customers", [0]))
    document.edit("", case_edits.remove_rows(document.project, "periods", [0]))
    assert (selection.period, selection.position, document.case.sites[selection.site].name) == (0, 1, "Sabzevar")
    document.edit("", case_edits.remove_rows(document.project, "periods", range(11)))
    assert selection.route is None


def test_a_broken_rule_leads_to_its_trip(desk):
    desk.document.edit_plan("", plan_edits.set_quantity(desk.document.plan, 12, 0, 501))
    click_cell(desk.open("Summary").broken_rules, 0)
    assert (desk.selection.period, desk.selection.route) == (2, 12)


def test_many_trips_scroll_at_full_height_and_all_are_in_the_picture(desk, qtbot):
    case = load_case(SAMPLES / "factory.json")
    desk.document.load(Project(case=case, plan=sweep_plan(case, most_stops=2)))
    page = desk.open("Timetable")
    qtbot.waitUntil(lambda: not page.empty.isVisible())
    chart, trips = page.chart, desk.document.evaluation.trips_in(0)
    assert len(trips) >= 60
    assert chart.pixel_at(8, 1).y() - chart.pixel_at(8, 0).y() > chart.fontMetrics().height()
    assert chart.picture().height() > len(trips) * chart.lane_height
    desk.selection.select(trips[-1].route, None)
    settle()
    assert 0 < chart.pixel_at(8, len(trips)).y() < chart.plot.height()


def test_a_hidden_page_waits_until_it_is_shown(desk):
    table = desk.open("Production").table
    desk.open("Summary")
    desk.document.edit_plan("", plan_edits.set_lot(desk.document.plan, 0, 700))
    assert cells(table)[0][1] == "655"
    assert cells(desk.open("Production").table)[0][1] == "700"


@pytest.mark.parametrize("title", ["Production", "Timetable"])
def test_charts_are_copied_and_saved(desk, chosen_files, tmp_path, title):
    chart, colour = desk.open(title).chart, BLUE if title == "Production" else trip_colour(2)
    chart.buttons.copy.trigger()
    chosen_files.append(tmp_path / "نمودار")
    chart.buttons.save.trigger()
    for picture in (QApplication.clipboard().image(), QImage(tmp_path / "نمودار.png")):
        assert pixels_like(picture, colour) > 500


def test_names_stay_text(desk):
    name = "=A1 <b>سرخس</b>"
    desk.document.edit("", rename_row(desk.document.project, "customers", 0, name))
    chart = desk.open("Timetable").chart
    pixel = chart.pixel_at(9.9, 0.5)
    QApplication.sendEvent(chart.plot.viewport(), QHelpEvent(QEvent.Type.ToolTip, pixel, chart.mapToGlobal(pixel)))
    assert "\u2068=A1 &lt;b&gt;سرخس&lt;/b&gt;\u2069" in QToolTip.text()
    QToolTip.hideText()
    sites = desk.open("Stock").sites
    sites.copy()
    assert QApplication.clipboard().text().strip() == name
    assert "mso-number-format" in QApplication.clipboard().mimeData().html()


def test_charts_follow_dark_mode(desk, qapp):
    chart, light = desk.open("Timetable").chart, qapp.palette()
    try:
        qapp.setPalette(QPalette(QColor("#303030"), QColor("#202020")))
        settle()
        assert QColor(colour_at(chart, 12.5, 9)).lightness() < 60
    finally:
        qapp.setPalette(light)


def test_every_page_fits_a_small_screen_and_names_its_controls(desk):
    desk.document.edit_plan("", plan_edits.set_lot(desk.document.plan, 0, 0))
    for page in map(desk.open, WITHOUT_MAP):
        size = page.minimumSizeHint()
        assert size.width() <= 1100
        assert size.height() <= 560
        kinds = (QAbstractItemView, QToolButton, QLineEdit, QComboBox)
        controls = [one for kind in kinds for one in page.findChildren(kind) if one.isVisible()]
        assert all(one.accessibleName() or one.parent().accessibleName() for one in controls)


def test_without_a_plan_every_page_says_what_to_do(desk, mashhad, mashhad_plan):
    desk.document.load(Project(case=mashhad))
    for page in map(desk.open, WITHOUT_MAP):
        assert page.empty.button.isVisible()
        assert page.empty.hint.text() == page.purpose
    desk.document.load(Project(case=mashhad, plan=replace(mashhad_plan, production=(1.0,))))
    assert desk.open("Trips").empty.title.text() == "The plan does not fit these inputs"


def test_odd_cases_and_plans_show_on_every_page(desk):
    for seed, size in enumerate([(1, 1), (4, 3), (2, 40)]):
        case = random_case(seed, *size)
        no_stops = Route(period=case.periods[0].name, truck=case.trucks[0].name, stops=())
        for plan in (random_plan(case, seed), Plan(production=(0.0,) * len(case.periods), routes=(no_stops,))):
            desk.document.load(Project(case=case, plan=plan))
            desk.selection.select(0, None)
            for page in map(desk.open, WITHOUT_MAP):
                page.grab()  # an error in painting fails the test
                assert page.banner.isVisible()
