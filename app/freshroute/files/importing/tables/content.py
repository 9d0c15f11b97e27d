"""What the cells of a column look like, whatever its heading says."""

import re
from collections.abc import Sequence
from datetime import date, time, timedelta
from itertools import pairwise

from freshroute.files.importing.table import share
from freshroute.text import dates
from freshroute.text.cells import Cell, text_of
from freshroute.text.folding import bare, plain, yes_or_no
from freshroute.text.numbers import is_number, small_number
from freshroute.text.times import clock_range, clock_time, one_ended_range

_CODE = re.compile(r"#?(?:[^\W\d_]{1,5}[-_./ ]?)?\d+(?:[-_./]?[^\W_]+)*")
_STREET = re.compile(r"(?:.*, )?\d{1,4}[a-z]?,? [^\W\d_]{2}|[^\W\d_]{2}\D{2,}[ ,.]\d{1,4} ?[a-z]?(?:,| \d{4}|$)")
_OF_AN_ADDRESS = re.compile(
    r"(?:strasse|str|weg|gasse|platz|allee|straat|laan|plein)\b|, \d{4,5} \w\w|\b[a-z]{1,2}\d\w? \d[a-z]{2}\b"
    r"|\b(?:street|st|road|rd|lane|avenue|ave|av|rue|chemin|place|boulevard|calle|avenida|avda|plaza|via|rua)\b"
)
_POSTCODES = {"9999", "99999", "999999", "999 99", "99-999", "9999-999", "9999 AA", "9999AA", "99999-999"}
_LETTERED_POSTCODE = re.compile(r"AA?9[9A]? ?9AA|A9[9A] [9A]{4}|A9A ?9A9")  # Britain, Ireland and Canada
_PLATE = re.compile(r"(?=.*\d)(?=.*[A-Z])(?=.{5,11}$)[A-ZÄÖÜ\d]{1,6}(?:[ -][A-Z\d]{1,6}){1,3}")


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


def is_clock(cell: Cell) -> bool:
    """A time of day, in a form that is no number."""
    return not is_number(cell) and not isinstance(cell, date) and clock_time(cell, latest=24) is not None


def is_window(cell: Cell) -> bool:
    return bool(clock_range(cell) or one_ended_range(cell))


def is_street(cell: Cell) -> bool:
    """Words with a house number before or after them."""
    return isinstance(cell, str) and bool(_STREET.match(bare(cell)))


def holds_addresses(cells: Sequence[Cell]) -> bool:
    """Unlike "Route 1" or "Shop 2", some of them name a kind of street, or a postcode and its town."""
    return share(cells, is_street) > 0.6 and share(cells, lambda cell: _OF_AN_ADDRESS.search(bare(str(cell)))) > 0.3


def holds_postcodes(cells: Sequence[Cell]) -> bool:
    shapes = {re.sub("[A-Z]", "A", re.sub(r"\d", "9", text_of(cell))) for cell in cells}
    has_letters = bool(shapes) and all(map(_LETTERED_POSTCODE.fullmatch, shapes))
    return has_letters or (len(shapes) == 1 and shapes <= _POSTCODES)


def holds_plates(cells: Sequence[Cell]) -> bool:
    """Capitals and digits in groups, and none twice."""
    plates = share(cells, lambda cell: isinstance(cell, str) and _PLATE.fullmatch(plain(cell)))
    return plates > 0.7 and len(set(cells)) == len(cells)


def counts_up(cells: Sequence[Cell]) -> bool:
    """1, 2, 3 or 3300, 3301, 3302: the rows are being numbered."""
    numbers = [small_number(text_of(cell)) for cell in cells]
    return len(numbers) > 2 and all(a is not None and a + 1 == b for a, b in pairwise(numbers))
