"""The front as a chart whose points can be clicked. Importing this loads pyqtgraph."""

import html
from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import QMouseEvent

from freshroute.model.data.case import Case
from freshroute.solver.pareto.archive import Score
from freshroute.ui.look import formats, theme
from freshroute.ui.widgets.charts.axes import TextAxis
from freshroute.ui.widgets.charts.chart import BLUE, ORANGE, Chart, Key

_REACH = 18  # pixels from a point within which the mouse means it


class FrontChart(Chart):
    point_clicked = Signal(int)

    def __init__(self, name: str) -> None:
        costs, freshness = TextAxis("bottom", formats.money), TextAxis("left")
        super().__init__(name, {"bottom": costs, "left": freshness})
        self._costs, self._freshness = costs, freshness
        self.scores: Sequence[Score] = ()
        self._tips: Sequence[Sequence[str]] = ()
        for axis in (costs, freshness):
            axis.rule_behind(30)

    def draw(
        self, case: Case, scores: Sequence[Score], tips: Sequence[Sequence[str]], balanced: int, current: Score | None
    ) -> None:
        """`current` is the open plan, which need not be on the front."""
        self.scores, self._tips = scores, tips
        costs, freshness = zip(*scores, strict=True)
        line = pg.mkPen(theme.tint("accent", 0.45), width=1.5 * self.devicePixelRatioF())
        self.plot.clear()
        self.plot.addItem(pg.PlotDataItem(costs, freshness, pen=line, antialias=True))
        self._mark(scores, symbol="o", size=10, brush=BLUE, pen=None)
        self._mark([scores[balanced]], symbol="t", size=19, brush=ORANGE, pen=None)
        keys = [Key(self.tr("Plans"), BLUE, "line"), Key(self.tr("Balanced"), ORANGE, "triangle")]
        names = {0: self.tr("Cheapest"), len(scores) - 1: self.tr("Freshest")} if len(scores) > 1 else {}
        for index, name in names.items():
            self._name(scores[index], name, (0.8, -0.6) if index else (-0.3, 0.5))
        if current is not None:
            self._mark([current], symbol="o", size=26, brush=None, pen=pg.mkPen(self.ink, width=2))
            self._name(current, self.tr("Current"), (1.2, 1.2))
        self._frame(case, [*scores, *filter(None, [current])])
        self.describe(self.accessibleName(), keys)

    def tip_at(self, point: QPointF) -> list[str]:
        index = self._nearest(self.pixel_at(point.x(), point.y()))
        return [] if index is None else list(self._tips[index])

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QMouseEvent):
            index = self._nearest(event.position().toPoint())
            shape = Qt.CursorShape.ArrowCursor if index is None else Qt.CursorShape.PointingHandCursor
            self.plot.viewport().setCursor(shape)
            pressed = event.type() == QEvent.Type.MouseButtonPress and event.button() == Qt.MouseButton.LeftButton
            if pressed and index is not None:
                self.point_clicked.emit(index)
        return super().eventFilter(watched, event)

    def _nearest(self, pixel: QPoint) -> int | None:
        away = [(self.pixel_at(*score) - pixel).manhattanLength() for score in self.scores]
        return away.index(min(away)) if away and min(away) <= _REACH else None

    def _mark(self, scores: Sequence[Score], **look: object) -> None:
        self.plot.addItem(pg.ScatterPlotItem(pos=list(scores), antialias=True, **look))

    def _name(self, score: Score, name: str, anchor: tuple[float, float]) -> None:
        label = pg.TextItem(name, self.ink, anchor=anchor)
        label.setPos(*score)
        self.plot.addItem(label)

    def _frame(self, case: Case, scores: Sequence[Score]) -> None:
        costs, freshness = zip(*scores, strict=True)
        wide = max(costs) - min(costs) or max(1.0, max(costs) / 50)
        tall = max(freshness) - min(freshness) or max(0.01, max(freshness) / 50)
        if case.rules.freshness == "site":
            title, self._freshness.write = self.tr("Freshness sum"), lambda value: formats.trimmed(value, 4)
        else:
            title = self.tr("Freshness")
            self._freshness.write = lambda value: formats.trimmed(100 * value, 3) + formats.locale().percent()
        self._freshness.setLabel(title)
        self._freshness.setWidth(36 + self.fontMetrics().horizontalAdvance("100.00%"))
        currency = f" ({html.escape(case.currency)})" if case.currency else ""
        self._costs.setLabel(self.tr("Planning cost") + currency)
        self.view.setRange(
            xRange=(min(costs) - 0.08 * wide, max(costs) + 0.05 * wide),
            yRange=(min(freshness) - 0.1 * tall, max(freshness) + 0.16 * tall),
            padding=0,
        )
