import errno
import os
import subprocess
import sys

import pytest

from freshroute.files.project_file import backup_path, load_project, save_project
from freshroute.locations import SAMPLES
from freshroute.model.data.project import Project
from freshroute.model.editing.case_edits import update_settings
from freshroute.ui.project_files import recovery
from tests.ui.inputs.driving import press, type_keys


@pytest.fixture
def path(tmp_path, mashhad):
    path = tmp_path / "برنامه 2027.freshroute"
    save_project(Project(case=mashhad), path)
    return path


def type_demand(window, keys):
    window.inputs.show("demand", (0, 0))
    type_keys(keys)


def saved_demand(path):
    return load_project(path).case.customers[0].demand[0]


def test_save_takes_the_cell_being_typed_and_never_writes_over_a_sample(window, chosen_files, tmp_path):
    type_demand(window, "77")
    chosen_files.append(tmp_path / "my plan")
    press("Ctrl+S")
    assert saved_demand(tmp_path / "my plan.freshroute") == 77
    assert saved_demand(SAMPLES / "mashhad.json") == 215
    assert window.windowTitle().startswith("my plan.freshroute")
    assert not window.isWindowModified()


def test_the_next_launch_lists_the_file_on_the_start_page(open_window, path):
    open_window(path).close()
    window = open_window()
    assert window.start_page.isVisible()
    assert not window.menus.save.isEnabled()
    window.start_page.recent.itemClicked.emit(window.start_page.recent.item(0))
    assert window.session.origin.path == path
    assert not window.start_page.isVisible()


@pytest.mark.parametrize(
    ("answer", "closes", "demand"), [("Save", True, 77), ("Don't save", True, 215), ("Cancel", False, 215)]
)
def test_closing_asks_about_unsaved_work(open_window, path, message_boxes, answer, closes, demand):
    window = open_window(path)
    type_demand(window, "77")
    message_boxes.answers = [answer]
    assert window.close() == closes
    assert saved_demand(path) == demand


def test_a_damaged_file_is_refused_and_the_open_work_stays(window, path, message_boxes, mashhad):
    path.write_bytes(path.read_bytes()[:500])
    message_boxes.answers = ["OK"]
    assert not window.files.open(path)
    assert "is not valid JSON" in message_boxes.seen[0]
    assert window.document.case == mashhad


def test_a_colleagues_change_is_overwritten_only_when_asked(open_window, path, message_boxes):
    window = open_window(path)
    type_demand(window, "77\n")
    save_project(update_settings(load_project(path), "", {"name": "Theirs"}), path)
    message_boxes.answers = ["Cancel"]
    assert not window.files.save()
    assert load_project(path).case.name == "Theirs"
    message_boxes.answers = ["Overwrite"]
    assert window.files.save()
    assert (saved_demand(path), load_project(backup_path(path)).case.name) == (77, "Theirs")


def test_a_full_disk_keeps_the_window_open_with_its_work(open_window, path, message_boxes, monkeypatch):
    def fail(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    window = open_window(path)
    type_demand(window, "77\n")
    monkeypatch.setattr(os, "fsync", fail)
    message_boxes.answers = ["Save", "Retry", "Cancel"]
    assert not window.close()
    assert "the disk is full" in message_boxes.seen[-1]
    assert window.isWindowModified()
    assert saved_demand(path) == 215


def test_another_window_leaves_a_live_autosave_alone_and_saving_removes_it(
    open_window, path, qtbot, tmp_path, monkeypatch
):
    monkeypatch.setattr(recovery, "AUTOSAVE_MS", 10)
    window = open_window(path)
    type_demand(window, "77\n")
    qtbot.waitUntil(lambda: any(tmp_path.rglob("*.autosave")))
    assert not open_window().session.is_open
    window.files.save()
    qtbot.waitUntil(lambda: not any(tmp_path.rglob("*.autosave")))


_EDIT_AND_WAIT = """
import sys
from pathlib import Path
from PySide6.QtWidgets import QApplication
from freshroute.files.disk import content_stamp
from freshroute.files.project_file import load_project
from freshroute.model.editing.case_edits import update_rows
from freshroute.ui.project_files import recovery
from freshroute.ui.state.document import Document
from freshroute.ui.state.session import FileOrigin, Session
application, path = QApplication([]), Path(sys.argv[1])
recovery.AUTOSAVE_MS = 10
document = Document(load_project(path))
session = Session(document)
keeper = recovery.Recovery(None, session, Path(sys.argv[2]))
session.open(document.project, FileOrigin(path, content_stamp(path.read_bytes())))
document.edit("Rename", update_rows(document.project, "customers", {0: {"name": "Unsaved"}}))
application.exec()
"""


def test_work_is_recovered_after_the_process_is_killed(open_window, path, qtbot, tmp_path, message_boxes):
    folder = tmp_path / "data" / "recovery"
    with subprocess.Popen([sys.executable, "-c", _EDIT_AND_WAIT, path, folder]) as process:
        try:
            qtbot.waitUntil(lambda: any(folder.glob("*.autosave")), timeout=30_000)
        finally:
            process.kill()
    message_boxes.answers = ["Ask me next time", "Recover"]
    open_window().close()
    window = open_window()
    assert window.isWindowModified()
    assert window.files.save()
    assert load_project(path).case.customers[0].name == "Unsaved"
    window.close()
    assert not list(folder.iterdir())


def test_a_damaged_autosave_is_reported_once(open_window, tmp_path, message_boxes):
    folder = tmp_path / "data" / "recovery"
    folder.mkdir(parents=True)
    (folder / "old.autosave").write_text("[]", encoding="utf-8")
    message_boxes.answers = ["OK"]
    assert open_window().session.is_open
    assert open_window().session.is_open
