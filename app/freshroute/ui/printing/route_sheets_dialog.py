"""Previews route sheets, and prints or saves them. The preview shows the very PDF that would be saved."""

from collections.abc import Callable, Collection, Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import date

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
from freshroute.reports.sheet_choice import SheetChoice, SheetName
from freshroute.reports.sheet_language import CALENDARS, sheet_language
from freshroute.text.languages import PROGRAM_LANGUAGE, Language, sheet_languages
from freshroute.text.translation import tr
from freshroute.ui.jobs.job import Job
from freshroute.ui.look import theme
from freshroute.ui.printing.language import preferred_calendar, preferred_language, remember_language
from freshroute.ui.printing.offers import kinds_offered, people_offered, times_offered
from freshroute.ui.printing.paper import preferred_paper, remember_paper
from freshroute.ui.widgets.basics import dialog_buttons
from freshroute.ui.widgets.file_target import save_export
from freshroute.ui.widgets.layouts import Gap, Stretch, add_to, vbox
from freshroute.ui.widgets.messages import ask
from freshroute.ui.widgets.progress_dialog import run_task


class RouteSheetsDialog(QDialog):
    """Call `refresh` before showing it. Without a period it starts on all, and with `only` it offers just those."""

    def __init__(
        self,
        parent: QWidget,
        project: Project,
        evaluation: Evaluation,
        period: int | None,
        only: Collection[SheetName] | None = None,
        day: date | None = None,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(self.tr("Route sheets") if only is None else self.tr("Sheets to print again"))
        self._project, self._evaluation, self._only = project, evaluation, only
        self._content = b""
        self._buffer = QBuffer(self)
        self.pdf = QPdfDocument(self)
        self.view = QPdfView(self)
        self.view.setAccessibleName(self.tr("Print preview"))
        self.view.setDocument(self.pdf)
        self.view.setPageMode(QPdfView.PageMode.MultiPage)
        self.view.setZoomMode(QPdfView.ZoomMode.FitToWidth)

        case = project.case
        self._kinds, self._times = kinds_offered(case, evaluation), times_offered(case, evaluation)
        self._people = people_offered(case, evaluation)
        self.kind = _choice(
            [each.label for each in self._kinds], 0 if only is None else len(self._kinds) - 1, self.refresh
        )
        first = 0 if period is None else min(period + 1, len(case.periods))
        first = next((index for index, each in enumerate(self._times) if each.days == ((day, day),)), first)
        self.period = _choice([each.label for each in self._times], first, self.refresh)
        self.period.setMaxVisibleItems(30)
        self.who = _choice([each.label for each in self._people], 0, self.refresh)
        self.paper = _choice([self.tr("A4"), self.tr("Letter")], PAPERS.index(preferred_paper()), self.refresh)
        self._languages = list(sheet_languages().values())
        codes = [language.code for language in self._languages]
        self.language = _choice(
            list(map(_language_name, self._languages)), codes.index(preferred_language()), self.refresh
        )
        self.language.setToolTip(
            self.tr("The sheets were translated by a language model. Names stay as you typed them.")
        )
        self.calendar = _choice(
            [self.tr("Solar Hijri calendar"), self.tr("Gregorian calendar")],
            CALENDARS.index(preferred_calendar()),
            self.refresh,
        )
        self.calendar.setAccessibleName(self.tr("Calendar"))
        self.zoom = _choice([self.tr("Page width"), self.tr("Whole page")], 0, self._apply_zoom)
        choices = (self.kind, self.period, self.who, self.language, self.calendar, self.paper)
        self._shown = {box: box.currentIndex() for box in choices}
        self.page = QSpinBox()
        self.page.setKeyboardTracking(False)
        self.page.valueChanged.connect(self._go_to_page)
        self.view.pageNavigator().currentPageChanged.connect(self._show_page_number)

        what = [(self.tr("Pr&int"), self.kind), (self.tr("Wh&en"), self.period)]
        if len(self._people) > 1:
            what.append((self.tr("&For"), self.who))
        how = [(self.tr("&Language"), self.language), ("", self.calendar), (self.tr("P&aper"), self.paper)]
        looking = _labelled([(self.tr("&Zoom"), self.zoom), (self.tr("Pa&ge"), self.page)])
        looking.addWidget(self._buttons())
        vbox(_labelled(what), _labelled(how), Stretch(self.view), looking, on=self)
        self.resize(860, min(980, self.screen().availableGeometry().height() - 70))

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
            for box, index in self._shown.items():
                box.setCurrentIndex(index)
            return False
        self._content, self._shown = content, {box: box.currentIndex() for box in self._shown}
        remember_paper(sheets.paper)
        remember_language(sheets.language)
        self.calendar.setVisible(sheets.language.offers_solar)
        self.pdf.close()
        self._buffer.close()
        self._buffer.setData(content)
        self._buffer.open(QBuffer.OpenModeFlag.ReadOnly)
        self.pdf.load(self._buffer)
        self.page.setRange(1, self.pdf.pageCount())
        self.page.setSuffix(tr(" of {count}", count=self.pdf.pageCount()))
        self.view.verticalScrollBar().setValue(0)
        self._show_page_number(0)
        return True

    def _sheets(self) -> RouteSheets:
        case, when, who = (
            self._project.case,
            self._times[self.period.currentIndex()],
            self._people[self.who.currentIndex()],
        )
        kinds = self._kinds[self.kind.currentIndex()].kinds
        language = self._languages[self.language.currentIndex()]
        calendar = CALENDARS[self.calendar.currentIndex()] if language.offers_solar else None
        return RouteSheets(
            case=case,
            evaluation=self._evaluation,
            periods=range(len(case.periods)) if when.period is None else [when.period],
            choice=SheetChoice(
                kinds=kinds, days=when.days, vehicles=who.vehicles, drivers=who.drivers, only=self._only
            ),
            paper=PAPERS[self.paper.currentIndex()],
            outdated=self._project.plan_outdated,
            language=sheet_language(language.code, calendar),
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
        limits = (box.currentText() for box in (self.period, self.who) if box.currentIndex())
        name = " ".join([self._project.case.name, self.kind.currentText().lower(), *limits])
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


def _language_name(language: Language) -> str:
    """For a dispatcher who does not read it, and for a driver who looks on."""
    own = language.locale.get_display_name(PROGRAM_LANGUAGE.locale) or language.code
    return language.own_name if language.code == PROGRAM_LANGUAGE.code else f"{own} – {language.own_name}"


def _labelled(fields: Sequence[tuple[str, QWidget]]) -> QHBoxLayout:
    row = QHBoxLayout()
    for text, widget in fields:
        if text:
            label = QLabel(text)
            label.setBuddy(widget)
            widget.setAccessibleName(text.replace("&", ""))
            row.addWidget(label)
        add_to(row, widget, Gap(8))
    row.addStretch()
    return row


def _choice(entries: list[str], current: int, on_choice: Callable[[], object]) -> QComboBox:
    box = QComboBox()
    box.addItems(entries)
    box.setCurrentIndex(current)
    box.activated.connect(lambda: on_choice())
    return box
