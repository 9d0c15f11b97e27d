"""What follows from a new case's orders, and what had to be guessed."""

from collections.abc import Collection
from dataclasses import replace

from freshroute.model.data.case import ROW_TABLES, Case
from freshroute.model.data.fields import Kind, fields_of
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.sites import Customer, PeriodChange, Plant
from freshroute.model.editing.assumptions import with_assumption
from freshroute.model.editing.lateness import with_lateness_costs
from freshroute.model.editing.life_in_days import LIFE_FIELDS, with_lives
from freshroute.model.editing.new_case import with_starting_values_fitted, with_visits_by_demand
from freshroute.text.folding import listed
from freshroute.text.shown import amount, clock
from freshroute.text.translation import tr

_LABELS = {
    "trucks.count": tr("number of trucks"),
    "trucks.capacity": tr("truck capacity"),
    "plant.holding_cost": tr("holding cost"),
}
_HOURS_OF_A_ROUND = 2.0
_UNSAID = ("trucks.trips_per_period", "customers.holding_cost")  # they follow from the periods and the plant


def fitted_to_orders(before: Case, case: Case, given: Collection[str]) -> Case:
    """`before` has no periods yet, and so has its lives in days. `given` are the roles of the file's columns."""
    days = {(product.name, name): getattr(product, name) for product in before.products for name in LIFE_FIELDS}
    case = with_starting_values_fitted(before, with_lives(case, days))
    if all(period.days == 1 for period in case.periods) or case.periods[0].name == "Day 1":
        case = with_assumption(case, "trucks", "trips_per_period", False)
        case = with_visits_by_demand(case)
        customers = (each if "as_ordered" in given else replace(each, as_ordered=True) for each in case.customers)
        case = replace(case, customers=tuple(_open_for_its_orders(case, each) for each in customers))
    # An order of one pack of butter is less than a crate, and must still be allowed.
    if any(product.size < case.rules.minimum_drop or not product.whole_units for product in case.products):
        case = replace(case, rules=replace(case.rules, minimum_drop=0.0))
    case = _leaving_in_time(case)
    return case if "lateness_cost" in given else with_lateness_costs(case, range(len(case.customers)))


def _leaving_in_time(case: Case) -> Case:
    """Departures that are guessed must not keep the trucks from the customers' windows."""
    windows, plant = [each.window for each in case.customers if each.window], case.plant
    if windows and case.is_assumed("plant", "earliest_departure"):
        needed = min(min(opens or closes, closes - _HOURS_OF_A_ROUND) for opens, closes in windows)
        plant = replace(plant, earliest_departure=max(0.0, min(plant.earliest_departure, needed)))
        if plant.latest_departure is not None and case.is_assumed("plant", "latest_departure"):
            last = min(max(opens for opens, _ in windows) - _HOURS_OF_A_ROUND, plant.latest_return or 24.0)
            plant = replace(plant, latest_departure=max(plant.latest_departure, last))
    return replace(case, plant=plant)


def _open_for_its_orders(case: Case, customer: Customer) -> Customer:
    if not customer.as_ordered:
        return customer
    wanted = zip(case.periods, case.room_wanted(customer), strict=True)
    closed = [period.name for period, room in wanted if room and customer.terms_in(period).closed]
    return replace(customer, by_period=tuple(PeriodChange(period=name, opened=True) for name in closed))


def remarks_on_orders(case: Case) -> list[str]:
    opened = [
        tr("{customer} on {period}", customer=each.name, period=change.period)
        for each in case.customers
        for change in each.by_period
    ]
    if not opened:
        return []
    return [
        tr(
            "Check the orders outside a customer's delivery days, for which it was opened: {opened}.",
            opened=listed(opened, 5),
        )
    ]


def guesses(case: Case) -> str:
    found = []
    for table, record_type in (("plant", Plant), *ROW_TABLES.items()):
        records = [case.plant] if table == "plant" else getattr(case, table)
        for field in fields_of(record_type):
            name = f"{table}.{field.name}"
            if case.is_assumed(table, field.name) and name not in _UNSAID and records:
                value = max(getattr(record, field.name) for record in records)
                value = value.likely if isinstance(value, Fuzzy) else value
                shown = clock(value) if field.kind is Kind.CLOCK else amount(value)
                unit = tr(field.unit).format(unit=case.unit or tr("units"), currency=case.currency)
                shown = tr("{shown} an hour", shown=shown) if unit == "/h" else f"{shown} {unit}".rstrip()
                found.append(" ".join((_LABELS.get(name, tr(field.label).lower()), shown)))
    return tr("Guessed, and shaded in the tables: {choices}.", choices="; ".join(found))
