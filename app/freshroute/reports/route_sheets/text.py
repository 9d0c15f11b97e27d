"""Sets plain text in lines. Nothing here reads markup, so a name is printed as it was typed."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Literal, NamedTuple

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QTextLayout, QTextLine, QTextOption

from freshroute.reports.route_sheets.fonts import page_font
from freshroute.text.languages import current_language
from freshroute.text.translation import runs_from_right

# "start" follows the text's own direction, and "right" suits numbers. A mirrored page swaps "left" and "end".
Align = Literal["start", "left", "centre", "right", "end"]

BLACK, GREY, WHITE = "#000000", "#4d4d4d", "#ffffff"

_SHORT_NAME = 30
_UNLIMITED = 100_000.0
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")


class Style(NamedTuple):
    size: int = 9
    bold: bool = False
    colour: str = BLACK


BODY, STRONG, SMALL, FAINT = Style(), Style(bold=True), Style(8), Style(7, colour=GREY)
HEADING, TITLE = Style(11, bold=True), Style(18, bold=True)


class Line(NamedTuple):
    layout: QTextLayout  # owns `line`
    line: QTextLine
    width: float
    height: float
    drop: float  # puts the baseline at the same depth, whichever fonts the line's letters come from
    colour: str
    right_to_left: bool

    def indent(self, room: float, align: Align, mirrored: bool = False) -> float:
        """From the side on which the page starts."""
        start, right = (0, 0) if mirrored else (self.right_to_left, 1)
        return {"start": start, "left": 0, "centre": 0.5, "right": right, "end": 1}[align] * (room - self.width)

    def draw(self, painter: QPainter, x: float, y: float) -> None:
        painter.setPen(QColor(self.colour))
        self.line.draw(painter, QPointF(x, y + self.drop))


def isolated(name: str) -> str:
    """Keeps a name that runs the other way from reordering the words and numbers around it."""
    if name and current_language().right_to_left:
        whole = name.replace(" ", "\u00a0") if len(name) <= _SHORT_NAME else name  # its halves would be hard to pair
        return f"\u200f\u2068{whole}\u2069\u200f"
    return f"\u200e\u2068{name}\u2069\u200e" if runs_from_right(name) else name


def side_by_side(parts: Iterable[str], gap: str = "  ") -> str:
    """With dots between them, unless a dot would be taken for the digit zero."""
    return f"{gap}{'|' if current_language().digits else '·'}  ".join(filter(None, parts))


class Typesetter:
    """Remembers what it has set, as times and names recur on many pages. Use one on a single thread."""

    def __init__(self) -> None:
        self.mirrored = current_language().right_to_left
        self._fonts: dict[tuple[int, bool], QFont] = {}
        self._set: dict[tuple[str, Style, float], list[Line]] = {}

    def lines(self, text: str, style: Style, width: float) -> list[Line]:
        """The text wrapped to the width, inside words if it must be."""
        lines = []
        for paragraph in filter(str.strip, text.splitlines()):
            whole = self._paragraph(paragraph, style, _UNLIMITED)
            lines += whole if whole[0].width <= width else self._paragraph(paragraph, style, width)
        return lines

    def line(self, text: str, style: Style, most_width: float = _UNLIMITED) -> Line:
        """One line, cut short with an ellipsis if it is too wide."""
        text = " ".join(text.split())[:400] or " "
        while (line := self._paragraph(text, style, _UNLIMITED)[0]).width > most_width and len(text) > 1:
            text = text[: min(len(text) - 2, int(len(text) * most_width / line.width))] + "…"
        return line

    def _paragraph(self, text: str, style: Style, width: float) -> list[Line]:
        if (text, style, width) not in self._set:
            self._set[text, style, width] = self._break_into_lines(_UNPRINTABLE.sub(" ", text), style, width)
        return self._set[text, style, width]

    def _break_into_lines(self, text: str, style: Style, width: float) -> list[Line]:
        if (face := (style.size, style.bold)) not in self._fonts:
            self._fonts[face] = page_font(*face)
        right_to_left = runs_from_right(text) if self.mirrored else _starts_right_to_left(text)
        option = QTextOption(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignAbsolute)
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        option.setUseDesignMetrics(True)
        option.setTextDirection(Qt.LayoutDirection.RightToLeft if right_to_left else Qt.LayoutDirection.LeftToRight)
        layout = QTextLayout(text, self._fonts[face])
        layout.setTextOption(option)
        layout.setCacheEnabled(True)
        layout.beginLayout()
        lines = []
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width)
            height = style.size * (1.5 if right_to_left and runs_from_right(text.replace("\u200f", "")) else 1.3)
            drop = style.size - line.ascent()
            lines.append(Line(layout, line, line.naturalTextWidth(), height, drop, style.colour, right_to_left))
        layout.endLayout()
        return lines


def _starts_right_to_left(text: str) -> bool:
    return next((kind for kind in map(unicodedata.bidirectional, text) if kind in ("L", "R", "AL")), "L") != "L"
