"""Asks which periods are past, what stock was counted, and how many periods to add."""

from collections.abc import Sequence
from datetime import date

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QApplication,
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QPushButton,
    QSpinBox,
    QWidget,
)

from freshroute.model.data.problems import InputError, suggestion
from freshroute.model.data.project import Project
from freshroute.model.editing.next_month.expected_stock import closed_without_stock, expected_stock, planned_stock
from freshroute.model.editing.next_month.roll_forward import (
    added_periods,
    roll_forward,
    scaled_co2_limits,
    usually_added,
    usually_closed,
)
from freshroute.model.editing.next_month.weekly_pattern import WeeklyPattern
from freshroute.model.validation.mistakes import MOST_ROWS
from freshroute.ui.look import formats
from freshroute.ui.look.plan_text import parse_quantity, signed
from freshroute.ui.state.document import Document
from freshroute.ui.state.replay import Replay
from freshroute.ui.state.session import Session
from freshroute.ui.widgets.basics import PlainLabel, dialog_buttons, heading
from freshroute.ui.widgets.clipboard import text_block
from freshroute.ui.widgets.layouts import Gap, Stretch, add_to, hbox, vbox
from freshroute.ui.widgets.rows_table import RowsColumn, RowsTable

_COUNTED_COLUMN = 2


class RollDialog(QDialog):
    plan_requested = Signal()

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self._document, self._case = document, document.case
        self._counted: dict[int, float] = {}
        self._planned: tuple[float, ...] = ()
        self._expected: tuple[float, ...] = ()
        self._next = document.project
        self._session = document.findChild(Session)
        self.setWindowTitle(self.tr("Roll forward"))
        self.last_closed, self.added, self.demand = QComboBox(), QSpinBox(), QComboBox()
        self.last_closed.addItems([period.name for period in self._case.periods])
        if WeeklyPattern.of(self._case):
            self.demand.addItem(self.tr("Repeat it, weekday by weekday"), "repeat")
            self.demand.addItem(self.tr("Each customer's average for the weekday"), "average")
        else:
            self.demand.addItem(self.tr("Repeat it, from the first closed period on"), "repeat")
            self.demand.addItem(self.tr("Each customer's average"), "average")
        self.demand.addItem(self.tr("None: I will type or import it"), "none")
        self.outcome, self.complaint = PlainLabel(wrap=True), PlainLabel(wrap=True)
        self.scale_co2, self.co2_outcome = QCheckBox(), PlainLabel(tone="muted", wrap=True)
        self.file_note, self.save_first = PlainLabel(wrap=True), QPushButton(self.tr("Sa&ve first"), autoDefault=False)
        self.shortage = PlainLabel(wrap=True)
        self.stock = RowsTable[int](self.tr("Counted stock"))
        paste = QShortcut(QKeySequence.StandardKey.Paste, self.stock, self.paste)
        paste.setContext(Qt.ShortcutContext.WidgetShortcut)
        self._lay_out()
        self.last_closed.setCurrentIndex(usually_closed(self._case, date.today()) - 1)
        self._close_periods()
        self._describe_file()
        self.last_closed.currentIndexChanged.connect(self._close_periods)
        self.added.valueChanged.connect(self._describe_outcome)
        self.demand.currentIndexChanged.connect(self._describe_outcome)
        if self._session is not None:
            self.save_first.clicked.connect(self._session.save_requested)
            self._session.changed.connect(self._describe_file)
        self.resize(600, 600)

    def paste(self) -> None:
        """Takes a column of counts from the current row down, or names with their counts in any order."""
        lines = text_block(QApplication.clipboard().text())
        site_of = {site.name.strip().casefold(): index for index, site in enumerate(self._case.sites)}
        first, counts = max(0, self.stock.currentIndex().row()), {}
        for offset, line in enumerate(lines):
            if not line[-1].strip():
                continue
            site = site_of.get(line[0].strip().casefold()) if len(line) > 1 else first + offset
            try:
                if site is None and offset == 0 and not any(map(str.isdigit, line[-1])):
                    continue  # column headings
                if site is None:
                    hint = suggestion(line[0], (known.name for known in self._case.sites))
                    raise ValueError(self.tr("there is no customer '{0}'").format(formats.shortened(line[0])) + hint)
                if site >= len(self._case.sites):
                    raise ValueError(self.tr("there are more counts than rows"))
                counts[site] = parse_quantity(line[-1])
            except ValueError as error:
                self.complaint.say(self.tr("Nothing was pasted. Line {0}: {1}").format(offset + 1, error), "error")
                return
        self._counted |= counts
        self.complaint.clear()
        self._fill_stock()

    @property
    def _closed(self) -> int:
        return self.last_closed.currentIndex() + 1

    def _lay_out(self) -> None:
        form = QFormLayout()
        form.addRow(self.tr("&Close the periods up to"), self.last_closed)
        form.addRow(self.tr("Periods to &add at the end"), self.added)
        form.addRow(self.tr("&Demand in the new periods"), self.demand)
        buttons = dialog_buttons(self, "Cancel")
        self.roll_and_plan = buttons.addButton(
            self.tr("Roll forward and &plan"), QDialogButtonBox.ButtonRole.ActionRole
        )
        self.roll_only = buttons.addButton(self.tr("&Roll forward only"), QDialogButtonBox.ButtonRole.ActionRole)
        for button in buttons.findChildren(type(self.roll_only)):
            button.setAutoDefault(False)  # Enter finishes a count, not the dialog
        self.roll_and_plan.clicked.connect(self._roll_and_plan)
        self.roll_only.clicked.connect(self._roll)
        hint = self.tr("Type the counts that differ, or paste them from Excel, with or without the names.")
        title = heading(self.tr("Stock at the end of the last closed period"))
        layout = vbox(form, self.outcome, self.scale_co2, self.co2_outcome, Gap(6), on=self)
        add_to(layout, title, PlainLabel(hint, "muted", wrap=True), Stretch(self.stock), self.shortage, self.complaint)
        add_to(layout, hbox(Stretch(self.file_note), self.save_first), buttons)

    def _describe_file(self) -> None:
        unsaved = self._session is not None and self._session.unsaved
        self.save_first.setVisible(unsaved)
        if unsaved:
            text = self.tr("The new periods get a file of their own. Your latest changes to the old ones are unsaved.")
        else:
            text = self.tr("The new periods get a file of their own, and the present file stays as it is.")
        self.file_note.say(text, "warning" if unsaved else "muted")

    def _close_periods(self) -> None:
        kept, evaluation = len(self._case.periods) - self._closed, Replay.of(self._document).evaluation
        self._planned = () if evaluation is None else planned_stock(evaluation, self._closed)
        with QSignalBlocker(self.added):
            self.added.setRange(0 if kept else 1, MOST_ROWS["periods"] - kept)
            self.added.setValue(usually_added(self._case, self._closed))
        self._describe_outcome()

    def _describe_outcome(self) -> None:
        periods = (*self._case.periods[self._closed :], *added_periods(self._case, self._closed, self.added.value()))
        first, last = (formats.isolated(period.name) for period in (periods[0], periods[-1]))
        self.outcome.say(self.tr("The plan will then run from {0} to {1}.").format(first, last), "accent")
        self.demand.setEnabled(self.added.value() > 0)
        self._offer_scaling(len(periods))
        self._next = self._rolled(self._planned or [0.0] * len(self._case.sites))
        self._expected = expected_stock(self._next) if self._planned else ()
        self._fill_stock()

    def _offer_scaling(self, periods: int) -> None:
        old, new = self._case.co2_limits, scaled_co2_limits(self._case, periods)
        changes = []
        if old.production and new.production:
            figures = (formats.number(limit.likely, 0) for limit in (old.production, new.production))
            changes.append(self.tr("Production from {0} to {1} kg.").format(*figures))
        if old.transport and new.transport:
            figures = (formats.number(limit, 0) for limit in (old.transport, new.transport))
            changes.append(self.tr("Transport from {0} to {1} kg.").format(*figures))
        text = self.tr("&Scale the CO2 limits from {0} periods to {1}")
        self.scale_co2.setText(text.format(len(self._case.periods), periods))
        self.co2_outcome.say(" ".join(changes), "muted")
        for widget in (self.scale_co2, self.co2_outcome):
            widget.setVisible(new != old)

    def _count(self, site: int) -> float:
        return self._counted.get(site, self._expected[site] if self._expected else 0.0)

    def _enter_count(self, site: int, text: str) -> None:
        self._counted[site] = parse_quantity(text)
        self._fill_stock()

    def _fill_stock(self) -> None:
        sites, planned = self._case.sites, self._planned

        def difference(site: int) -> str:
            change = self._count(site) - planned[site] if planned else 0
            return signed(formats.number(abs(change)), change) if change else ""

        columns: list[RowsColumn[int]] = [
            RowsColumn(self.tr("Plant or customer"), lambda site: sites[site].name, True, 1.8),
            RowsColumn(self.tr("By the plan"), lambda site: formats.number(planned[site]) if planned else ""),
            RowsColumn(
                self.tr("Counted ({0})").format(formats.unit_text("{unit}", self._case)),
                lambda site: formats.number(self._count(site)),
                width=1.2,
                tone=lambda _: "accent",
                typed=lambda site: formats.exact(self._count(site)),
                enter=self._enter_count,
            ),
            RowsColumn(self.tr("Difference"), difference),
        ]
        self.stock.fill(columns, range(len(sites)))
        self.stock.follow(max(0, self.stock.currentIndex().row()), _COUNTED_COLUMN)
        self._warn_of_shortage()

    def _warn_of_shortage(self) -> None:
        """A plan leaves nothing over at its end, which a customer who is closed on the next day cannot live on."""
        names = closed_without_stock(self._next.case, self._counts())
        text = self.tr("Closed on {0}, with too little stock to last: {1}. Without more, there will be no plan.")
        shown = ", ".join(map(formats.isolated, names[:5])) + (", …" if len(names) > 5 else "")
        self.shortage.say(text.format(formats.isolated(self._next.case.periods[0].name), shown), "warning")
        self.shortage.setVisible(bool(names))

    def _counts(self) -> list[float]:
        return [self._count(site) for site in range(len(self._case.sites))]

    def _rolled(self, counts: Sequence[float]) -> Project:
        project, added, demand = self._document.project, self.added.value(), self.demand.currentData()
        return roll_forward(project, self._closed, counts, added, demand, scale_co2=self.scale_co2.isChecked())

    def _roll(self) -> bool:
        try:
            rolled = self._rolled(self._counts())
        except InputError as error:
            self.complaint.say(str(error), "error")
            return False
        self._document.move_on(self.tr("Roll forward"), rolled)
        self.accept()
        return True

    def _roll_and_plan(self) -> None:
        if self._roll():
            self.plan_requested.emit()
