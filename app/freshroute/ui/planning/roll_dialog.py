"""Asks which periods are past, what stock was counted, and how many periods to add."""

from datetime import date

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QApplication,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from freshroute.model.problems import InputError, suggestion
from freshroute.model.roll_forward import added_periods, planned_stock, roll_forward
from freshroute.model.validation import MOST_ROWS
from freshroute.ui import formats
from freshroute.ui.document import Document
from freshroute.ui.inputs.clipboard import text_block
from freshroute.ui.results.replay import Replay
from freshroute.ui.results.rows_table import Column, RowsTable
from freshroute.ui.results.words import heading, parse_quantity, signed
from freshroute.ui.widgets import PlainLabel

_COUNTED_COLUMN = 2


class RollDialog(QDialog):
    plan_requested = Signal()

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self._document, self._case = document, document.case
        self._counted: dict[int, float] = {}
        self._planned: tuple[float, ...] = ()
        self.setWindowTitle(self.tr("Roll forward"))
        self.last_closed, self.added, self.demand = QComboBox(), QSpinBox(), QComboBox()
        self.last_closed.addItems([period.name for period in self._case.periods])
        self.demand.addItem(self.tr("Repeat it, from the first closed period on"), "repeat")
        self.demand.addItem(self.tr("Each customer's average"), "average")
        self.demand.addItem(self.tr("None: I will type or import it"), "none")
        self.outcome, self.complaint = PlainLabel(wrap=True), PlainLabel(wrap=True)
        self.stock = RowsTable[int](self.tr("Counted stock"))
        paste = QShortcut(QKeySequence.StandardKey.Paste, self.stock, self.paste)
        paste.setContext(Qt.ShortcutContext.WidgetShortcut)
        self._lay_out()
        self.last_closed.currentIndexChanged.connect(self._close_periods)
        self.added.valueChanged.connect(self._describe_outcome)
        today = date.today()
        past = sum(period.end is not None and period.end < today for period in self._case.periods)
        self.last_closed.setCurrentIndex(max(0, past - 1))
        self._close_periods()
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
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.roll_and_plan = buttons.addButton(
            self.tr("Roll forward and &plan"), QDialogButtonBox.ButtonRole.ActionRole
        )
        self.roll_only = buttons.addButton(self.tr("&Roll forward only"), QDialogButtonBox.ButtonRole.ActionRole)
        for button in buttons.findChildren(type(self.roll_only)):
            button.setAutoDefault(False)  # Enter finishes a count, not the dialog
        self.roll_and_plan.clicked.connect(self._roll_and_plan)
        self.roll_only.clicked.connect(self._roll)
        buttons.rejected.connect(self.reject)
        hint = self.tr("Type the counts that differ, or paste them from Excel, with or without the names.")
        warning = self.tr("The closed periods leave this file. Save it under a new name to keep the old one.")
        layout = QVBoxLayout(self)
        layout.addLayout(form)
        layout.addWidget(self.outcome)
        layout.addSpacing(6)
        layout.addWidget(heading(self.tr("Stock at the end of the last closed period")))
        layout.addWidget(PlainLabel(hint, "muted", wrap=True))
        layout.addWidget(self.stock, stretch=1)
        for widget in (self.complaint, PlainLabel(warning, "muted", wrap=True), buttons):
            layout.addWidget(widget)

    def _close_periods(self) -> None:
        kept, evaluation = len(self._case.periods) - self._closed, Replay.of(self._document).evaluation
        self._planned = () if evaluation is None else planned_stock(evaluation, self._closed)
        self.added.setRange(0 if kept else 1, MOST_ROWS["periods"] - kept)
        self.added.setValue(self._closed)
        self._describe_outcome()
        self._fill_stock()

    def _describe_outcome(self) -> None:
        periods = (*self._case.periods[self._closed :], *added_periods(self._case, self._closed, self.added.value()))
        first, last = (formats.isolated(period.name) for period in (periods[0], periods[-1]))
        self.outcome.say(self.tr("The plan will then run from {0} to {1}.").format(first, last), "accent")
        self.demand.setEnabled(self.added.value() > 0)

    def _count(self, site: int) -> float:
        return self._counted.get(site, self._planned[site] if self._planned else 0.0)

    def _enter_count(self, site: int, text: str) -> None:
        self._counted[site] = parse_quantity(text)
        self._fill_stock()

    def _fill_stock(self) -> None:
        sites, planned = self._case.sites, self._planned

        def difference(site: int) -> str:
            change = self._count(site) - planned[site] if planned else 0
            return signed(formats.number(abs(change)), change) if change else ""

        columns: list[Column[int]] = [
            Column(self.tr("Plant or customer"), lambda site: sites[site].name, True, 1.8),
            Column(self.tr("By the plan"), lambda site: formats.number(planned[site]) if planned else ""),
            Column(
                self.tr("Counted ({0})").format(formats.unit_text("{unit}", self._case)),
                lambda site: formats.number(self._count(site)),
                width=1.2,
                tone=lambda _: "accent",
                typed=lambda site: formats.exact(self._count(site)),
                enter=self._enter_count,
            ),
            Column(self.tr("Difference"), difference),
        ]
        self.stock.fill(columns, range(len(sites)))
        self.stock.follow(max(0, self.stock.currentIndex().row()), _COUNTED_COLUMN)

    def _roll(self) -> bool:
        counts = [self._count(site) for site in range(len(self._case.sites))]
        project, added = self._document.project, self.added.value()
        try:
            rolled = roll_forward(project, self._closed, counts, added, self.demand.currentData())
        except InputError as error:
            self.complaint.say(str(error), "error")
            return False
        self._document.edit(self.tr("Roll forward"), rolled)
        self.accept()
        return True

    def _roll_and_plan(self) -> None:
        if self._roll():
            self.plan_requested.emit()
