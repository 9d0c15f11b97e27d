"""Prepares a sheet of an xlsb workbook for calamine: measures it, and rewrites its error cells as marked text."""

import struct

from freshroute.files.importing.readers.grid import Report, require_sane_size

# Kinds of record. A short cell leaves out its column, which is the one after the last cell's.
_ROW, _TEXT = 0, 6
_CELLS, _SHORT_CELLS = range(1, 19), range(12, 19)
_BLANKS, _ERROR_CELLS = (1, 12), (3, 11, 14)
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_WHOLE = struct.Struct("<I")


def prepared_sheet(part: bytes, mark: str, cells_before: int, report: Report) -> tuple[bytes, int]:
    """The part, and the number of cells in its rectangle. Raises `ValueError` if it is cut short."""
    pieces, copied, at = [], 0, 0
    row = column = rows = columns = 0
    try:
        while at < len(part):
            kind, body = _number_at(part, at)
            size, body = _number_at(part, body)
            if kind == _ROW:
                if (row := _WHOLE.unpack_from(part, body)[0]) % 10_000 == 0:
                    report(at / len(part))
            elif kind in _CELLS:
                is_short = kind in _SHORT_CELLS
                column = column + 1 if is_short else _WHOLE.unpack_from(part, body)[0]
                if kind not in _BLANKS:
                    rows, columns = max(rows, row + 1), max(columns, column + 1)
                if kind in _ERROR_CELLS:
                    text = (mark + _ERRORS.get(part[body + (4 if is_short else 8)], "#N/A")).encode("utf-16-le")
                    cell = struct.pack("<III", column, 0, len(text) // 2) + text
                    pieces += [part[copied:at], bytes((_TEXT, len(cell))), cell]
                    copied = body + size
            at = body + size
    except (IndexError, struct.error) as error:
        raise ValueError("a record is cut short") from error
    require_sane_size(rows, columns, cells_before)
    return b"".join([*pieces, part[copied:]]), rows * columns


def _number_at(part: bytes, at: int) -> tuple[int, int]:
    """A record's kind and size have seven bits to the byte; the eighth says that more follow."""
    value = shift = 0
    while (byte := part[at]) > 127 and shift < 21:
        value, shift, at = value | (byte & 127) << shift, shift + 7, at + 1
    return value | byte << shift, at + 1
