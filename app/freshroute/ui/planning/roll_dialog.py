"""Asks which periods are past, what stock was counted, and how many periods to add."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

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

from freshroute.model.data.by_product import Row, Stock
from freshroute.model.data.problems import InputError, suggestion
from freshroute.model.data.project import Project
from freshroute.model.editing.next_month.counts import Shelf, as_stock, by_age, shelves_of, with_total
from freshroute.model.editing.next_month.expected_stock import closed_without_stock, expected_stock, planned_batches
from freshroute.model.editing.next_month.roll_forward import (
    added_periods,
    closed_with_lead_in,
    roll_forward,
    scaled_co2_limits,
    usually_added,
    usually_closed,
)
from freshroute.model.editing.next_month.weekly_pattern import WeeklyPattern
from freshroute.model.validation.first_days import lacking_at_first
from freshroute.model.validation.mistakes import MOST_ROWS
from freshroute.text.translation import plural, tr
from freshroute.ui.look import formats
from freshroute.ui.look.plan_text import parse_quantity, signed
from freshroute.ui.state import days
from freshroute.ui.state.document import Document
from freshroute.ui.state.replay import Replay
from freshroute.ui.state.session import Session
from freshroute.ui.widgets.basics import PlainLabel, delay, dialog_buttons, heading
from freshroute.ui.widgets.clipboard import text_block
from freshroute.ui.widgets.fitting import size_for_screen
from freshroute.ui.widgets.layouts import Gap, Stretch, add_to, hbox, vbox
from freshroute.ui.widgets.progress_dialog import is_large, run_if_large
from freshroute.ui.widgets.rows_table import RowsColumn, RowsTable

T = TypeVar("T")
_PAUSE_MS = 400


class RollDialog(QDialog):
    plan_requested = Signal()

    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self._document, self._case = document, document.case
        self._shelves = shelves_of(self._case)
        self._counted: dict[Shelf, float | Row] = {}  # a total, or by age
        self._planned: dict[Shelf, Row] = {}
        self._expected: tuple[Stock, ...] = ()
        self._next = document.project
        self._session = document.findChild(Session)
        self.setWindowTitle(self.tr("Roll forward"))
        self.last_closed, self.added, self.demand = QComboBox(), QSpinBox(), QComboBox()
        self.last_closed.addItems([period.name for period in self._case.periods])
        if self._worked_out(lambda: WeeklyPattern.of(self._case)):
            self.demand.addItem(self.tr("Repeat it, weekday by weekday"), "repeat")
            self.demand.addItem(self.tr("Each customer's average for the weekday"), "average")
        else:
            self.demand.addItem(self.tr("Repeat it, from the first closed period on"), "repeat")
            self.demand.addItem(self.tr("Each customer's average"), "average")
        self.demand.addItem(self.tr("None: I will type or import it"), "none")
        self.outcome, self.complaint = PlainLabel(wrap=True), PlainLabel(wrap=True)
        self.scale_co2, self.co2_outcome = QCheckBox(), PlainLabel(tone="muted", wrap=True)
        self.file_note, self.save_first = PlainLabel(wrap=True), QPushButton(self.tr("Sa&ve first"), autoDefault=False)
        self.shortage, self.lead_in = PlainLabel(wrap=True), PlainLabel(tone="muted", wrap=True)
        self.stock = RowsTable[Shelf](self.tr("Counted stock"))
        paste = QShortcut(QKeySequence.StandardKey.Paste, self.stock, self.paste)
        paste.setContext(Qt.ShortcutContext.WidgetShortcut)
        self._lay_out()
        self.last_closed.setCurrentIndex(usually_closed(self._case, days.today()) - 1)
        self._close_periods()
        self._keep_a_lead_in()
        self._describe_file()
        self.last_closed.currentIndexChanged.connect(self._close_periods)
        self._pause = delay(self, _PAUSE_MS, self._describe_outcome)
        self.added.valueChanged.connect(self._follow_number)
        self.demand.currentIndexChanged.connect(self._describe_outcome)
        if self._session is not None:
            self.save_first.clicked.connect(self._session.save_requested)
            self._session.changed.connect(self._describe_file)
        size_for_screen(self, 900 if self._case.other_products or self._by_age else 600, 600)

    def paste(self) -> None:
        """Takes a column of counts from the current row down, or names with their counts in any order."""
        lines = text_block(QApplication.clipboard().text())
        first, counts = max(0, self.stock.currentIndex().row()), {}
        for offset, line in enumerate(lines):
            if not line[-1].strip() or (offset == 0 and len(line) > 1 and not any(map(str.isdigit, line[-1]))):
                continue  # nothing counted, or column headings
            try:
                if len(line) == 1 and first + offset >= len(self._shelves):
                    raise ValueError(self.tr("there are more counts than rows"))
                shelf = self._shelf_named(line[:-1]) if len(line) > 1 else self._shelves[first + offset]
                counts[shelf] = self._parsed(shelf, line[-1])
            except ValueError as error:
                self.complaint.say(
                    tr("Nothing was pasted. Line {offset}: {error}", offset=offset + 1, error=error), "error"
                )
                return
        self._counted |= counts
        self._shelves = sorted({*self._shelves, *counts})
        self.complaint.clear()
        self._fill_stock()

    @property
    def _closed(self) -> int:
        return self.last_closed.currentIndex() + 1

    @property
    def _by_age(self) -> bool:
        return any(product.shelf_life for product in self._case.products)

    def _shelf_named(self, names: Sequence[str]) -> Shelf:
        case = self._case
        site = self._row_named(names[0], [site.name for site in case.sites], self.tr("there is no customer '{name}'"))
        if site and case.customers[site - 1].as_ordered:
            raise ValueError(tr("{site} gets what it orders, and keeps no stock", site=case.sites[site].name))
        if not case.other_products:
            return site, 0
        if len(names) < 2:
            raise ValueError(self.tr("the product is needed between the name and the count"))
        return site, self._row_named(names[1], [p.name for p in case.products], self.tr("there is no product '{name}'"))

    def _row_named(self, name: str, known: list[str], complaint: str) -> int:
        wanted = name.strip().casefold()
        row = next((row for row, other in enumerate(known) if other.strip().casefold() == wanted), None)
        if row is None:
            raise ValueError(complaint.format(name=formats.shortened(name)) + suggestion(name, known))
        return row

    def _parsed(self, shelf: Shelf, text: str) -> float | Row:
        """A total, or the batches from the newest on, as in 30 + 10."""
        life, parts = self._case.products[shelf[1]].shelf_life, text.strip().removeprefix("+").split("+")
        if not life or len(parts) == 1:
            return parse_quantity(text)
        if len(parts) >= life:
            raise ValueError(
                plural("at most {count} batch can still be used", "at most {count} batches can still be used", life - 1)
            )
        return tuple(map(parse_quantity, parts))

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
        if self._by_age:
            hint += " " + self.tr("Ages follow the plan; to set them yourself, type the newest first, as in 30 + 10.")
        title = heading(self.tr("Stock at the end of the last closed period"))
        layout = vbox(form, self.outcome, self.lead_in, self.scale_co2, self.co2_outcome, Gap(6), on=self)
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

    def _keep_a_lead_in(self) -> None:
        """A plan leaves nothing over at its end, so what must be ready on the next day has to be planned before it."""
        closed = closed_with_lead_in(self._case, days.today())
        if self._planned and closed < self._closed == len(self._case.periods) and not self.shortage.isHidden():
            self.last_closed.setCurrentIndex(closed - 1)
            self._close_periods()
            text = self.tr("The last days stay open, so that the new month's first goods can be made or sent in time.")
            self.lead_in.say(text, "muted")
            self.lead_in.show()

    def _close_periods(self) -> None:
        self.lead_in.hide()
        kept, evaluation = len(self._case.periods) - self._closed, Replay.of(self._document).evaluation
        self._planned = (
            {} if evaluation is None else self._worked_out(partial(planned_batches, evaluation, self._closed))
        )
        self._shelves = sorted({*self._shelves, *(shelf for shelf, row in self._planned.items() if any(row))})
        with QSignalBlocker(self.added):
            self.added.setRange(0 if kept else 1, MOST_ROWS["periods"] - kept)
            self.added.setValue(usually_added(self._case, self._closed))
        self._describe_outcome()

    def _worked_out(self, work: Callable[[], T]) -> T:
        """`work` must touch no widget."""
        parent = self if self.isVisible() else self.parentWidget() or self
        return run_if_large(parent, self.windowTitle(), self._case, work)

    def _follow_number(self) -> None:
        """For a large case, only once the number has come to rest."""
        self._pause.start() if is_large(self._case) else self._describe_outcome()

    def _describe_outcome(self) -> None:
        periods = (*self._case.periods[self._closed :], *added_periods(self._case, self._closed, self.added.value()))
        first, last = (formats.isolated(period.name) for period in (periods[0], periods[-1]))
        self.outcome.say(tr("The plan will then run from {first} to {last}.", first=first, last=last), "accent")
        self.demand.setEnabled(self.added.value() > 0)
        self._offer_scaling(len(periods))
        self._next = self._rolled(
            lambda: [as_stock(self._case, site, self._planned) for site in range(len(self._case.sites))]
        )
        self._expected = self._worked_out(partial(expected_stock, self._next)) if self._planned else ()
        self._fill_stock()

    def _offer_scaling(self, periods: int) -> None:
        old, new = self._case.co2_limits, scaled_co2_limits(self._case, periods)
        changes = []
        if old.production and new.production:
            before, after = (formats.number(limit.likely, 0) for limit in (old.production, new.production))
            changes.append(tr("Production from {before} to {after} kg.", before=before, after=after))
        if old.transport and new.transport:
            before, after = (formats.number(limit, 0) for limit in (old.transport, new.transport))
            changes.append(tr("Transport from {before} to {after} kg.", before=before, after=after))
        text = plural(
            "&Scale the CO2 limits from {count} period to {new}",
            "&Scale the CO2 limits from {count} periods to {new}",
            len(self._case.periods),
            new=periods,
        )
        self.scale_co2.setText(text)
        self.co2_outcome.say(" ".join(changes), "muted")
        for widget in (self.scale_co2, self.co2_outcome):
            widget.setVisible(new != old)

    def _count(self, shelf: Shelf) -> Row:
        site, p = shelf
        expected = by_age(self._case, self._expected[site], self._case.products[p]) if self._expected else ()
        counted = self._counted.get(shelf, expected)
        return counted if isinstance(counted, tuple) else with_total(expected, counted)

    def _enter_count(self, shelf: Shelf, text: str) -> None:
        self._counted[shelf] = self._parsed(shelf, text)
        self._fill_stock()

    def _fill_stock(self) -> None:
        case, planned = self._case, self._planned

        def difference(shelf: Shelf) -> str:
            """Whole goods are counted whole, so a part of a unit is no difference."""
            change = round(sum(self._count(shelf)) - sum(planned[shelf]), 2) if planned else 0
            noise = abs(change) < 1 and case.products[shelf[1]].whole_units
            return signed(formats.number(abs(change)), change) if change and not noise else ""

        def made(age: int) -> str:
            if age < self._closed:
                return formats.isolated(case.periods[self._closed - 1 - age].name)
            return tr("before {period}", period=formats.isolated(case.periods[0].name))

        def ages(shelf: Shelf) -> str:
            batches: dict[str, float] = defaultdict(float)
            for age, units in enumerate(self._count(shelf) if case.products[shelf[1]].shelf_life else ()):
                batches[made(age)] += units
            shown = {when: formats.trimmed(units, 1) for when, units in batches.items() if units >= 0.05}
            return ", ".join(f"{when} ({units})" if len(shown) > 1 else when for when, units in shown.items())

        def product(shelf: Shelf) -> str:
            name, unit = case.products[shelf[1]].name, case.products[shelf[1]].unit
            return f"{name} ({unit})" if unit else name

        unit = case.product.unit or formats.unit_text("{unit}", case)
        counted: RowsColumn[Shelf] = RowsColumn(
            self.tr("Counted") if case.other_products else tr("Counted ({unit})", unit=unit),
            lambda shelf: formats.number(sum(self._count(shelf))),
            width=1.2,
            tone=lambda _: "accent",
            typed=lambda shelf: formats.exact(round(sum(self._count(shelf)), 11)),
            enter=self._enter_count,
        )
        columns: list[RowsColumn[Shelf]] = [
            RowsColumn(self.tr("Plant or customer"), lambda shelf: case.sites[shelf[0]].name, True, 1.8),
            *[RowsColumn(self.tr("Product"), product, True, 1.6)] * bool(case.other_products),
            RowsColumn(self.tr("By the plan"), lambda shelf: formats.number(sum(planned[shelf])) if planned else ""),
            counted,
            RowsColumn(self.tr("Difference"), difference),
            *[RowsColumn(self.tr("Made"), ages, True, 2.6)] * self._by_age,
        ]
        self.stock.fill(columns, self._shelves)
        self.stock.follow(max(0, self.stock.currentIndex().row()), columns.index(counted))
        self._warn_of_shortage()

    def _warn_of_shortage(self) -> None:
        shortages = self._worked_out(self._shortages)
        self.shortage.say(" ".join([*shortages, self.tr("Without more, there will be no plan.")]), "warning")
        self.shortage.setVisible(bool(shortages))

    def _shortages(self) -> list[str]:
        case, counts = self._next.case, self._counts()
        plant, *customers = (replace(site, opening_stock=n) for site, n in zip(case.sites, counts, strict=True))
        lacks = lacking_at_first(replace(case, plant=plant, customers=tuple(customers)))  # type: ignore[arg-type]
        closed = self.tr("Closed on {period}, with too little stock to last: {names}.")
        unready = self.tr("Wanted before a new lot can be ready, with too little stock: {names}.")
        found = ((closed, closed_without_stock(case, counts)), (unready, [lack.product.name for lack in lacks]))
        first = formats.isolated(case.periods[0].name)
        return [
            text.format(period=first, names=", ".join(map(formats.isolated, names[:5])) + ", …" * (len(names) > 5))
            for text, names in found
            if names
        ]

    def _counts(self) -> list[Stock]:
        batches = {shelf: self._count(shelf) for shelf in self._shelves}
        return [as_stock(self._case, site, batches) for site in range(len(self._case.sites))]

    def _rolled(self, counts: Callable[[], Sequence[Stock]]) -> Project:
        project, added, demand = self._document.project, self.added.value(), self.demand.currentData()
        closed, scale = self._closed, self.scale_co2.isChecked()
        return self._worked_out(lambda: roll_forward(project, closed, counts(), added, demand, scale_co2=scale))

    def _roll(self) -> bool:
        if self._pause.isActive():
            self._pause.stop()
            self._describe_outcome()
        try:
            rolled = self._rolled(self._counts)
        except InputError as error:
            self.complaint.say(str(error), "error")
            return False
        self._document.move_on(self.tr("Roll forward"), rolled)
        self.accept()
        return True

    def _roll_and_plan(self) -> None:
        if self._roll():
            self.plan_requested.emit()
