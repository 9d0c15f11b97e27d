"""Prepares a sheet of an xlsb workbook for calamine: measures it, and rewrites its error cells as marked text."""

import struct

from freshroute.files.importing.readers.grid import Report, require_sane_size

_ROW, _ERROR, _TEXT, _FORMULA_ERROR = 0, 3, 6, 11
_CELLS_WITH_VALUES = range(2, 12)
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}
_WHOLE = struct.Struct("<I")


def prepared_sheet(part: bytes, mark: str, cells_before: int, report: Report) -> tuple[bytes, int]:
    """The part, and the number of cells in its rectangle. Raises `ValueError` if it is cut short."""
    pieces, copied, at = [], 0, 0
    row = rows = columns = 0
    try:
        while at < len(part):
            kind, body = _number_at(part, at)
            size, body = _number_at(part, body)
            if kind == _ROW:
                if (row := _WHOLE.unpack_from(part, body)[0]) % 10_000 == 0:
                    report(at / len(part))
            elif kind in _CELLS_WITH_VALUES:
                rows, columns = max(rows, row + 1), max(columns, _WHOLE.unpack_from(part, body)[0] + 1)
                if kind in (_ERROR, _FORMULA_ERROR):
                    text = (mark + _ERRORS.get(part[body + 8], "#N/A")).encode("utf-16-le")
                    cell = part[body : body + 8] + _WHOLE.pack(len(text) // 2) + text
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
