"""Fills pages from top to bottom with headings, boxes and tables, and breaks them where they are full."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from PySide6.QtCore import QLineF, QRectF, QSizeF
from PySide6.QtGui import QColor, QPainter, QPen

from freshroute.reports.route_sheets.text import (
    BLACK,
    FAINT,
    HEADING,
    STRONG,
    TITLE,
    Align,
    Line,
    Style,
    Typesetter,
    isolated,
    side_by_side,
)
from freshroute.text.translation import tr

Drawing = Callable[[QPainter], None]
Cell = Sequence[tuple[str, Style]]  # paragraphs

MARGIN = 36.0
GAP = 10.0

_PAD = 3.0
_MOST_SAVED_IN_A_ROW = 3.0  # of its padding, where that keeps a table on its page
_FOOTER = 14.0
_ROOM_TO_WRITE = 70.0
_COLUMN_TITLE = Style(7, bold=True)
_RULE = QPen(QColor("#8c8c8c"), 0.4)
_ALARM = QPen(QColor(BLACK), 2)
_SHADE = QColor("#e9e9e9")


class PrintedColumn(NamedTuple):
    """Without a width, a column is as wide as its content. Those that stretch share the rest."""

    title: str
    align: Align = "right"
    width: float | None = None
    stretch: bool = False


@dataclass
class Page:
    """Text is kept in flat lists: with an object for each line, garbage collection would stall the window."""

    drawings: list[Drawing] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    places: list[complex] = field(default_factory=list)

    def write(self, line: Line, x: float, y: float) -> None:
        self.lines.append(line)
        self.places.append(complex(x, y))

    def paint(self, painter: QPainter) -> None:
        for draw in self.drawings:
            draw(painter)
        for line, place in zip(self.lines, self.places, strict=True):
            line.draw(painter, place.real, place.imag)


class Flow:
    """Each section starts a page. Its heading and the warnings repeat on all of its pages.

    Places are reckoned from the left, and mirrored for a language that runs from the right.
    """

    def __init__(self, paper: QSizeF, typesetter: Typesetter, warnings: Sequence[str]) -> None:
        self.pages: list[Page] = []
        self.width = paper.width() - 2 * MARGIN
        self.y = MARGIN
        self._bottom = paper.height() - MARGIN - _FOOTER
        self._type = typesetter
        self._warnings = warnings
        self._heading = ("", "", "", "")
        self._top = MARGIN  # where the page's content starts, under its heading

    @property
    def room(self) -> float:
        """The height that is left on this page."""
        return self._bottom - self.y

    def start_section(self, title: str, period: str, subtitle: str, whose: str = "") -> None:
        """`whose` is named on the pages after the first."""
        self._heading = (title, period, subtitle, whose)
        self._start_page(title)

    def finish(self, footer: str) -> list[Page]:
        """Numbers the pages."""
        y = self._bottom + _FOOTER - 8
        for number, page in enumerate(self.pages, 1):
            count = self._type.line(tr("Page {number} of {all}", number=number, all=len(self.pages)), Style(8))
            note = self._type.line(footer, FAINT, self.width - count.width - GAP)
            page.write(note, self._left_of(MARGIN, note.width), y + 1)
            page.write(count, self._left_of(MARGIN + self.width - count.width, count.width), y)
        return self.pages

    def placed(self, frame: QRectF) -> QRectF:
        """Where it lies on the paper. What is drawn in it is not mirrored."""
        return QRectF(self._left_of(frame.left(), frame.width()), frame.top(), frame.width(), frame.height())

    def _left_of(self, x: float, width: float) -> float:
        return self.width + 2 * MARGIN - x - width if self._type.mirrored else x

    def add(self, drawing: Drawing) -> None:
        self.pages[-1].drawings.append(drawing)

    def make_room(self, height: float) -> None:
        if height > self.room and self.y > self._top:
            self._start_page(tr("{title} (continued)", title=self._heading[0]), self._heading[3])

    def heading(self, text: str, width: float = 0) -> None:
        """It wraps only where it has less than the page's width."""
        self.make_room(80)
        lines = self._type.lines(text, HEADING, width) if width else [self._type.line(text, HEADING, self.width)]
        self.y = self._put(lines, MARGIN, self.width, self.y) + 2.7

    def paragraph(self, text: str, style: Style, width: float = 0) -> None:
        for line in self._type.lines(text, style, width or self.width):
            self.make_room(line.height)
            self.y = self._put([line], MARGIN, self.width, self.y)

    def caption(self, text: str, style: Style, x: float, y: float, width: float) -> None:
        """Centred at a place of its own, outside the flow."""
        self._put(self._type.lines(text, style, width), x, width, y, "centre")

    def facts(self, facts: Sequence[tuple[str, str]]) -> None:
        """A row of boxes, each with a label over a value; an empty value leaves room to write."""
        self.make_room(40)
        value_style = Style(11, bold=True)
        needs = [
            max(
                self._type.line(label, FAINT).width,
                min(170, self._type.line(value, value_style).width) if value else _ROOM_TO_WRITE,
            )
            + 14
            for label, value in facts
        ]
        widths = [need * self.width / sum(needs) for need in needs]
        cells = [
            [self._type.line(label, FAINT, width - 2 * _PAD), *self._type.lines(value, value_style, width - 2 * _PAD)]
            for (label, value), width in zip(facts, widths, strict=True)
        ]
        self._row(cells, widths, ["left"] * len(cells), least_height=30)

    def table(
        self,
        columns: Sequence[PrintedColumn],
        rows: Sequence[Sequence[Cell]],
        width: float = 0,
        least_height: float = 0,
        *,
        wraps: bool = True,
    ) -> None:
        """The header repeats on each page. A row is split only if no page could hold it.

        A table that nearly fits is set tighter, and otherwise its last row takes the one before it to the next page.
        """
        widths = self._column_widths(columns, rows, width or self.width)
        aligns = [column.align for column in columns]
        header = self._set_row([[(column.title, _COLUMN_TITLE)] for column in columns], widths)
        body = [self._set_row(row, widths, wraps) for row in rows]
        heights = [_height(cells, least_height) for cells in body]
        saved = max(0, _height(header) + sum(heights) - self.room + 0.1) / max(1, len(body))
        saved = saved if saved <= _MOST_SAVED_IN_A_ROW else 0
        whole_page, header_due = self._bottom - self._top - _height(header), True
        for index, cells in enumerate(body):
            while True:
                needed = _height(cells, least_height) - saved
                if index == len(body) - 2 and needed + heights[-1] <= whole_page:
                    needed += heights[-1] - saved
                self.make_room((needed if needed <= whole_page else 60) + header_due * _height(header))
                if header_due or self.y == self._top:
                    self._row(header, widths, aligns, shaded=True)
                    header_due = False
                parts = [_split(lines, self.room - 2 * _PAD + saved) for lines in cells]
                self._row([first for first, _ in parts], widths, aligns, least_height=least_height, saved=saved)
                if not any(cells := [rest for _, rest in parts]):
                    break
                self.y = self._bottom

    def _start_page(self, title: str, whose: str = "") -> None:
        self.pages.append(Page())
        period, subtitle = self._heading[1], side_by_side((isolated(whose), self._heading[2]))
        title_line = self._type.line(title, TITLE)
        self._put([title_line], MARGIN, self.width, MARGIN - 6)
        period_line = self._type.line(period, TITLE, self.width - title_line.width - 2 * GAP)
        self._put([period_line], MARGIN, self.width, MARGIN - 6, "end")
        self.y = self._put([self._type.line(subtitle, Style(8), self.width)], MARGIN, self.width, MARGIN + 19) + 6
        if self._warnings:
            lines = [line for text in self._warnings for line in self._type.lines(text, STRONG, self.width - 16)]
            box = QRectF(MARGIN + 1, self.y, self.width - 2, _height([lines]) + 4)
            self.add(partial(_draw_box, box=box, pen=_ALARM, shaded=True))
            self._put(lines, MARGIN + 8, self.width - 16, self.y + _PAD + 2)
            self.y = box.bottom() + 8
        self._top = self.y

    def _column_widths(
        self, columns: Sequence[PrintedColumn], rows: Sequence[Sequence[Cell]], total: float
    ) -> list[float]:
        def content_width(index: int) -> float:
            texts = [(title, _COLUMN_TITLE) for title in columns[index].title.splitlines()]
            texts += [paragraph for row in rows for paragraph in row[index]]
            return min(90, max(self._type.line(*text).width for text in texts)) + 2 * _PAD + 1

        def limits(index: int, column: PrintedColumn) -> tuple[float, float]:
            """The width that it wants, and what it can give up. A title's words stay whole in any language."""
            if not column.width:
                return 0 if column.stretch else content_width(index), 0
            word = max(self._type.line(word, _COLUMN_TITLE).width for word in column.title.split()) + 2 * _PAD + 1
            return max(column.width, word), max(0, min(column.width - word, column.width / 4))

        wanted, spare = zip(*(limits(index, column) for index, column in enumerate(columns)), strict=True)
        given_up = min(1, max(0, sum(wanted) - 0.8 * total) / (sum(spare) or 1))
        widths = [width - given_up * part for width, part in zip(wanted, spare, strict=True)]
        squeeze = min(1, 0.87 * total / (sum(widths) or 1))
        return [width * squeeze or (total - sum(widths) * squeeze) / widths.count(0) for width in widths]

    def _set_row(self, row: Sequence[Cell], widths: Sequence[float], wraps: bool = True) -> list[list[Line]]:
        def lines(text: str, style: Style, width: float) -> list[Line]:
            return self._type.lines(text, style, width) if wraps else [self._type.line(text, style, width)]

        return [
            [line for text, style in cell for line in lines(text, style, width - 2 * _PAD)]
            for cell, width in zip(row, widths, strict=True)
        ]

    def _row(
        self,
        cells: Sequence[list[Line]],
        widths: Sequence[float],
        aligns: Sequence[Align],
        *,
        least_height: float = 0,
        shaded: bool = False,
        saved: float = 0,
    ) -> None:
        edges = list(accumulate(widths, initial=MARGIN))
        box = self.placed(QRectF(MARGIN, self.y, edges[-1] - MARGIN, _height(cells, least_height) - saved))
        self.add(
            partial(_draw_box, box=box, pen=_RULE, shaded=shaded, dividers=[self._left_of(x, 0) for x in edges[1:-1]])
        )
        for lines, x, width, align in zip(cells, edges, widths, aligns, strict=False):
            self._put(lines, x + _PAD, width - 2 * _PAD, self.y + _PAD - saved / 2, align)
        self.y = box.bottom()

    def _put(self, lines: Sequence[Line], x: float, room: float, y: float, align: Align = "left") -> float:
        for line in lines:
            self.pages[-1].write(line, self._left_of(x + line.indent(room, align, self._type.mirrored), line.width), y)
            y += line.height
        return y


def _height(cells: Sequence[Sequence[Line]], least: float = 0) -> float:
    return max(least, max(sum(line.height for line in lines) for lines in cells) + 2 * _PAD)


def _split(lines: list[Line], room: float) -> tuple[list[Line], list[Line]]:
    """The lines that fit, at least one, and the rest."""
    count = max(1, sum(depth <= room + 0.01 for depth in accumulate(line.height for line in lines)))
    return lines[:count], lines[count:]


def _draw_box(painter: QPainter, box: QRectF, pen: QPen, shaded: bool, dividers: Sequence[float] = ()) -> None:
    if shaded:
        painter.fillRect(box, _SHADE)
    painter.setPen(pen)
    painter.drawRect(box)
    painter.drawLines([QLineF(x, box.top(), x, box.bottom()) for x in dividers])
