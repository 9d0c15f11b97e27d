"""Reads HTML tables and Excel 2003 XML, which business systems often export under the name .xls."""

import re
from contextlib import suppress
from datetime import datetime
from html.parser import HTMLParser

from freshroute.files.importing.readers.grid import MOST_CELLS, MOST_COLUMNS, MOST_ROWS, Report, Sheet, require_at_most
from freshroute.model.data.problems import InputError
from freshroute.text.cells import Cell, Fault, date_or_time
from freshroute.text.translation import tr

_START = re.compile(r"\s*<(?:\?xml|!doctype|html|table|meta|head|body|style|workbook)", re.IGNORECASE)
_CHUNK = 2**18


def is_markup(text: str) -> bool:
    return bool(_START.match(text, 0, 2000))


def read_markup(text: str, name: str, report: Report) -> list[Sheet]:
    tables = _Tables(name)
    for start in range(0, len(text), _CHUNK):
        report(start / len(text))
        tables.feed(text[start : start + _CHUNK])
    if tables.open_tables > 0:
        raise InputError(tr("is cut short: its table never ends"))
    if not tables.sheets:
        raise InputError(tr("is a web page or an XML file without a table"))
    return tables.sheets


class _Tables(HTMLParser):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.sheets: list[Sheet] = []
        self.open_tables = 0
        self._name = name
        self._text: list[str] | None = None
        self._details: dict[str, str] = {}
        self._covered: dict[int, int] = {}  # column to the last row that a cell above reaches
        self._cells = 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        details = {key.removeprefix("ss:"): value or "" for key, value in attrs}
        match tag.removeprefix("ss:"):
            case "worksheet":
                self._name = details.get("name", self._name)
            case "table":
                taken = any(sheet.name == self._name for sheet in self.sheets)
                self.sheets.append(Sheet(f"{self._name} {len(self.sheets) + 1}" if taken else self._name, []))
                self.open_tables += 1
                self._covered, self._text = {}, None
            case "tr" | "row" if self.sheets:
                self._end_cell()
                rows = self.sheets[-1].rows
                count = max(len(rows) + 1, _count(details, "index"))
                require_at_most(count, MOST_ROWS, tr("rows or more in a table"))
                rows += ([] for _ in range(count - len(rows)))
            case "td" | "th" | "cell" if self.sheets and self.sheets[-1].rows:
                self._end_cell()
                self._text, self._details = [], details
            case "data":
                self._details |= details
            case "br":
                self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag.removeprefix("ss:") in ("td", "th", "cell", "data", "table"):
            self._end_cell()
        self.open_tables -= tag.removeprefix("ss:") == "table"

    def handle_data(self, data: str) -> None:
        if self._text is not None:
            self._text.append(data)

    def _end_cell(self) -> None:
        if self._text is None:
            return
        rows, details = self.sheets[-1].rows, self._details
        column = max(len(rows[-1]), _count(details, "index") - 1)
        while self._covered.get(column, 0) >= len(rows):
            column += 1
        end = column + max(_count(details, "colspan"), _count(details, "mergeacross") + 1)
        self._cells += end - len(rows[-1])
        require_at_most(end, MOST_COLUMNS, tr("columns or more in a table"))
        require_at_most(self._cells, MOST_CELLS, tr("cells or more"))
        rows[-1] += [""] * (end - len(rows[-1]))
        rows[-1][column] = _typed(" ".join("".join(self._text).split()), details)
        below = max(_count(details, "rowspan") - 1, _count(details, "mergedown"))
        self._covered |= dict.fromkeys(range(column, end), len(rows) + below)
        self._text = None


def _count(details: dict[str, str], key: str) -> int:
    return int(details[key][:12]) if details.get(key, "").isdecimal() else 0


def _typed(text: str, details: dict[str, str]) -> Cell:
    with suppress(ValueError):
        if details.get("type") == "Number":
            return float(text)
        if details.get("type") == "DateTime":
            return date_or_time(datetime.fromisoformat(text).replace(tzinfo=None))
    return Fault(details["formula"]) if details.get("formula") and "type" not in details else text
