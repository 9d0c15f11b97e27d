"""The real window, from the first launch to the month's route sheets. Only the file dialogs are stood in for."""

import psutil
from openpyxl import Workbook
from PySide6.QtCore import Qt
from PySide6.QtPdf import QPdfDocument
from PySide6.QtTest import QTest

from freshroute.files.project_file import load_project
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.reports.map.palette import trip_colour
from freshroute.ui.importing.dialog import ImportDialog
from freshroute.ui.printing.route_sheets_dialog import RouteSheetsDialog
from tests.ui.inputs.driving import cell, press
from tests.ui.results.driving import pixels_like

PATIENCE_MS = 240_000  # a first run compiles the search


def click_tool(window, action):
    QTest.mouseClick(window.menus.toolbar.widgetForAction(action), Qt.MouseButton.LeftButton)


def plan_until_stopped(window):
    window.planner.time_limit.choices.actions()[-1].trigger()
    click_tool(window, window.planner.plan_action)


def click_page(qtbot, window, title):
    navigation = window.navigation
    (item,) = navigation.findItems(title, Qt.MatchFlag.MatchExactly)
    QTest.mouseClick(navigation.viewport(), Qt.MouseButton.LeftButton, pos=navigation.visualItemRect(item).center())
    page = navigation.page
    qtbot.waitUntil(lambda: not page.empty.isVisible() and hasattr(page, "banner"), timeout=PATIENCE_MS)
    return page


def write_orders(path, case):
    """The sample's demand with the customers the other way round, and more for Quchan in February."""
    book = Workbook()
    book.active.append(["Customer", *(period.name for period in case.periods)])
    for customer in reversed(case.customers):
        book.active.append([customer.name, *customer.demand])
    book.active["C10"] = 123
    book.save(path)
    return path


def page_text(qtbot, view):
    with qtbot.waitCallback(timeout=PATIENCE_MS) as callback:
        view.browser.page().runJavaScript("document.body.innerText", 0, callback)
    return callback.args[0]


def solver_processes():
    children = psutil.Process().children(recursive=True)
    return [child for child in children if "python" in child.name().lower() and child.status() != psutil.STATUS_ZOMBIE]


def test_from_the_first_launch_to_the_route_sheets(window, qtbot, tmp_path, chosen_files, dialogs, message_boxes):
    document = window.document
    assert "Mashhad" in window.windowTitle()
    assert window.navigation.page is window.today

    chosen_files.append(write_orders(tmp_path / "سفارش ها.xlsx", document.case))
    dialogs.append((ImportDialog, lambda dialog: QTest.keyClick(dialog, Qt.Key.Key_Return)))
    click_tool(window, window.inputs.imports["demand"])
    assert window.statusBar().currentMessage().startswith("Imported")
    assert cell(window.navigation.page.table, 1, 1) == "123"

    plan_until_stopped(window)
    qtbot.waitUntil(lambda: "Best so far" in window.planner.status_widget.label.text(), timeout=PATIENCE_MS)
    with qtbot.waitSignal(window.planner.finished, timeout=PATIENCE_MS):
        click_tool(window, window.planner.stop_action)
    evaluation = evaluate(document.case, document.plan)
    assert evaluation.valid
    assert window.navigation.currentItem().text() == "Summary"
    window.results.selection.select_site(2, period=1)
    trips = evaluation.trips_in(1)

    def drew_every_trip(widget):
        picture = widget.grab()
        return all(pixels_like(picture, trip_colour(trip.number), 20) > 100 for trip in trips)

    gantt = click_page(qtbot, window, "Timetable").chart
    qtbot.waitUntil(lambda: drew_every_trip(gantt.plot))

    stock = click_page(qtbot, window, "Stock")
    qtbot.waitUntil(lambda: pixels_like(stock.chart.plot.grab(), stock.chart.ink) > 500)
    assert "123" in [stock.table.model().index(1, column).data() for column in range(stock.table.model().columnCount())]

    route_map = click_page(qtbot, window, "Map").map
    qtbot.waitUntil(lambda: route_map.ready and drew_every_trip(route_map), timeout=PATIENCE_MS)
    assert "Gonabad" in page_text(qtbot, route_map)

    chosen_files.append(tmp_path / "February.pdf")
    message_boxes.answers = ["Close"]
    dialogs.append((RouteSheetsDialog, lambda dialog: (dialog.save_button.click(), dialog.reject())))
    click_tool(window, window.printing.route_sheets)
    pdf = QPdfDocument()
    pdf.load(str(tmp_path / "February.pdf"))
    text = "\n".join(pdf.getAllText(page).text() for page in range(pdf.pageCount()))
    assert pdf.pageCount() >= len(trips) > 0
    assert all(word in text for word in ("Feb", *(visit.customer for trip in trips for visit in trip.visits)))

    chosen_files.append(tmp_path / "Mashhad.freshroute")
    click_tool(window, window.menus.save)
    saved = load_project(tmp_path / "Mashhad.freshroute")
    assert (saved.case, saved.plan, saved.plan_outdated) == (document.case, document.plan, False)


def test_closing_in_the_middle_of_planning_leaves_no_process(window, qtbot):
    before = set(solver_processes())
    press("F5")
    qtbot.waitUntil(lambda: bool(set(solver_processes()) - before), timeout=PATIENCE_MS)
    assert window.close()
    assert set(solver_processes()) <= before


def test_the_hint_to_press_plan_goes_once_there_is_a_plan(window, qtbot):
    assert "Press Plan" in window.statusBar().currentMessage()
    plan_until_stopped(window)
    qtbot.waitUntil(lambda: "Best so far" in window.planner.status_widget.label.text(), timeout=PATIENCE_MS)
    with qtbot.waitSignal(window.planner.finished, timeout=PATIENCE_MS):
        window.planner.stop()
    assert window.statusBar().currentMessage() == ""
