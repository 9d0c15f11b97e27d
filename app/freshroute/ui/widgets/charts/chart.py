"""The frame of every chart: title, legend, tooltips and pictures."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import pyqtgraph as pg
from PySide6.QtCore import QEvent, QObject, QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QBrush,
    QColor,
    QHelpEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPalette,
    QPen,
    QPixmap,
    QPolygonF,
)
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QToolTip, QWidget

from freshroute.ui.look import formats, theme
from freshroute.ui.widgets.basics import heading
from freshroute.ui.widgets.layouts import Stretch, hbox
from freshroute.ui.widgets.pictures import PictureButtons

Shape = Literal["bar", "hatched", "line", "dashed", "dotted", "triangle"]
LINE_STYLES = {"line": Qt.PenStyle.SolidLine, "dashed": Qt.PenStyle.DashLine, "dotted": Qt.PenStyle.DotLine}
BLUE, ORANGE, GREEN = QColor("#3d8fc7"), QColor("#E69F00"), QColor("#009E73")  # apart for colour-blind eyes too


class Key(NamedTuple):
    """Series differ in shape as well as in colour."""

    label: str
    colour: QColor
    shape: Shape


def draw_shape(painter: QPainter, box: QRectF, colour: QColor, shape: Shape) -> None:
    if shape in LINE_STYLES:
        painter.setPen(QPen(colour, 2, LINE_STYLES[shape]))
        painter.drawLine(QPointF(box.left(), box.center().y()), QPointF(box.right(), box.center().y()))
    elif shape == "triangle":
        middle, half = box.center().x(), box.height() * 0.55
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        corners = ((middle - half, box.top()), (middle + half, box.top()), (middle, box.bottom()))
        painter.drawPolygon(QPolygonF([QPointF(*corner) for corner in corners]))
    elif shape == "hatched":
        painter.setPen(QPen(colour, 1))
        painter.setBrush(QBrush(colour, Qt.BrushStyle.BDiagPattern))
        painter.drawRect(box)
    else:
        painter.fillRect(box, colour)


class _Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.keys: Sequence[Key] = ()
        self.setFixedHeight(self.fontMetrics().height() + 4)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            left = 0
            for key in self.keys:
                draw_shape(painter, QRectF(left + 1, self.height() / 2 - 5, 18, 10), key.colour, key.shape)
                painter.setPen(self.palette().color(QPalette.ColorRole.Text))
                painter.drawText(self.rect().adjusted(left + 25, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, key.label)
                left += 43 + self.fontMetrics().horizontalAdvance(key.label)


class Chart(QWidget):
    def __init__(self, name: str, axes: dict[str, pg.AxisItem]) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setAutoFillBackground(True)
        self.setBackgroundRole(QPalette.ColorRole.Base)
        self.title, self.legend = heading(), _Legend()
        self.title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.buttons = PictureButtons(self.picture)
        self.plot = pg.PlotWidget(axisItems=axes, enableMenu=False)
        self.plot.setAccessibleName(name)
        self.plot.setMinimumHeight(120)
        self.plot.hideButtons()
        self.view = self.plot.getPlotItem().getViewBox()
        self.view.setMouseEnabled(False, False)
        self.view.disableAutoRange()
        self._axes = list(axes.values())
        self.grid = QGridLayout(self)
        self.grid.setContentsMargins(10, 4, 6, 4)
        self.grid.setSpacing(2)
        self.grid.addLayout(hbox(Stretch(self.title), self.buttons), 0, 0, 1, 2)
        self.grid.addWidget(self.legend, 1, 0, 1, 2)
        self.grid.addWidget(self.plot, 2, 0)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.addActions([self.buttons.copy, self.buttons.save])
        self.plot.viewport().installEventFilter(self)

    @property
    def ink(self) -> QColor:
        return self.palette().color(QPalette.ColorRole.Text)

    def describe(self, title: str, keys: Sequence[Key]) -> None:
        """Set the title and the legend, and take on the colours of the light or dark mode."""
        self.title.say(title)
        self.plot.setAccessibleDescription(title)
        self.legend.keys = keys
        self.legend.update()
        self.plot.setBackground(self.palette().color(QPalette.ColorRole.Base))
        for axis in self._axes:
            axis.setPen(theme.colour("muted"))
            axis.setTextPen(self.ink)

    def tip_at(self, point: QPointF) -> list[str]:
        """The lines of the tooltip for a point in the chart's own units."""
        raise NotImplementedError

    def press_at(self, point: QPointF) -> None:
        """The mouse was pressed at a point in the chart's own units."""

    def picture(self) -> QPixmap:
        self.buttons.hide()
        picture = self.grab()
        self.buttons.show()
        return picture

    def point_at(self, pixel: QPoint) -> QPointF:
        point: QPointF = self.view.mapSceneToView(self.plot.mapToScene(pixel))
        return point

    def pixel_at(self, x: float, y: float) -> QPoint:
        pixel: QPoint = self.plot.mapFromScene(self.view.mapViewToScene(QPointF(x, y)))
        return pixel

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), formats.tooltip(*self.tip_at(self.point_at(event.pos()))), self)
            return True
        if isinstance(event, QMouseEvent) and event.type() == QEvent.Type.MouseButtonPress:
            self.press_at(self.point_at(event.position().toPoint()))
        return False
