"""Production by period, with lots that can be changed and locked."""

from collections import Counter

from PySide6.QtWidgets import QTabWidget, QVBoxLayout

from freshroute.model.editing import plan_edits
from freshroute.model.evaluation.results import Evaluation
from freshroute.reports.batch_dates import has_batches
from freshroute.text.translation import tr
from freshroute.ui.look import formats, theme
from freshroute.ui.look.plan_text import amount_or_blank, parse_quantity
from freshroute.ui.results.frame.page import ResultPage
from freshroute.ui.results.stock.schedule import Schedule, needs_schedule
from freshroute.ui.state.document import Document
from freshroute.ui.widgets.layouts import split_down
from freshroute.ui.widgets.rows_table import RowsColumn, RowsTable

_MAKE_COLUMN = 1


class ProductionPage(ResultPage):
    icon = "factory"

    def __init__(self, document: Document) -> None:
        super().__init__(document, self.tr("Production"), self.tr("Press Plan to see how much to make in each period."))

    def build(self, layout: QVBoxLayout) -> None:
        from freshroute.ui.widgets.charts.period_chart import PeriodChart

        self.chart = PeriodChart(self.tr("Chart of production by period"))
        self.table = RowsTable[int](self.tr("Production by period"))
        self.chart.period_clicked.connect(self.selection.select_period)
        self.table.chosen.connect(self.selection.select_period)
        self.schedule, self.tabs = Schedule(self.document), QTabWidget(documentMode=True, tabBarAutoHide=True)
        self.tabs.addTab(self.table, self.tr("All products together"))
        sizes = (300, 700) if needs_schedule(self.document.case) else (520, 480)
        layout.addWidget(split_down(self.chart, self.tabs, sizes), stretch=1)

    def refresh(self, evaluation: Evaluation) -> None:
        from freshroute.ui.widgets.charts.chart import BLUE, ORANGE, Key
        from freshroute.ui.widgets.charts.period_chart import Series

        case, steps = self.document.case, evaluation.stock[0]
        capacities = [period.production_capacity for period in case.periods]
        series = [
            Series(Key(self.tr("Made"), BLUE, "bar"), [step.received for step in steps]),
            Series(Key(self.tr("Shipped"), ORANGE, "bar"), [step.wanted for step in steps]),
            Series(Key(self.tr("Left at the plant"), self.chart.ink, "line"), [step.closing for step in steps]),
            Series(Key(self.tr("Capacity"), theme.colour("error"), "dashed"), capacities),
        ]
        title = tr("Production, in {unit}", unit=formats.unit_text("{unit}", case))
        self.chart.draw(self.picture_title(title), [period.name for period in case.periods], series)
        self.table.contents.editable = self.log.can_overrule
        self.table.fill(self._columns(evaluation), range(len(case.periods)))
        if needs_schedule(case):
            self.schedule.refresh(evaluation)
            if self.tabs.count() == 1:
                self.tabs.setCurrentIndex(self.tabs.insertTab(0, self.schedule, self.tr("Schedule")))
        elif self.tabs.count() > 1:
            self.tabs.removeTab(0)

    def follow_selection(self, evaluation: Evaluation) -> None:
        self.chart.highlight(self.selection.period)
        self.table.follow(self.selection.period, _MAKE_COLUMN)

    def _columns(self, evaluation: Evaluation) -> list[RowsColumn[int]]:
        periods, plan, lots, steps = self.document.case.periods, self.log.plan, evaluation.lots, evaluation.stock[0]
        broken = {rule.period for rule in evaluation.broken if rule.site == 0}
        trips, case = Counter(trip.period for trip in evaluation.trips), self.document.case
        room_is_lot = not case.other_products and case.product.size == 1
        expired = RowsColumn[int](self.tr("Thrown away"), lambda t: amount_or_blank(steps[t].expired))
        return [
            RowsColumn(self.tr("Period"), lambda t: periods[t].name, True, 1.3, fits=True),
            RowsColumn(
                self.tr("Make"),
                lambda t: formats.number(lots[t].quantity),
                width=0.9,
                help=self.tr("The production lot. Type another quantity to change it.") if room_is_lot else "",
                tone=lambda t: "error" if t in broken else "accent" if room_is_lot else None,
                typed=lambda t: formats.exact(lots[t].quantity) if room_is_lot else None,
                enter=self._set_lot,
            ),
            RowsColumn(self.tr("Capacity"), lambda t: self._limit(periods[t].production_capacity)),
            RowsColumn(self.tr("Workers"), lambda t: amount_or_blank(lots[t].workers), width=0.8),
            RowsColumn(self.tr("Shipped"), lambda t: amount_or_blank(steps[t].wanted)),
            RowsColumn(self.tr("Trips"), lambda t: amount_or_blank(trips[t]), width=0.7),
            RowsColumn(self.tr("Spoiled"), lambda t: amount_or_blank(steps[t].spoiled), help=self.tr("At the plant")),
            *([expired] if has_batches(case) else []),
            RowsColumn(
                self.tr("Left"), lambda t: amount_or_blank(steps[t].closing), help=self.tr("At the period's end")
            ),
            RowsColumn(self.tr("CO2 (kg)"), lambda t: formats.number(lots[t].co2, 0)),
            RowsColumn("", lambda _: "", width=0.3),
            RowsColumn(
                self.tr("Lock lot"),
                lambda t: self._lock_word(plan.keeps_lot(periods[t].name)),
                True,
                tone=lambda t: None if plan.keeps_lot(periods[t].name) else "muted",
                help=self.tr("Planning again keeps this quantity."),
                ticked=lambda t: periods[t].name in plan.locked_lots,
                tick=self.log.lock_lots,
            ),
            RowsColumn(
                self.tr("Lock period"),
                lambda t: self._lock_word(periods[t].name in plan.locked_periods),
                True,
                tone=lambda t: None if periods[t].name in plan.locked_periods else "muted",
                help=self.tr("Planning again keeps this period's production and all its trips."),
                ticked=lambda t: periods[t].name in plan.locked_periods,
                tick=self.log.lock_period,
            ),
        ]

    def _lock_word(self, locked: bool) -> str:
        return self.tr("locked") if locked else self.tr("free")

    def _limit(self, limit: float | None) -> str:
        return self.tr("no limit") if limit is None else formats.number(limit)

    def _set_lot(self, period: int, text: str) -> None:
        case, quantity = self.document.case, parse_quantity(text)
        description = tr("Change the lot of {period}", period=case.periods[period].name)
        self.log.overrule(description, plan_edits.set_product_lot(case, self.log.plan, case.product, period, quantity))
