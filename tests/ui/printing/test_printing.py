import threading
from dataclasses import replace

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import QLocale, Qt, QTimer
from PySide6.QtGui import QDesktopServices
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import QApplication, QPushButton, QWidget

from freshroute.reports.map.palette import trip_colour
from freshroute.reports.route_sheets.document import RouteSheets
from freshroute.ui.printing.commands import PrintActions
from freshroute.ui.printing.paper import preferred_paper
from freshroute.ui.printing.route_sheets_dialog import RouteSheetsDialog, pages_to_print
from tests.report_helpers import Pdf, count_colour, pixels


@pytest.fixture
def window(qtbot):
    widget = QWidget()
    qtbot.addWidget(widget)
    return widget


@pytest.fixture
def actions(window, planned_document):
    return PrintActions(window, planned_document, lambda: 1)


@pytest.fixture
def dialog(window, planned_document):
    dialog = RouteSheetsDialog(window, planned_document.project, planned_document.evaluation, 1)
    assert dialog.refresh()
    dialog.show()
    return dialog


def choose(box, text):
    box.setCurrentText(text)
    box.activated.emit(box.currentIndex())


def test_plan_commands_wait_for_a_plan(window, document, mashhad_plan):
    actions = PrintActions(window, document, lambda: 0)
    assert [action.isEnabled() for action in actions.actions] == [False, False, True, False]
    document.edit_plan("Plan", mashhad_plan)
    assert all(action.isEnabled() for action in actions.actions)


def test_route_sheets_open_on_the_current_period_and_warn_of_changed_inputs(actions, planned_document, monkeypatch):
    first_pages = []
    monkeypatch.setattr(RouteSheetsDialog, "exec", lambda self: first_pages.append(self.pdf.getAllText(0).text()))
    planned_document.edit_case("Rename", replace(planned_document.case, name="Renamed"))
    actions.route_sheets.trigger()
    assert all(words in first_pages[0] for words in ("Feb", "Renamed", "OUT OF DATE"))


def test_mistakes_in_the_inputs_are_explained_instead(actions, planned_document, message_boxes):
    planned_document.edit_case("Break", replace(planned_document.case, road_factor=-1))
    message_boxes.answers += ["OK"] * 4
    for action in actions.actions:
        action.trigger()
    assert all("have mistakes" in text for text in message_boxes.seen)


def test_the_preview_is_drawn_and_turns_pages(qtbot, dialog):
    qtbot.waitUntil(lambda: count_colour(pixels(dialog.view.grab().toImage()), trip_colour(2)) > 50, timeout=20_000)
    assert dialog.page.text() == "1 of 7"
    dialog.page.setValue(5)
    choose(dialog.zoom, "Whole page")
    scroll = dialog.view.verticalScrollBar()
    assert scroll.value() / (scroll.maximum() + scroll.pageStep()) == pytest.approx(4 / 7, abs=0.02)
    scroll.setValue(scroll.maximum())
    assert dialog.page.value() == 7


def test_the_saved_pdf_follows_the_choices(qtbot, dialog, chosen_files, message_boxes, tmp_path):
    assert dialog.paper.currentText() == "Letter"  # the tests run in the United States' locale
    choose(dialog.period, "Jan")
    choose(dialog.paper, "A4")
    chosen_files.append(tmp_path / "sheets")
    message_boxes.answers.append("Close")
    qtbot.mouseClick(dialog.save_button, Qt.MouseButton.LeftButton)
    pdf = Pdf((tmp_path / "sheets.pdf").read_bytes())
    assert (len(pdf.pages), pdf.size(), preferred_paper()) == (4, (595, 842), "A4")


def test_most_countries_start_with_a4():
    QLocale.setDefault(QLocale("de_DE"))
    assert preferred_paper() == "A4"


def test_sheets_are_made_off_the_window_thread_and_cancel_keeps_the_old_ones(dialog, monkeypatch):
    threads, cancelled, make_pdf = [], threading.Event(), RouteSheets.pdf

    def slow_pdf(sheets, on_progress):
        threads.append(threading.current_thread())
        cancelled.wait(20)
        return make_pdf(sheets, on_progress)

    def press_cancel():
        if progress := QApplication.activeModalWidget():
            progress.reject()
            cancelled.set()

    monkeypatch.setattr(RouteSheets, "pdf", slow_pdf)
    timer = QTimer(interval=10, timeout=press_cancel)
    timer.start()
    choose(dialog.period, "All periods")
    timer.stop()
    assert threads[0] is not threading.main_thread()
    assert (dialog.period.currentText(), dialog.pdf.pageCount()) == ("Feb", 7)


def print_to(monkeypatch, path, first=0, last=0):
    def accept(print_dialog):
        printer = print_dialog.printer()
        printer.setOutputFileName(str(path))
        printer.setPrintRange(QPrinter.PrintRange.PageRange)
        printer.setFromTo(first, last)
        return 1

    monkeypatch.setattr(QPrintDialog, "exec", accept)
    monkeypatch.setattr(QPrinterInfo, "availablePrinterNames", lambda: ["Office"])


def test_print_sends_the_chosen_pages_to_the_printer(dialog, monkeypatch, tmp_path):
    print_to(monkeypatch, tmp_path / "printed.pdf", 6, 7)
    dialog.print_button.click()
    pdf = Pdf((tmp_path / "printed.pdf").read_bytes())
    assert [f"Trip {number} of 6" in page for number, page in zip((5, 6), pdf.pages, strict=True)] == [True, True]
    inked = (pdf.picture(1).min(axis=(0, 2)) < 200).nonzero()[0]
    assert (inked[0], pdf.size()[0] - inked[-1]) == pytest.approx((36, 36), abs=2)


def test_a_printer_that_refuses_is_reported(dialog, monkeypatch, message_boxes, tmp_path):
    print_to(monkeypatch, tmp_path / "absent" / "printed.pdf")
    message_boxes.answers.append("OK")
    dialog.print_button.click()
    assert "did not take the pages" in message_boxes.seen[0]


def test_the_print_dialog_may_ask_for_the_current_page_or_reverse_order():
    printer = QPrinter()
    printer.setOutputFormat(QPrinter.OutputFormat.PdfFormat)
    printer.setPageOrder(QPrinter.PageOrder.LastPageFirst)
    assert pages_to_print(printer, 3, current=2) == [3, 2, 1]
    printer.setPrintRange(QPrinter.PrintRange.CurrentPage)
    assert pages_to_print(printer, 3, current=2) == [2]


def test_the_workbook_and_the_map_are_saved_and_can_be_opened(
    actions, chosen_files, message_boxes, monkeypatch, tmp_path
):
    opened = []
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda url: opened.append(url.fileName()) or True)
    chosen_files += [tmp_path / "plan.xlsx", tmp_path / "map.html"]
    message_boxes.answers += ["Close", "Open"]
    actions.workbook.trigger()
    actions.map.trigger()
    assert load_workbook(tmp_path / "plan.xlsx")["Production"]["B3"].value == 2541
    assert '"name":"Dec"' in (tmp_path / "map.html").read_text(encoding="utf-8")
    assert opened == ["map.html"]


def test_a_file_that_cannot_be_written_offers_a_retry(actions, chosen_files, message_boxes, tmp_path):
    chosen_files.append(tmp_path / "absent" / "plan.xlsx")
    message_boxes.answers += ["Retry", "Cancel"]
    actions.workbook.trigger()
    assert all("cannot be written" in text for text in message_boxes.seen)


def test_an_added_extension_never_replaces_a_file_unasked(actions, chosen_files, message_boxes, tmp_path):
    (tmp_path / "plan.xlsx").write_bytes(b"precious")
    chosen_files.append(tmp_path / "plan")
    message_boxes.answers.append("Cancel")
    actions.workbook.trigger()
    assert (tmp_path / "plan.xlsx").read_bytes() == b"precious"


def test_without_a_printer_a_pdf_is_offered(dialog, monkeypatch, message_boxes, chosen_files, tmp_path):
    monkeypatch.setattr(QPrinterInfo, "availablePrinterNames", list)
    chosen_files.append(tmp_path / "sheets.pdf")
    message_boxes.answers += ["Save as PDF…", "Close"]
    dialog.print_button.click()
    assert "No printer" in message_boxes.seen[0]
    assert len(Pdf((tmp_path / "sheets.pdf").read_bytes()).pages) == 7


@pytest.mark.parametrize(("step", "pages"), [("lay_out", 0), ("paint", 7)])
def test_cancel_prints_nothing_and_is_gone_once_the_job_begins(dialog, monkeypatch, tmp_path, step, pages):
    print_to(monkeypatch, path := tmp_path / "printed.pdf")
    monkeypatch.setattr(QPrinter, "abort", lambda _: False)  # as on Windows
    begun, pressed, offered, work = threading.Event(), threading.Event(), [], getattr(RouteSheets, step)

    def slow(*arguments):
        begun.set()
        pressed.wait(20)
        return work(*arguments)

    def press_cancel():
        if begun.is_set() and not pressed.is_set() and (progress := QApplication.activeModalWidget()):
            offered.append(bool(progress.findChildren(QPushButton)))
            progress.reject()
            pressed.set()

    monkeypatch.setattr(RouteSheets, step, slow)
    timer = QTimer(interval=10, timeout=press_cancel)
    timer.start()
    dialog.print_button.click()
    timer.stop()
    assert (offered, len(Pdf(path.read_bytes()).pages) if path.exists() else 0) == ([not pages], pages)


def test_a_saved_file_that_no_program_opens_says_so(actions, chosen_files, message_boxes, monkeypatch, tmp_path):
    monkeypatch.setattr(QDesktopServices, "openUrl", lambda _: False)
    chosen_files.append(tmp_path / "plan.xlsx")
    message_boxes.answers += ["Open", "OK"]
    actions.workbook.trigger()
    assert "no program on this computer opens .xlsx" in message_boxes.seen[1]


def test_the_language_and_the_calendar_are_remembered(window, dialog, planned_document):
    assert (dialog.language.currentText(), dialog.calendar.isVisible()) == ("English", False)
    choose(dialog.language, "Persian – فارسی")
    assert dialog.calendar.isVisible()
    choose(dialog.calendar, "Gregorian calendar")
    choose(dialog.language, "German – Deutsch")
    again = RouteSheetsDialog(window, planned_document.project, planned_document.evaluation, 1)
    assert again.refresh()
    assert "Tourenübersicht" in again.pdf.getAllText(0).text()
    assert again.calendar.currentText() == "Gregorian calendar"
