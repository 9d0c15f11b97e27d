"""The buttons, keys and menu that act on the selected stop or trip."""

from collections.abc import Callable

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from freshroute.model.evaluation.results import Break, Load
from freshroute.ui.results.frame.dragging import Dragged
from freshroute.ui.results.trips.editor import TripEditor
from freshroute.ui.results.trips.forms import TripForms
from freshroute.ui.state.document import Document
from freshroute.ui.state.plan_log import PlanLog
from freshroute.ui.state.selection import Selection
from freshroute.ui.widgets.basics import make_action, separator, tool_button
from freshroute.ui.widgets.fitting import ButtonRow
from freshroute.ui.widgets.layouts import hbox


class TripActions(QObject):
    def __init__(self, page: QWidget, document: Document, editor: TripEditor) -> None:
        super().__init__(page)
        self._page, self._document, self._editor = page, document, editor
        self._log, self._selection = PlanLog.of(document), Selection.of(document)
        self._forms = TripForms(page, document, editor)
        self.all: list[QAction] = []
        self._pause: Load | Break | None = None
        self.add_trip = self._action(self.tr("Add &trip…"), "truck-plus-outline", "Ctrl+T", self._add_trip)
        self.add_stop = self._action(self.tr("&Add stop…"), "map-marker-plus-outline", "Ins", self._add_stop)
        self.change = self._action(self.tr("&Change…"), "pencil-outline", "Alt+Return", self._change)
        self.earlier = self._action(self.tr("&Earlier"), "arrow-up", "Alt+Up", self._earlier)
        self.later = self._action(self.tr("Late&r"), "arrow-down", "Alt+Down", self._later)
        self.move = self._action(self.tr("&Move to…"), "swap-horizontal", "Ctrl+M", self._move)
        self.remove = self._action(self.tr("Remo&ve"), "delete-outline", "Del", self._remove)
        self.reload = self._action(self.tr("Rel&oad first"), "reload", "Ctrl+R", self._reload)
        self.reload.setToolTip(self.tr("Go back to the plant for a new load before this stop"))
        self.reload.setCheckable(True)
        self.lock_trip = self._action(self.tr("&Lock trip"), "lock-outline", "Ctrl+L", self._lock_trip)
        self.lock_period = self._action(
            self.tr("Lock &period"), "calendar-lock-outline", "Ctrl+Shift+L", self._lock_period
        )
        self.lock_trip.setCheckable(True)
        self.lock_period.setCheckable(True)

    def buttons(self) -> ButtonRow:
        row, buttons = hbox(spacing=2), []
        for action in self.all:
            if action is self.lock_trip:
                row.addStretch()
            row.addWidget(button := tool_button(action, with_text=action not in (self.earlier, self.later)))
            buttons.append(button)
            if action is self.reload:
                action.visibleChanged.connect(lambda shown=button: shown.setVisible(self.reload.isVisible()))
        return ButtonRow(row, buttons)

    def offer_in(self, view: QWidget) -> None:
        """Put the actions first in a view's right-click menu."""
        own = view.actions()
        for action in own:
            view.removeAction(action)
        view.addActions([*self.all, separator(view), *own])
        view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def follow_selection(self, pause: Load | Break | None = None) -> None:
        """`pause` is a reload or break that is highlighted in place of the selected stop."""
        self._pause = pause
        plan, route, position = self._log.plan, self._selection.route, self._selection.position
        allowed, trip = self._log.can_overrule, None if route is None else plan.routes[route]
        period_locked = self._document.case.periods[self._selection.period].name in plan.locked_periods
        for action in self.all:
            action.setEnabled(allowed and (trip is not None or action in (self.add_trip, self.lock_period)))
        self.earlier.setEnabled(allowed and bool(position))
        self.later.setEnabled(allowed and trip is not None and position not in (None, len(trip.stops) - 1))
        reloads = trip is not None and any(stop.after_reload for stop in trip.stops)
        self.reload.setVisible(reloads or any(truck.reloads for truck in self._document.case.trucks))
        self.reload.setChecked(trip is not None and position is not None and trip.stops[position].after_reload)
        self.reload.setEnabled(allowed and (bool(position) or self.reload.isChecked()))
        self.remove.setText(self.tr("Remo&ve trip") if position is None else self.tr("Remo&ve stop"))
        self.lock_trip.setEnabled(allowed and trip is not None and not period_locked)
        self.lock_trip.setChecked(trip is not None and plan.keeps_route(trip))
        self.lock_period.setChecked(period_locked)
        if pause is not None:
            for action in (self.change, self.earlier, self.later, self.move):
                action.setEnabled(False)
            self.remove.setText(self.tr("Remo&ve reload") if isinstance(pause, Load) else self.tr("Remo&ve"))
            self.remove.setEnabled(allowed and isinstance(pause, Load))  # breaks follow from the driving

    def _action(self, text: str, icon: str, keys: str, slot: Callable[[], None]) -> QAction:
        action = make_action(self, text, icon, slot, keys)
        action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        self._page.addAction(action)
        self.all.append(action)
        return action

    @property
    def _selected(self) -> Dragged:
        assert self._selection.route is not None
        return Dragged(self._selection.route, self._selection.position)

    def _add_trip(self) -> None:
        self._forms.add(None)

    def _add_stop(self) -> None:
        self._forms.add(self._selected.route)

    def _change(self) -> None:
        self._forms.change(*self._selected)

    def _earlier(self) -> None:
        """A reload counts as a place to pass."""
        route, position = self._selected.route, self._selected.position or 0
        stops = self._log.plan.routes[route].stops
        before = position if stops[position].after_reload else max(0, position - 1)
        self._editor.move_to_trip(self._selected, route, before, leads=before < position)

    def _later(self) -> None:
        route, position = self._selected.route, self._selected.position or 0
        reload_next = self._log.plan.routes[route].stops[position + 1].after_reload
        self._editor.move_to_trip(self._selected, route, position + 2 - reload_next, leads=reload_next)

    def _reload(self) -> None:
        self._editor.set_reload(self._selected.route, self._selected.position or 0, self.reload.isChecked())

    def _move(self) -> None:
        self._forms.move(self._selected)

    def _remove(self) -> None:
        if isinstance(self._pause, Load):
            self._editor.set_reload(self._selected.route, self._pause.first, False)
        else:
            self._editor.remove(*self._selected)

    def _lock_trip(self) -> None:
        self._editor.lock_trip(self._selected.route, self.lock_trip.isChecked())

    def _lock_period(self) -> None:
        self._log.lock_period(self._selection.period, self.lock_period.isChecked())
