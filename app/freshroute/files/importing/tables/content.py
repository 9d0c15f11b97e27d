"""What the cells of a column look like, whatever its heading says."""

import re
from collections.abc import Sequence
from datetime import date, time, timedelta
from itertools import pairwise

from freshroute.files.importing.table import share
from freshroute.text import dates
from freshroute.text.cells import Cell, text_of
from freshroute.text.folding import plain, yes_or_no
from freshroute.text.numbers import is_number, small_number

_CODE = re.compile(r"#?(?:[^\W\d_]{1,5}[-_./ ]?)?\d+(?:[-_./]?[^\W_]+)*")


def is_wordy(cell: Cell) -> bool:
    return isinstance(cell, str) and any(map(str.isalpha, cell))


def is_code(cell: Cell) -> bool:
    """Such as 1001, C-17 or SO/2027/0042, but not "Shop 17"."""
    if isinstance(cell, float):
        return cell.is_integer()
    text = plain(cell) if isinstance(cell, str) else ""
    return bool(_CODE.fullmatch(text)) and (" " not in text or text.isupper())


def is_moment(cell: Cell) -> bool:
    """A day or a time of day, in a form that could be nothing else."""
    if isinstance(cell, date | time | timedelta):
        return True
    if not isinstance(cell, str) or is_number(cell):
        return False
    when = dates.meanings(dates.without_time(cell)).any
    return bool(when and when.day) or bool(re.fullmatch(r"\d\d?:\d\d(:\d\d)?", cell.strip()))


def holds_flags(cells: Sequence[Cell]) -> bool:
    """Yes and No, or True and False."""
    return share(cells, lambda cell: not is_number(cell) and yes_or_no(cell) is not None) > 0.8


def counts_up(cells: Sequence[Cell]) -> bool:
    """1, 2, 3 or 3300, 3301, 3302: the rows are being numbered."""
    numbers = [small_number(text_of(cell)) for cell in cells]
    return len(numbers) > 2 and all(a is not None and a + 1 == b for a, b in pairwise(numbers))
