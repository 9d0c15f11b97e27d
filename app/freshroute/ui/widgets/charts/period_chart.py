"""Bars and lines over the periods, for production and for stock."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, Signal

from freshroute.text.translation import tr
from freshroute.ui.look import formats, theme
from freshroute.ui.widgets.charts.axes import WordedAxis
from freshroute.ui.widgets.charts.chart import LINE_STYLES, Chart, Key

_BARS_WIDTH = 0.7


class Series(NamedTuple):
    """One value a period, or None where there is nothing to draw. Dashed and dotted series are limits."""

    key: Key
    values: Sequence[float | None]


class _PeriodAxis(pg.AxisItem):  # type: ignore[misc]
    """Names as many periods as there is room for."""

    names: Sequence[str] = ()
    name_width = 1

    def tickValues(self, low: float, high: float, pixels: float) -> list[tuple[int, list[int]]]:
        step = max(1, math.ceil(len(self.names) * self.name_width / max(pixels, 1)))
        return [(step, list(range(0, len(self.names), step)))]

    def tickStrings(self, values: list[int], scale: float, spacing: float) -> list[str]:
        return [self.names[value] for value in values]


class PeriodChart(Chart):
    period_clicked = Signal(int)

    def __init__(self, name: str) -> None:
        periods, amounts = _PeriodAxis("bottom"), WordedAxis("left", formats.number)
        super().__init__(name, {"bottom": periods, "left": amounts})
        self._periods, self._amounts = periods, amounts
        self._names: Sequence[str] = ()
        self.series: Sequence[Series] = ()
        amounts.setStyle(maxTickLevel=0)
        amounts.setTickDensity(1.6)
        amounts.rule_behind()
        self._band = pg.LinearRegionItem(movable=False, pen=pg.mkPen(None))
        self._band.setZValue(-10)

    def draw(self, title: str, periods: Sequence[str], series: Sequence[Series], *, stacked: bool = False) -> None:
        """A limit far above the rest is named in the legend, so that it does not flatten them."""
        self._names = periods
        self.series = [one for one in series if any(value is not None for value in one.values)]
        amounts = [value for one in self.series if not _is_limit(one) for value in one.values if value is not None]
        bars = [one for one in self.series if one.key.shape == "bar"]
        piles = np.cumsum([[0.0] * len(periods), *([value or 0.0 for value in one.values] for one in bars)], axis=0)
        amounts += piles[-1].tolist() if stacked else [0.0]
        bottom, top = min(0.0, *amounts), max(1.0, *amounts)
        ceiling, keys = 3 * top, []
        self.plot.clear()
        self.plot.addItem(self._band)
        for one in self.series:
            values = [value for value in one.values if value is not None]
            top = max([top, *(value for value in values if value <= ceiling)])
            above = tr("{label}: {values}, above the chart", label=one.key.label, values=formats.number(min(values)))
            keys.append(one.key._replace(label=above) if min(values) > ceiling else one.key)
            if one.key.shape == "bar":
                place = bars.index(one)
                self.plot.addItem(_bars(one, 0, 1, piles[place]) if stacked else _bars(one, place, len(bars)))
            else:
                self.plot.addItem(_curve(one, 2 * self.devicePixelRatioF()))
        self._periods.names = [formats.shortened(name, 16) for name in periods]
        self._periods.name_width = 12 + max(map(self.fontMetrics().horizontalAdvance, self._periods.names))
        self._amounts.setWidth(14 + self.fontMetrics().horizontalAdvance(formats.number(-top * 1.06, 0) + "0"))
        self.view.setRange(
            xRange=(-0.5, len(periods) - 0.5), yRange=(bottom * 1.06 - top * 0.03, top * 1.08), padding=0
        )
        self.describe(title, keys)

    def highlight(self, period: int) -> None:
        colour = theme.colour("accent")
        colour.setAlpha(22)
        self._band.setBrush(colour)
        self._band.setRegion((period - 0.5, period + 0.5))

    def press_at(self, point: QPointF) -> None:
        if 0 <= (period := round(point.x())) < len(self._names):
            self.period_clicked.emit(period)

    def tip_at(self, point: QPointF) -> list[str]:
        period = round(point.x())
        if not 0 <= period < len(self._names):
            return []
        found = ((one.key.label, one.values[period]) for one in self.series)
        return [self._names[period], *(f"{label}: {formats.number(v)}" for label, v in found if v is not None)]


def _is_limit(series: Series) -> bool:
    return series.key.shape in ("dashed", "dotted")


def _bars(series: Series, place: int, count: int, floor: ArrayLike = 0) -> pg.BarGraphItem:
    width = _BARS_WIDTH / count
    lefts = [period - _BARS_WIDTH / 2 + place * width for period in range(len(series.values))]
    heights = [value or 0.0 for value in series.values]
    return pg.BarGraphItem(
        x0=lefts, y0=floor, width=width * 0.94, height=heights, brush=series.key.colour, pen=pg.mkPen(None)
    )


def _curve(series: Series, device_pixels: float) -> pg.PlotDataItem:
    colour, shape = series.key.colour, series.key.shape
    points = [(period, value) for period, value in enumerate(series.values) if value is not None]
    x, y = [period for period, _ in points], [value for _, value in points]
    if shape == "triangle":
        return pg.PlotDataItem(x, y, pen=None, symbol="t", symbolSize=12, symbolBrush=colour, symbolPen=None)
    pen = pg.mkPen(colour, width=device_pixels, style=LINE_STYLES[shape])
    if not _is_limit(series):
        size = 7 if len(x) <= 60 else 3
        return pg.PlotDataItem(x, y, pen=pen, antialias=True, symbolSize=size, symbolBrush=colour, symbolPen=None)
    ends = [period + side for period in x for side in (-0.5, 0.5)]
    return pg.PlotDataItem(ends, [value for value in y for _ in range(2)], pen=pen, connect="pairs")
