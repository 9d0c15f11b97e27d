"""One figure against the varied input. Importing this loads pyqtgraph."""

import html
import math
from collections.abc import Callable

import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QColor

from freshroute.analysis.studies.sweep_results import Outcome, Sweep
from freshroute.model.evaluation.results import Evaluation
from freshroute.ui.look import theme
from freshroute.ui.studies.sweep.factor_text import factor_title, value_text
from freshroute.ui.widgets.charts.axes import TextAxis
from freshroute.ui.widgets.charts.chart import Chart, Key

_FLAT = 0.005  # a narrower range would blow the solver's noise up into a trend


class SweepChart(Chart):
    point_clicked = Signal(int)

    def __init__(self, name: str, colour: QColor, read: Callable[[Evaluation], float]) -> None:
        values, figures = TextAxis("bottom"), TextAxis("left")
        super().__init__(name, {"bottom": values, "left": figures})
        self._values, self._figures, self._colour, self._read = values, figures, colour, read
        self._sweep: Sweep | None = None
        self.heights: list[float] = []
        figures.rule_behind()
        self._ring = pg.ScatterPlotItem(size=17, brush=None)

    def draw(self, title: str, sweep: Sweep, write: Callable[[float], str]) -> None:
        """A point with no plan breaks the line, and is marked at the foot of the chart."""
        self._sweep, factor, values = sweep, sweep.factor, [point.value for point in sweep.points]
        self.heights = [self._read(point.evaluation) if point.evaluation else math.nan for point in sweep.points]
        known = [height for height in self.heights if not math.isnan(height)]
        low, high = min(known, default=0.0), max(known, default=1.0)
        margin = max(0.14 * (high - low), _FLAT * high) or 1.0
        keys = []
        self.plot.clear()
        if factor.present is not None and values[0] <= factor.present <= values[-1]:
            keys.append(Key(self.tr("Today"), theme.colour("muted"), "dotted"))
            self.plot.addItem(pg.InfiniteLine(factor.present, pen=pg.mkPen(keys[-1].colour, style=Qt.PenStyle.DotLine)))
        if known:
            pen, style = pg.mkPen(self._colour, width=2), {"symbolBrush": self._colour, "symbolPen": None}
            self.plot.plot(values, self.heights, pen=pen, connect="finite", antialias=True, symbolSize=8, **style)
        if failed := [p.value for p in sweep.points if p.plan is None and p.outcome is not Outcome.WAITING]:
            keys.append(Key(self.tr("No plan"), theme.colour("error"), "triangle"))
            foot = [low - 0.7 * margin] * len(failed)
            self.plot.addItem(pg.ScatterPlotItem(failed, foot, symbol="t", size=12, brush=keys[-1].colour, pen=None))
        self.plot.addItem(self._ring)
        self._values.write = lambda value: value_text(factor, value)
        self._figures.write = write if known else lambda _: ""
        self._figures.setWidth(16 + self.fontMetrics().horizontalAdvance(write(high + margin) + "0"))
        side = 0.08 * (values[-1] - values[0] or values[0] or 1.0)
        self.view.setRange(
            xRange=(values[0] - side, values[-1] + side), yRange=(low - margin, high + margin), padding=0
        )
        self.describe(title, keys)
        self._values.setLabel(html.escape(factor_title(factor)), color=self.ink.name())

    def highlight(self, index: int | None) -> None:
        if self._sweep is None or index is None or math.isnan(self.heights[index]):
            self._ring.clear()
        else:
            self._ring.setData([self._sweep.points[index].value], [self.heights[index]], pen=pg.mkPen(self.ink))

    def tip_at(self, point: QPointF) -> list[str]:
        if self._sweep is None:
            return []
        index = _nearest(self._sweep, point)
        near, height = self._sweep.points[index], self.heights[index]
        figure = near.why if math.isnan(height) else f"{self.title.text()}: {self._figures.write(height)}"
        return [f"{value_text(self._sweep.factor, near.value)}: {near.verdict}", figure]

    def press_at(self, point: QPointF) -> None:
        if self._sweep is not None:
            self.point_clicked.emit(_nearest(self._sweep, point))


def _nearest(sweep: Sweep, place: QPointF) -> int:
    return min(range(len(sweep.points)), key=lambda index: abs(sweep.points[index].value - place.x()))
