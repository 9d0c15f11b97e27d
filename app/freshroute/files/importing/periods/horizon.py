"""What the periods of a case stand for in the calendar."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise

from freshroute.files.importing.tables.names import Names
from freshroute.model.data.period import Period
from freshroute.text import dates
from freshroute.text.cells import Cell, text_of
from freshroute.text.dates import When
from freshroute.text.translation import tr
from freshroute.text.weekdays import weekdays_in


class Horizon:
    """Goes by the dates of the periods, or else by their names."""

    def __init__(self, periods: Sequence[Period], matches: Mapping[str, str]) -> None:
        self.periods = periods
        self.names = Names([period.name for period in periods], matches.items())
        self.whens = [_stands_for(period) for period in periods]
        self._weekdays = [None if when.month else _weekday(p.name) for p, when in zip(periods, self.whens, strict=True)]
        self.monthly = any(when.month and not when.day for when in self.whens)
        self.weekly = any(when.week for when in self.whens)
        self.years_in = [0]  # how often the year has turned since the first period
        counts = [when.month or when.week or 0 for when in self.whens]
        for before, count in pairwise(counts):
            self.years_in.append(self.years_in[-1] + (count < before))

    def is_label(self, cell: Cell, among_words: bool = False) -> bool:
        return self._is_named(cell) or dates.meanings(cell, among_words=among_words).any is not None

    def _is_named(self, cell: Cell) -> bool:
        """A case that has no periods yet may get them from the days of the week."""
        return cell in self.names or bool(self.on_weekday(cell)) if self.periods else _weekday(cell) is not None

    def on_weekday(self, cell: Cell) -> list[int]:
        """The periods that are named after this day of the week, in whatever language."""
        day = _weekday(cell) if any(self._weekdays) else None
        return [index for index, own in enumerate(self._weekdays) if day and own == day]

    def is_plain_label(self, cell: Cell, among_words: bool = False) -> bool:
        """A label that could not as well be a quantity."""
        when = dates.meanings(cell, among_words=among_words).any
        if when is None:
            return self._is_named(cell)
        return when._replace(number=None) != When() or any(map(str.isalpha, text_of(cell)))

    def fitting(self, when: When) -> list[tuple[int, int | None]] | None:
        """The periods that fit, each with the year that the label then names; None if the kinds do not compare."""
        if (day := when.date) and any(period.start and period.end for period in self.periods):
            return [(i, None) for i, p in enumerate(self.periods) if p.start and p.end and p.start <= day <= p.end]
        if any(mine.solar for mine in self.whens) and day:
            when = dates.solar_month(day)
        elif self.weekly and day:
            when = When(day.isocalendar().year, week=day.isocalendar().week)
        if when.month and any(mine.month and mine.solar == when.solar for mine in self.whens):
            if not when.day and not self.monthly:
                return None
            fits = [mine.month == when.month and mine.day in (None, when.day) for mine in self.whens]
        elif when.week and self.weekly:
            fits = [mine.week == when.week for mine in self.whens]
        elif when.month and len(self.whens) <= 12 and all(mine.number and not mine.month for mine in self.whens):
            fits = [mine.number == when.month for mine in self.whens]
        else:
            return None
        return [(index, when.year) for index, fit in enumerate(fits) if fit]

    def extent(self) -> str:
        first, last = self.periods[0], self.periods[-1]
        ends = (first.start, last.end) if first.start and last.end else (first.name, last.name)
        return tr("{first} to {last}", first=ends[0], last=ends[1])


def _weekday(cell: Cell) -> str | None:
    days = weekdays_in(cell.strip(" €$£")) if isinstance(cell, str) else None
    return days[0] if days and len(days) == 1 else None


def _stands_for(period: Period) -> When:
    name = re.sub(r" \(\d+\)$", "", period.name)
    named = dates.meanings(name).any or When()
    if not (period.start and period.end):
        return named
    middle, days = period.start + (period.end - period.start) / 2, (period.end - period.start).days + 1
    if named.solar:
        return named._replace(year=dates.solar_month(middle).year)
    if 5 <= days <= 7:
        return When(middle.isocalendar().year, week=named.week or middle.isocalendar().week, number=named.number)
    if 28 <= days <= 35:
        return When(named.year or middle.year, named.month or middle.month, number=named.number)
    return dates.on(middle) if days == 1 else When(number=named.number)
