"""The questions asked before a stop or trip is added, changed or moved."""

import math
from collections.abc import Callable

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QComboBox, QWidget

from freshroute.model.data.plan import Goods, Stop
from freshroute.model.editing.plan_edits import spare_truck
from freshroute.model.evaluation.results import Evaluation, Trip
from freshroute.model.evaluation.rules import TOLERANCE
from freshroute.reports.batch_dates import names_goods
from freshroute.reports.trip_facts import dispatch_words
from freshroute.text.translation import tr
from freshroute.ui.look import formats
from freshroute.ui.look.plan_text import parse_quantity, quantity, trip_name
from freshroute.ui.results.frame.dragging import Dragged
from freshroute.ui.results.trips.editor import ANY_BATCH, TripEditor
from freshroute.ui.results.trips.goods_table import GoodsTable
from freshroute.ui.state.document import Document
from freshroute.ui.state.plan_log import PlanLog
from freshroute.ui.state.selection import Selection
from freshroute.ui.widgets.form import Form


class TripForms(QObject):
    def __init__(self, page: QWidget, document: Document, editor: TripEditor) -> None:
        super().__init__(page)
        self._page, self._document, self._editor = page, document, editor
        self._log, self._selection = PlanLog.of(document), Selection.of(document)

    def add(self, route: int | None) -> None:
        """A stop on this trip, or without one a new trip."""
        case, period = self._document.case, self._selection.period
        form = Form(self._page, self.tr("Add a trip") if route is None else self.tr("Add a stop"))
        names, first = [customer.name for customer in case.customers], (self._selection.site or 1) - 1
        customer = form.choice(self.tr("&Customer"), names, first, searchable=True)
        stop = self._ask_goods(form, customer) if names_goods(case) else self._ask_quantity(form, customer)
        if route is not None:
            form.ask(lambda: self._editor.add_stop(route, stop()))
            return
        spare = case.trucks.index(spare_truck(case, self._log.plan, case.periods[period].name))
        truck = form.choice(self.tr("&Truck"), [truck.name for truck in case.trucks], spare)
        form.ask(lambda: self._editor.add_trip(period, truck.currentText(), stop()))

    def _ask_quantity(self, form: Form, customer: QComboBox) -> Callable[[], Stop]:
        size = form.text(self._quantity_label(), "")

        def offer_shortfall() -> None:
            short = self._evaluation.stock[customer.currentIndex() + 1][self._selection.period].short
            if not size.isModified():
                size.setText(formats.exact(math.ceil(short - TOLERANCE)) if short > TOLERANCE else "")

        customer.currentIndexChanged.connect(offer_shortfall)
        offer_shortfall()
        return lambda: Stop(form.chosen(customer), parse_quantity(size.text()))

    def _ask_goods(self, form: Form, customer: QComboBox) -> Callable[[], Stop]:
        period = self._selection.period
        form.wide(table := GoodsTable(self._document.case, self._log.plan, period))

        def offer_shortfall() -> None:
            at = customer.currentIndex() + 1, period
            short = [(flow.product, flow.table("short").item(at)) for flow in self._evaluation.flows]
            to_send = [(p.name, p.rounded_up(units / (1 - p.transit_loss))) for p, units in short if units > TOLERANCE]
            if not table.typed_in:
                table.fill([Goods(name, units, ANY_BATCH) for name, units in to_send])

        customer.currentIndexChanged.connect(offer_shortfall)
        offer_shortfall()
        return lambda: self._editor.batched(period, form.chosen(customer), table.goods())

    def _change_goods(self, trip: Trip, position: int) -> None:
        visit, here = trip.visits[position], Dragged(trip.route, position)
        form = Form(self._page, visit.customer)
        form.wide(table := GoodsTable(self._document.case, self._log.plan, trip.period))
        table.fill(visit.goods)
        table.lines[0].quantity.setFocus()

        def apply() -> None:
            stop = self._editor.batched(trip.period, visit.customer, table.goods(), here)
            self._editor.set_goods(trip.route, position, stop)

        form.ask(apply)

    def change(self, route: int, position: int | None) -> None:
        trip = self._evaluation.trips[route]
        if position is not None and names_goods(self._document.case):
            self._change_goods(trip, position)
            return
        if position is not None:
            form = Form(self._page, trip.visits[position].customer)
            size = form.text(self._quantity_label(), formats.exact(trip.visits[position].quantity))
            size.selectAll()
            form.ask(lambda: self._editor.set_quantity(route, position, parse_quantity(size.text())))
            return
        form, trucks = Form(self._page, trip_name(trip)), [truck.name for truck in self._document.case.trucks]
        shown = formats.clock(trip.departure)
        departure = form.text(self.tr("&Departure"), shown)
        truck = form.choice(self.tr("&Truck"), trucks, trucks.index(trip.truck))

        def apply() -> None:
            # The field shows whole minutes, so reading it back untouched would shift the trip by seconds.
            time = None if departure.text() == shown else formats.parse_clock(departure.text())
            self._editor.set_trip(route, truck.currentText(), time)

        form.ask(apply)

    def move(self, dragged: Dragged) -> None:
        trip, periods = self._evaluation.trips[dragged.route], self._document.case.periods
        what = trip_name(trip) if dragged.position is None else trip.visits[dragged.position].customer
        form = Form(self._page, tr("Move {what}", what=formats.isolated(what)))
        period = form.choice(self.tr("To &period"), [period.name for period in periods], trip.period)
        if dragged.position is None:
            form.ask(lambda: self._editor.move_to_period(dragged, period.currentIndex()))
            return
        target = form.choice(self.tr("To &trip"), [])

        def list_trips() -> None:
            target.clear()
            if period.currentIndex() != trip.period:
                target.addItem(self.tr("The nearest trip with room"), "nearest")
            for other in self._evaluation.trips_in(period.currentIndex()):
                if other is not trip:
                    target.addItem(self._describe(other), other.route)
            target.addItem(self.tr("A new trip"), "new")

        def apply() -> None:
            match target.currentData():
                case "nearest":
                    self._editor.move_to_period(dragged, period.currentIndex())
                case "new":
                    self._editor.move_to_new_trip(dragged, period.currentIndex())
                case route:
                    self._editor.move_to_trip(dragged, route)

        period.currentIndexChanged.connect(list_trips)
        list_trips()
        form.ask(apply)

    @property
    def _evaluation(self) -> Evaluation:
        assert self._log.evaluation is not None
        return self._log.evaluation

    def _quantity_label(self) -> str:
        return tr("&Quantity ({unit})", unit=formats.menu_text(formats.unit_text("{unit}", self._document.case)))

    def _describe(self, trip: Trip) -> str:
        case = self._document.case
        room = next(truck.capacity for truck in case.trucks if truck.name == trip.truck)
        room -= min(load.room for load in trip.loads)
        calls = formats.shortened(", ".join(visit.customer for visit in trip.visits), 36)
        free = tr("room for {quantity}", quantity=quantity(room, case)) if room > TOLERANCE else self.tr("full")
        name = " · ".join([trip_name(trip), *map(formats.isolated, dispatch_words(case, trip))])
        return f"{name} ({free}): {formats.isolated(calls)}"
