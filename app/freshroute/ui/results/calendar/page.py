"""The page on which routes are given their day and vehicle."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QVBoxLayout

from freshroute.dispatch.assignment import dispatched
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Route
from freshroute.model.editing.case_edits import update_rows
from freshroute.model.editing.dispatch_edits import freeze_days, move_routes
from freshroute.model.editing.fleet_edits import with_vehicle_off
from freshroute.model.editing.plan_edits import lock_trip
from freshroute.model.evaluation.results import Evaluation
from freshroute.text.translation import tr
from freshroute.ui.look import formats
from freshroute.ui.results.calendar.board import Board, Cell
from freshroute.ui.results.calendar.grid import CalendarGrid
from freshroute.ui.results.frame.page import ResultPage
from freshroute.ui.state.document import Document
from freshroute.ui.widgets.basics import PlainLabel, make_action, separator, tool_button
from freshroute.ui.widgets.fitting import ButtonRow
from freshroute.ui.widgets.layouts import SPRING, Stretch, add_to, hbox


class CalendarPage(ResultPage):
    """A plan that lacks dates or vehicles is shown with those that dispatch would give it, and an edit keeps them."""

    icon = "calendar-month-outline"

    def __init__(self, document: Document) -> None:
        super().__init__(document, self.tr("Calendar"), self.tr("Press Plan to see which vehicle drives on which day."))
        self._picked: Cell | None = None

    def applies_to(self, case: Case) -> bool:
        return any(period.days for period in case.periods)

    def build(self, layout: QVBoxLayout) -> None:
        self.grid, self.hint, self.chosen = CalendarGrid(), PlainLabel(wrap=True), PlainLabel(wrap=True)
        action = partial(make_action, self.grid)
        self.pick_up = action(self.tr("Pick up"), "content-cut", self._pick_up, "Ctrl+X")
        self.put_down = action(self.tr("Put here"), "content-paste", self._put_down, "Ctrl+V")
        tip = self.tr("Planning again keeps this trip, with its day and vehicle")
        self.lock = action(self.tr("Lock trip"), "lock-outline", self._lock, "Ctrl+L", tip=tip)
        tip = self.tr("Lock this day and all before it")
        self.freeze = action(self.tr("Freeze up to this day"), "snowflake", self._freeze, tip=tip)
        tip = self.tr("This vehicle gets no trip in this period. Plan again repairs the plan")
        self.off_road = action(self.tr("Take off the road"), "wrench-outline", self._switch_off_road, tip=tip)
        self._steps = [
            action(self.tr("A day earlier"), "", partial(self._step, 0, -1), "Alt+Left"),
            action(self.tr("A day later"), "", partial(self._step, 0, 1), "Alt+Right"),
            action(self.tr("To the vehicle above"), "", partial(self._step, -1, 0), "Alt+Up"),
            action(self.tr("To the vehicle below"), "", partial(self._step, 1, 0), "Alt+Down"),
        ]
        commands = [self.pick_up, self.put_down, self.lock, self.freeze, self.off_road]
        for command in (*commands, separator(self.grid), *self._steps):
            command.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            self.grid.addAction(command)
        self.grid.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.grid.dragged.connect(self._move)
        self.grid.selectionModel().currentChanged.connect(self._follow_cell)
        self.setFocusProxy(self.grid)
        buttons = [tool_button(command) for command in commands]
        add_to(layout, ButtonRow(hbox(*buttons, SPRING), buttons), Stretch(self.grid), self.chosen, self.hint)

    def refresh(self, evaluation: Evaluation) -> None:
        self._source, cell = self.log.plan, self.grid.cell
        self._plan = dispatched(self.document.case, self._source)
        self.board, self._picked = Board(self.document.case, self._plan), None
        self.grid.contents.fill(self.board, self._plan, evaluation)
        self.grid.movable = self.log.can_overrule
        self.grid.share_width()
        if cell and self.grid.cell is None:
            self.grid.go_to(cell)
        self._enable()

    def follow_selection(self, evaluation: Evaluation) -> None:
        route = self.selection.route
        if route is not None and route != self._route and route in self.board.cell_of and not self.grid.dragging:
            self.grid.go_to(self.board.cell_of[route])

    @property
    def _route(self) -> int | None:
        return self.board.routes.get(self.grid.cell or (-1, -1))

    @property
    def _editable(self) -> bool:
        """Not in the moment between an edit and its picture."""
        return self.log.can_overrule and self.document.plan is self._source

    def _follow_cell(self) -> None:
        if not self.grid.dragging and self._route != self.selection.route:
            self.selection.select(self._route, None)
        self._enable()

    def _enable(self) -> None:
        route = None if self._route is None else self._plan.routes[self._route]
        for command in (self.pick_up, *self._steps):
            command.setEnabled(self._editable and route is not None)
        self.lock.setEnabled(self._editable and route is not None and route.period not in self._plan.locked_periods)
        self.lock.setText(self.tr("Unlock trip") if route and route.locked else self.tr("Lock trip"))
        self.put_down.setEnabled(self._editable and self._picked is not None)
        self.freeze.setEnabled(self._editable and self.grid.cell is not None)
        self.chosen.setText("" if self._route is None else " ".join(self.grid.contents.about(self._route)[:2]))
        cell = self.grid.cell
        self.off_road.setEnabled(self._editable and cell is not None and self.board.slot(cell).vehicle is not None)
        is_off = cell is not None and self.board.is_off_the_road(cell)
        self.off_road.setText(self.tr("Back on the road") if is_off else self.tr("Take off the road"))
        if self._picked is not None:
            self.hint.say(self.tr("Go to the trip's new day and vehicle, and press Ctrl+V."), "accent")
        else:
            text = self.tr(
                "Drag a trip to another day or vehicle, or move it with Alt and the arrow keys. Dropped on another "
                "trip, the two change places. Grey days have no dispatch, or no truck to spare."
            )
            self.hint.say(text, "muted")

    def _pick_up(self) -> None:
        self._picked = self.grid.cell
        self._enable()

    def _put_down(self) -> None:
        picked, self._picked = self._picked, None
        if picked is not None and (cell := self.grid.cell) is not None:
            self._move(picked, cell)
        self._enable()

    def _step(self, lanes: int, days: int) -> None:
        if (cell := self.grid.cell) is not None:
            target = cell[0] + lanes, cell[1] + days
            if 0 <= target[0] < len(self.board.lanes) and 0 <= target[1] < len(self.board.days):
                self._move(cell, target)

    def _move(self, source: Cell, target: Cell) -> None:
        board, case = self.board, self.document.case
        if not self._editable or source not in board.routes:
            return
        moves = {
            board.routes[at]: board.slot(to) for at, to in ((source, target), (target, source)) if at in board.routes
        }
        if (plan := move_routes(case, self._plan, moves)) is self._plan:
            return
        slot, names = board.slot(target), _customers(self._plan.routes[board.routes[source]])
        self.log.overrule(tr("Move a trip to {day}", day=formats.day(slot.day)), plan)
        there = (at for at, route in enumerate(plan.routes) if (route.date, route.truck, route.vehicle) == slot)
        moved = (at for at in there if _customers(plan.routes[at]) == names)
        self.selection.select(next(moved, None), None)

    def _lock(self) -> None:
        if self._editable and (route := self._route) is not None:
            locked = not self._plan.routes[route].locked
            self.log.overrule(
                self.tr("Lock trip") if locked else self.tr("Unlock trip"), lock_trip(self._plan, route, locked)
            )

    def _freeze(self) -> None:
        if self._editable and (cell := self.grid.cell) is not None:
            day = self.board.days[cell[1]]
            frozen = freeze_days(self.document.case, self._plan, day)
            self.log.overrule(tr("Freeze up to {day}", day=formats.day(day)), frozen)

    def _switch_off_road(self) -> None:
        if self._editable and (cell := self.grid.cell) is not None and (name := self.board.slot(cell).vehicle):
            truck, project = self.board.lanes[cell[0]].truck, self.document.project
            changed = with_vehicle_off(truck, self.board.period(cell), name, not self.board.is_off_the_road(cell))
            changes = {project.case.trucks.index(truck): {"by_period": changed.by_period}}
            self.document.edit(self.off_road.text(), update_rows(project, "trucks", changes))


def _customers(route: Route) -> set[str]:
    return {stop.customer for stop in route.stops}
