"""Two scenarios side by side: costs, totals, trips and inputs. Importing this loads pyqtgraph."""

from collections.abc import Callable

from PySide6.QtWidgets import QTabWidget, QWidget

from freshroute.model.comparison.cases import InputDifference, Shown
from freshroute.model.comparison.plans import Pair
from freshroute.model.comparison.scenarios import Comparison, CostDifference, TripDifference
from freshroute.model.evaluation.results import Trip
from freshroute.text.translation import tr
from freshroute.ui.look import formats, theme
from freshroute.ui.look.plan_text import freshness_change, share_text, signed, whole
from freshroute.ui.look.translation import field_text
from freshroute.ui.results.changes.comparison import PlanComparison
from freshroute.ui.studies.comparing.cost_chart import CostChangeChart
from freshroute.ui.widgets.basics import PlainLabel
from freshroute.ui.widgets.card import Card
from freshroute.ui.widgets.layouts import FLUSH, Stretch, hbox, panel, scrolling, vbox
from freshroute.ui.widgets.rows_table import RowsColumn, RowsModel, RowsTable


class ComparisonView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.warnings = PlainLabel(tone="warning", wrap=True)
        self.cost = Card(self.tr("Planning cost"), self.tr("The expected cost plus allowances for risk."))
        self.freshness = Card(self.tr("Freshness"), self.tr("The average over the units that customers use."))
        self.co2 = Card(self.tr("CO2"), self.tr("From production and transport."))
        self.driving = Card(self.tr("Trips"), self.tr("Over all periods."))
        self.chart = CostChangeChart(self.tr("Change in each cost"))
        self._total = self.tr("Planning cost")
        self.costs = RowsTable(self.tr("Costs"), RowsModel[CostDifference](lambda row: row.label == self._total))
        self.plans = PlanComparison()
        self.plans.setContentsMargins(6, 6, 6, 6)
        self.plans.deliveries.setMinimumHeight(self.plans.deliveries.height_for(8))
        self.trips = RowsTable[TripDifference](self.tr("Trips that differ"))
        self.inputs = RowsTable[InputDifference](self.tr("Inputs that differ"))
        self._cards = panel(hbox(*map(Stretch, (self.cost, self.freshness, self.co2, self.driving))))
        self._money = panel(hbox(Stretch(self.chart), Stretch(self.costs)))
        self._scrolled = scrolling(self.plans)  # its tables would otherwise set the least height of the window
        self.tabs = QTabWidget()
        self.tabs.addTab(self._money, self.tr("Costs"))
        self.tabs.addTab(self._scrolled, self.tr("Totals and deliveries"))
        self.tabs.addTab(self.trips, "")
        self.tabs.addTab(self.inputs, "")
        vbox(self.warnings, self._cards, Stretch(self.tabs), on=self, margins=FLUSH)

    def show_comparison(self, comparison: Comparison) -> None:
        changes = comparison.changes
        before, after = (formats.shortened(side.name, 24) for side in (comparison.before, comparison.after))
        self.warnings.setText("\n".join(comparison.warnings))
        self.warnings.setVisible(bool(comparison.warnings))
        self._cards.setVisible(changes is not None)
        was_inputs_only = not self.tabs.isTabVisible(0)
        for tab in (self._money, self._scrolled, self.trips):
            self.tabs.setTabVisible(self.tabs.indexOf(tab), changes is not None)
        self.tabs.setTabVisible(self.tabs.indexOf(self.inputs), bool(comparison.inputs) or changes is None)
        self._fill_inputs(comparison, before, after)
        if changes is None:
            self.tabs.setCurrentWidget(self.inputs)
            return
        if was_inputs_only:
            self.tabs.setCurrentIndex(0)
        self._fill_cards(changes.totals, comparison.after.case.currency)
        self.chart.draw(
            tr("{after} against {before}", after=formats.isolated(after), before=formats.isolated(before)),
            comparison.costs,
        )
        self._fill_costs([*comparison.costs, CostDifference(self._total, changes.totals["robust_cost"])], before, after)
        self.plans.show_changes(changes, comparison.after.case)
        self._fill_trips(comparison, before, after)

    def _fill_cards(self, totals: dict[str, Pair], currency: str) -> None:

        def fill(card: Card, pair: Pair, size: str, show: Callable[[float], str], better: int) -> None:
            """`size` words how large the change is."""
            before, after = map(show, pair)
            if before == after:
                card.say(self.tr("No change"), after)
                return
            detail = f"{before} → {after}"
            if pair.before:
                detail += f"  ({signed(share_text(pair.change / pair.before), pair.change)})"
            card.say(signed(size, pair.change), detail, theme.tone_of_gain(better * pair.change) or "muted")

        cost, fresh, co2, trips = (totals[key] for key in ("robust_cost", "freshness", "co2", "trips"))
        fill(self.cost, cost, formats.money(abs(cost.change), currency), formats.money, -1)
        shares = [formats.percent(share, 1) for share in fresh]
        if points := freshness_change(fresh.change):
            self.freshness.say(points, " → ".join(shares), theme.tone_of_gain(fresh.change) or "muted")
        else:
            self.freshness.say(self.tr("No change"), shares[1])
        fill(self.co2, co2, tr("{change} kg", change=whole(abs(co2.change))), whole, -1)
        fill(self.driving, trips, whole(abs(trips.change)), whole, 0)

    def _fill_costs(self, rows: list[CostDifference], before: str, after: str) -> None:
        decimals = 0 if max(rows[-1].cost) >= 10_000 else 2

        def change(row: CostDifference) -> float:
            return round(row.cost.change, decimals)

        columns: list[RowsColumn[CostDifference]] = [
            RowsColumn("", lambda row: field_text(row.label), True, 1.4),
            RowsColumn(before, lambda row: formats.number(row.cost.before, decimals)),
            RowsColumn(after, lambda row: formats.number(row.cost.after, decimals)),
            RowsColumn(
                self.tr("Change"),
                lambda row: signed(formats.number(abs(change(row)), decimals), change(row)) if change(row) else "",
                tone=lambda row: theme.tone_of_gain(-change(row)),
            ),
        ]
        self.costs.fill(columns, rows)

    def _fill_trips(self, comparison: Comparison, before: str, after: str) -> None:
        def loads(trip: Trip | None) -> str:
            if trip is None:
                return "–"
            drops = " + ".join(formats.number(visit.quantity) for visit in trip.visits)
            return tr(
                "Trip {number} at {departure}: {drops}",
                number=trip.number,
                departure=formats.clock(trip.departure),
                drops=drops,
            )

        columns: list[RowsColumn[TripDifference]] = [
            RowsColumn(self.tr("Period"), lambda row: row.period, True, 0.7),
            RowsColumn(self.tr("What changed"), lambda row: field_text(row.verdict), True, 1.1),
            RowsColumn(self.tr("Truck"), lambda row: row.trip.truck, True, 0.7),
            RowsColumn(self.tr("Stops"), lambda row: " → ".join(map(formats.isolated, row.stops)), True, 2.8),
            RowsColumn(before, lambda row: loads(row.before), True, 2),
            RowsColumn(after, lambda row: loads(row.after), True, 2),
        ]
        self.trips.fill(columns, comparison.trips)
        self._count(self.trips, self.tr("Trips that differ ({count})"), len(comparison.trips))

    def _fill_inputs(self, comparison: Comparison, before: str, after: str) -> None:
        columns: list[RowsColumn[InputDifference]] = [
            RowsColumn(self.tr("Topic"), lambda row: field_text(row.topic), True, 0.7),
            RowsColumn(self.tr("Item"), lambda row: row.item, True, 1.3),
            RowsColumn(self.tr("Input"), lambda row: row.what, True, 1.2),
            RowsColumn(before, lambda row: _input_text(row.before), True, 1.3),
            RowsColumn(after, lambda row: _input_text(row.after), True, 1.3),
        ]
        self.inputs.fill(columns, comparison.inputs)
        self._count(self.inputs, self.tr("Inputs that differ ({count})"), len(comparison.inputs))

    def _count(self, tab: QWidget, title: str, count: int) -> None:
        self.tabs.setTabText(self.tabs.indexOf(tab), title.format(count=formats.number(count)))


def _input_text(value: Shown) -> str:
    if isinstance(value, tuple):
        return " / ".join(map(_input_text, value))
    return value if isinstance(value, str) else formats.trimmed(value, 6)
