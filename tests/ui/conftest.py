from datetime import date

import pytest
from PySide6.QtCore import QEvent, QLocale, QSettings, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from freshroute.model.data.project import Project
from freshroute.ui.state import days
from freshroute.ui.state.document import Document


@pytest.fixture(autouse=True)
def _own_settings_and_locale(qapp, tmp_path_factory):
    """No test reads or writes the user's settings, or depends on the machine's locale."""
    qapp.setOrganizationName("FreshRoute")
    qapp.setApplicationName("FreshRoute")
    folder = str(tmp_path_factory.mktemp("settings"))
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, folder)
    QLocale.setDefault(QLocale("en_US"))
    yield
    qapp.clipboard().clear()  # offscreen, Qt would free what was copied after Python has gone, and crash


@pytest.fixture(autouse=True)
def set_today(monkeypatch):
    """Unless a test says otherwise, every case lies in the future."""

    def set_today(day):
        monkeypatch.setattr(days, "today", lambda: day)

    set_today(date(2000, 1, 3))
    return set_today


@pytest.fixture
def document(qapp, mashhad):
    return Document(Project(case=mashhad))


@pytest.fixture
def planned_document(qapp, mashhad, mashhad_plan):
    return Document(Project(case=mashhad, plan=mashhad_plan))


class MessageBoxes:
    """Presses the buttons named in `answers`, in turn, on the message boxes that open; `seen` keeps their texts."""

    def __init__(self):
        self.answers, self.seen, self.unexpected = [], [], []

    def answer(self):
        box = QApplication.activeModalWidget()
        if not isinstance(box, QMessageBox):
            return
        self.seen.append(box.text())
        buttons = {button.text().replace("&", ""): button for button in box.buttons()}
        if self.answers and self.answers[0] in buttons:
            buttons[self.answers.pop(0)].click()
        else:
            self.unexpected.append((box.text(), list(buttons)))
            box.done(0)


@pytest.fixture
def message_boxes(qapp):
    boxes, timer = MessageBoxes(), QTimer()
    timer.timeout.connect(boxes.answer)
    timer.start(5)
    yield boxes
    timer.stop()
    assert not boxes.unexpected
    assert not boxes.answers, "a message box that was expected never opened"


@pytest.fixture
def chosen_files(monkeypatch):
    """Paths put in this list are what the user picks in the next file dialogs; with none left, they cancel."""
    paths = []

    def choose(*_arguments, **_options):
        return (str(paths.pop(0)) if paths else "", "")

    monkeypatch.setattr(QFileDialog, "getOpenFileName", choose)
    monkeypatch.setattr(QFileDialog, "getSaveFileName", choose)
    return paths


@pytest.fixture
def open_window(qtbot, tmp_path, message_boxes):
    """Opens main windows that share one data folder, as two launches would. Unsaved work is dropped afterwards."""
    from freshroute.ui.shell.main_window import MainWindow

    windows = []

    def launch(path=None):
        windows.append(window := MainWindow(tmp_path / "data"))
        window.showNormal()
        window.resize(1366, 700)
        window.activateWindow()
        qtbot.waitUntil(window.isActiveWindow)
        window.begin(path)
        return window

    yield launch
    for window in windows:
        window.inputs.finish_editing()
        window.document.undo_stack.setClean()
        window.close()
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def window(open_window):
    """The main window as a newcomer first sees it, with the Mashhad sample."""
    return open_window()


@pytest.fixture
def dialogs(qapp):
    """Pairs of (dialog class, function) put in this list work the modal dialogs that open, in turn."""
    script, timer = [], QTimer()

    def work(dialog, action):
        try:
            action(dialog)
        except BaseException:
            dialog.reject()
            raise

    def look():
        dialog = QApplication.activeModalWidget()
        if script and isinstance(dialog, script[0][0]):
            action = script.pop(0)[1]
            QTimer.singleShot(0, lambda: work(dialog, action))  # from here, no further dialog would be noticed

    timer.timeout.connect(look)
    timer.start(5)
    yield script
    timer.stop()
    assert not script, "a dialog that was expected never opened"
