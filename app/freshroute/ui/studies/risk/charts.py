"""The range of each plan's cost, and the spread of cost under stress. Importing this loads pyqtgraph."""

from collections.abc import Mapping, Sequence

import pyqtgraph as pg
from PySide6.QtCore import QPointF

from freshroute.analysis.risk.stress import Bar, StressResult
from freshroute.model.evaluation.results import Evaluation
from freshroute.text.translation import tr
from freshroute.ui.look import formats
from freshroute.ui.widgets.charts.axes import TextAxis
from freshroute.ui.widgets.charts.chart import BLUE, LINE_STYLES, ORANGE, Chart, Key


class _CostChart(Chart):
    """Cost runs along the bottom."""

    def __init__(self, name: str, left: pg.AxisItem) -> None:
        super().__init__(name, {"bottom": TextAxis("bottom", formats.money), "left": left})
        self._left = left

    def frame(self, costs: Sequence[float], heights: tuple[float, float]) -> None:
        side = 0.08 * (max(costs) - min(costs)) or max(1.0, max(costs) / 50)
        self.view.setRange(xRange=(min(costs) - side, max(costs) + side), yRange=heights, padding=0)


class RangeChart(_CostChart):
    def __init__(self, name: str) -> None:
        super().__init__(name, pg.AxisItem("left"))
        self._plans: Sequence[tuple[str, Evaluation]] = ()
        self._left.setStyle(tickLength=0)
        self.view.invertY()

    def draw(self, plans: Mapping[str, Evaluation]) -> None:
        self._plans = list(plans.items())
        figures = ((one.low_cost, one.expected_cost, one.worst_case_cost) for one in plans.values())
        (low, expected, worst), rows = map(list, zip(*figures, strict=True)), list(range(len(plans)))
        self.plot.clear()
        self.plot.addItem(pg.BarGraphItem(x0=low, x1=worst, y=rows, height=0.35, brush=BLUE, pen=pg.mkPen(BLUE)))
        self.plot.addItem(pg.ScatterPlotItem(expected, [row - 0.2 for row in rows], symbol="t", size=16, brush=ORANGE))
        self._left.setTicks([list(enumerate(plans))])
        self._left.setWidth(16 + max(map(self.fontMetrics().horizontalAdvance, plans)))
        self.frame(low + worst, (len(plans) / 2 - 2.1, len(plans) / 2 + 1.1))
        keys = [Key(self.tr("Low to worst case"), BLUE, "bar"), Key(self.tr("Expected"), ORANGE, "triangle")]
        self.describe(self.accessibleName(), keys)

    def tip_at(self, point: QPointF) -> list[str]:
        if not 0 <= (row := round(point.y())) < len(self._plans):
            return []
        name, plan = self._plans[row]
        low, expected, worst = map(formats.money, (plan.low_cost, plan.expected_cost, plan.worst_case_cost))
        return [name, tr("Low {low}, expected {expected}, worst case {worst}", low=low, expected=expected, worst=worst)]


class SpreadChart(_CostChart):
    def __init__(self, name: str) -> None:
        super().__init__(name, TextAxis("left", formats.percent))
        self._bars: Sequence[Bar] = ()
        self._left.setWidth(14 + self.fontMetrics().horizontalAdvance("100 %"))

    def draw(self, result: StressResult, expected: float) -> None:
        self._bars = result.histogram()
        lowest, highest, shares = map(list, zip(*self._bars, strict=True))
        edge = pg.mkPen(self.palette().base().color() if len(shares) > 1 else BLUE)
        self.plot.clear()
        self.plot.addItem(pg.BarGraphItem(x0=lowest, x1=highest, height=shares, brush=BLUE, pen=edge))
        marks = Key(self.tr("Expected"), self.ink, "dashed"), Key(self.tr("19 in 20 stay under"), ORANGE, "line")
        for key, cost in zip(marks, (expected, result.cost_at(0.95)), strict=True):
            self.plot.addItem(pg.InfiniteLine(cost, pen=pg.mkPen(key.colour, width=2, style=LINE_STYLES[key.shape])))
        self.frame([lowest[0], highest[-1], expected], (0, 1.1 * max(shares)))
        self.describe(self.accessibleName(), [Key(self.tr("Replays"), BLUE, "bar"), *marks])

    def tip_at(self, point: QPointF) -> list[str]:
        return [
            tr(
                "{share} of the replays cost {low} to {high}",
                share=formats.percent(share),
                low=formats.money(low),
                high=formats.money(high),
            )
            for low, high, share in self._bars
            if low <= point.x() < high
        ]
