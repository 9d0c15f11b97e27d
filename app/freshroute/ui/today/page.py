"""The page of the day at hand. Its buttons and lines lead to the commands and pages that do the work."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QModelIndex, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QPushButton, QSizePolicy, QWidget

from freshroute.model.data.case import Case
from freshroute.reports.trip_facts import day_text
from freshroute.text.translation import plural, tr
from freshroute.ui.jobs.runner import ViewRunner
from freshroute.ui.look import formats, theme
from freshroute.ui.look.plan_text import quantity, whole
from freshroute.ui.state import days
from freshroute.ui.state.checking import Checking
from freshroute.ui.state.days import Day, day_at_hand, days_in
from freshroute.ui.state.document import Document
from freshroute.ui.state.plan_log import PlanLog
from freshroute.ui.state.replay import Replay
from freshroute.ui.state.selection import Selection
from freshroute.ui.today.briefing import Findings, Line, Place, briefing, find, trips_of
from freshroute.ui.today.step import Step
from freshroute.ui.widgets.basics import PlainLabel, delay, make_action, tool_button
from freshroute.ui.widgets.layouts import Gap, Stretch, hbox, vbox
from freshroute.ui.widgets.rows_table import RowsColumn, RowsModel, RowsTable


class TodayPage(QWidget):
    icon = "calendar-today"
    import_wanted = Signal()
    sheets_wanted = Signal(object)  # a Day, or None for all
    line_chosen = Signal(object)  # a Line that has a place

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.title = tr("Today")
        self.setAccessibleName(self.title)
        self._document, self._log, self._replay = document, PlanLog.of(document), Replay.of(document)
        self._days: list[Day] = []
        self._labels: list[str] = []
        self._chosen: str | None = None  # the label of the day that the user turned to
        self._found: Findings | None = None
        self._runner = ViewRunner(self, self._take)
        self._build()
        self._soon = delay(self, 0, self._catch_up)
        for signal in (document.plan_changed, self._log.running_changed, self._replay.finished, theme.changed()):
            signal.connect(self._soon.start)
        document.loaded.connect(self._start_over)

    @property
    def day(self) -> Day | None:
        return self._days[self.picker.currentIndex()] if self._days else None

    @property
    def _mistakes(self) -> int:
        """Those that are known so far."""
        return len(self._document.problems) if Checking.of(self._document).prepare() else 0

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._catch_up()

    def _build(self) -> None:
        self.picker, self.note = QComboBox(maxVisibleItems=32), PlainLabel()
        self.picker.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.picker.setAccessibleName(tr("Day"))
        self.picker.currentIndexChanged.connect(self._follow_picker)
        self.note.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.earlier = make_action(self, tr("Earlier"), "chevron-left", partial(self._step, -1), "Alt+Left")
        self.later = make_action(self, tr("Later"), "chevron-right", partial(self._step, 1), "Alt+Right")
        back, on = (tool_button(action, with_text=False) for action in (self.earlier, self.later))
        head = hbox(
            PlainLabel(self.title, scale=1.35), Gap(10), back, self.picker, on, Gap(6), Stretch(self.note), spacing=2
        )
        self.import_button = _button(
            tr("Import…"), "file-excel-outline", self.import_wanted.emit, tr("Read orders from an Excel or CSV file")
        )
        self.edit_button = _button(tr("Edit"), "", partial(self._go_to, Place.DEMAND), tr("Type over an order"))
        self.plan_button = _button(
            tr("Plan"),
            "play",
            self._log.plan_requested.emit,
            tr("After a change, the plan is repaired with the fewest changes"),
        )
        self.vehicles_button = _button(
            tr("Vehicles"), "", partial(self._go_to, Place.VEHICLES), tr("Take a vehicle off the road, or put it back")
        )
        self.print_button = _button(
            tr("Print…"),
            "printer-outline",
            lambda: self.sheets_wanted.emit(self.day),
            tr("Preview, print or save the sheets of these trips"),
        )
        self.print_all_button = _button(
            tr("Print all…"), "", lambda: self.sheets_wanted.emit(None), tr("The sheets of the whole plan")
        )
        self.orders = Step(tr("1  Bring in the orders"), self.import_button, self.edit_button)
        self.plan = Step(tr("2  Check the plan"), self.plan_button, self.vehicles_button)
        self.sheets = Step(tr("3  Print the sheets"), self.print_button, self.print_all_button)
        self.lines = RowsTable(tr("What changed and what needs attention"), RowsModel[Line](lambda line: not line.icon))
        self.lines.horizontalHeader().hide()
        self.lines.setMouseTracking(True)
        self.lines.entered.connect(self._point_at)
        self.lines.clicked.connect(self._choose)
        self.lines.activated.connect(self._choose)
        steps = hbox(*map(Stretch, (self.orders, self.plan, self.sheets)), spacing=8)
        vbox(head, steps, Stretch(self.lines), on=self, margins=(12, 8, 12, 4), spacing=8)
        self.setFocusProxy(self.picker)

    def _start_over(self) -> None:
        self._chosen = self._found = None
        self._soon.start()

    def _catch_up(self) -> None:
        if not self.isVisible():
            return
        document = self._document
        self._list_days(document.case)
        self._runner.abandon()
        if self._found is None or self._found.project is not document.project:
            self._found = None
            if self._replay.prepare() and not document.problems:
                project, evaluation = document.project, self._replay.evaluation
                self._runner.start(lambda _: find(project, evaluation))
        self._show_day()

    def _take(self, found: Findings) -> None:
        if found.project is self._document.project:
            self._found = found
            self._show_day()

    def _list_days(self, case: Case) -> None:
        self._days = days_in(case)
        labels = [
            day_text(day.date) if day.date else formats.shortened(case.periods[day.period].name) for day in self._days
        ]
        with QSignalBlocker(self.picker):
            if labels != self._labels:
                self._labels = labels
                self.picker.clear()
                self.picker.addItems(labels)
            if self._days:
                self.picker.setCurrentIndex(
                    labels.index(self._chosen) if self._chosen in labels else self._usual_day(case)
                )

    def _usual_day(self, case: Case) -> int:
        """Today, or else the first day on which a truck goes out."""
        if (day := day_at_hand(case)) is not None:
            return self._days.index(day)
        plan = self._document.plan
        driven = {(route.period, route.date) for route in plan.routes} if plan else set()
        named = ((case.periods[day.period].name, day.date) for day in self._days)
        return next((index for index, (name, day) in enumerate(named) if {(name, day), (name, None)} & driven), 0)

    def _step(self, direction: int) -> None:
        self.picker.setCurrentIndex(self.picker.currentIndex() + direction)

    def _follow_picker(self) -> None:
        self._chosen = self.picker.currentText()
        if (day := self.day) is not None:
            Selection.of(self._document).select_period(day.period)
        self._show_day()

    def _show_day(self) -> None:
        day, found, document = self.day, self._found, self._document
        self.earlier.setEnabled(self.picker.currentIndex() > 0)
        self.later.setEnabled(self.picker.currentIndex() < self.picker.count() - 1)
        self.note.say(_distance_text(day), "muted")
        self.plan_button.setText(tr("Plan") if document.plan is None else tr("Plan again"))
        self.plan_button.setEnabled(not self._log.running)
        for button in (self.print_button, self.print_all_button):
            button.setEnabled(document.plan is not None and not self._mistakes)
        self.plan.say(*self._plan_state())
        lines = []
        if found is None or day is None:
            self.orders.say("–")
            self.sheets.say("–")
            if self._mistakes:
                text = tr("Mend the marked cells in the inputs first.")
                lines = [Line(tr("Needs attention")), Line(text, "alert-circle-outline", "error", Place.PROBLEMS)]
        else:
            self.orders.say(*_orders_state(found, day))
            self.sheets.say(*_sheets_state(found, day))
            lines = briefing(found, day)
        icons = {(line.icon, line.tone): theme.icon(line.icon, line.tone) for line in lines if line.icon}
        column = RowsColumn[Line](
            "",
            lambda line: f"‎{line.text}",  # a line that starts with a right-to-left name still reads from the left
            True,
            tone=lambda line: line.tone if line.tone in ("muted", "accent") else None,
            mark=lambda line: icons.get((line.icon, line.tone)),
        )
        self.lines.fill([column], lines)

    def _plan_state(self) -> tuple[str, str, theme.Tone | None]:
        document = self._document
        if self._log.running:
            return tr("Planning…"), tr("Stop keeps the best so far."), "accent"
        if count := self._mistakes:
            return plural("{count:,} mistake", "{count:,} mistakes", count), tr("Mend the inputs first."), "error"
        if document.plan is None:
            return tr("No plan yet"), tr("Press Plan."), None
        if self._found is None:
            return tr("One moment…"), "", "muted"
        if (evaluation := self._found.evaluation) is None or document.project.plan_outdated:
            return tr("Out of date"), tr("The inputs have changed."), "warning"
        cost = tr("In all it costs {cost}.", cost=formats.money(evaluation.robust_cost, document.case.currency))
        if count := len(evaluation.causes):
            return plural("Breaks {count:,} rule", "Breaks {count:,} rules", count), cost, "error"
        return tr("Keeps every rule"), cost, "good"

    def _go_to(self, place: Place) -> None:
        self.line_chosen.emit(Line("", place=place, period=None if self.day is None else self.day.period))

    def _point_at(self, index: QModelIndex) -> None:
        leads = self.lines.contents.rows[index.row()].place is not None
        self.lines.viewport().setCursor(Qt.CursorShape.PointingHandCursor if leads else Qt.CursorShape.ArrowCursor)

    def _choose(self, index: QModelIndex) -> None:
        line = self.lines.contents.rows[index.row()]
        if line.place is not None and self.isVisible():  # a double click is also a click, which has led away already
            self.line_chosen.emit(line)


def _button(text: str, icon: str, act: Callable[[], object], tip: str) -> QPushButton:
    button = QPushButton(text, autoDefault=True)  # so that Enter presses it
    if icon:
        button.setIcon(theme.icon(icon, "good" if icon == "play" else None))
    button.setToolTip(formats.tooltip(tip))
    button.clicked.connect(lambda: act())
    return button


def _distance_text(day: Day | None) -> str:
    if day is None or day.date is None or not (ahead := (day.date - days.today()).days):
        return ""
    if ahead > 0:
        return plural("This is {count:,} day from today.", "This is {count:,} days from today.", ahead)
    return plural("This was {count:,} day ago.", "This was {count:,} days ago.", -ahead)


def _orders_state(found: Findings, day: Day) -> tuple[str, str]:
    case = found.project.case
    if not (wanted := [row[day.period] for row in found.wanted if row[day.period]]):
        return tr("No orders"), ""
    total, period = quantity(round(sum(wanted)), case), case.periods[day.period]
    if day.date is not None and period.days != 1:
        total = tr("{amount} in {period}", amount=total, period=formats.isolated(period.name))
    return plural("{count:,} customer", "{count:,} customers", len(wanted)), total


def _sheets_state(found: Findings, day: Day) -> tuple[str, str]:
    if found.evaluation is None:
        return "–", ""
    if not (trips := trips_of(found, day)):
        return tr("No trips"), ""
    stops, km = sum(len(trip.visits) for trip in trips), whole(sum(trip.km for trip in trips))
    detail = plural("{count:,} stop, {km} km", "{count:,} stops, {km} km", stops, km=km)
    return plural("{count:,} trip", "{count:,} trips", len(trips)), tr(
        "Plan again before you print."
    ) if found.project.plan_outdated else detail
