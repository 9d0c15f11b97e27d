"""Made-up cases for the reports, and readers that show what a PDF or a picture really holds."""

import math
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QBuffer, QSize
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtPdf import QPdfDocument

from freshroute.model.data.plan import Plan, Route, Stop

AWKWARD_NAMES = ("=SUM(A1)", "<b>Bold</b>", "${x} {{7*7}} `q`", "</script><img src=x onerror=alert(1)>", "فروشگاه")


def renamed(case, names, **changes):
    """The case with its first customers renamed, and given any other changes."""
    changed = [replace(customer, name=name, **changes) for customer, name in zip(case.customers, names, strict=False)]
    return replace(case, customers=(*changed, *case.customers[len(changed) :]))


def without_coordinates(case):
    customers = tuple(replace(customer, latitude=None, longitude=None) for customer in case.customers)
    return replace(case, plant=replace(case.plant, latitude=None, longitude=None), customers=customers)


def ring_of_shops(case, count):
    """The case with `count` shops around its plant, open at any time."""
    shops = tuple(
        replace(
            case.customers[0],
            name=f"Shop-{number:02}",
            window=None,
            latitude=case.plant.latitude + 0.3 * math.sin(number * math.tau / count),
            longitude=case.plant.longitude + 0.4 * math.cos(number * math.tau / count),
        )
        for number in range(1, count + 1)
    )
    return replace(case, customers=shops, distances=None)


def one_trip(case, stops=None, departure=None):
    """A plan with one trip, in the first period, that leaves 5 units at each of the first customers."""
    route = Route(
        period=case.periods[0].name,
        truck=case.trucks[0].name,
        departure=departure,
        stops=tuple(Stop(customer.name, 5) for customer in case.customers[:stops]),
    )
    return Plan(production=(0,) * len(case.periods), routes=(route,))


def pixels(image):
    """Rows of (red, green, blue)."""
    image = image.convertToFormat(QImage.Format.Format_RGBX8888)
    return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), image.width(), 4)[..., :3].astype(int)


def count_colour(picture, colour, tolerance=12):
    return int((np.abs(picture - QColor(colour).getRgb()[:3]).max(axis=2) <= tolerance).sum())


class Pdf:
    """`pages` holds each page's words, with single spaces between them."""

    def __init__(self, content):
        self._buffer, self.document = QBuffer(), QPdfDocument()
        self._buffer.setData(content)
        self._buffer.open(QBuffer.OpenModeFlag.ReadOnly)
        self.document.load(self._buffer)
        self.pages = [" ".join(self.document.getAllText(i).text().split()) for i in range(self.document.pageCount())]

    def size(self, page=0):
        return self.document.pagePointSize(page).toSize().toTuple()

    def picture(self, page, scale=1):
        size = QSize(*self.size(page)) * scale
        paper = QImage(size, QImage.Format.Format_RGB32)
        paper.fill(QColor("white"))
        with QPainter(paper) as painter:
            painter.drawImage(0, 0, self.document.render(page, size))
        return pixels(paper)
