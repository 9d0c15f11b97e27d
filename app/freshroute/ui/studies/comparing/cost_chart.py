"""Where one plan costs less or more than another. Importing this loads pyqtgraph."""

from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import QPointF

from freshroute.model.comparison.scenarios import CostDifference
from freshroute.ui.look import formats, theme
from freshroute.ui.look.plan_text import signed
from freshroute.ui.look.translation import field_text
from freshroute.ui.widgets.charts.axes import TextAxis
from freshroute.ui.widgets.charts.chart import GREEN, ORANGE, Chart, Key


class CostChangeChart(Chart):
    def __init__(self, name: str) -> None:
        amounts, labels = TextAxis("bottom"), pg.AxisItem("left")
        super().__init__(name, {"bottom": amounts, "left": labels})
        self._labels = labels
        self.costs: Sequence[CostDifference] = ()
        amounts.write = lambda value: signed(formats.money(abs(value)), value)
        amounts.rule_behind()
        labels.setStyle(tickLength=0)
        self.view.invertY()

    def draw(self, title: str, costs: Sequence[CostDifference]) -> None:
        self.costs, changes = costs, [row.cost.change for row in costs]
        names = [field_text(row.label) for row in costs]
        self.plot.clear()
        if costs:
            brushes = [GREEN if change < 0 else ORANGE for change in changes]
            rows = list(range(len(costs)))
            self.plot.addItem(
                pg.BarGraphItem(x0=0, width=changes, y=rows, height=0.6, brushes=brushes, pen=pg.mkPen(None))
            )
        self.plot.addItem(pg.InfiniteLine(0, pen=pg.mkPen(theme.colour("muted"))))
        self._labels.setTicks([list(enumerate(names))])
        self._labels.setWidth(16 + max(map(self.fontMetrics().horizontalAdvance, names), default=0))
        low, high = min([0.0, *changes]), max([0.0, *changes])
        side = 0.08 * (high - low) or 1.0
        self.view.setRange(xRange=(low - side, high + side), yRange=(-0.6, len(costs) - 0.4), padding=0)
        self.describe(title, [Key(self.tr("Less"), GREEN, "bar"), Key(self.tr("More"), ORANGE, "bar")])

    def tip_at(self, point: QPointF) -> list[str]:
        if not 0 <= (row := round(point.y())) < len(self.costs):
            return []
        label, cost = self.costs[row]
        return [field_text(label), f"{formats.money(cost.before)} → {formats.money(cost.after)}"]
