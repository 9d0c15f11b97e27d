import threading
import time

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QComboBox, QDialog, QPushButton, QWidget

from freshroute.files.importing import importer
from freshroute.ui.importing import run_import
from freshroute.ui.importing.dialog import ImportDialog
from tests.spreadsheets import demand_of, text, xlsx

ORDERS = [
    ["Item", "Customer", "Month", "Plan", "Budget"],
    ["Milk", "Kalat", "Jan", 1, 10],
    ["Milk", "Sabzewar", "Feb", 2, 20],
    ["<b>Ayran</b>", "Kalat", "Jan", 4, 40],
]


@pytest.fixture
def importing(qtbot, document):
    """Runs an import in which `steps` works the dialog; it is cancelled unless they press Import."""
    parent = QWidget()
    qtbot.addWidget(parent)

    def importing(path, steps, kind="demand"):
        timer, failures = QTimer(), []

        def work():
            if isinstance(dialog := QApplication.activeModalWidget(), ImportDialog):
                timer.stop()
                try:
                    steps(dialog)
                except BaseException as failure:
                    failures.append(failure)
                if dialog.isVisible():
                    dialog.reject()

        timer.timeout.connect(work)
        timer.start(5)
        imported = run_import(parent, document, kind, path)
        timer.stop()
        if failures:
            raise failures[0]
        return imported

    return importing


def press(dialog, label):
    next(b for b in dialog.questions.widget().findChildren(QPushButton) if b.text() == label).click()


def pick(box, label):
    box.setCurrentText(label)
    box.activated.emit(box.currentIndex())


def shown(view):
    model = view.model()
    return [
        [model.index(row, column).data() for column in range(model.columnCount())] for row in range(model.rowCount())
    ]


def test_answers_lead_to_one_undoable_edit_and_are_remembered(importing, document, tmp_path, chosen_files, mashhad):
    def answer(dialog):
        assert not dialog.import_button.isEnabled()
        assert shown(dialog.source.view)[3] == ["<b>Ayran</b>", "Kalat", "Jan", "4", "40"]
        next(action for action in dialog.source.column_menu(4).actions() if action.text() == "Quantity").trigger()
        pick(dialog.product, "Milk")
        press(dialog, "It is Sabzevar")
        pick(dialog.mode, "Add the file to it")
        assert shown(dialog.result_pane.preview) == [["30", "10", "20"], ["10", "10", "0"], ["20", "0", "20"]]
        assert document.case is mashhad
        dialog.import_button.click()

    chosen_files.append(xlsx(tmp_path / "january.xlsx", ORDERS))
    assert importing(None, answer)
    assert (demand_of(document.case)["Kalat"][0], demand_of(document.case)["Sabzevar"][1]) == (155, 307)
    assert document.undo_stack.count() == 1

    moved = [["Next month"], [], *(row[::-1] for row in ORDERS)]
    assert importing(text(tmp_path / "february.csv", moved), lambda dialog: dialog.import_button.click())
    assert demand_of(document.case)["Kalat"][0] == 165

    def other_layout(dialog):
        assert "were set aside" in dialog.attempt.reading.notes[0]
        assert dialog.import_button.isEnabled()

    assert not importing(text(tmp_path / "march.csv", [["Customer", "Mar"], ["Kalat", 1]]), other_layout)
    document.undo_stack.setIndex(0)
    assert (document.case, document.project.import_choices) == (mashhad, "")


def test_sheet_header_and_names_can_be_corrected(importing, document, tmp_path, qtbot):
    sheets = {"Old": [["Customer", "Jan"], ["Kalat", 1]], "New": [["Customer", "Jan"], ["Shop", "Feb"], ["Kalat", 2]]}

    def correct(dialog):
        pick(dialog.sheet, "New")
        dialog.header_row.setValue(2)
        dialog.result_pane.setCurrentIndex(1)
        names = dialog.result_pane.names
        names.setCurrentIndex(names.model().index(0, 1))
        pick(names.findChild(QComboBox), "Khvaf")
        qtbot.waitUntil(lambda: shown(names) == [["Kalat", "Khvaf"]])
        assert dialog.result_pane.preview.model().headerData(1, Qt.Orientation.Horizontal) == "Feb"
        dialog.import_button.click()

    assert importing(xlsx(tmp_path / "in.xlsx", sheets), correct)
    assert demand_of(document.case)["Khvaf"][:2] == (0, 2)


def test_customers_and_distances(importing, document, tmp_path):
    def add(dialog):
        press(dialog, "Add as a new customer")
        dialog.import_button.click()

    assert importing(text(tmp_path / "c.csv", [["Name", "Lat", "Lon"], ["Sabzewar", 33.6, 56.9]]), add, "customers")
    legs = text(tmp_path / "k.csv", [["From", "To", "km"], ["Mashhad", "Sabzewar", 520]])
    assert importing(legs, lambda dialog: dialog.import_button.click(), "distances")
    assert (document.case.distances[11][0], document.problems) == (520, ())


def test_a_file_that_is_open_in_excel_can_be_retried(importing, tmp_path, message_boxes, monkeypatch):
    path = text(tmp_path / "in.csv", [["Customer", "Jan"], ["Kalat", 1]])

    def locked_once(_path):
        monkeypatch.undo()
        raise PermissionError

    monkeypatch.setattr(type(path), "read_bytes", locked_once)
    message_boxes.answers.append("Retry")
    assert importing(path, lambda dialog: dialog.import_button.click())
    assert "open in another program, such as Excel" in message_boxes.seen[0]


def test_reading_is_off_the_windows_thread_and_can_be_cancelled(importing, document, tmp_path, monkeypatch):
    threads, ended = set(), []

    def endless(reading, _sheets):
        threads.add(threading.current_thread())
        for _ in range(1000):
            reading.report(0.5)
            time.sleep(0.01)
        ended.append(True)

    monkeypatch.setitem(importer._READERS, "demand", endless)
    timer = QTimer()
    timer.timeout.connect(lambda: isinstance(box := QApplication.activeModalWidget(), QDialog) and box.reject())
    timer.start(20)
    assert not importing(text(tmp_path / "in.csv", [["a", "b"]]), lambda _dialog: None)
    timer.stop()
    assert len(threads - {threading.main_thread()}) == 1
    assert not ended
    assert document.undo_stack.count() == 0
