"""The stress test: how far the open plan's cost spreads, and which customers suffer."""

from PySide6.QtWidgets import QComboBox, QSpinBox, QWidget

from freshroute.analysis.risk.stress import MOST_REPLAYS, Exposure, Stress, StressResult, stress_test
from freshroute.model.data.project import Project
from freshroute.text.translation import tr
from freshroute.ui.look import formats, theme
from freshroute.ui.studies.page import StudyPage
from freshroute.ui.studies.risk.charts import SpreadChart
from freshroute.ui.widgets.basics import PlainLabel
from freshroute.ui.widgets.empty_state import EmptyState
from freshroute.ui.widgets.layouts import Gap, Stretch, add_to, hbox, panel, stacked, vbox
from freshroute.ui.widgets.progress_dialog import run_task
from freshroute.ui.widgets.rows_table import RowsColumn, RowsTable


class StressTab(QWidget):
    def __init__(self, page: StudyPage) -> None:
        super().__init__()
        self._page, self._document = page, page.document
        self._last: tuple[Project, StressResult] | None = None
        self.start = page.button(self.tr("Run stress test"), "play", self._run)
        self.start.setIcon(theme.icon("play", "good"))
        self.row, self._numbers, usual = hbox(self.start, Stretch(None)), hbox(), Stress()
        self.demand = self._add_number(self.tr("Demand varies by up to"), round(100 * usual.demand), 0, 100, "%")
        self.driving = self._add_number(self.tr("Driving slower by up to"), round(100 * usual.driving), 0, 200, "%")
        self.replays = self._add_number(self.tr("Replays"), usual.replays, 100, MOST_REPLAYS)
        self._numbers.addStretch()
        self.sentence, self.detail = PlainLabel(scale=1.1, wrap=True), PlainLabel(wrap=True)
        self.chart, self.empty = SpreadChart(self.tr("Spread of cost")), EmptyState("weather-lightning")
        self.table, self.order = RowsTable[Exposure](self.tr("Customers at risk")), QComboBox()
        self.order.addItems([self.tr("Customers that run short most"), self.tr("Customers most often reached late")])
        self.order.setAccessibleName(self.tr("Order of the customers"))
        self.order.currentIndexChanged.connect(page.mark_stale)
        beside = hbox(Stretch(self.chart, 5), Stretch(vbox(self.order, self.table), 6))
        self._views = stacked(self.empty, panel(vbox(self.sentence, self.detail, Stretch(beside))))
        vbox(self._numbers, self.row, Stretch(self._views), on=self)

    @property
    def result(self) -> StressResult | None:
        """Only while it is that of the open plan on today's inputs."""
        if self._last is None:
            return None
        project, result = self._last
        return result if project.case is self._document.case and project.plan is self._document.plan else None

    def refresh(self) -> None:
        evaluation, result, case = self._document.evaluation, self.result, self._document.case
        self.start.setEnabled(evaluation is not None)
        self._views.setCurrentIndex(result is not None)
        if evaluation is None or result is None:
            hint = self.tr("Replays the current plan, unchanged, while costs, demand and driving times vary by chance.")
            self.empty.say(self.tr("Put the plan under stress") if evaluation else self.tr("Make a plan first"), hint)
            return
        low, high = formats.money(result.cost_at(0.05)), formats.money(result.cost_at(0.95), case.currency)
        self.sentence.say(tr("In 9 of 10 replays the plan costs {low} to {high}.", low=low, high=high))
        met, late = formats.percent(result.demand_met, 1), formats.percent(result.late_chance, 1)
        detail = tr("It meets {met} of demand, and {late} of its stops are late.", met=met, late=late)
        if any(product.shortage_cost is None for product in case.products):
            detail += " " + self.tr("Lost sales have no price in the inputs, so the cost leaves them out.")
        if any(customer.as_ordered for customer in case.customers):
            detail += " " + self.tr("Orders stay as they are.")
        self.detail.say(detail)
        self.chart.draw(result, evaluation.expected_cost)
        self.table.fill(self._columns(), result.by_lateness() if self.order.currentIndex() else result.by_stock_outs())

    def _add_number(self, name: str, value: int, least: int, most: int, suffix: str = "") -> QSpinBox:
        box = QSpinBox(minimum=least, maximum=most, value=value, suffix=suffix, singleStep=least or 5)
        box.setAccessibleName(name)
        add_to(self._numbers, PlainLabel(name), box, Gap(10))
        return box

    def _columns(self) -> list[RowsColumn[Exposure]]:
        return [
            RowsColumn(self.tr("Customer"), lambda one: one.customer, True, 1.7),
            RowsColumn(
                self.tr("Runs out"),
                lambda one: formats.percent(one.stock_out_chance),
                help=self.tr("The chance of running out in a period with demand"),
            ),
            RowsColumn(
                self.tr("Short"),
                lambda one: formats.number(one.units_short, 1),
                help=self.tr("Units short over all periods, on average"),
            ),
            RowsColumn(
                self.tr("Truck late"),
                lambda one: formats.percent(one.late_chance),
                help=self.tr("The chance that a truck arrives after the window has closed"),
            ),
            RowsColumn(
                self.tr("Late by"),
                lambda one: formats.duration(one.hours_late) if one.hours_late else "",
                help=self.tr("When it is late, on average"),
            ),
            RowsColumn(
                self.tr("Planned late"),
                lambda one: formats.number(one.late_as_planned) if one.late_as_planned else "",
                width=1.2,
                help=self.tr("Stops that are late even if all goes to plan"),
            ),
        ]

    def _run(self) -> None:
        project = self._document.project
        if (plan := project.plan) is None:
            return
        stress = Stress(
            demand=self.demand.value() / 100, driving=self.driving.value() / 100, replays=self.replays.value()
        )
        result = run_task(
            self,
            self.tr("Replaying the plan…"),
            lambda job: stress_test(project.case, plan, stress, on_progress=job.report, should_stop=job.cancelled),
        )
        if result is not None:
            self._last = project, result
            self._page.refresh()
