"""A factory's own workbook is opened or dropped, and next month's orders follow it."""

from datetime import date

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtWidgets import QInputDialog, QLabel, QPushButton

from freshroute.ui.importing.dialog import ImportDialog
from freshroute.ui.importing.workbook_dialog import WorkbookDialog
from tests.spreadsheets import demand_of, xlsx

SHOPS = [["Customer no", "Customer", "Address"], [1011, "Deli", "Mill Lane 7"], [1012, "Cafe", "Quay 1"]]


def orders(month):
    first, second = date(2027, month, 1), date(2027, month, 2)
    return [
        ["Date", "Customer", "Quantity", "Unit", "Status"],
        [first, "Deli", 30, "EA", "Firm"],
        [second, "Cafe", 2, "CASE", "Firm"],
        [second, "Deli", 5, "EA", "Firm"],
        [second, "Deli", 70, "EA", "Draft"],
    ]


def press(dialog, label):
    next(b for b in dialog.questions.widget().findChildren(QPushButton) if b.text() == label).click()


def texts(dialog):
    return " ".join(label.text() for label in dialog.questions.widget().findChildren(QLabel))


def test_a_dropped_workbook_asks_once_and_next_months_orders_ask_nothing(
    window, dialogs, message_boxes, monkeypatch, qtbot, tmp_path
):
    typed = ["a dozen", "12"]
    monkeypatch.setattr(QInputDialog, "getText", lambda *_: (typed.pop(0), True))

    def answer(dialog):
        assert [box.currentText() for box in dialog.holds] == ["Customers", "Orders or demand"]
        assert not dialog.import_button.isEnabled()
        assert "Row 5:" in texts(dialog)
        press(dialog, "Only Firm")
        press(dialog, "Convert…")
        assert "speed 60 km/h" in texts(dialog)
        dialog.import_button.click()

    dropped = QMimeData()
    dropped.setUrls([QUrl.fromLocalFile(xlsx(tmp_path / "March.xlsx", {"Shops": SHOPS, "Orders": orders(3)}))])
    dialogs.append((WorkbookDialog, answer))
    window.dropEvent(QDropEvent(QPointF(), Qt.CopyAction, dropped, Qt.LeftButton, Qt.NoModifier))
    qtbot.waitUntil(lambda: window.document.case.name == "March", timeout=30_000)
    assert demand_of(window.document.case) == {"Deli": (30, 5), "Cafe": (0, 24)}
    assert window.session.unsaved

    def only_add_periods(dialog):
        assert {question.flags for question in dialog.attempt.reading.questions} == {"--add-periods or --skip outside"}
        press(dialog, "Add periods to the plan")
        dialog.import_button.click()

    message_boxes.answers = ["Import its orders"]
    dialogs.append((ImportDialog, only_add_periods))
    window.files.open(xlsx(tmp_path / "April.xlsx", {"Shops": SHOPS, "Orders": orders(4)}))
    assert {name: row[-2:] for name, row in demand_of(window.document.case).items()} == {
        "Deli": (30, 5),
        "Cafe": (0, 24),
    }


def test_a_sheet_can_be_told_what_it_holds_and_cancel_changes_nothing(window, dialogs, tmp_path, mashhad):
    def leave_out_the_shops(dialog):
        dialog.holds[0].setCurrentText("Not read")
        dialog.holds[0].activated.emit(dialog.holds[0].currentIndex())
        assert dialog.sheets.item(0, 2).text() == "Left out."
        assert [customer.address for customer in dialog.attempt.case.customers] == ["", ""]
        dialog.reject()

    dialogs.append((WorkbookDialog, leave_out_the_shops))
    book = {"Shops": SHOPS, "Orders": [row[:3] for row in orders(3)]}
    assert not window.files.open(xlsx(tmp_path / "March.xlsx", book))
    assert window.document.case == mashhad


def test_next_months_whole_workbook_becomes_a_case_with_last_months_answers(window, dialogs, message_boxes, tmp_path):
    def answer(dialog):
        press(dialog, "Only Firm")
        press(dialog, "It is the same as EA")
        dialog.import_button.click()

    dialogs.append((WorkbookDialog, answer))
    window.files.open(xlsx(tmp_path / "March.xlsx", {"Shops": SHOPS, "Orders": orders(3)}))
    message_boxes.answers = ["Make a new case", "Don't save"]
    dialogs.append(
        (WorkbookDialog, lambda dialog: dialog.accept() if dialog.import_button.isEnabled() else dialog.reject())
    )
    window.files.open(xlsx(tmp_path / "April.xlsx", {"Shops": SHOPS, "Orders": orders(4)}))
    case = window.document.case
    assert (case.periods[0].name, demand_of(case)) == ("Thu 1 Apr 2027", {"Deli": (30, 5), "Cafe": (0, 2)})
