"""Asks for periods as months, weeks or days from a start date."""

from datetime import date

from PySide6.QtCore import QDate
from PySide6.QtWidgets import QComboBox, QDateEdit, QDialog, QFormLayout, QSpinBox, QWidget

from freshroute.model.data.calendar import Step, make_periods, step_of
from freshroute.model.data.period import Period
from freshroute.model.editing.case_edits import set_periods
from freshroute.model.validation.mistakes import MOST_ROWS
from freshroute.text.translation import tr
from freshroute.ui.look import formats
from freshroute.ui.state.document import Document
from freshroute.ui.widgets.basics import PlainLabel, dialog_buttons


class CalendarDialog(QDialog):
    """Subclasses add their own rows to `form`, and call `add_calendar` where the periods belong."""

    def __init__(self, parent: QWidget, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(440)
        self.form = QFormLayout(self)
        self.step, self.start, self.count = QComboBox(), QDateEdit(), QSpinBox()
        self.start.setCalendarPopup(True)
        self._preview = PlainLabel(tone="muted")
        self._offered = 0

    def add_calendar(self, first: Period | None, number: int = 0) -> None:
        """Without a first period it offers the days of next month."""
        for label, step in ((self.tr("Months"), "month"), (self.tr("Weeks"), "week"), (self.tr("Days"), "day")):
            self.step.addItem(label, step)
        self.step.setCurrentIndex(self.step.findData((step_of(first) or "month") if first else "day"))
        start = (
            (first and first.start) or make_periods(date.today().replace(day=1), "month", 2)[1].start or date.today()
        )
        self.start.setDisplayFormat(formats.date_pattern())
        self.start.setDateRange(QDate(1900, 1, 1), QDate(2999, 12, 31))
        self.start.setDate(QDate(start.year, start.month, start.day))
        self.count.setRange(1, MOST_ROWS["periods"])
        self.count.setValue(number or self._usual_count())
        self._offered = 0 if number else self.count.value()
        self.form.addRow(self.tr("Plan &in:"), self.step)
        self.form.addRow(self.tr("&First day:"), self.start)
        self.form.addRow(self.tr("Number of &periods:"), self.count)
        self.form.addRow("", self._preview)
        for signal in (self.step.currentIndexChanged, self.start.dateChanged, self.count.valueChanged):
            signal.connect(self._show_preview)
        for signal in (self.step.currentIndexChanged, self.start.dateChanged):
            signal.connect(self._follow_calendar)
        self._show_preview()

    def add_buttons(self) -> None:
        self.form.addRow(dialog_buttons(self, "Ok", "Cancel"))

    def periods(self, like: Period | None = None) -> tuple[Period, ...]:
        first = self.start.date()
        step: Step = self.step.currentData()
        return make_periods(date(first.year(), first.month(), first.day()), step, self.count.value(), like)

    def _usual_count(self) -> int:
        return self.start.date().daysTo(self.start.date().addMonths(1)) if self.step.currentData() == "day" else 12

    def _follow_calendar(self) -> None:
        """Until the planner gives a number of their own."""
        if self.count.value() == self._offered:
            self._offered = self._usual_count()
            self.count.setValue(self._offered)

    def _show_preview(self) -> None:
        periods = self.periods()
        self._preview.setText(tr("{period} to {last}", period=periods[0].name, last=periods[-1].name))


class PeriodsDialog(CalendarDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, self.tr("Set up periods"))
        self._document, periods = document, document.case.periods
        self.add_calendar(periods[0] if periods else None, len(periods))
        note = self.tr("Demand and capacities stay in their order. With fewer periods, the last ones are removed.")
        if document.case.lines:
            note += " " + self.tr("Check the hours of the lines afterwards.")
        if any(product.shelf_life for product in document.case.products):
            note += " " + self.tr("Shelf lives keep their days, and are rounded to the new periods.")
        self.form.addRow(PlainLabel(note, wrap=True))
        self.add_buttons()

    def accept(self) -> None:
        project = self._document.project
        periods = self.periods(project.case.periods[-1] if project.case.periods else None)
        self._document.edit(self.windowTitle(), set_periods(project, periods))
        super().accept()
