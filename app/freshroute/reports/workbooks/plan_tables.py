"""What each sheet of a plan's workbook holds. Every figure comes from the evaluation."""

from collections.abc import Iterable

from freshroute.files.excel.sheet_writing import CLOCK, DURATION, Value
from freshroute.model.data.calendar import make_periods
from freshroute.model.data.case import Case
from freshroute.model.editing.lateness import has_windows, late_by
from freshroute.model.evaluation.results import Evaluation, Trip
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


def plan_tables(case: Case, evaluation: Evaluation) -> list[Ledger]:
    makers = (_production, _deliveries, _trips, _stops, _stock, _costs, _co2)
    return [make(case, evaluation) for make in makers] + (
        [_broken_rules(case, evaluation)] if evaluation.broken else []
    )


def quantity_format(case: Case, evaluation: Evaluation) -> str:
    """Decimals only if something is made or delivered in fractions."""
    quantities = (step.received for steps in evaluation.stock for step in steps)
    return units_format(case) if all(units == round(units) for units in quantities) else TWO_DECIMALS


def _in_order(trips: Iterable[Trip]) -> list[Trip]:
    return sorted(trips, key=lambda trip: (trip.period, trip.number))


def _calendar(case: Case) -> dict[str, list[Value]]:
    """By column title, what the Period column leaves out: the dates of longer periods, or the days' own names."""
    periods = case.periods
    if is_daily(case):
        renamed = any(p.start and p.name != make_periods(p.start, "day", 1)[0].name for p in periods)
        return {"Period name": [period.name for period in periods]} if renamed else {}
    dates: dict[str, list[Value]] = {"First day": [p.start for p in periods], "Last day": [p.end for p in periods]}
    return dates if any(period.days for period in periods) else {}


def _production(case: Case, evaluation: Evaluation) -> Ledger:
    units, calendar = quantity_format(case, evaluation), _calendar(case)
    columns = (
        Column("Period"),
        Column("Production", units, case.unit, summed=True),
        Column("Capacity", units, case.unit),
        Column("Capacity used", PERCENT),
        Column("Setups", WHOLE, summed=True),
        Column("Workers", WHOLE),
        Column("Shipped", units, case.unit, summed=True),
        Column("Closing stock", ONE_DECIMAL, case.unit),
        *map(Column, calendar),
    )
    rows = [
        (
            cell,
            lot.quantity,
            period.production_capacity,
            lot.quantity / period.production_capacity if period.production_capacity else None,
            int(lot.setup),
            lot.workers if case.plant.units_per_worker else None,
            step.wanted,
            step.closing,
            *more,
        )
        for cell, period, lot, step, *more in zip(
            period_cells(case), case.periods, evaluation.lots, evaluation.stock[0], *calendar.values(), strict=True
        )
    ]
    return Ledger("Production", columns, rows)


def _deliveries(case: Case, evaluation: Evaluation) -> Ledger:
    units = quantity_format(case, evaluation)
    days = (period.start if is_daily(case) else None for period in case.periods)
    periods = [Column(p.name, units, case.unit, True, day) for p, day in zip(case.periods, days, strict=True)]
    rows = [
        (customer.name, *(step.received or None for step in steps), sum(step.received for step in steps))
        for customer, steps in zip(case.customers, evaluation.stock[1:], strict=True)
    ]
    columns = (Column("Customer"), *periods, Column("Total", units, case.unit, summed=True))
    return Ledger("Deliveries", columns, rows)


def _trips(case: Case, evaluation: Evaluation) -> Ledger:
    capacity = {truck.name: truck.capacity for truck in case.trucks}
    periods, windows = period_cells(case), has_windows(case)
    columns = (
        Column("Period"),
        Column("Trip", WHOLE),
        Column("Truck"),
        Column("Departure", CLOCK),
        Column("Return", CLOCK),
        Column("Stops", WHOLE, summed=True),
        Column("Load", quantity_format(case, evaluation), case.unit, summed=True),
        Column("Full", PERCENT),
        Column("Distance", ONE_DECIMAL, "km", summed=True),
        Column("Cost", TWO_DECIMALS, case.currency, summed=True),
        Column("CO2", ONE_DECIMAL, "kg", summed=True),
        *([Column("Late stops", WHOLE, summed=True)] if windows else []),
        Column("Customers in order"),
    )
    rows = [
        (
            *(periods[trip.period], trip.number, trip.truck, trip.departure, trip.return_time),
            *(len(trip.visits), trip.load, trip.load / capacity[trip.truck], trip.km, trip.cost, trip.co2),
            *([sum(bool(late_by(visit)) for visit in trip.visits)] if windows else []),
            ", ".join(visit.customer for visit in trip.visits),
        )
        for trip in _in_order(evaluation.trips)
    ]
    return Ledger("Trips", columns, rows, frozen_columns=2)


def _stops(case: Case, evaluation: Evaluation) -> Ledger:
    units = quantity_format(case, evaluation)
    periods = period_cells(case)
    texts = [name for name in ("address", "notes") if any(getattr(customer, name) for customer in case.customers)]
    columns = (
        *(Column("Period"), Column("Trip", WHOLE), Column("Stop", WHOLE), Column("Customer"), Column("Truck")),
        *(Column("Window\nopens", CLOCK), Column("Window\ncloses", CLOCK), Column("Arrival", CLOCK)),
        *(Column(title, DURATION, "h:mm", summed=True) for title in ("Waiting", "Late by", "Unloading")),
        Column("Leaving", CLOCK),
        Column("Quantity", units, case.unit, summed=True),
        Column("Load left", units, case.unit),
        Column("Leg", ONE_DECIMAL, "km"),
        *(Column(name.capitalize()) for name in texts),
    )
    rows = [
        (
            *(periods[trip.period], trip.number, number, visit.customer, trip.truck),
            *(visit.window or (None, None)),
            *(visit.arrival, visit.waiting, late_by(visit), visit.unloading, visit.leaving),
            *(visit.quantity, visit.load_left, visit.km),
            *(getattr(case.customers[visit.site - 1], name) or None for name in texts),
        )
        for trip in _in_order(evaluation.trips)
        for number, visit in enumerate(trip.visits, 1)
    ]
    return Ledger("Stops", columns, rows, frozen_columns=4)


def _stock(case: Case, evaluation: Evaluation) -> Ledger:
    def units(title: str, summed: bool = False) -> Column:
        return Column(title, ONE_DECIMAL, case.unit, summed)

    periods = period_cells(case)
    columns = (
        *(Column("Site"), Column("Period"), units("Opening stock"), units("Spoiled", summed=True)),
        *(units("Made or delivered"), units("Shipped or demanded"), units("Short", summed=True)),
        *(units("Closing stock"), units("Storage")),
    )
    rows = [
        (site.name, period, *step, site.storage)
        for site, steps in zip(case.sites, evaluation.stock, strict=True)
        for period, step in zip(periods, steps, strict=True)
    ]
    return Ledger("Stock", columns, rows, frozen_columns=2)


def _costs(case: Case, evaluation: Evaluation) -> Ledger:
    money = [Column(title, TWO_DECIMALS, case.currency, summed=True) for title in ("Expected", "Low", "Likely", "High")]
    total = evaluation.expected_cost
    rows = [
        (line.label, line.expected, *line.cost, line.expected / total if total else None) for line in evaluation.costs
    ]
    notes = (
        ("Allowance for the worst case", evaluation.worst_case_premium),
        ("CO2 penalty", evaluation.co2_penalty),
        ("Margin penalty", evaluation.margin_penalty),
        ("Planning cost", evaluation.robust_cost),
    )
    return Ledger(
        "Costs", (Column("Cost"), *money, Column("Share of\nexpected", SHARE, summed=True)), rows, notes=notes
    )


def _co2(case: Case, evaluation: Evaluation) -> Ledger:
    columns = (
        Column("Period"),
        *(Column(title, ONE_DECIMAL, "kg", True) for title in ("Production", "Transport", "Total")),
    )
    driven = [sum(trip.co2 for trip in evaluation.trips_in(index)) for index in range(len(case.periods))]
    rows = [
        (period, lot.co2, transport, lot.co2 + transport)
        for period, lot, transport in zip(period_cells(case), evaluation.lots, driven, strict=True)
    ]
    limits = case.co2_limits
    notes = (
        ("Production limit", None if limits.production is None else case.risk.allowance(limits.production)),
        ("Transport limit", limits.transport),
        ("Limit per trip", limits.per_route),
    )
    return Ledger("CO2", columns, rows, notes=notes)


def _broken_rules(case: Case, evaluation: Evaluation) -> Ledger:
    periods = period_cells(case)
    rows = [(None if rule.period is None else periods[rule.period], rule.message) for rule in evaluation.causes]
    return Ledger("Broken rules", (Column("Period"), Column("Broken rule")), rows)
