"""Spreads the routes of a week or a month over its working days."""

from bisect import bisect_left, insort
from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date
from functools import partial

from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan

_PASSES = 6
_MOST_WORK = 150_000  # days tried, times stops
_UNWANTED_DAY = 1e6  # all prices are in squared days between visits
_OTHER_WEEKDAY = 6.0
_CROWDING = 1.0
_SWAPS_TRIED = 2


def dates_for(case: Case, plan: Plan, in_order: Sequence[int]) -> list[date | None]:
    """For each route. Where two want the same last truck, the one that is earlier `in_order` keeps it."""
    calendar, open_rows = _Calendar(case, plan), []
    for row in in_order:
        if (day := plan.routes[row].date) in calendar.free_days(row):
            calendar.put(row, day)
        else:
            open_rows.append(row)
    for row in open_rows:
        calendar.put(row, calendar.best_day(row))
    movable = [row for row in open_rows if calendar.dates[row] and len(calendar.days_of(row)) > 1]
    work = sum(len(calendar.days_of(row)) * len(plan.routes[row].stops) for row in movable)
    for _ in range(min(_PASSES, _MOST_WORK // max(1, work))):
        if not sum(map(partial(calendar.improve, movable=set(movable)), movable)):
            break
    undated = {period.name for period in case.periods if not period.days}
    return [
        route.date if route.period in undated else day for route, day in zip(plan.routes, calendar.dates, strict=True)
    ]


class _Calendar:
    def __init__(self, case: Case, plan: Plan) -> None:
        self._routes, self._customers = plan.routes, {customer.name: customer for customer in case.customers}
        self._days = {period.name: list(filter(case.plant.works_on, period.dates)) for period in case.periods}
        self._fleet = {
            (period.name, truck.name): truck.count_in(period) for period in case.periods for truck in case.trucks
        }
        known = [day.toordinal() for period in case.periods for day in period.dates]
        self._first, self._last = min(known, default=0), max(known, default=0)
        self.dates: list[date | None] = [None] * len(plan.routes)
        self._out: dict[tuple[date, str], list[int]] = defaultdict(list)
        self._visits: dict[str, list[int]] = defaultdict(list)
        self._weekdays: Counter[tuple[str, int]] = Counter()

    def days_of(self, row: int) -> list[date]:
        return self._days.get(self._routes[row].period, [])

    def free_days(self, row: int) -> list[date]:
        route = self._routes[row]
        trucks = self._fleet.get((route.period, route.truck), 0)
        return [day for day in self.days_of(row) if len(self._out[day, route.truck]) < trucks]

    def best_day(self, row: int) -> date | None:
        """For a route that has none. A period of one day leaves no choice, however many trucks are out."""
        if len(days := self.days_of(row)) == 1:
            return days[0]
        return min(self.free_days(row), key=lambda day: self._price(row, day), default=None)

    def put(self, row: int, day: date | None) -> float:
        """Returns what that costs."""
        if day is None:
            return 0.0
        price, self.dates[row] = self._price(row, day) if len(self.days_of(row)) > 1 else 0.0, day
        self._out[day, self._routes[row].truck].append(row)
        for name, _ in self._routes[row].stops:
            insort(self._visits[name], day.toordinal())
            self._weekdays[name, day.weekday()] += 1
        return price

    def improve(self, row: int, movable: set[int]) -> bool:
        """Moves the route to a better day, in exchange for another if that day has no truck to spare."""
        old, saving = self._lift(row)
        wish = min(self.days_of(row), key=lambda day: self._price(row, day))
        rivals = [] if wish in self.free_days(row) else self._out[wish, self._routes[row].truck]
        for other in [other for other in rivals if other in movable][:_SWAPS_TRIED]:
            both = saving + self._lift(other)[1]
            if self.put(other, old) + self.put(row, wish) < both - 1e-9:
                return True
            self._lift(row)
            self._lift(other)
            self.put(other, wish)
        new = self.best_day(row) or old
        self.put(row, new if self._price(row, new) < saving - 1e-9 else old)
        return self.dates[row] != old

    def _lift(self, row: int) -> tuple[date, float]:
        """Takes a route off its day. Returns that day, and what it cost there."""
        day, self.dates[row] = self.dates[row], None
        assert day is not None
        self._out[day, self._routes[row].truck].remove(row)
        for name, _ in self._routes[row].stops:
            self._visits[name].remove(day.toordinal())
            self._weekdays[name, day.weekday()] -= 1
        return day, self._price(row, day)

    def _price(self, row: int, day: date) -> float:
        """By how much the squared gaps between each customer's visits grow. The horizon's ends act as mirrors."""
        route, at = self._routes[row], day.toordinal()
        price = _CROWDING * len(self._out[day, route.truck])
        for name, _ in route.stops:
            visits = self._visits[name]
            index = bisect_left(visits, at)
            before, after = visits[index - 1] if index else None, visits[index] if index < len(visits) else None
            price += self._gap(before, at) + self._gap(at, after) - self._gap(before, after)
            price += _OTHER_WEEKDAY / (1 + self._weekdays[name, day.weekday()])
            price += _UNWANTED_DAY * (name in self._customers and not self._customers[name].works_on(day))
        return price

    def _gap(self, before: int | None, after: int | None) -> float:
        if before is None:
            return 0.0 if after is None else 2 * (after - self._first + 0.5) ** 2
        return 2 * (self._last - before + 0.5) ** 2 if after is None else (after - before) ** 2
