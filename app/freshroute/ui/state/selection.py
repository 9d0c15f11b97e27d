"""The period, trip and customer that every view highlights."""

from PySide6.QtCore import QObject, Signal

from freshroute.model.data.plan import Plan
from freshroute.ui.state.days import day_at_hand
from freshroute.ui.state.document import Document


class Selection(QObject):
    """`route` indexes the plan's routes and lies in `period`; `site` 0 is the plant. Both follow edits."""

    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._document = document
        self._case, self._plan, self._edition = document.case, document.plan, document.edition
        self.period = self._period_with_trips(0)
        self.route: int | None = None
        self.site: int | None = None
        self._call: int | None = None  # which stop is meant, where a trip calls twice
        document.plan_changed.connect(self._follow_edit)
        document.loaded.connect(self._reset)

    @classmethod
    def of(cls, document: Document) -> "Selection":
        return document.findChild(cls) or cls(document)

    @property
    def position(self) -> int | None:
        """Where the selected trip calls at the selected customer, if it does."""
        if self._plan is None or self.route is None or not self.site:
            return None
        name = self._case.customers[self.site - 1].name
        stops = self._plan.routes[self.route].stops
        calls = (index for index, stop in enumerate(stops) if stop.customer == name)
        return min(calls, key=lambda index: abs(index - (self._call or 0)), default=None)

    def select(self, route: int | None, site: int | None, position: int | None = None) -> None:
        """A trip brings its period along."""
        self._follow_edit()
        routes = () if self._plan is None else self._plan.routes
        if route is None or route >= len(routes):  # a view may be a moment behind the plan
            self._set(self.period, None, site)
        else:
            self._set(self._period_named(routes[route].period, self.period), route, site, position)

    def select_site(self, site: int | None, period: int | None = None) -> None:
        """A customer brings along a trip that serves it in the period."""
        self._follow_edit()
        period = self.period if period is None else period
        self._set(period, self._route_serving(site, period), site)

    def select_period(self, period: int) -> None:
        if period != self.period:
            self.select_site(self.site, period)

    def _set(self, period: int, route: int | None, site: int | None, call: int | None = None) -> None:
        if (period, route, site) != (self.period, self.route, self.site) or call not in (None, self.position):
            self.period, self.route, self.site, self._call = period, route, site, call
            self.changed.emit()

    def _reset(self) -> None:
        day = day_at_hand(self._case)
        self._set(self._period_with_trips(0 if day is None else day.period), None, None)

    def _period_with_trips(self, start: int) -> int:
        """The first from `start` on, or else the last before it."""
        driven = {route.period for route in self._plan.routes} if self._plan else set()
        periods = [index for index, period in enumerate(self._case.periods) if period.name in driven]
        return next((index for index in periods if index >= start), max(periods, default=start))

    def _period_named(self, name: str, otherwise: int) -> int:
        return next((index for index, period in enumerate(self._case.periods) if period.name == name), otherwise)

    def _route_serving(self, site: int | None, period: int) -> int | None:
        if not site or self._plan is None or period >= len(self._case.periods):
            return None
        name, period_name = self._case.customers[site - 1].name, self._case.periods[period].name
        serving = [
            index
            for index, route in enumerate(self._plan.routes)
            if route.period == period_name and any(stop.customer == name for stop in route.stops)
        ]
        return self.route if self.route in serving else next(iter(serving), None)

    def _follow_edit(self) -> None:
        """Also called before selecting, because a view may hear of an edit first and select in response."""
        old_case, old_plan = self._case, self._plan
        if old_case is self._document.case and old_plan is self._document.plan:
            return
        self._case, self._plan = case, plan = self._document.case, self._document.plan
        period = max(0, min(self.period, len(case.periods) - 1))
        moved_on, self._edition = self._edition is not self._document.edition, self._document.edition
        if self.period < len(old_case.periods):
            period = self._period_named(old_case.periods[self.period].name, 0 if moved_on else period)
        if moved_on or _is_another_plan(old_plan, plan):
            period = self._period_with_trips(period)
        site = self.site
        if site and case.customers[site - 1 : site] != old_case.customers[site - 1 : site]:
            name = old_case.customers[site - 1].name
            renamed = site if len(case.customers) == len(old_case.customers) else None
            site = next((index for index, new in enumerate(case.customers, 1) if new.name == name), renamed)
        route = None
        if self.route is not None and old_plan is not None and plan is not None and case.periods:
            route = _same_trip(old_plan, self.route, plan)
            if route is not None and plan.routes[route].period != case.periods[period].name:
                route = None
        self._set(period, route, site)


def _is_another_plan(before: Plan | None, after: Plan | None) -> bool:
    """A change by hand leaves the other trips the very objects that they were, and the user where they are."""
    if before is None or after is None:
        return True
    if before.routes is after.routes:
        return False
    free = {id(route) for route in before.routes if not before.keeps_route(route)}
    return bool(free or not before.routes) and free.isdisjoint(map(id, after.routes))


def _same_trip(before: Plan, index: int, after: Plan) -> int | None:
    trip = before.routes[index]
    moved = next((at for at, route in enumerate(after.routes) if route is trip), None)
    return index if moved is None and len(after.routes) == len(before.routes) else moved
