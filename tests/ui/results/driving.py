"""Ways to work the result pages as a user does, and to read what they show."""

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QDragEnterEvent, QDragMoveEvent, QDropEvent, QImage
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QStackedWidget

from freshroute.ui.results import ResultsPages

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier


class Desk(QStackedWidget):
    """The result pages at the size that they have on a 1366x768 screen."""

    def __init__(self, document):
        super().__init__()
        self.document, self.results = document, ResultsPages(self, document)
        self.selection = self.results.selection
        self.pages = {title: page for title, _, page in self.results.pages}
        for page in self.pages.values():
            self.addWidget(page)
        self.resize(1170, 620)
        self.show()
        self.activateWindow()

    def open(self, title):
        self.setCurrentWidget(self.pages[title])
        settle()
        return self.pages[title]


def settle():
    for _ in range(3):
        QApplication.processEvents()


def cells(table):
    settle()
    model = table.model()
    return [
        [model.index(row, column).data().strip("\u200e ") for column in range(model.columnCount())]
        for row in range(model.rowCount())
    ]


def centre_of(table, row, column=0):
    return table.visualRect(table.model().index(row, column)).center()


def click_cell(table, row, column=0):
    QTest.mouseClick(table.viewport(), LEFT, pos=centre_of(table, row, column))
    settle()


def type_in_cell(table, row, column, text, finish=True):
    click_cell(table, row, column)
    QTest.keyClick(table, Qt.Key.Key_F2)
    editor = table.indexWidget(table.currentIndex())
    editor.setText(text)
    if finish:
        QTest.keyClick(editor, Qt.Key.Key_Return)
    settle()


def drop(mime, target, pixel):
    """Offscreen, Qt cannot carry a drag by itself, so the target gets the events that a real one would send."""
    for kind in (QDragEnterEvent, QDragMoveEvent, QDropEvent):
        QApplication.sendEvent(target, kind(QPointF(pixel), Qt.DropAction.MoveAction, mime, LEFT, PLAIN))
    settle()


def pixels_like(picture, colour, tolerance=6):
    image = (picture if isinstance(picture, QImage) else picture.toImage()).convertToFormat(
        QImage.Format.Format_RGBX8888
    )
    channels = np.frombuffer(image.constBits(), np.uint8).reshape(-1, 4)[:, :3].astype(int)
    return int((np.abs(channels - QColor(colour).getRgb()[:3]).max(axis=1) <= tolerance).sum())


def colour_at(chart, x, y):
    return chart.plot.viewport().grab().toImage().pixelColor(chart.pixel_at(x, y)).name()


def stops_in(document, period):
    return [[visit.customer for visit in trip.visits] for trip in document.evaluation.trips_in(period)]
