"""The strip under the pages during a run: how the cost has fallen, and whether waiting still pays."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QAction, QPainter, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QWidget

from freshroute.text.translation import tr
from freshroute.ui.look import formats, theme
from freshroute.ui.look.plan_text import share_text, whole
from freshroute.ui.planning.run import Run
from freshroute.ui.widgets.basics import PlainLabel, heading, tool_button
from freshroute.ui.widgets.layouts import SPRING, Stretch, hbox, vbox

Point = tuple[float, float]  # seconds and cost
_EARLY_SHARE = 0.2
_LEAST_GAIN = 0.00005  # shown as 0.01%
_Align = Qt.AlignmentFlag


def cost_range(points: Sequence[Point], now: float) -> tuple[float, float]:
    """The first plans cost far more than the rest, so they are left to run off the top."""
    early = points[0][0] + _EARLY_SHARE * (now - points[0][0])
    first = max(sum(seconds <= early for seconds, _ in points) - 1, len(points) // 4, 1)
    costs = [cost for _, cost in points[max(0, min(first, len(points) - 2)) :]]
    return min(costs), max(costs)


class CostCurve(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.points: Sequence[Point] = ()
        self._now = 0.0
        self.setAccessibleName(tr("Cost of the best plan over time"))
        self.setFixedHeight(4 * self.fontMetrics().height())

    def draw(self, points: Sequence[Point], now: float) -> None:
        self.points, self._now = points, max(now, points[-1][0] if points else 0.0, 1.0)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.points:
            return
        low, high = cost_range(self.points, self._now)
        decimals = 0 if high - low >= 2 or low == high >= 1000 else 2
        labels, line = [formats.number(cost, decimals) for cost in (high, low)], self.fontMetrics().height()
        left = max(map(self.fontMetrics().horizontalAdvance, labels)) + 6
        plot = QRectF(left, line / 2, self.width() - left - 4, self.height() - 1.8 * line)

        def at(seconds: float, cost: float) -> QPointF:
            share = min(2.0, (cost - low) / (high - low)) if high > low else 0.0
            return QPointF(plot.left() + plot.width() * seconds / self._now, plot.bottom() - plot.height() * share)

        ends = [*(seconds for seconds, _ in self.points[1:]), self._now]
        steps = [at(x, cost) for (start, cost), end in zip(self.points, ends, strict=True) for x in (start, end)]
        with QPainter(self) as painter:
            for label, y in list(zip(labels, (plot.top(), plot.bottom()), strict=True))[high == low :]:
                painter.setPen(theme.tint("muted", 0.4))
                painter.drawLine(QPointF(plot.left(), y), QPointF(plot.right(), y))
                painter.setPen(theme.colour("muted"))
                painter.drawText(QRectF(0, y - line / 2, left - 6, line), _Align.AlignRight, label)
            foot = QRectF(plot.left(), self.height() - line, plot.width(), line)
            for seconds, side in ((0.0, _Align.AlignLeft), (self._now, _Align.AlignRight)):
                painter.drawText(foot, side, tr("{seconds} s", seconds=whole(seconds)))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(theme.colour("accent"), 2))
            painter.drawPolyline(QPolygonF(steps))
            painter.setBrush(theme.colour("accent"))
            painter.drawEllipse(steps[-1], 2.5, 2.5)


class RunStrip(QWidget):
    """Lies below the pages, so that nothing moves under the pointer when it comes and goes."""

    def __init__(self, stop: QAction) -> None:
        super().__init__()
        self.title, self.trend, self.curve = heading(), PlainLabel(wrap=True), CostCurve()
        self.setAccessibleName(tr("Planning progress"))
        words = vbox(SPRING, self.title, self.trend, SPRING, spacing=2)
        hbox(Stretch(words, 2), Stretch(self.curve, 3), tool_button(stop), on=self, margins=(14, 5, 10, 1), spacing=12)
        self.hide()

    def show_run(self, run: Run) -> None:
        points, now = tuple(run.costs), run.seconds
        if run.to_repair is not None:
            self.title.say(tr("Repairing the plan…"))
        elif points:
            self.title.say(tr("Best so far: {cost}", cost=formats.money(points[-1][1], run.project.case.currency)))
        else:
            self.title.say(tr("Looking for a first plan…"))
        self.trend.say(run.latest.message or ("" if run.to_repair else _trend(points, now)), "muted")
        self.curve.draw(points, now)
        self.show()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.tint("accent", 0.08))
            painter.fillRect(0, 0, self.width(), 1, theme.tint("accent", 0.4))


def _trend(points: Sequence[Point], now: float) -> str:
    """Over the last third of the run."""
    span = max(1, round(now / 3))
    if not (earlier := [cost for seconds, cost in points if seconds <= now - span]) or earlier[-1] <= 0:
        return ""
    if (gain := 1 - points[-1][1] / earlier[-1]) < _LEAST_GAIN:
        return tr("Nothing saved in the last {seconds} s.", seconds=span)
    return tr("{share} saved in the last {seconds} s.", share=share_text(gain), seconds=span)
