"""Reads Excel 95 to 2003 workbooks with xlrd, which, unlike calamine, tells an error cell from an empty one."""

import io
from collections.abc import Collection
from datetime import timedelta
from typing import Any

import xlrd  # type: ignore[import-untyped]

from freshroute.files.disk import FileAccessError
from freshroute.files.importing.readers.grid import Merge, Report, Sheet, require_sane_size
from freshroute.files.importing.readers.text_table import likely_encodings
from freshroute.files.importing.readers.zipped_workbook import DAMAGED, PASSWORD_PROTECTED
from freshroute.model.data.problems import InputError
from freshroute.text.cells import Cell, Fault
from freshroute.text.translation import tr

_LONGEST_DURATION_DAYS = 366
_UNICODE_SINCE = 80  # Excel 97
_FONT_PAGES = {
    **{128: "cp932", 129: "cp949", 134: "gb18030", 136: "cp950", 161: "cp1253", 162: "cp1254", 163: "cp1258"},
    **{177: "cp1255", 178: "cp1256", 186: "cp1257", 204: "cp1251", 222: "cp874", 238: "cp1250"},
}


def read_xls(content: bytes, encoding: str | None, names: Collection[str], report: Report) -> list[Sheet]:
    # An xlsx with a password is wrapped in the same container as an xls.
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise FileAccessError(PASSWORD_PROTECTED)
    report(0)
    book, pages = _opened(content, None), tuple[str, ...]()
    if book.biff_version < _UNICODE_SINCE and (encoding or book.codepage is None):
        pages = (encoding,) if encoding else _code_pages(book, names)
        book = _opened(content, pages[0])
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
        sheets.append(
            Sheet(
                source.name, rows, merges, hidden=bool(source.visibility), doubtful_encodings=pages * (len(pages) > 1)
            )
        )
    return sheets


def _opened(content: bytes, encoding: str | None) -> Any:
    try:
        return xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            formatting_info=True,
            ragged_rows=True,
            encoding_override=encoding,
        )
    except (LookupError, UnicodeError) as error:
        is_of_encoding = encoding and not isinstance(error, IndexError | KeyError)
        raise InputError(
            tr("cannot be read in the encoding {encoding}", encoding=encoding) if is_of_encoding else DAMAGED
        ) from error
    except Exception as error:  # xlrd meets a damaged file with errors of every kind
        if "encrypted" in str(error):
            raise FileAccessError(PASSWORD_PROTECTED) from error
        raise InputError(tr("is not a workbook") if "Can't find workbook" in str(error) else DAMAGED) from error


def _code_pages(book: Any, names: Collection[str]) -> tuple[str, ...]:
    """Of an Excel 95 file that does not name its own: by its fonts, or else as for a text file."""
    for font in book.font_list:
        if font.character_set in _FONT_PAGES:
            return (_FONT_PAGES[font.character_set],)
    rows = (sheet.row_values(row) for sheet in book.sheets() for row in range(min(sheet.nrows, 2000)))
    text = "\n".join(cell for row in rows for cell in row if isinstance(cell, str))
    return ("cp1252",) if text.isascii() else likely_encodings(text.encode("latin-1", "replace"), names)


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
