"""The plan at a glance: cost and its parts, how good the plan is known to be, CO2 and freshness."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QVBoxLayout, QWidget

from freshroute.model.editing.lateness import has_windows
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.evaluation.rules import TOLERANCE, Rule, exceeds
from freshroute.model.evaluation.stock import ProductFlow
from freshroute.reports.waste import wastes_more_than_spoils
from freshroute.text.translation import tr
from freshroute.ui.inputs.catalogue import pages_with_assumptions
from freshroute.ui.look import formats, theme
from freshroute.ui.look.plan_text import amount_or_blank, freshness_text, quantity, unit_of
from freshroute.ui.look.translation import field_text
from freshroute.ui.results.frame.page import ResultPage
from freshroute.ui.state.document import Document
from freshroute.ui.widgets.basics import PlainLabel, heading
from freshroute.ui.widgets.card import Card
from freshroute.ui.widgets.layouts import Stretch, hbox, panel, scrolling, vbox
from freshroute.ui.widgets.rows_table import RowsColumn, RowsModel, RowsTable

_MOST_PRODUCTS_IN_VIEW = 12


class _CostRow(NamedTuple):
    label: str
    low: float | None
    expected: float
    high: float | None
    total: bool = False


class Gauge(QWidget):
    """CO2 against its limit."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self._share: float | None = None
        self._over = False
        self.reading = PlainLabel()
        self.setAccessibleName(title)
        self._row = hbox(Stretch(PlainLabel(title)), self.reading, on=self, margins=(0, 0, 0, 12))

    def measure(self, emitted: float, limit: float | None, over: bool) -> None:
        self._over = over
        self._share = None if limit is None else min(1.0, emitted / limit) if limit else float(self._over)
        text = self.tr("{emitted} kg, over the limit of {limit}") if self._over else self.tr("{emitted} of {limit} kg")
        text = self.tr("{emitted} kg, no limit") if limit is None else text
        text = text.format(emitted=formats.number(emitted, 0), limit=formats.number(limit or 0, 0))
        self.reading.say(text, "error" if self._over else None)
        self.setAccessibleDescription(text)
        self._row.setContentsMargins(0, 0, 0, 0 if limit is None else 12)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._share is None:
            return
        with QPainter(self) as painter:
            bar = QRectF(0, self.height() - 9, self.width(), 6)
            painter.fillRect(bar, theme.tint("muted", 0.3))
            bar.setWidth(self._share * self.width())
            painter.fillRect(bar, theme.colour("error" if self._over else "accent"))


class SummaryPage(ResultPage):
    icon = "view-dashboard-outline"

    def __init__(self, document: Document) -> None:
        purpose = self.tr("Press Plan to work out what to make and which trips to drive, at the least cost.")
        super().__init__(document, self.tr("Summary"), purpose)

    def build(self, layout: QVBoxLayout) -> None:
        self.cost = Card(
            self.tr("Planning cost"),
            self.tr("The expected cost plus allowances for risk. Planning makes this the least."),
        )
        self.expected = Card(
            self.tr("Expected cost"), self.tr("Every cost at a weighted average of its low, likely and high value.")
        )
        self.freshness = Card(
            self.tr("Freshness"), self.tr("Of the units that customers use. Time in stock and on the road lowers it.")
        )
        self.service = Card(self.tr("Demand met"), self.tr("Demand that is not met in its period is lost."))
        self.quality, self.caveat = PlainLabel(wrap=True), PlainLabel(wrap=True)
        self.costs = RowsTable(self.tr("Cost breakdown"), RowsModel[_CostRow](lambda row: row.total))
        self.gauges = [Gauge(title) for title in (self.tr("Production"), self.tr("Transport"), self.tr("Highest trip"))]
        self.totals = RowsTable[tuple[str, str]](self.tr("Totals"))
        self.totals.horizontalHeader().hide()
        side = vbox(*self.gauges, heading(self.tr("Over all periods")), self.totals, spacing=8)
        cards = hbox(*map(Stretch, (self.cost, self.expected, self.freshness, self.service)), spacing=8)
        grid = QGridLayout()
        grid.setHorizontalSpacing(18)
        grid.setVerticalSpacing(8)
        grid.addLayout(cards, 0, 0, 1, 2)
        grid.addLayout(vbox(self.quality, self.caveat, spacing=2), 1, 0, 1, 2)
        grid.addWidget(heading(self.tr("Cost breakdown")), 2, 0)
        grid.addWidget(heading(self.tr("CO2")), 2, 1)
        grid.addWidget(self.costs, 3, 0)
        grid.addLayout(side, 3, 1)
        self.products = RowsTable[ProductFlow](self.tr("Totals by product"))
        grid.addWidget(self.products, 4, 0, 1, 2)
        grid.setColumnStretch(0, 5)
        grid.setColumnStretch(1, 3)
        grid.setRowStretch(3, 1)
        layout.addWidget(scrolling(panel(grid)), stretch=1)

    def refresh(self, evaluation: Evaluation) -> None:
        case, limits = self.document.case, self.document.case.co2_limits
        self._fill_cards(evaluation)
        self.quality.say(*self._quality(evaluation))
        self.caveat.say(*self._caveat())
        self.caveat.setVisible(bool(self.caveat.text()))
        self._fill_costs(evaluation)
        allowance = None if limits.production is None else case.risk.allowance(limits.production)
        highest_trip = max((trip.co2 for trip in evaluation.trips), default=0.0)
        broken = {found.rule for found in evaluation.broken}
        self.gauges[0].measure(evaluation.production_co2, allowance, Rule.PRODUCTION_CO2 in broken)
        self.gauges[0].setVisible(bool(evaluation.production_co2) or allowance is not None)
        self.gauges[2].setVisible(limits.per_route is not None)
        self.gauges[1].measure(evaluation.transport_co2, limits.transport, Rule.TRANSPORT_CO2 in broken)
        self.gauges[2].measure(highest_trip, limits.per_route, Rule.ROUTE_CO2 in broken)
        visits = [visit for trip in evaluation.trips for visit in trip.visits]
        reloads = sum(len(trip.loads) - 1 for trip in evaluation.trips)
        punctuality = (
            (self.tr("Late stops"), formats.number(evaluation.late_stops)),
            (self.tr("Waiting"), formats.duration(sum(visit.waiting for visit in visits))),
        )
        self.totals.fill(
            [RowsColumn("", lambda row: row[0], True), RowsColumn("", lambda row: row[1])],
            [
                (self.tr("Made"), quantity(sum(lot.quantity for lot in evaluation.lots), case)),
                (
                    self.tr("Wasted") if wastes_more_than_spoils(case) else self.tr("Spoiled in stock"),
                    quantity(round(evaluation.waste), case),
                ),
                (self.tr("Trips"), formats.number(len(evaluation.trips))),
                (self.tr("Driven"), tr("{km} km", km=formats.number(evaluation.km, 0))),
                (self.tr("Stops"), formats.number(len(visits))),
                *([(self.tr("Reloads"), formats.number(reloads))] if reloads else []),
                *(punctuality if has_windows(case) else ()),
            ],
        )
        self._fill_products(evaluation)

    def _fill_products(self, evaluation: Evaluation) -> None:
        def column(title: str, units: Callable[[ProductFlow], float]) -> RowsColumn[ProductFlow]:
            return RowsColumn(title, lambda flow: amount_or_blank(units(flow)))

        case = self.document.case
        columns = [
            RowsColumn[ProductFlow](self.tr("Product"), lambda flow: flow.product.name, True, 2),
            RowsColumn[ProductFlow](self.tr("Counted in"), lambda flow: unit_of(flow.product, case), True),
            column(self.tr("Demand"), lambda flow: flow.table("wanted")[1:].sum()),
            column(self.tr("Made"), lambda flow: flow.table("received")[0].sum()),
            column(self.tr("Lots"), lambda flow: (flow.table("received")[0] > TOLERANCE).sum()),
            column(self.tr("Shipped"), lambda flow: flow.table("wanted")[0].sum()),
            column(self.tr("Wasted"), lambda flow: flow.waste),
            column(self.tr("Short"), lambda flow: flow.table("short")[1:].sum()),
        ]
        self.products.fill(columns, evaluation.flows)
        self.products.setFixedHeight(self.products.height_for(min(len(evaluation.flows), _MOST_PRODUCTS_IN_VIEW)))
        self.products.setVisible(bool(case.other_products))
        self.costs.setMinimumHeight(self.costs.height_for(len(self.costs.contents.rows)) if case.other_products else 0)

    def _fill_cards(self, evaluation: Evaluation) -> None:
        case = self.document.case
        allowances = formats.money(evaluation.robust_cost - evaluation.expected_cost)
        detail = tr("includes {allowances} for risk", allowances=allowances)
        if not exceeds(evaluation.robust_cost, evaluation.expected_cost):
            detail = self.tr("nothing added for risk") if _is_uncertain(evaluation) else self.tr("over all periods")
        self.cost.say(formats.money(evaluation.robust_cost, case.currency), detail)
        span = tr(
            "{low} to {high}", low=formats.money(evaluation.low_cost), high=formats.money(evaluation.worst_case_cost)
        )
        self.expected.setVisible(_is_uncertain(evaluation))
        self.expected.say(formats.money(evaluation.expected_cost, case.currency), span)
        detail = self.tr("average over the units used")
        if case.rules.freshness == "site":
            detail = tr(
                "sum over customers and periods: {site_freshness}",
                site_freshness=formats.number(evaluation.site_freshness, 2),
            )
        self.freshness.say(freshness_text(evaluation), detail)
        if (short := evaluation.shortage) > TOLERANCE:
            met = min(0.999, 1 - short / sum(sum(case.room_wanted(customer)) for customer in case.customers))
            self.service.say(formats.percent(met, 1), tr("{quantity} short", quantity=quantity(short, case)), "error")
        else:
            self.service.say(formats.percent(1), self.tr("nobody runs short"))

    def _quality(self, evaluation: Evaluation) -> tuple[str, theme.Tone]:
        """Only what the solver reported, and only while it is true of this plan and these inputs."""
        origin, bound, cost = self.log.origin, self.log.lower_bound, evaluation.robust_cost
        if self.document.project.plan_outdated:
            return self.tr("These figures replay the old plan on today's inputs."), "warning"
        if origin.overruling is not None:
            return self.tr("Changed by hand. Lock what must stay, then plan again to improve the rest."), "muted"
        if self.log.optimal:
            return self.tr("Optimal: it is proven that no plan costs less."), "good"
        parts = []
        if origin.result is not None:
            found = self.tr("The best plan found in {seconds} s.")
            found = (
                self.tr("The best plan found when you stopped, after {seconds} s.") if origin.result.stopped else found
            )
            found = self.tr("The best plan found before the solver failed.") if origin.result.failure else found
            parts.append(found.format(seconds=formats.number(origin.result.seconds, 0)))
        if bound is not None and evaluation.valid and 0 < bound <= cost * (1 + TOLERANCE):
            gap = formats.percent(max(0.0, 1 - bound / cost), 2)
            limit = formats.money(bound, self.document.case.currency)
            parts.append(
                tr("No plan can cost less than {limit}, so at most {gap} could be saved.", limit=limit, gap=gap)
            )
        elif evaluation.valid:
            parts.append(self.tr("A better plan may exist."))
        else:
            parts.append(self.tr("This plan cannot be driven as it is: see the broken rules below."))
        return " ".join(parts), "muted"

    def _caveat(self) -> tuple[str, theme.Tone]:
        """A new case reaches a plan on starting values, and that plan must not pass for the factory's own."""
        case = self.document.case
        if not any(any(case.room_wanted(customer)) for customer in case.customers):
            return self.tr("No customer has any demand yet. Fill in the Demand page, then plan again."), "warning"
        if not (pages := pages_with_assumptions(case)):
            return "", "muted"
        return tr("Rests on assumptions: check the shaded values under {choices}.", choices=", ".join(pages)), "assumed"

    def _fill_costs(self, evaluation: Evaluation) -> None:
        total = evaluation.expected_cost
        rows = [
            _CostRow(field_text(line.label), line.cost.low, line.expected, line.cost.high)
            for line in evaluation.costs
            if line.cost.high
        ]
        rows.append(_CostRow(self.tr("Total"), evaluation.low_cost, total, evaluation.worst_case_cost, True))
        allowances = (
            (self.tr("Allowance for the worst case"), evaluation.worst_case_premium),
            (self.tr("CO2 penalty"), evaluation.co2_penalty),
            (self.tr("Margin penalty"), evaluation.margin_penalty),
        )
        rows += [_CostRow(label, None, cost, None) for label, cost in allowances if cost]
        if _is_uncertain(evaluation):
            rows.append(_CostRow(self.tr("Planning cost"), None, evaluation.robust_cost, None, True))

        def money(value: float | None) -> str:
            return "" if value is None else formats.number(value, 0 if total >= 10_000 else 2)

        def share(row: _CostRow) -> str:
            return (
                formats.percent(row.expected / total, 1) if row.low is not None and row.expected > total / 2000 else ""
            )

        columns: list[RowsColumn[_CostRow]] = [
            RowsColumn(self.document.case.currency, lambda row: row.label, True, 1.9),
            RowsColumn(self.tr("Low"), lambda row: money(row.low), help=self.tr("Every cost at its low value")),
            RowsColumn(self.tr("Expected"), lambda row: money(row.expected)),
            RowsColumn(
                self.tr("Worst case"), lambda row: money(row.high), help=self.tr("Every cost at its high value")
            ),
            RowsColumn(self.tr("Share"), share, width=0.7, help=self.tr("Of the expected cost")),
        ]
        if not _is_uncertain(evaluation):
            columns[1:4] = [RowsColumn(self.tr("Cost"), lambda row: money(row.expected))]
        self.costs.fill(columns, rows)


def _is_uncertain(evaluation: Evaluation) -> bool:
    """Otherwise one cost says it all."""
    return exceeds(max(evaluation.worst_case_cost, evaluation.robust_cost), evaluation.low_cost)
