"""Makes spreadsheets for the tests of the importers."""

import csv
import io
import zipfile
from dataclasses import replace
from datetime import date
from pathlib import Path

from openpyxl import Workbook

from freshroute.files.importing.choices import ImportChoices
from freshroute.files.importing.importer import understand
from freshroute.files.importing.readers.grid import Sheet

DEMAND_FILES = Path(__file__).parent / "data" / "demand_files"  # made up; all but refuse_* hold the Mashhad demand
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]


def xlsx(path, sheets, merges=(), hidden=()):
    """`sheets` is a list of rows, or such lists by sheet name."""
    book = Workbook()
    book.remove(book.active)
    for name, rows in (sheets if isinstance(sheets, dict) else {"Sheet1": sheets}).items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
        for cells in merges:
            sheet.merge_cells(cells)
    book.save(path)
    return path


def text(path, rows, separator=",", encoding="utf-8"):
    lines = io.StringIO()
    csv.writer(lines, delimiter=separator).writerows(rows)
    path.write_bytes(lines.getvalue().encode(encoding))
    return path


def as_read(sheets):
    """Rows as a reader gives them, without the detour through a file."""

    def plain(cell):
        return "" if cell is None else float(cell) if isinstance(cell, int) else cell

    named = sheets if isinstance(sheets, dict) else {"Sheet1": sheets}
    return [Sheet(name, [list(map(plain, row)) for row in rows]) for name, rows in named.items()]


def read(case, sheets, subject="demand", /, **choices):
    return understand(subject, case, as_read(sheets), ImportChoices(**choices))


def accepted(*arguments, **choices):
    reading = read(*arguments, **choices)
    assert not list(map(str, reading.questions))
    return reading


def asked(*arguments, **choices):
    """The text of the one question that is raised."""
    (question,) = read(*arguments, **choices).questions
    return str(question)


def rewritten(path, change):
    """Passes every part of a zipped workbook through `change`."""
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, change(content))
    return path


def wide(case, headings=MONTHS, shown=lambda value: value):
    return [["Customer", *headings], *([c.name, *map(shown, c.demand)] for c in case.customers)]


def lines(case):
    """Customer, month from 1 and quantity, wherever there is demand."""
    return [(c.name, month, value) for c in case.customers for month, value in enumerate(c.demand, 1) if value]


def with_demand(case, value):
    return replace(case, customers=tuple(replace(c, demand=(value,) * len(case.periods)) for c in case.customers))


def demand_of(case):
    return {customer.name: customer.demand for customer in case.customers}


def turned(rows):
    return [list(row) for row in zip(*rows, strict=True)]


def orders(case, shown):
    halves = ((3, lambda q: q // 2), (21, lambda q: q - q // 2))
    return [[name, shown(date(2027, m, day)), part(q)] for name, m, q in lines(case) for day, part in halves]
