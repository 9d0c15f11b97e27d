"""A sweep's charts over its table, and why the chosen point has no plan. Importing this loads pyqtgraph."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QPlainTextEdit, QWidget

from freshroute.analysis.studies.sweep_results import Outcome, Sweep, SweepPoint
from freshroute.reports.waste import waste_title
from freshroute.text.translation import tr
from freshroute.ui.look import formats, theme
from freshroute.ui.look.plan_text import share_text, signed
from freshroute.ui.look.translation import field_text
from freshroute.ui.studies.figures import FigureColumns, total_co2
from freshroute.ui.studies.sweep.chart import SweepChart
from freshroute.ui.studies.sweep.factor_text import value_text
from freshroute.ui.widgets.charts.chart import BLUE, GREEN, ORANGE
from freshroute.ui.widgets.layouts import FLUSH, Stretch, hbox, panel, vbox
from freshroute.ui.widgets.rows_table import RowsColumn, RowsModel, RowsTable

_TONES: dict[Outcome, theme.Tone] = {
    Outcome.WAITING: "muted",
    Outcome.INFEASIBLE: "error",
    Outcome.FAILED: "error",
    Outcome.UNKNOWN: "warning",
    Outcome.STOPPED: "warning",
}
_WHY_LINES = 6
_ROWS_IN_VIEW = 7


class SweepView(QWidget):
    choice_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._sweep: Sweep | None = None
        self._value: float | None = None
        self.cost = SweepChart(self.tr("Cost chart"), BLUE, lambda found: found.robust_cost)
        self.freshness = SweepChart(self.tr("Freshness chart"), GREEN, lambda found: found.volume_freshness)
        self.co2 = SweepChart(self.tr("CO2 chart"), ORANGE, total_co2)
        self.table = RowsTable(self.tr("Points of the study"), RowsModel[SweepPoint](self._is_today))
        self.table.chosen.connect(self._choose_point)
        self.why = QPlainTextEdit(readOnly=True)
        self.why.setAccessibleName(self.tr("Why there is no plan"))
        self.why.setMaximumHeight(_WHY_LINES * self.fontMetrics().lineSpacing() + 14)
        self._charts = (self.cost, self.freshness, self.co2)
        for chart in self._charts:
            chart.point_clicked.connect(self.choose)
        vbox(Stretch(panel(hbox(*map(Stretch, self._charts)))), self.table, self.why, on=self, margins=FLUSH)

    @property
    def point(self) -> SweepPoint | None:
        """The one that the user chose, or else the first that has no plan."""
        points = self._sweep.points if self._sweep else ()
        unplanned = next((point for point in points if point.why), None)
        return next((point for point in points if point.value == self._value), unplanned)

    def show_sweep(self, sweep: Sweep) -> None:
        if self._sweep is None or sweep.factor is not self._sweep.factor:
            self._value = None
        self._sweep, currency = sweep, sweep.case.currency
        cost = tr("Planning cost ({currency})", currency=currency) if currency else self.tr("Planning cost")
        self.cost.draw(cost, sweep, formats.money)
        self.freshness.draw(self.tr("Freshness"), sweep, lambda share: formats.percent(share, 1))
        self.co2.draw(self.tr("CO2 (kg)"), sweep, formats.money)
        self.table.fill(self._columns(sweep), sweep.points)
        self.table.setMaximumHeight(self.table.height_for(min(len(sweep.points), _ROWS_IN_VIEW)))
        self._show_choice()

    def choose(self, index: int) -> None:
        if self._sweep is not None:
            self._choose_point(self._sweep.points[index])

    def _choose_point(self, point: SweepPoint) -> None:
        self._value = point.value
        self._show_choice()
        self.choice_changed.emit()

    def _show_choice(self) -> None:
        assert self._sweep is not None
        point, factor = self.point, self._sweep.factor
        index = None if point is None else [other.value for other in self._sweep.points].index(point.value)
        self.table.follow(index)
        for chart in self._charts:
            chart.highlight(index)
        self.why.setVisible(bool(point and point.why))
        text = f"{field_text(factor.label)} {value_text(factor, point.value)}: {point.why}" if point else ""
        if text != self.why.toPlainText():  # or each new point would scroll it back
            self.why.setPlainText(text)

    def _is_today(self, point: SweepPoint) -> bool:
        return self._sweep is not None and point.value == self._sweep.factor.present

    def _columns(self, sweep: Sweep) -> list[RowsColumn[SweepPoint]]:

        def change(point: SweepPoint) -> str:
            share = sweep.cost_change(point)
            if share is None or self._is_today(point):
                return ""
            return signed(share_text(share), round(share, 4))

        def value(point: SweepPoint) -> str:
            text = value_text(sweep.factor, point.value)
            return tr("{text} (today)", text=text) if self._is_today(point) else text

        figures = FigureColumns[SweepPoint](lambda point: point.evaluation)
        return [
            RowsColumn(field_text(sweep.factor.label), value, True, 1.6),
            RowsColumn(
                self.tr("Result"), lambda p: field_text(p.verdict), True, 1.3, tone=lambda p: _TONES.get(p.outcome)
            ),
            figures.figure(self.tr("Planning cost"), lambda e: formats.money(e.robust_cost), 1.2),
            RowsColumn(self.tr("Against today"), change, width=1.2),
            *figures.freshness(with_sum=sweep.case.rules.freshness == "site"),
            figures.co2(),
            figures.trips(0.6),
            figures.figure(self.tr("km"), lambda e: formats.number(sum(trip.km for trip in e.trips), 0), 0.8),
            figures.figure(field_text(waste_title(sweep.case)), lambda e: formats.number(e.waste, 0), 0.8),
            figures.figure(self.tr("Short"), lambda e: formats.number(e.shortage, 0), 0.7),
        ]
