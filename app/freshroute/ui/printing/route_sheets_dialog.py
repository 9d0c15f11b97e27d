"""Previews route sheets, and prints or saves them. The preview shows the very PDF that would be saved."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

from PySide6.QtCore import QBuffer, QMarginsF, QPointF, QSignalBlocker
from PySide6.QtGui import QKeySequence
from PySide6.QtPdf import QPdfDocument
from PySide6.QtPdfWidgets import QPdfView
from PySide6.QtPrintSupport import QPrintDialog, QPrinter, QPrinterInfo
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QHBoxLayout, QLabel, QPushButton, QSpinBox, QWidget

from freshroute.files.disk import write_bytes
from freshroute.files.excel.sheet_writing import PAPERS
from freshroute.model.data.project import Project
from freshroute.model.evaluation.results import Evaluation
from freshroute.reports.route_sheets.document import RouteSheets
from freshroute.reports.route_sheets.flow import Page
from freshroute.ui.jobs.job import Job
from freshroute.ui.look import formats, theme
from freshroute.ui.printing.paper import preferred_paper, remember_paper
from freshroute.ui.widgets.basics import dialog_buttons
from freshroute.ui.widgets.file_target import save_export
from freshroute.ui.widgets.layouts import Gap, Stretch, add_to, vbox
from freshroute.ui.widgets.messages import ask
from freshroute.ui.widgets.progress_dialog import run_task

_ALL_PERIODS = 0  # the first entry; period i is entry i + 1


class RouteSheetsDialog(QDialog):
    """Call `refresh` before showing it."""

    def __init__(self, parent: QWidget, project: Project, evaluation: Evaluation, period: int) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Route sheets"))
        self._project, self._evaluation = project, evaluation
        self._content = b""
        self._buffer = QBuffer(self)
        self.pdf = QPdfDocument(self)
        self.view = QPdfView(self)
        self.view.setAccessibleName(self.tr("Print preview"))
        self.view.setDocument(self.pdf)
        self.view.setPageMode(QPdfView.PageMode.MultiPage)
        self.view.setZoomMode(QPdfView.ZoomMode.FitToWidth)

        names = [formats.shortened(each.name) for each in project.case.periods]
        self.period = _choice([self.tr("All periods"), *names], min(period, len(names) - 1) + 1, self.refresh)
        self.paper = _choice([self.tr("A4"), self.tr("Letter")], PAPERS.index(preferred_paper()), self.refresh)
        self.zoom = _choice([self.tr("Page width"), self.tr("Whole page")], 0, self._apply_zoom)
        self._shown = (self.period.currentIndex(), self.paper.currentIndex())
        self.page = QSpinBox()
        self.page.setKeyboardTracking(False)
        self.page.valueChanged.connect(self._go_to_page)
        self.view.pageNavigator().currentPageChanged.connect(self._show_page_number)

        vbox(self._choices(), Stretch(self.view), self._buttons(), on=self)
        self.resize(860, min(980, self.screen().availableGeometry().height() - 70))

    def _choices(self) -> QHBoxLayout:
        row = QHBoxLayout()
        for text, widget in (
            (self.tr("P&eriod"), self.period),
            (self.tr("P&aper"), self.paper),
            (self.tr("&Zoom"), self.zoom),
            (self.tr("Pa&ge"), self.page),
        ):
            if widget is self.zoom:
                row.addStretch()
            label = QLabel(text)
            label.setBuddy(widget)
            widget.setAccessibleName(text.replace("&", ""))
            add_to(row, label, widget, Gap(8))
        return row

    def _buttons(self) -> QDialogButtonBox:
        buttons = dialog_buttons(self, "Close")
        self.print_button = buttons.addButton(self.tr("Print…"), QDialogButtonBox.ButtonRole.ActionRole)
        self.print_button.setIcon(theme.icon("printer-outline"))
        self.print_button.setShortcut(QKeySequence.StandardKey.Print)
        self.print_button.clicked.connect(self._print)
        self.save_button = buttons.addButton(self.tr("Save as PDF…"), QDialogButtonBox.ButtonRole.ActionRole)
        self.save_button.setIcon(theme.icon("file-pdf-box"))
        self.save_button.setShortcut(QKeySequence.StandardKey.Save)
        self.save_button.clicked.connect(self._save)
        for button in buttons.findChildren(QPushButton):
            button.setAutoDefault(False)  # Enter in the page box must only turn the page
        return buttons

    def refresh(self) -> bool:
        """Makes the chosen sheets. If that is cancelled, the choices go back to the sheets on show."""
        sheets = self._sheets()
        content = run_task(
            self if self.isVisible() else self.parentWidget(),
            self.tr("Making the route sheets"),
            lambda job: sheets.pdf(job.report_or_abort),
        )
        if content is None:
            self.period.setCurrentIndex(self._shown[0])
            self.paper.setCurrentIndex(self._shown[1])
            return False
        self._content, self._shown = content, (self.period.currentIndex(), self.paper.currentIndex())
        remember_paper(sheets.paper)
        self.pdf.close()
        self._buffer.close()
        self._buffer.setData(content)
        self._buffer.open(QBuffer.OpenModeFlag.ReadOnly)
        self.pdf.load(self._buffer)
        self.page.setRange(1, self.pdf.pageCount())
        self.page.setSuffix(self.tr(" of {0}").format(self.pdf.pageCount()))
        self.view.verticalScrollBar().setValue(0)
        self._show_page_number(0)
        return True

    def _sheets(self) -> RouteSheets:
        case, entry = self._project.case, self.period.currentIndex()
        return RouteSheets(
            case=case,
            evaluation=self._evaluation,
            periods=range(len(case.periods)) if entry == _ALL_PERIODS else [entry - 1],
            paper=PAPERS[self.paper.currentIndex()],
            outdated=self._project.plan_outdated,
        )

    def _apply_zoom(self) -> None:
        page = self.page.value()
        self.view.setZoomMode((QPdfView.ZoomMode.FitToWidth, QPdfView.ZoomMode.FitInView)[self.zoom.currentIndex()])
        # The view scrolls only for a jump to another page than the one it believes it is on.
        self._go_to_page(1 if page > 1 else self.page.maximum())
        self._go_to_page(page)

    def _go_to_page(self, number: int) -> None:
        self.view.pageNavigator().jump(number - 1, QPointF())

    def _show_page_number(self, index: int) -> None:
        with QSignalBlocker(self.page):
            self.page.setValue(index + 1)

    def _save(self) -> None:
        content = self._content
        period = "" if self.period.currentIndex() == _ALL_PERIODS else self.period.currentText()
        name = self.tr("{0} route sheets {1}").format(self._project.case.name, period)
        title, kind = self.tr("Save the route sheets"), self.tr("PDF document")
        save_export(self, title, name, kind, ".pdf", lambda path: write_bytes(path, content))

    def _print(self) -> None:
        if not QPrinterInfo.availablePrinterNames():  # Windows' print dialog would not even open
            text = self.tr("No printer is set up on this computer. Add one, or save a PDF and print that elsewhere.")
            if ask(self, self.tr("Print"), text, (self.tr("Save as PDF…"), self.tr("Cancel"))) == 0:
                self._save()
            return
        sheets, printer = self._sheets(), QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setDocName(sheets.title)
        printer.setPageSize(sheets.page_size)
        printer.setFullPage(True)  # the sheets bring their own margins
        printer.setPageMargins(QMarginsF())
        dialog = QPrintDialog(printer, self)
        dialog.setMinMax(1, self.pdf.pageCount())
        dialog.setOption(QPrintDialog.PrintDialogOption.PrintCurrentPage)
        accepted = dialog.exec()
        dialog.setParent(None)  # so that it does not outlive its printer
        numbers = pages_to_print(printer, self.pdf.pageCount(), self.page.value())
        if accepted and numbers:
            self._send(sheets, printer, numbers)

    def _send(self, sheets: RouteSheets, printer: QPrinter, numbers: list[int]) -> None:
        """Qt cannot take a job back from a Windows printer, so Cancel is offered only until the job begins."""
        chosen: list[Page] = []

        def lay_out(job: Job) -> bool:
            pages = sheets.lay_out(job.report_or_abort)
            chosen.extend(pages[number - 1] for number in numbers)
            return True

        def send(job: Job) -> None:
            sheets.paint(printer, chosen, job.report)

        with ThreadPoolExecutor(1, "printing") as thread:  # pages live and die on the thread that laid them out
            try:
                if run_task(self, self.tr("Preparing to print"), lay_out, queue=thread):
                    title = self.tr("Sending the route sheets to the printer")
                    run_task(self, title, send, cancellable=False, queue=thread)
            finally:
                thread.submit(chosen.clear)


def pages_to_print(printer: QPrinter, count: int, current: int) -> list[int]:
    """The page numbers in the order that the print dialog asked for, with the copies that the driver cannot make."""
    numbers = list(range(1, count + 1))
    if printer.printRange() == QPrinter.PrintRange.CurrentPage:
        numbers = [current]
    elif printer.printRange() == QPrinter.PrintRange.PageRange and not printer.pageRanges().isEmpty():
        numbers = list(filter(printer.pageRanges().contains, numbers))
    if printer.pageOrder() == QPrinter.PageOrder.LastPageFirst:
        numbers.reverse()
    copies = 1 if printer.supportsMultipleCopies() else printer.copyCount()
    return numbers * copies if printer.collateCopies() else [number for number in numbers for _ in range(copies)]


def _choice(entries: list[str], current: int, on_choice: Callable[[], object]) -> QComboBox:
    box = QComboBox()
    box.addItems(entries)
    box.setCurrentIndex(current)
    box.activated.connect(lambda: on_choice())
    return box
