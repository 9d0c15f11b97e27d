"""What a spreadsheet's cell can hold, and how a message quotes it."""

import re
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta

from freshroute.text.translation import tr

# In Excel's two date systems, a time of 24 hours or more is a date so long after one of these.
_DAY_ZERO = {1899: datetime(1899, 12, 31), 1900: datetime(1899, 12, 31), 1904: datetime(1904, 1, 1)}
LATEST_HOUR = 72
_ERROR_TEXT = re.compile(r"#[\w/.]+[!?]|#N/?[AVD]$|Err:\d+$")


@dataclass(frozen=True, slots=True)
class Fault:
    """A cell without a value: an error such as #N/A, or a formula (starting with =) that was never calculated."""

    text: str


Cell = str | float | date | time | timedelta | Fault


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip()


def date_or_time(moment: date) -> Cell:
    """Tells 24:00 or 25:30, in a cell that is formatted as h:mm, from a date."""
    if (zero := _DAY_ZERO.get(moment.year)) is None:
        return moment
    if isinstance(moment, datetime):
        return moment.time() if moment < zero else moment - zero
    days = moment - zero.date()
    return days if timedelta(0) <= days <= timedelta(hours=LATEST_HOUR) else moment


def text_of(cell: Cell) -> str:
    """The cell much as a spreadsheet shows it."""
    match cell:
        case str():
            return cell
        case Fault():
            return cell.text
        case datetime():
            return cell.isoformat(" ", "minutes")
        case date():
            return cell.isoformat()
        case time():
            return cell.isoformat("minutes")
        case timedelta():
            return "{}:{:02}".format(*divmod(round(cell.total_seconds() / 60), 60))
    return f"{cell:.15g}"


def quoted(cell: Cell) -> str:
    text = " ".join(text_of(cell)[:500].split())
    return f"'{text if len(text) <= 80 else text[:77] + '...'}'"


def why_not(cell: Cell, expected: str) -> str:
    """Why a cell cannot be read as `expected`, such as "a number"."""
    if is_blank(cell):
        return tr("is empty, but needs {expected}", expected=expected)
    if isinstance(cell, Fault) and cell.text.startswith("="):
        return tr(
            "the formula {cell} was never calculated; open the file in Excel and save it again", cell=quoted(cell)
        )
    if isinstance(cell, Fault) or _ERROR_TEXT.match(text_of(cell).strip()):
        return tr("holds the error {cell} instead of {expected}", cell=text_of(cell).strip()[:40], expected=expected)
    if isinstance(cell, str):
        return tr("the text {cell} is not {expected}", cell=quoted(cell), expected=expected)
    return tr("{cell} is not {expected}", cell=quoted(cell), expected=expected)
