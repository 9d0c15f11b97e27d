"""Changes to trips and stops, whether they come from a drag, a typed cell, a key or a menu."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QObject

from freshroute.dispatch.assignment import dispatched
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Goods, Plan, Stop
from freshroute.model.editing import plan_edits
from freshroute.model.editing.batches import merged, with_batches
from freshroute.text.translation import tr
from freshroute.ui.results.frame.dragging import Dragged
from freshroute.ui.state.document import Document
from freshroute.ui.state.plan_log import PlanLog
from freshroute.ui.state.selection import Selection

ANY_BATCH = -1  # as an age


class TripEditor(QObject):
    """Each change is one step of undo, and the selection follows what was moved."""

    def __init__(self, parent: QObject, document: Document) -> None:
        super().__init__(parent)
        self._document, self._log, self._selection = document, PlanLog.of(document), Selection.of(document)

    def move_to_trip(self, dragged: Dragged, to_route: int, before: int | None = None, leads: bool = False) -> None:
        """Without a place in the trip, the stop goes where it adds the fewest km."""
        plan, (route, position) = self._log.plan, dragged
        if position is None:
            return
        case, stop = self._document.case, plan.routes[route].stops[position]
        if before is None:
            *_, before, leads = plan_edits.best_place(case, plan, plan.routes[to_route], stop)
        moved = plan_edits.move_stop(plan, route, position, to_route, before, case, leads=leads)
        closed_up = len(moved.routes) < len(plan.routes) and route < to_route
        self._apply(tr("Move {customer}", customer=stop.customer), moved, to_route - closed_up, stop.customer, before)

    def move_to_new_trip(self, dragged: Dragged, period: int) -> None:
        case, plan, (route, position) = self._document.case, self._log.plan, dragged
        if position is None:
            return
        customer = plan.routes[route].stops[position].customer
        moved = plan_edits.move_stop_to_new_trip(case, plan, route, position, case.periods[period].name)
        self._apply(tr("Move {customer} to a new trip", customer=customer), moved, len(moved.routes) - 1, customer)

    def move_to_period(self, dragged: Dragged, period: int) -> None:
        case, plan, (route, position) = self._document.case, self._log.plan, dragged
        name = case.periods[period].name
        if plan.routes[route].period == name:
            return
        if position is None:
            moved = plan_edits.move_trip(plan, route, name, case)
            self._apply(tr("Move a trip to {name}", name=name), moved, len(moved.routes) - 1)
            return
        customer = plan.routes[route].stops[position].customer
        moved = plan_edits.move_stop_to_period(case, plan, route, position, name)
        untouched = set(map(id, plan.routes))
        joined = (i for i, trip in enumerate(moved.routes) if trip.period == name and id(trip) not in untouched)
        self._apply(tr("Move {customer} to {name}", customer=customer, name=name), moved, next(joined, None), customer)

    def add_trip(self, period: int, truck: str, stop: Stop) -> None:
        plan = plan_edits.add_trip(self._log.plan, self._document.case.periods[period].name, truck, stop)
        self._apply(tr("Add a trip to {customer}", customer=stop.customer), plan, len(plan.routes) - 1, stop.customer)

    def add_stop(self, route: int, stop: Stop) -> None:
        case, plan = self._document.case, self._log.plan
        place = plan_edits.best_place(case, plan, plan.routes[route], stop)
        plan = plan_edits.add_stop(plan, route, place.before, stop, case, leads=place.leads)
        self._apply(tr("Add a stop at {customer}", customer=stop.customer), plan, route, stop.customer, place.before)

    def batched(self, period: int, customer: str, goods: Sequence[Goods], instead_of: Dragged | None = None) -> Stop:
        """A stop with these goods, where those of `ANY_BATCH` have got a batch."""
        case, plan = self._document.case, self._log.plan
        named = tuple(line for line in goods if line.age != ANY_BATCH)
        if len(named) == len(goods):
            return Stop(customer, goods=named)
        if instead_of is not None and instead_of.position is not None:
            plan = plan_edits.remove_stop(plan, instead_of.route, instead_of.position)
        if named:
            plan = plan_edits.add_trip(
                plan, case.periods[period].name, case.trucks[0].name, Stop(customer, goods=named)
            )
        rest = Stop(customer, goods=tuple(line._replace(age=0) for line in goods if line.age == ANY_BATCH))
        return Stop(customer, goods=merged([*named, *with_batches(case, plan, period, rest).goods]))

    def set_goods(self, route: int, position: int, stop: Stop) -> None:
        description = tr("Change the goods for {customer}", customer=stop.customer)
        self._log.overrule(description, plan_edits.set_goods(self._log.plan, route, position, stop.goods))

    def set_reload(self, route: int, position: int, reloads: bool) -> None:
        plan = plan_edits.set_reload(self._document.case, self._log.plan, route, position, reloads)
        self._log.overrule(self.tr("Add a reload") if reloads else self.tr("Remove a reload"), plan)

    def remove(self, route: int, position: int | None) -> None:
        plan = self._log.plan
        if position is None:
            self._apply(self.tr("Remove a trip"), plan_edits.remove_trip(plan, route), None)
            return
        # The neighbour is selected, so that pressing Delete again does not take the whole trip.
        stops = list(plan.routes[route].stops)
        description = tr("Remove the stop at {customer}", customer=stops.pop(position).customer)
        neighbour = stops[min(position, len(stops) - 1)].customer if stops else None
        self._apply(
            description, plan_edits.remove_stop(plan, route, position), route if stops else None, neighbour, position
        )

    def set_quantity(self, route: int, position: int, quantity: float) -> None:
        plan = self._log.plan
        description = tr("Change the quantity for {customer}", customer=plan.routes[route].stops[position].customer)
        self._log.overrule(description, plan_edits.set_quantity(plan, route, position, quantity))

    def set_trip(self, route: int, truck: str | None, departure: float | None) -> None:
        """None leaves that one as it is."""
        plan = self._log.plan
        plan = plan if truck is None else plan_edits.set_truck(plan, route, truck)
        plan = plan if departure is None else plan_edits.set_departure(plan, route, departure)
        self._log.overrule(self.tr("Change a trip"), _redispatched(self._document.case, self._log.plan, plan))

    def lock_trip(self, route: int, locked: bool) -> None:
        description = self.tr("Lock a trip") if locked else self.tr("Unlock a trip")
        self._log.overrule(description, plan_edits.lock_trip(self._log.plan, route, locked))

    def _apply(
        self, description: str, plan: Plan, route: int | None, customer: str | None = None, near: int | None = None
    ) -> None:
        if not self._log.can_overrule:
            return
        self._log.overrule(description, _redispatched(self._document.case, self._log.plan, plan))
        sites = (site for site, known in enumerate(self._document.case.customers, 1) if known.name == customer)
        self._selection.select(route, next(sites, None), near)


def _redispatched(case: Case, before: Plan, after: Plan) -> Plan:
    """Only the changed trips get another date or vehicle, from what the others leave free."""
    if before.routes and not any(route.date for route in before.routes):
        return after
    untouched = set(map(id, before.routes))
    changed = [index for index, route in enumerate(after.routes) if id(route) not in untouched]
    others = [route for route in after.routes if id(route) in untouched and route.date]
    # Dispatch gives the first say to locked trips, then to earlier ones.
    queue = plan_edits.unlock_all(replace(after, routes=(*others, *(after.routes[index] for index in changed))))
    routes = list(after.routes)
    for index, route in zip(changed, dispatched(case, queue).routes[len(others) :], strict=True):
        routes[index] = replace(routes[index], date=route.date, vehicle=route.vehicle)
    return replace(after, routes=tuple(routes))
