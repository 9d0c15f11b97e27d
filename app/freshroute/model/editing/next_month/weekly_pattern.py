"""What a case planned in days does on each day of the week. A one-off, such as a holiday, is no part of it."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import replace
from typing import TypeVar

from freshroute.model.data.calendar import weekday_of
from freshroute.model.data.case import Case
from freshroute.model.data.period import Period
from freshroute.model.data.sites import Customer, PeriodChange
from freshroute.model.data.trucks import FleetChange, Truck

T = TypeVar("T", bound=Hashable)


class WeeklyPattern:
    def __init__(self, case: Case) -> None:
        self._periods = case.periods
        self._ordinary: dict[Hashable, list[list[int]]] = {}
        self._on: dict[int | None, list[int]] = defaultdict(list)
        for index, period in enumerate(case.periods):
            self._on[weekday_of(period)].append(index)
        working = [any(demand) for demand in zip(*map(case.room_wanted, case.customers), strict=True)]
        self._holidays = {index for index, works in enumerate(working) if not works and self._mostly(working, index)}
        self._holidays |= {at for at, day in enumerate(case.periods) if day.start in case.plant.holidays}

    @classmethod
    def of(cls, case: Case) -> "WeeklyPattern | None":
        """None unless every period is a day."""
        return cls(case) if all(weekday_of(period) is not None for period in case.periods) else None

    def with_terms(self, day: Period) -> Period:
        """The day with its weekday's capacity, minimum, CO2 and speed."""
        capacity, minimum = self.usual([(p.production_capacity, p.production_minimum) for p in self._periods], day)
        return replace(
            day,
            production_capacity=capacity,
            production_minimum=minimum,
            co2_per_unit=self.usual([period.co2_per_unit for period in self._periods], day),
            speed_factor=self.usual([period.speed_factor for period in self._periods], day),
        )

    def changes(self, customer: Customer, days: Sequence[Period]) -> tuple[PeriodChange, ...]:
        """The customer's weekly closures, windows and costs on these days."""
        if not customer.by_period:
            return ()
        known = {change.period: change for change in customer.by_period}
        past = [known.get(period.name) or PeriodChange(period=period.name) for period in self._periods]
        closed, windows = [change.closed for change in past], [(change.window, change.any_time) for change in past]
        waiting, lateness = [change.waiting_cost for change in past], [change.lateness_cost for change in past]
        usual = {}
        for weekday, day in {weekday_of(day): day for day in days}.items():
            window, any_time = self.usual(windows, day, (None, False))
            usual[weekday] = PeriodChange(
                period="",
                closed=self.usual(closed, day, False),
                opened=self.usual([change.opened for change in past], day, False),
                window=window,
                any_time=any_time,
                waiting_cost=self.usual(waiting, day, None),
                lateness_cost=self.usual(lateness, day, None),
            )
        no_change = PeriodChange(period="")
        return tuple(replace(new, period=day.name) for day in days if (new := usual[weekday_of(day)]) != no_change)

    def fleet_changes(self, truck: Truck, days: Sequence[Period]) -> tuple[FleetChange, ...]:
        """A smaller fleet on every Saturday goes on, and a week in the garage does not."""
        counts = [truck.count_in(period) for period in self._periods]
        weekly = (day for day in days if truck.by_period and len(self._alike(day)) > 1)
        usual = (FleetChange(day.name, self.usual(counts, day, truck.count)) for day in weekly)
        return tuple(change for change in usual if change.trucks != truck.count)

    def ordinary_days(self, customer: Customer, days: Sequence[Period]) -> list[list[int]]:
        """For each day, the past days of its weekday that were no holiday, the one to repeat first."""
        is_open = [not customer.terms_in(period).closed for period in self._periods]
        odd = self._holidays | {i for i, opened in enumerate(is_open) if not opened and self._mostly(is_open, i)}
        odd |= {i for i, period in enumerate(self._periods) if period.start in customer.holidays}
        key = frozenset(odd), tuple(map(weekday_of, days))
        if key not in self._ordinary:  # most customers have the same
            self._ordinary[key] = list(self._ordinary_days(odd, days))
        return self._ordinary[key]

    def _ordinary_days(self, odd: set[int], days: Sequence[Period]) -> Iterator[list[int]]:
        weeks = min(map(len, self._on.values()))
        seen: Counter[int | None] = Counter()
        for day in days:
            # Every day goes back by the same number of weeks, so that fortnightly orders stay so.
            alike = self._alike(day)
            source = alike[-weeks:][seen[weekday_of(day)] % weeks]
            seen[weekday_of(day)] += 1
            yield [index for _, index in sorted((abs(i - source), i) for i in alike if i not in odd)] or [source]

    def _alike(self, day: Period) -> list[int]:
        return self._on.get(weekday_of(day)) or list(range(len(self._periods)))

    def _mostly(self, flags: Sequence[bool], index: int) -> bool:
        """On this period's weekday, and more often than every other week."""
        alike = self._alike(self._periods[index])
        return 3 * sum(flags[other] for other in alike) > 2 * len(alike)

    def usual(self, values: Sequence[T], day: Period, *plain: T) -> T:
        """The weekday's commonest value. A tie goes to the `plain` one, then the commonest of all, then the latest."""
        counts, overall = Counter(values[index] for index in reversed(self._alike(day))), Counter(values)
        return max(counts, key=lambda value: (counts[value], value in plain, overall[value]))
