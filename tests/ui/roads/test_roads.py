from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest

from freshroute.files.project_file import load_project
from freshroute.files.storage import save_case
from freshroute.model.data.roads import point_of
from freshroute.model.editing.case_edits import insert_rows
from freshroute.roads import updating
from freshroute.roads.routing.shapes import held_shapes
from freshroute.ui.importing.workbook_dialog import WorkbookDialog
from freshroute.ui.inputs.places.town_dialog import TownDialog
from freshroute.ui.printing.route_sheets_dialog import RouteSheetsDialog
from freshroute.ui.roads.address_dialog import AddressDialog
from freshroute.ui.roads.map_dialog import MapDialog
from tests.made_up_map import at, case_at
from tests.report_helpers import one_trip
from tests.ui.results.driving import pixels_like

PATIENCE_MS = 300_000  # the first plan may have to compile the search


@pytest.fixture
def window_with(open_window, tmp_path):
    def launch(*places):
        save_case(case_at(places), tmp_path / "case.json")
        return open_window(tmp_path / "case.json")

    return launch


def choose(title):
    return MapDialog, lambda dialog: next(each for each in dialog.choices if each.text().startswith(title)).click()


def test_the_sample_workbook_becomes_marchs_sheets_on_real_roads_with_nothing_typed(
    qtbot, window, dialogs, monkeypatch
):
    monkeypatch.setattr(updating, "MOST_SITES_TRACED_AHEAD", 0)  # quicker, and the sheets then trace their own legs
    pages = []

    def read(dialog):
        pages.extend(dialog.pdf.getAllText(page).text() for page in range(dialog.pdf.pageCount()))
        dialog.reject()

    dialogs += [
        (WorkbookDialog, lambda dialog: dialog.import_button.click()),
        choose("Use "),
        (RouteSheetsDialog, read),
    ]
    next(sample for sample in window.menus.samples if "Valley Dairy" in sample.text()).trigger()
    window.planner.plan_action.trigger()
    qtbot.waitUntil(lambda: window.planner._run.best.plan is not None, timeout=PATIENCE_MS)
    with qtbot.waitSignal(window.planner.finished, timeout=PATIENCE_MS):
        window.planner.stop()
    qtbot.waitUntil(window.today.print_all_button.isEnabled)
    window.today.print_all_button.click()
    assert window.document.evaluation.valid
    assert not window.roads.bar.isVisible()
    sheets = [page for page in pages if "Number plate" in page]
    assert len(sheets) == len(window.document.plan.routes)
    assert all("Mar 2027" in page and "VD " in page and "OpenStreetMap" in page and "Scan" in page for page in sheets)


def test_doubtful_sites_are_settled_by_a_click_and_by_dragging(qtbot, window_with, valley, dialogs, chosen_files):
    window = window_with("Hauptstr. 12a, Talheim", "Hauptstr. 1", "Mühlenweg 5", "Ring Road 9, Talheim")
    qtbot.waitUntil(window.roads.bar.isVisible)

    def settle(dialog):
        assert [dialog.sites.item(row).text()[:6] for row in range(dialog.sites.count())] == ["Shop 1", "Shop 3"]
        dialog.matches.setCurrentItem(dialog.matches.findItems("Oberdorf", Qt.MatchFlag.MatchContains)[0])
        dialog.confirm.click()
        assert "along the street" in dialog.why.text()
        qtbot.waitUntil(lambda: dialog.map.ready and pixels_like(dialog.map.grab(), "#D55E00") > 100, timeout=60_000)
        page = dialog.map.browser.focusProxy()
        QTest.mousePress(page, Qt.MouseButton.LeftButton, pos=page.rect().center())
        for step in (20, 60, 127):
            QTest.mouseMove(page, page.rect().center() + QPoint(step, 0))
            qtbot.wait(100)
        QTest.mouseRelease(page, Qt.MouseButton.LeftButton, pos=page.rect().center() + QPoint(127, 0))
        qtbot.waitUntil(lambda: 3 in dialog.settled, timeout=20_000)
        dialog.confirm.click()

    chosen_files.append(valley)
    dialogs += [choose("Choose a map file"), (AddressDialog, settle)]
    window.roads.button.click()
    case = window.document.case
    assert point_of(case.customers[0]) == at(8.1, 0.02)
    assert point_of(case.customers[2]) == pytest.approx(at(2.3, 1), abs=0.001)  # 127 pixels are 300 m
    assert case.distances[0][3] == pytest.approx(2.3, abs=0.1)
    assert not window.document.doubts
    qtbot.waitUntil(window.roads.bar.isHidden)


def test_planning_first_measures_a_new_customer_and_saving_keeps_the_shapes(
    qtbot, window_with, valley, chosen_files, tmp_path, monkeypatch
):
    monkeypatch.setattr(updating, "MOST_SITES_TRACED_AHEAD", 0)
    window = window_with(at(0, 0), at(1, 0))
    window.roads.use_map(valley)
    new = replace(case_at(["", "Hauptstr. 7, Oberdorf"]).customers[0], name="New")
    window.document.edit("Add", insert_rows(window.document.project, "customers", [new]))
    qtbot.waitUntil(window.roads.bar.isVisible)
    assert window.planner.get_ready()
    assert window.document.case.distances[0][2] == pytest.approx(11, abs=0.05)
    window.document.edit_plan("Plan", one_trip(window.document.case))
    chosen_files.append(tmp_path / "march.freshroute")
    assert window.files.save()
    project = load_project(tmp_path / "march.freshroute")
    assert (len(held_shapes(project.case.roads)), project.plan_outdated) == (3, window.document.project.plan_outdated)
    assert not window.session.unsaved


def test_a_download_waits_for_a_yes_to_its_size(window_with, map_server, dialogs, message_boxes):
    window = window_with(at(0, 0), at(9, 0))
    for answer in ("Cancel", "Download"):
        assert not [request for request in map_server.requests if request[:2] == ("GET", "/sea/valley-latest.osm.pbf")]
        dialogs.append(choose("Download"))
        message_boxes.answers.append(answer)
        window.roads.roads.trigger()
    assert "is Valley. The download is 1 kB" in message_boxes.seen[0]
    assert window.document.case.distances[0][1] == pytest.approx(11, abs=0.05)


def test_with_no_map_the_addresss_town_is_used_and_not_the_shops_name(window_with, dialogs):
    window, searched = window_with("Weg 1, 9497 Triesenberg", "Weg 2, 9498 Planken"), []
    dialogs.append((TownDialog, lambda dialog: (searched.append(dialog.search.text()), dialog.reject())))
    table = window.inputs.show("customers", (0, 0))
    next(action for action in table.findChildren(QAction) if "Find town" in action.text()).trigger()
    assert searched == ["Planken"]
    dialogs.append(choose("Do without a map"))
    assert window.planner.get_ready()
    assert point_of(window.document.case.customers[0]) == (47.185, 9.544)
    assert not window.document.problems
