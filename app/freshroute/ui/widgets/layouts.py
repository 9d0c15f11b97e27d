"""Arranges widgets in one expression that reads as the screen looks."""

from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QHBoxLayout,
    QLayout,
    QScrollArea,
    QSplitter,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)


class Stretch(NamedTuple):
    """Takes the spare room, in proportion to `factor`."""

    part: QWidget | QLayout | None
    factor: int = 1


class Gap(NamedTuple):
    pixels: int


Part = QWidget | QLayout | Stretch | Gap
Margins = tuple[int, int, int, int]  # left, top, right, bottom
Box = TypeVar("Box", bound=QBoxLayout)
FLUSH: Margins = (0, 0, 0, 0)
SPRING = Stretch(None, 0)  # empty room that pushes its neighbours apart


def hbox(*parts: Part, on: QWidget | None = None, margins: Margins | None = None, spacing: int = -1) -> QHBoxLayout:
    """Side by side. With `on`, it is that widget's layout."""
    return _styled(add_to(QHBoxLayout(on) if on else QHBoxLayout(), *parts), margins, spacing)


def vbox(*parts: Part, on: QWidget | None = None, margins: Margins | None = None, spacing: int = -1) -> QVBoxLayout:
    """From top to bottom. With `on`, it is that widget's layout."""
    return _styled(add_to(QVBoxLayout(on) if on else QVBoxLayout(), *parts), margins, spacing)


def add_to(box: Box, *parts: Part) -> Box:
    for entry in parts:
        part, factor = entry if isinstance(entry, Stretch) else (entry, 0)
        if part is None:
            box.addStretch(factor)
        elif isinstance(part, Gap):
            box.addSpacing(part.pixels)
        elif isinstance(part, QLayout):
            box.addLayout(part, factor)
        else:
            box.addWidget(part, factor)
    return box


def panel(layout: QLayout, margins: Margins = FLUSH) -> QWidget:
    """A layout as a widget, which can be hidden or put in a tab."""
    widget = QWidget()
    widget.setLayout(layout)
    layout.setContentsMargins(*margins)
    return widget


def stacked(*widgets: QWidget) -> QStackedWidget:
    stack = QStackedWidget()
    for widget in widgets:
        stack.addWidget(widget)
    return stack


def scrolling(widget: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QScrollArea.Shape.NoFrame)
    area.setWidget(widget)
    return area


def split_across(left: QWidget, right: QWidget, sizes: Sequence[int]) -> QSplitter:
    return _split(Qt.Orientation.Horizontal, left, right, sizes)


def split_down(top: QWidget, bottom: QWidget, sizes: Sequence[int] = (520, 480)) -> QSplitter:
    return _split(Qt.Orientation.Vertical, top, bottom, sizes)


def _split(orientation: Qt.Orientation, first: QWidget, second: QWidget, sizes: Sequence[int]) -> QSplitter:
    splitter = QSplitter(orientation, childrenCollapsible=False)
    splitter.addWidget(first)
    splitter.addWidget(second)
    splitter.setSizes(list(sizes))
    return splitter


def _styled(box: Box, margins: Margins | None, spacing: int) -> Box:
    box.setSpacing(spacing)  # -1 leaves it to the style
    if margins is not None:
        box.setContentsMargins(*margins)
    return box
