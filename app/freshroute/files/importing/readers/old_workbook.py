"""Reads Excel 97-2003 workbooks with xlrd, which, unlike calamine, tells an error cell from an empty one."""

import io
from datetime import timedelta
from typing import Any

import xlrd  # type: ignore[import-untyped]

from freshroute.files.disk import FileAccessError
from freshroute.files.importing.readers.grid import Merge, Report, Sheet, require_sane_size
from freshroute.files.importing.readers.zipped_workbook import DAMAGED, PASSWORD_PROTECTED
from freshroute.model.data.problems import InputError
from freshroute.text.cells import Cell, Fault

_LONGEST_DURATION_DAYS = 366


def read_xls(content: bytes, report: Report) -> list[Sheet]:
    # An xlsx with a password is wrapped in the same container as an xls.
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise FileAccessError(PASSWORD_PROTECTED)
    report(0)
    try:
        book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), formatting_info=True, ragged_rows=True)
    except Exception as error:  # xlrd meets a damaged file with errors of every kind
        if "encrypted" in str(error):
            raise FileAccessError(PASSWORD_PROTECTED) from error
        raise InputError("is not a workbook" if "Can't find workbook" in str(error) else DAMAGED) from error
    sheets, cells = [], 0
    for source in book.sheets():
        require_sane_size(source.nrows, source.ncols, cells)
        cells += source.nrows * source.ncols
        rows = []
        for row in range(source.nrows):
            if row % 5000 == 0:
                report(row / source.nrows)
            typed = zip(source.row_types(row), source.row_values(row), strict=True)
            rows.append([_plain(kind, value, book.datemode) for kind, value in typed])
        merges = tuple(Merge(top, left, below - 1, beyond - 1) for top, below, left, beyond in source.merged_cells)
        sheets.append(Sheet(source.name, rows, merges, hidden=bool(source.visibility)))
    return sheets


def _plain(kind: int, value: Any, date_mode: int) -> Cell:
    cell: Cell = value
    if kind == xlrd.XL_CELL_ERROR:
        cell = Fault(xlrd.error_text_from_code.get(value, "#N/A"))
    elif kind == xlrd.XL_CELL_BOOLEAN:
        cell = "TRUE" if value else "FALSE"
    elif kind == xlrd.XL_CELL_DATE and 0 <= value < _LONGEST_DURATION_DAYS:
        cell = timedelta(days=value)
    elif kind == xlrd.XL_CELL_DATE and 0 <= value < 2_900_000:
        moment = xlrd.xldate_as_datetime(value, date_mode)
        cell = moment if value % 1 else moment.date()
    return cell
