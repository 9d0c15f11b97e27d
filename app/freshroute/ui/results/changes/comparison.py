"""Two plans side by side: totals, periods and the deliveries that differ. Any page may embed it."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from freshroute.model.comparison.plans import Change, DeliveryDifference, Pair, PeriodDifference, PlanChanges
from freshroute.model.data.case import Case
from freshroute.model.editing.lateness import has_windows
from freshroute.reports.trip_facts import day_text
from freshroute.reports.waste import wastes_more_than_spoils
from freshroute.text.folding import counted
from freshroute.text.translation import tr
from freshroute.ui.look import formats, theme
from freshroute.ui.look.plan_text import freshness_change, signed, whole
from freshroute.ui.widgets.basics import heading
from freshroute.ui.widgets.rows_table import RowsColumn, RowsTable


class _Total(NamedTuple):
    label: str
    pair: Pair
    show: Callable[[float], str]
    better: int  # the sign of a change for the better, or 0 if neither is
    show_change: Callable[[float], str] | None = None  # where a change has a unit of its own
    decimals: int = 0

    @property
    def change(self) -> float:
        """Between the figures as they are shown."""
        return round(round(self.pair.after, self.decimals) - round(self.pair.before, self.decimals), self.decimals)


class PlanComparison(QWidget):
    delivery_chosen = Signal(object)  # a DeliveryDifference

    def __init__(self) -> None:
        super().__init__()
        self.totals = RowsTable[_Total](self.tr("Totals before and after"))
        self.periods = RowsTable[PeriodDifference](self.tr("Periods before and after"))
        self.deliveries = RowsTable[DeliveryDifference](self.tr("Deliveries that differ"))
        self.deliveries.chosen.connect(self.delivery_chosen)
        self.totals.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.deliveries.setMinimumHeight(self.deliveries.height_for(5))
        self.totals_title, self.deliveries_title = heading(), heading()
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.addWidget(self.totals_title, 0, 0)
        grid.addWidget(heading(self.tr("By period")), 0, 1)
        grid.addWidget(self.totals, 1, 0)
        grid.addWidget(self.periods, 1, 1)
        grid.addWidget(self.deliveries_title, 2, 0, 1, 2)
        grid.addWidget(self.deliveries, 3, 0, 1, 2)
        grid.setColumnStretch(0, 1)
        grid.setColumnStretch(1, 1)
        grid.setRowStretch(3, 1)

    def show_changes(self, changes: PlanChanges, case: Case) -> None:
        """`case` lends its unit and currency."""
        self._fill_totals(changes, case)
        self._fill_periods(changes)
        self._fill_deliveries(changes)

    def _fill_totals(self, changes: PlanChanges, case: Case) -> None:
        def money(value: float) -> str:
            return formats.money(value, case.currency, cents)

        def share(value: float) -> str:
            return formats.percent(value, 1)

        totals = changes.totals
        cents = 0 if min(totals["robust_cost"]) >= 1000 else 2
        rows = [
            _Total(self.tr("Planning cost"), totals["robust_cost"], money, -1, decimals=cents),
            _Total(self.tr("Made"), totals["production"], formats.number, 0, decimals=2),
            _Total(self.tr("Trips"), totals["trips"], whole, 0),
            _Total(self.tr("km driven"), totals["km"], whole, -1),
            _Total(
                self.tr("Wasted") if wastes_more_than_spoils(case) else self.tr("Spoiled"), totals["waste"], whole, -1
            ),
            _Total(self.tr("Short"), totals["shortage"], formats.number, -1, decimals=2),
            _Total(self.tr("CO2 (kg)"), totals["co2"], whole, -1),
            _Total(self.tr("Freshness"), totals["freshness"], share, 1, freshness_change, 3),
            _Total(self.tr("Broken rules"), totals["broken"], whole, -1),
        ]
        if has_windows(case) or any(totals["late_stops"]):
            rows.insert(-1, _Total(self.tr("Late stops"), totals["late_stops"], whole, -1))
        columns: list[RowsColumn[_Total]] = [
            RowsColumn("", lambda row: row.label, True),
            RowsColumn(self.tr("Before"), lambda row: row.show(row.pair.before)),
            RowsColumn(self.tr("After"), lambda row: row.show(row.pair.after)),
            RowsColumn(self.tr("Change"), _change_of, tone=lambda row: theme.tone_of_gain(row.better * row.change)),
        ]
        self.totals.fill(columns, rows)
        for table in (self.totals, self.periods):
            table.setFixedHeight(self.totals.height_for(len(rows)))
        names = changes.new_periods
        new = formats.isolated(formats.shortened(", ".join(names), 28))
        if len(names) > 2:
            new = counted(len(names), "period")
        self.totals_title.say(tr("Totals without the new {new}", new=new) if new else self.tr("Totals"))

    def _fill_periods(self, changes: PlanChanges) -> None:
        def column(title: str, pair: Callable[[PeriodDifference], Pair], width: float) -> RowsColumn[PeriodDifference]:
            def texts(row: PeriodDifference) -> tuple[str, str]:
                return formats.number(pair(row).before, 0), formats.number(pair(row).after, 0)

            return RowsColumn(
                title, lambda row: _either(*texts(row)), width=width, tone=lambda r: _dimmed(*texts(r)), fits=True
            )

        kept = self.tr("Trips with the same truck type and the same stops in the same order")
        columns = [
            RowsColumn[PeriodDifference](self.tr("Period"), lambda row: row.period, True, fits=True),
            column(self.tr("Made"), lambda row: row.production, 1.5),
            column(self.tr("km"), lambda row: row.km, 1.5),
            column(self.tr("Trips"), lambda row: row.trips, 0.9),
            RowsColumn[PeriodDifference](self.tr("Trips kept"), lambda row: formats.number(row.same_trips), help=kept),
        ]
        self.periods.fill(columns, changes.periods)

    def _fill_deliveries(self, changes: PlanChanges) -> None:
        def trips(row: DeliveryDifference) -> str:
            return _either(*(", ".join(map(str, numbers)) for numbers in row.trips))

        columns: list[RowsColumn[DeliveryDifference]] = [
            RowsColumn(self.tr("Period"), lambda row: row.period, True, 0.8, fits=True),
            RowsColumn(self.tr("Customer"), lambda row: row.customer, True, 1.6),
            RowsColumn(self.tr("What changed"), lambda row: change_text(row.change), True, 1.2, fits=True),
            RowsColumn(self.tr("Quantity"), lambda row: _either(*map(formats.number, row.quantity)), fits=True),
            RowsColumn(self.tr("Trip"), trips),
            RowsColumn(self.tr("Arrives"), _arrival, fits=True),
        ]
        optional = (
            RowsColumn(self.tr("Date"), _dates, True, fits=True),
            RowsColumn(self.tr("Vehicle"), _vehicles, True, fits=True),
            RowsColumn(self.tr("Products"), _products, True, 2.6),
        )
        if used := [column for column in optional if any(map(column.text, changes.deliveries))]:
            columns += [RowsColumn("", lambda _: "", width=0.15), *used]
        self.deliveries.fill(columns, changes.deliveries)
        count = len(changes.deliveries)
        title = self.tr("Deliveries that differ: {count}") if count else self.tr("No delivery differs")
        self.deliveries_title.say(title.format(count=formats.number(count)))


def change_text(change: Change) -> str:
    return {
        Change.ADDED: tr("New delivery"),
        Change.DROPPED: tr("No longer delivered"),
        Change.QUANTITY: tr("Other quantity"),
        Change.BATCH: tr("Other batch"),
        Change.DAY: tr("Other day"),
        Change.VEHICLE: tr("Other vehicle"),
        Change.ROUTE: tr("Other route"),
        Change.TIME: tr("Other time"),
    }[change]


def change_details(row: DeliveryDifference) -> str:
    """The figures that go with `change_text`, for a line that has no columns."""
    match row.change:
        case Change.ADDED | Change.DROPPED | Change.QUANTITY:
            return _products(row) or _either(*map(formats.number, row.quantity))
        case Change.DAY:
            return _dates(row)
    return " · ".join(filter(None, (_vehicles(row), _arrival(row))))


def _arrival(row: DeliveryDifference) -> str:
    return _either(*("" if time is None else formats.clock(time) for time in row.arrival))


def _either(before: str, after: str) -> str:
    return after if before == after else f"{before or '–'} → {after or '–'}"


def _dates(row: DeliveryDifference) -> str:
    """Only where they differ; so too the vehicles and products."""
    before, after = (", ".join(day_text(day, year=False) for day in days) for days in row.dates)
    return _either(before, after) if before and after and before != after else ""


def _vehicles(row: DeliveryDifference) -> str:
    before, after = (", ".join(map(formats.isolated, names)) for names in row.vehicles)
    return _either(before, after) if before and after and before != after else ""


def _products(row: DeliveryDifference) -> str:
    return ", ".join(f"{formats.isolated(name)} {_either(*map(formats.number, units))}" for name, units in row.products)


def _dimmed(before: str, after: str) -> theme.Tone | None:
    return "muted" if before == after else None


def _change_of(row: _Total) -> str:
    if row.show_change:
        return row.show_change(row.change)
    size = row.show(abs(row.change))
    return "" if size == row.show(0) else signed(size, row.change)
