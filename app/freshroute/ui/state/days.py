"""The days that a dispatcher works through, and the one at hand."""

import datetime
from typing import NamedTuple

from freshroute.model.data.case import Case
from freshroute.model.evaluation.results import Trip


class Day(NamedTuple):
    """A period without dates counts as one day."""

    period: int
    date: datetime.date | None = None

    def has(self, trip: Trip) -> bool:
        """A trip that has no date yet goes with any day of its period."""
        return trip.period == self.period and (self.date is None or trip.date in (None, self.date))


def today() -> datetime.date:
    return datetime.date.today()


def days_in(case: Case) -> list[Day]:
    by_period = ([Day(index, day) for day in period.dates] or [Day(index)] for index, period in enumerate(case.periods))
    return [day for days in by_period for day in days]


def day_at_hand(case: Case) -> Day | None:
    """Today, or the next day that the case has. None if it has no dates, or they are all past or yet to begin."""
    dated, now = [(day.date, day) for day in days_in(case) if day.date is not None], today()
    return next((day for when, day in dated if when >= now), None) if dated and dated[0][0] <= now else None
