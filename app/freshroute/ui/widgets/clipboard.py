"""Blocks of cells as Excel puts them on the clipboard and expects to find them there."""

import csv
import html
import io
from collections.abc import Sequence

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication

Block = Sequence[Sequence[str]]


def block_text(block: Block) -> str:
    text = io.StringIO()
    csv.writer(text, "excel-tab").writerows(block)
    # The csv module writes a row of one empty cell as "".
    return "\r\n".join("" if line == '""' else line for line in text.getvalue().split("\r\n"))


def block_html(block: Block, is_text: Sequence[Sequence[bool]]) -> str:
    """Excel prefers this form, in which a name such as =A1, 007 or Jan 2027 can be told to stay text."""

    def cell(text: str, as_text: bool) -> str:
        content = html.escape(text).replace("\n", '<br style="mso-data-placement:same-cell">')
        marks = ' style=\'mso-number-format:"\\@"\' sdnum="1033;0;@"' if as_text else ""
        return f"<td{marks}>{content}</td>"

    rows = ("<tr>" + "".join(map(cell, texts, kinds)) + "</tr>" for texts, kinds in zip(block, is_text, strict=True))
    return '<html><head><meta charset="utf-8"></head><body><table>' + "".join(rows) + "</table></body></html>"


def text_block(text: str) -> list[list[str]]:
    """A rectangle of at least one cell."""
    text = text.removeprefix("\ufeff").replace("\0", "")
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), "excel-tab", strict=True))
    except csv.Error:  # Excel leaves a cell such as "Rose" Ltd unquoted
        rows = [line.split("\t") for line in text.splitlines()]
    width = max(1, max(map(len, rows), default=1))
    return [row + [""] * (width - len(row)) for row in rows or [[]]]


def put_on_clipboard(text: str, markup: str) -> None:
    data = QMimeData()
    data.setText(text)
    if markup:
        data.setHtml(markup)
    QApplication.clipboard().setMimeData(data)
