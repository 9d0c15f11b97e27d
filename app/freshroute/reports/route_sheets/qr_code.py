"""QR codes, drawn as shapes so that they stay sharp on any printer."""

import re

import segno
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPainterPath

from freshroute.reports.route_sheets.text import BLACK


def draw_qr_code(painter: QPainter, frame: QRectF, text: str) -> None:
    """The page must be blank for a few points around the frame."""
    rows = segno.make_qr(text, error="L", mask=2).matrix  # choosing the best mask takes ten times as long
    step, path = frame.width() / len(rows), QPainterPath()
    for y, row in enumerate(rows):
        for run in re.finditer(b"\x01+", row):
            path.addRect(frame.left() + run.start() * step, frame.top() + y * step, len(run[0]) * step, step)
    painter.fillPath(path, QColor(BLACK))
