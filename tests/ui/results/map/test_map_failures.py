"""Whatever becomes of the browser, the planner's work stays."""

import os
from pathlib import Path

import psutil
import pytest
from PySide6.QtCore import QSettings

from freshroute.model.editing.case_edits import update_rows
from freshroute.ui.maps import precautions, web_page
from freshroute.ui.maps.view import MapView
from freshroute.ui.project_files import recovery

PATIENCE_MS = 60_000


@pytest.fixture
def view(qtbot, monkeypatch):
    """The first map of a launch."""
    monkeypatch.setattr(precautions, "_has_started", False)
    qtbot.addWidget(view := MapView())
    return view


def test_the_disk_is_ready_for_an_abort_before_the_browser_starts(qtbot, open_window, view, tmp_path, monkeypatch):
    monkeypatch.setattr(recovery, "AUTOSAVE_MS", 10**7)
    monkeypatch.setattr(precautions, "_FIRST_PAINT_MS", 0)
    monkeypatch.setenv("QTWEBENGINE_CHROMIUM_FLAGS", "")
    monkeypatch.setenv("QT_QUICK_BACKEND", "rhi")
    document, settings, seen = open_window().document, Path(QSettings().fileName()), {}
    document.edit("Rename", update_rows(document.project, "customers", {0: {"name": "Unsaved"}}))

    def look_then_start(start=web_page.start_engine):
        seen["copies"] = [path.read_text(encoding="utf-8") for path in tmp_path.rglob("*.autosave")]
        seen.update(os.environ, settings=settings.read_text(encoding="utf-8"))
        return start()

    monkeypatch.setattr(web_page, "start_engine", look_then_start)
    with qtbot.waitSignal(view.loaded, timeout=PATIENCE_MS):
        view.draw(document.case, None, 0)
    assert ["Unsaved" in copy for copy in seen["copies"]] == [True]
    assert "starting=true" in seen["settings"]
    assert (seen["QTWEBENGINE_CHROMIUM_FLAGS"], seen["QT_QUICK_BACKEND"]) == ("--disable-gpu", "software")
    qtbot.waitUntil(lambda: not QSettings().contains("map/starting"))


def test_after_an_aborted_start_the_map_waits_to_be_asked_for(qtbot, view, mashhad):
    QSettings().setValue("map/starting", True)
    view.draw(mashhad, None, 0)
    qtbot.waitUntil(lambda: view.retry.isVisibleTo(view), timeout=PATIENCE_MS)
    assert "closed unexpectedly" in view.notice.text()
    assert view.browser is None
    with qtbot.waitSignal(view.loaded, timeout=PATIENCE_MS):
        view.retry.click()
    assert not view.notice.isVisibleTo(view)


def test_a_dead_page_says_so_and_comes_back(qtbot, view, mashhad):
    with qtbot.waitSignal(view.loaded, timeout=PATIENCE_MS):
        view.draw(mashhad, None, 0)
    psutil.Process(view.browser.page().renderProcessPid()).kill()
    qtbot.waitUntil(lambda: view.retry.isVisibleTo(view), timeout=PATIENCE_MS)
    assert "stopped working" in view.notice.text()
    assert not view.ready
    with qtbot.waitSignal(view.loaded, timeout=PATIENCE_MS):
        view.retry.click()
    assert not view.notice.isVisibleTo(view)
