"""What each sheet of a plan's workbook holds. Every figure comes from the evaluation."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from freshroute.files.excel.sheet_writing import CLOCK, DURATION, Value
from freshroute.model.data.calendar import make_periods
from freshroute.model.data.case import Case
from freshroute.model.editing.lateness import has_windows
from freshroute.model.evaluation.results import Break, Evaluation, Trip, Visit
from freshroute.model.evaluation.rules import TOLERANCE
from freshroute.reports.trip_facts import driver_of, events_of, fullness, in_driving_order
from freshroute.reports.waste import wastes_more_than_spoils
from freshroute.reports.workbooks.columns import (
    ONE_DECIMAL,
    PERCENT,
    SHARE,
    TWO_DECIMALS,
    WHOLE,
    Column,
    is_daily,
    period_cells,
    units_format,
)
from freshroute.reports.workbooks.tables import Ledger
from freshroute.text.translation import tr


def plan_tables(case: Case, evaluation: Evaluation) -> list[Ledger]:
    makers = (_production, _deliveries, _trips, _stops, _stock, _costs, _co2)
    return [make(case, evaluation) for make in makers] + (
        [_broken_rules(case, evaluation)] if evaluation.broken else []
    )


def quantity_format(case: Case, evaluation: Evaluation) -> str:
    """Decimals only if something is made or delivered in fractions."""
    quantities = (step.received for steps in evaluation.stock for step in steps)
    return units_format(case) if all(units == round(units) for units in quantities) else TWO_DECIMALS


class TripColumn(NamedTuple):
    column: Column
    value: Callable[[Trip], Value]


def dispatch_columns(case: Case, trips: Sequence[Trip]) -> list[TripColumn]:
    """Date, vehicle and driver, where some trip has one. A period of one day is its own date."""
    offers = (
        TripColumn(Column(tr("Date")), lambda trip: None if is_daily(case) else trip.date),
        TripColumn(Column(tr("Vehicle")), lambda trip: trip.vehicle),
        TripColumn(Column(tr("Driver")), lambda trip: driver_of(case, trip) or None),
    )
    return [offer for offer in offers if any(map(offer.value, trips))]


def _day_columns(case: Case, trips: Sequence[Trip]) -> list[TripColumn]:
    """Those that the case has a use for."""
    timed = any(t.max_shift or t.max_driving or t.break_after or t.cost_per_hour for t in case.trucks)
    offers = (
        (Column(tr("Weight"), ONE_DECIMAL, "kg", True), lambda trip: sum(load.weight for load in trip.loads)),
        (Column(tr("Reloads"), WHOLE, summed=True), lambda trip: len(trip.loads) - 1),
        (Column(tr("Breaks"), WHOLE, summed=True), lambda trip: len(trip.breaks)),
        (Column(tr("Shift"), DURATION, "h:mm", True), lambda trip: trip.shift * timed),
        (Column(tr("Driving"), DURATION, "h:mm", True), lambda trip: trip.driving * timed),
    )
    return [offer for offer in map(TripColumn._make, offers) if any(map(offer.value, trips))]


def _calendar(case: Case) -> dict[str, list[Value]]:
    """By column title, what the Period column leaves out: the dates of longer periods, or the days' own names."""
    periods = case.periods
    if is_daily(case):
        renamed = any(p.start and p.name != make_periods(p.start, "day", 1)[0].name for p in periods)
        return {tr("Period name"): [period.name for period in periods]} if renamed else {}
    dates: dict[str, list[Value]] = {
        tr("First day"): [p.start for p in periods],
        tr("Last day"): [p.end for p in periods],
    }
    return dates if any(period.days for period in periods) else {}


def _production(case: Case, evaluation: Evaluation) -> Ledger:
    units, calendar = quantity_format(case, evaluation), _calendar(case)
    lots_made = np.sum([flow.table("received")[0] > TOLERANCE for flow in evaluation.flows], axis=0).tolist()
    columns = (
        Column(tr("Period")),
        Column(tr("Production"), units, case.unit, summed=True),
        Column(tr("Capacity"), units, case.unit),
        Column(tr("Capacity used"), PERCENT),
        Column(tr("Setups"), WHOLE, summed=True),
        Column(tr("Workers"), WHOLE),
        Column(tr("Shipped"), units, case.unit, summed=True),
        Column(tr("Closing stock"), ONE_DECIMAL, case.unit),
        *map(Column, calendar),
    )
    rows = [
        (
            cell,
            lot.quantity,
            period.production_capacity,
            lot.quantity / period.production_capacity if period.production_capacity else None,
            setups,
            lot.workers if case.plant.units_per_worker else None,
            step.wanted,
            step.closing,
            *more,
        )
        for cell, period, lot, step, setups, *more in zip(
            period_cells(case),
            case.periods,
            evaluation.lots,
            evaluation.stock[0],
            lots_made,
            *calendar.values(),
            strict=True,
        )
    ]
    return Ledger(tr("Production"), columns, rows)


def _deliveries(case: Case, evaluation: Evaluation) -> Ledger:
    units = quantity_format(case, evaluation)
    days = (period.start if is_daily(case) else None for period in case.periods)
    periods = [Column(p.name, units, case.unit, True, day) for p, day in zip(case.periods, days, strict=True)]
    rows = [
        (customer.name, *(step.received or None for step in steps), sum(step.received for step in steps))
        for customer, steps in zip(case.customers, evaluation.stock[1:], strict=True)
    ]
    columns = (Column(tr("Customer")), *periods, Column(tr("Total"), units, case.unit, summed=True))
    return Ledger(tr("Deliveries"), columns, rows)


def _trips(case: Case, evaluation: Evaluation) -> Ledger:
    periods, windows = period_cells(case), has_windows(case)
    dispatch, day = dispatch_columns(case, evaluation.trips), _day_columns(case, evaluation.trips)
    columns = (
        Column(tr("Period")),
        Column(tr("Trip"), WHOLE),
        Column(tr("Truck")),
        *(each.column for each in dispatch),
        Column(tr("Departure"), CLOCK),
        Column(tr("Return"), CLOCK),
        Column(tr("Stops"), WHOLE, summed=True),
        Column(tr("Load"), quantity_format(case, evaluation), case.unit, summed=True),
        Column(tr("Full"), PERCENT),
        Column(tr("Distance"), ONE_DECIMAL, "km", summed=True),
        Column(tr("Cost"), TWO_DECIMALS, case.currency, summed=True),
        Column(tr("CO2"), ONE_DECIMAL, "kg", summed=True),
        *([Column(tr("Late stops"), WHOLE, summed=True)] if windows else []),
        *(each.column for each in day),
        Column(tr("Customers in order")),
    )
    rows = [
        (
            *(periods[trip.period], trip.number, trip.truck, *(each.value(trip) for each in dispatch)),
            *(trip.departure, trip.return_time),
            *(len(trip.visits), trip.load, fullness(case, trip)),
            *(trip.km, trip.cost, trip.co2),
            *([sum(bool(visit.late_by) for visit in trip.visits)] if windows else []),
            *(each.value(trip) for each in day),
            ", ".join(("", tr("reload"), "")).join(
                ", ".join(v.customer for v in trip.visits[load.first : load.end]) for load in trip.loads
            ),
        )
        for trip in in_driving_order(evaluation.trips)
    ]
    return Ledger(tr("Trips"), columns, rows, frozen_columns=2)


def _stops(case: Case, evaluation: Evaluation) -> Ledger:
    units = quantity_format(case, evaluation)
    periods, dispatch = period_cells(case), dispatch_columns(case, evaluation.trips)
    texts = [
        name for name in ("address", "phone", "notes") if any(getattr(customer, name) for customer in case.customers)
    ]
    columns = (
        *(
            Column(tr("Period")),
            Column(tr("Trip"), WHOLE),
            Column(tr("Stop"), WHOLE),
            Column(tr("Customer")),
            Column(tr("Truck")),
        ),
        *(each.column for each in dispatch),
        *(Column(tr("Window\nopens"), CLOCK), Column(tr("Window\ncloses"), CLOCK), Column(tr("Arrival"), CLOCK)),
        *(Column(title, DURATION, "h:mm", summed=True) for title in (tr("Waiting"), tr("Late by"), tr("Unloading"))),
        Column(tr("Leaving"), CLOCK),
        Column(tr("Quantity"), units, case.unit, summed=True),
        Column(tr("Load left"), units, case.unit),
        Column(tr("Leg"), ONE_DECIMAL, "km"),
        *(Column({"address": tr("Address"), "phone": tr("Phone"), "notes": tr("Notes")}[name]) for name in texts),
    )
    rows = []
    for trip in in_driving_order(evaluation.trips):
        for position, event in events_of(trip):
            place: tuple[Value, ...]
            figures: tuple[Value, ...]
            if isinstance(event, Visit):
                place = position + 1, event.customer
                figures = (
                    *(event.window or (None, None)),
                    *(event.arrival, event.waiting, event.late_by, event.unloading, event.leaving),
                    *(event.quantity, event.load_left, event.km),
                    *(getattr(case.customers[event.site - 1], name) or None for name in texts),
                )
            elif isinstance(event, Break):
                place, figures = (None, tr("Break")), (None, None, event.start, None, None, None, event.end)
            else:
                place = None, tr("Reload at {plant}", plant=case.plant.name)
                figures = None, None, event.arrival, None, None, None, event.leaving, None, event.room, event.km
            row = (periods[trip.period], trip.number, *place, trip.truck, *(d.value(trip) for d in dispatch), *figures)
            rows.append(row + (None,) * (len(columns) - len(row)))
    return Ledger(tr("Stops"), columns, rows, frozen_columns=4)


def _stock(case: Case, evaluation: Evaluation) -> Ledger:
    def units(title: str, summed: bool = False) -> Column:
        return Column(title, ONE_DECIMAL, case.unit, summed)

    periods, expires = period_cells(case), wastes_more_than_spoils(case)
    columns = (
        *(Column(tr("Site")), Column(tr("Period")), units(tr("Opening stock")), units(tr("Spoiled"), summed=True)),
        *(units(tr("Made or delivered")), units(tr("Shipped or demanded")), units(tr("Short"), summed=True)),
        *[units(tr("Thrown away"), summed=True)] * expires,
        *(units(tr("Closing stock")), units(tr("Storage"))),
    )
    rows = [
        (site.name, period, *step[:-1], *[step.expired] * expires, step.closing, case.storage_of(site))
        for site, steps in zip(case.sites, evaluation.stock, strict=True)
        for period, step in zip(periods, steps, strict=True)
    ]
    return Ledger(tr("Stock"), columns, rows, frozen_columns=2)


def _costs(case: Case, evaluation: Evaluation) -> Ledger:
    money = [
        Column(title, TWO_DECIMALS, case.currency, summed=True)
        for title in (tr("Expected"), tr("Low"), tr("Likely"), tr("High"))
    ]
    total = evaluation.expected_cost
    rows = [
        (line.label, line.expected, *line.cost, line.expected / total if total else None) for line in evaluation.costs
    ]
    notes = (
        (tr("Allowance for the worst case"), evaluation.worst_case_premium),
        (tr("CO2 penalty"), evaluation.co2_penalty),
        (tr("Margin penalty"), evaluation.margin_penalty),
        (tr("Planning cost"), evaluation.robust_cost),
    )
    return Ledger(
        tr("Costs"),
        (Column(tr("Cost")), *money, Column(tr("Share of\nexpected"), SHARE, summed=True)),
        rows,
        notes=notes,
    )


def _co2(case: Case, evaluation: Evaluation) -> Ledger:
    columns = (
        Column(tr("Period")),
        *(Column(title, ONE_DECIMAL, "kg", True) for title in (tr("Production"), tr("Transport"), tr("Total"))),
    )
    driven = [sum(trip.co2 for trip in evaluation.trips_in(index)) for index in range(len(case.periods))]
    rows = [
        (period, lot.co2, transport, lot.co2 + transport)
        for period, lot, transport in zip(period_cells(case), evaluation.lots, driven, strict=True)
    ]
    limits = case.co2_limits
    notes = (
        (tr("Production limit"), None if limits.production is None else case.risk.allowance(limits.production)),
        (tr("Transport limit"), limits.transport),
        (tr("Limit per trip"), limits.per_route),
    )
    return Ledger(tr("CO2"), columns, rows, notes=notes)


def _broken_rules(case: Case, evaluation: Evaluation) -> Ledger:
    periods = period_cells(case)
    rows = [(None if rule.period is None else periods[rule.period], rule.message) for rule in evaluation.causes]
    return Ledger(tr("Broken rules"), (Column(tr("Period")), Column(tr("Broken rule"))), rows)
