"""Reads the delivery window in a row of a customer list."""

import re
from dataclasses import replace
from datetime import timedelta
from functools import cached_property

from freshroute.files.importing.readers.grid import Place
from freshroute.files.importing.reading import Answer, Reading
from freshroute.files.importing.table import Table
from freshroute.files.importing.tables.headings import says
from freshroute.model.data.sites import Window
from freshroute.text import times
from freshroute.text.cells import LATEST_HOUR, Cell, is_blank, quoted, text_of
from freshroute.text.folding import fold, plain
from freshroute.text.numbers import is_number, readings
from freshroute.text.translation import tr

NO_LIMIT = frozenset(map(fold, ("-", "any", "any time", "all day", "none", "no limit", "unlimited", "24h", "24/7")))
_ENDS = ("opens", "closes")
_EVENING = 16
_NUMBERS = re.compile(r"[\[(]?(\d{1,6}) ?[-,;] ?(\d{1,6})[\])]?")
_DAY = timedelta(days=1)


class WindowReader:
    def __init__(self, reading: Reading, table: Table) -> None:
        self._reading, self._table = reading, table

    def window(self, row: int) -> dict[str, tuple[str, Window | None]]:
        """With the role of the column that it came from. Empty if the row gives none."""
        cells = {role: self._cell(row, role) for role in ("window", *_ENDS)}
        role = next((role for role, cell in cells.items() if not is_blank(cell)), "closes")
        if all(fold(cells[each]) in NO_LIMIT for each in (_ENDS if role != "window" else [role])):
            return {"window": (role, None)}
        if role != "window":
            opens, closes = self._ends(row, cells["opens"], cells["closes"])
        elif both := self._range(cells[role]):
            opens, closes = both
        else:
            self._reading.unreadable(self._place(row, role), cells[role], tr("a time window such as 08:00-12:00"))
            return {}
        if opens is None and closes is None:
            return {}
        if opens is None or closes is None:
            self._reading.note(tr("A window with only one end was taken to run from or until midnight."))
        if any(map(times.has_dotted_minutes, cells.values())):
            self._reading.note(tr("Times such as 8.30 were read as hours and minutes, 08:30."))
        opens, closes = opens or 0.0, 24.0 if closes is None else closes
        if closes < opens and (closes == 0 or opens >= _EVENING):
            self._reading.note(tr("A window that closes before it opens was taken to run past midnight."))
            closes += 24
        return {"window": (role, Window(opens, closes))}

    def _range(self, cell: Cell) -> tuple[float | None, float | None] | None:
        if self._per_hour and (numbers := _NUMBERS.fullmatch(plain(text_of(cell)))):
            return int(numbers[1]) / self._per_hour, int(numbers[2]) / self._per_hour
        return times.clock_range(cell) or times.one_ended_range(cell)

    def _cell(self, row: int, role: str) -> Cell:
        column = self._table.column_of(role)
        return "" if column is None else self._table.sheet.cell(row, column)

    def _place(self, row: int, role: str) -> Place:
        return self._table.place(row, self._table.column_of(role))

    def _ends(self, row: int, first: Cell, second: Cell) -> tuple[float | None, float | None]:
        if _has_stray_date(first, second):
            self._reading.note(
                tr("Some times carry a date in January 1900, which Excel does not show; it was dropped.")
            )
            first, second = (cell % _DAY if isinstance(cell, timedelta) else cell for cell in (first, second))
        opens, closes = (self._time(row, role, cell) for role, cell in zip(_ENDS, (first, second), strict=True))
        if opens is None or closes is None or self._per_hour:
            return opens, closes
        if 0 < max(opens, closes) < 1 and is_number(first) and is_number(second):
            self._reading.note(tr("Times below 1 were read as Excel's fractions of a day: 0.5 is 12:00."))
            return round(opens * 1440) / 60, round(closes * 1440) / 60
        return opens, times.closing_time(opens, closes, second)

    def _time(self, row: int, role: str, cell: Cell) -> float | None:
        if is_blank(cell) or fold(cell) == "-":
            return None
        if self._per_hour and (number := readings(cell).given(None)) is not None:
            return number / self._per_hour
        if (hours := times.clock_time(cell)) is None:
            self._reading.unreadable(self._place(row, role), cell, tr("a time such as 08:30"))
        return hours

    @cached_property
    def _per_hour(self) -> float | None:
        """60 where the times count minutes after midnight, and None where they are read as a clock shows them."""
        reading, table = self._reading, self._table
        if reading.choices.times:
            return 60 if reading.choices.times == "minutes" else None
        columns = [column for role in (*_ENDS, "window") for column in table.columns_of(role)]
        written = [cell for column in columns for cell in table.sample(column)]
        cells = [cell for cell in written if is_number(cell)]
        cells += (
            end for cell in written if (both := _NUMBERS.fullmatch(plain(text_of(cell)))) for end in both.groups()
        )
        numbers = [readings(cell).given(None) or 0 for cell in cells]
        said = frozenset().union(*(says(table.heading(column)) for column in columns))
        if max(numbers, default=0) <= LATEST_HOUR:  # "Min time" and "Max time" are no minutes
            return None
        if "minutes" in said and not {"low", "high"} <= said:
            return 60
        if "seconds" in said:
            return 3600
        if all(number % 60 == 0 and (number == 0 or 100 * LATEST_HOUR < number <= 86400) for number in numbers):
            reading.note(tr("Times such as 32400 were read as seconds after midnight, 09:00."))
            return 3600
        if any("hhmm" in fold(table.heading(column)) for column in columns):
            return None
        if any(number % 15 for number in numbers if number % 1440 != 1439) or all(
            number % 100 in (0, 15, 30, 45, 59) for number in numbers
        ):
            return None
        if any(isinstance(cell, str) and cell.startswith("0") and len(cell) == 4 for cell in cells):
            return None
        odd = next(cell for cell, number in zip(cells, numbers, strict=True) if number % 100 not in (0, 15, 30, 45, 59))
        answers = [
            Answer(tr("Minutes after midnight: 540 is 09:00"), replace(reading.choices, times="minutes")),
            Answer(tr("Clock times: 540 is 05:40"), replace(reading.choices, times="hhmm")),
        ]
        cause = tr("a time such as {odd} could be minutes after midnight, or hours and minutes", odd=quoted(odd))
        reading.ask(table.place(table.main_header, columns[0]), cause, answers, tr("--times minutes or --times hhmm"))
        return 60


def _has_stray_date(opens: Cell, closes: Cell) -> bool:
    """25:30 is a time of the next day, but no window closes a day before it opens, or stays open for days."""
    first, second = times.excel_hours(opens), times.excel_hours(closes)
    if first is None or second is None:
        return max(first or 0, second or 0) >= 48
    return max(first, second) >= 24 and (second < first or second - first > 24 or first >= 48)
