"""Puts what the user typed in place of a file's cells. The file itself stays as it is."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from openpyxl.utils import column_index_from_string

from freshroute.files.importing.readers.grid import Sheet
from freshroute.model.data.problems import InputError
from freshroute.text.folding import fold
from freshroute.text.translation import tr

_REFERENCE = re.compile(r"(?:'?(.+?)'?!)?([A-Za-z]{1,3})([1-9]\d{0,6})")


def corrected(sheets: Sequence[Sheet], cells: Mapping[str, str]) -> list[Sheet]:
    result = list(sheets)
    for reference, text in cells.items():
        parts = _REFERENCE.fullmatch(reference)
        named = [
            at for at, sheet in enumerate(result) if parts and (not parts[1] or fold(parts[1]) == fold(sheet.name))
        ]
        if not parts or len(named) != 1 or int(parts[3]) > len(result[named[0]].rows):
            raise InputError(
                tr(
                    "has no cell '{reference}' to correct; name one as in {sheets}!B7",
                    reference=reference,
                    sheets=sheets[0].name,
                )
            )
        row, column, rows = int(parts[3]) - 1, column_index_from_string(parts[2]) - 1, list(result[named[0]].rows)
        rows[row] = [*rows[row], *[""] * (column + 1 - len(rows[row]))]
        rows[row][column] = text
        result[named[0]] = replace(result[named[0]], rows=rows)
    return result
