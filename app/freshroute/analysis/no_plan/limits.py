"""The limits that a planner could loosen: reading them, and making the case that has them loosened."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from freshroute.analysis.no_plan.closures import customer_closures, exceptions_with, fleet_closures, weekdays_with
from freshroute.analysis.no_plan.levers import (
    CUSTOMER_CLOSURES,
    FLEET_CLOSURES,
    KINDS,
    SETTINGS,
    SWITCHES,
    Lever,
    Limit,
)
from freshroute.model.data.case import Case
from freshroute.model.data.fields import or_unlimited
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.plan import Plan
from freshroute.model.data.products import MOST_AGE, Product
from freshroute.model.data.sites import Customer, PeriodChange, Window
from freshroute.model.validation.mistakes import MOST_TRIPS_PER_PERIOD
from freshroute.model.validation.suspect_values import swapped_sites

LOT = -1
Changes = Mapping[Limit, float]  # new values: infinity is no limit, and a switch goes from 0 to 1
_CLOCK_STEP = 5 / 60
_MORE_RELOADS, _MOST_RELOADS = 3, 100


def direction(lever: Lever) -> int:
    """1 if a higher value is looser, else -1."""
    return -1 if lever in KINDS and KINDS[lever].lowered else 1


def levers_of(changes: Changes) -> list[Lever]:
    present = {limit.lever for limit in changes}
    return [lever for lever in Lever if lever in present]


def value_of(case: Case, limit: Limit) -> float:
    """Today's value. Visits 'by demand' count as 0, since any number may loosen them somewhere."""
    if limit.lever in SWITCHES:
        return 0
    if limit.lever is Lever.FLEET:
        truck = case.trucks[limit.row or 0]
        return truck.count if truck.trips else 0
    if limit.lever is Lever.WINDOW:
        customer = case.customers[limit.row or 0]
        window = customer.window if limit.period is None else customer.terms_in(case.periods[limit.period]).window
        return window.closes if window else math.inf
    if limit.lever is Lever.LINE_HOURS:
        return case.lines[limit.row or 0].hours[limit.period or 0]
    if limit.lever is Lever.SAFETY_STOCK:
        return case.safety_of(case.customers[limit.row or 0], case.products[limit.item or 0])
    record = getattr(case, KINDS[limit.lever].table)
    if limit.lever is Lever.STORAGE:
        return or_unlimited(case.storage_of(record[limit.row]))
    value = getattr(record[_row(limit) or 0] if isinstance(record, tuple) else record, KINDS[limit.lever].field)
    if isinstance(value, Fuzzy):
        return value.likely
    return math.inf if value is None else 0 if value == "by_demand" else float(value)


def window_limit(case: Case, row: int, period: int) -> Limit:
    customer, when = case.customers[row], case.periods[period]
    has_own = any(change.period == when.name and change.window for change in customer.by_period)
    by_weekday = bool(customer.by_weekday) and customer.terms_in(when).window != customer.window
    return Limit(Lever.WINDOW, row, period if has_own or by_weekday else None)


def product_limit(case: Case, lever: Lever, product: int) -> Limit:
    """The only product needs no row."""
    return Limit(lever, product if case.other_products else None)


def safety_limit(case: Case, row: int, product: int) -> Limit:
    return Limit(Lever.SAFETY_STOCK, row, item=product if case.other_products else None)


def step_of(case: Case, lever: Lever, value: float) -> float:
    """How finely a planner would set a limit of this size: to five minutes, or to three digits."""
    if lever in SWITCHES or (measure := KINDS[lever].measure) in ("truck", "visit", "period", "reload"):
        return 1
    if measure == "clock":
        return _CLOCK_STEP
    if measure == "hour":
        return 0.25
    step = 10.0 ** (math.floor(math.log10(max(value, 1))) - 2)
    return max(step, 1) if all(product.whole_units for product in case.products) and measure == "units" else step


def rounded(case: Case, lever: Lever, value: float) -> float:
    """The nearest round value that is at least as loose."""
    step, sign = step_of(case, lever, value), direction(lever)
    return round(max(_least(lever), sign * math.ceil(sign * value / step - 1e-7) * step), 9)


def lifted(case: Case, start: Plan | None, lever: Lever) -> dict[Limit, float]:
    """Every limit of a kind, so loose that it forbids nothing. Empty if the case has none."""
    if lever in SWITCHES:
        return dict.fromkeys(_switches(case, start, lever), 1)
    if lever is Lever.FLEET:
        return {Limit(lever, row): _ample_trucks(case, row) for row in range(len(case.trucks))}
    if lever in (Lever.SHELF_LIFE, Lever.RELOADS, Lever.CAPACITY, Lever.LINE_HOURS):
        return {limit: value for limit, value in _ample(case, lever) if value > value_of(case, limit)}
    rows, periods, products = range(len(case.customers)), range(len(case.periods)), range(len(case.products))
    if lever is Lever.WINDOW:
        limits = [window_limit(case, row, period) for row in rows for period in periods if case.rules.hard_windows]
    elif lever is Lever.SAFETY_STOCK:
        limits = [safety_limit(case, row, product) for row in rows for product in products]
    elif KINDS[lever].table == "products":
        limits = [product_limit(case, lever, product) for product in products]
    elif KINDS[lever].table in ("customers", "trucks"):
        limits = [Limit(lever, row) for row in range(len(getattr(case, KINDS[lever].table)))]
    elif KINDS[lever].table == "periods":
        limits = [Limit(lever, period=period) for period in periods]
    else:
        limits = [Limit(lever)]
    loosest = _least(lever) if KINDS[lever].lowered else math.inf
    return {limit: loosest for limit in limits if value_of(case, limit) != loosest}


def changed_case(case: Case, changes: Changes) -> Case:
    for limit, value in changes.items():
        if limit.lever is not Lever.LOCKS:
            case = _with_value(case, limit, value)
    return case


def changed_start(case: Case, start: Plan | None, changes: Changes) -> Plan | None:
    """The plan to start from, without the locks that the changes take off."""
    locks = [limit for limit in changes if limit.lever is Lever.LOCKS]
    if start is None or not locks:
        return start
    rows = {limit.row for limit in locks}

    def periods(row: int | None) -> set[str]:
        return {case.periods[limit.period or 0].name for limit in locks if limit.row == row}

    return replace(
        start,
        routes=tuple(replace(route, locked=False) if row in rows else route for row, route in enumerate(start.routes)),
        locked_lots=start.locked_lots - periods(LOT),
        locked_periods=start.locked_periods - periods(None),
    )


def _least(lever: Lever) -> float:
    return 1.0 if lever is Lever.LIFE_ON_DELIVERY else 0.0


def _ample(case: Case, lever: Lever) -> Iterator[tuple[Limit, float]]:
    """For limits that cannot be left out. Only a case that reloads, or has a unit that may not fit, hears of those."""
    if lever is Lever.SHELF_LIFE:
        for p, product in enumerate(case.products):
            life = (product.shelf_life or 0) + product.ready_after + product.life_on_delivery + len(case.periods)
            yield product_limit(case, lever, p), min(life, MOST_AGE)
    elif lever is Lever.LINE_HOURS:
        for row, line in enumerate(case.lines):
            made = [product for product in case.products if product.line == line.name]
            hours = sum(product.line_hours(_ample_lot(case, product)) for product in made)
            yield from ((Limit(lever, row, period), math.ceil(hours)) for period in range(len(case.periods)))
    else:
        largest = max((product.size for product in case.products if product.whole_units), default=0)
        for row, truck in enumerate(case.trucks):
            reloads = min(truck.reloads + _MORE_RELOADS, _MOST_RELOADS) * bool(truck.reloads)
            yield Limit(lever, row), reloads if lever is Lever.RELOADS else rounded(case, lever, largest)


def _ample_lot(case: Case, product: Product) -> float:
    wanted = sum(sum(case.demand_of(c, product)) + case.safety_of(c, product) for c in case.customers)
    least = max(period.production_minimum for period in case.periods) / product.size
    return 2 * wanted / (1 - product.transit_loss) + product.minimum_lot + least + 1


def _row(limit: Limit) -> int | None:
    return limit.period if limit.row is None else limit.row


def _switches(case: Case, start: Plan | None, lever: Lever) -> Iterator[Limit]:
    position = {period.name: index for index, period in enumerate(case.periods)}
    if lever in SETTINGS:
        table, field, lenient, *_ = SETTINGS[lever]
        records = case.products if table == "products" else [getattr(case, table)]
        if any(getattr(record, field) != lenient for record in records):
            yield Limit(lever)
    elif lever is Lever.SWAPPED:
        yield from (Limit(lever, site) for site in (swapped_sites(case) if case.distances is None else ()))
    elif lever in CUSTOMER_CLOSURES:
        yield from (limit for limit in customer_closures(case) if limit.lever is lever)
    elif lever in FLEET_CLOSURES:
        yield from (limit for at in position.values() for limit in fleet_closures(case, at) if limit.lever is lever)
    elif lever is Lever.ACCESS:
        for row, customer in enumerate(case.customers):
            yield from (Limit(lever, row, item=at) for at, kind in enumerate(case.trucks) if not customer.admits(kind))
    elif lever is Lever.AS_ORDERED:
        yield from (Limit(lever, row) for row, customer in enumerate(case.customers) if customer.as_ordered)
    elif start is not None:
        yield from (Limit(lever, None, index) for name, index in position.items() if name in start.locked_periods)
        yield from (Limit(lever, LOT, index) for name, index in position.items() if name in start.locked_lots)
        yield from (Limit(lever, row, position[route.period]) for row, route in enumerate(start.routes) if route.locked)


def _ample_trucks(case: Case, row: int) -> int:
    truck = case.trucks[row]
    loads = max(period.production_minimum for period in case.periods) / truck.capacity
    for product in case.products:
        goods = sum(sum(case.demand_of(c, product)) + case.safety_of(c, product) for c in case.customers)
        goods += sum(case.opening_of(case.plant, product))
        loads += goods * max(product.size / truck.capacity, product.weight / or_unlimited(truck.max_weight))
    trips = min(truck.trips + len(case.customers) + math.ceil(loads), MOST_TRIPS_PER_PERIOD)
    fewest = min(max(1, case.trips_each(truck, period)) for period in case.periods)
    return min(trips // fewest, MOST_TRIPS_PER_PERIOD // max(1, truck.trips_per_period))


def _with_value(case: Case, limit: Limit, value: float) -> Case:
    lever, row = limit.lever, limit.row or 0
    if lever in SETTINGS:
        table, field, lenient, *_ = SETTINGS[lever]
        if table == "products":
            return case.with_rows(table, [replace(product, whole_units=False) for product in case.products])
        return _with_fields(case, table, None, {field: lenient})
    if lever is Lever.SWAPPED:
        swapped = {"latitude": case.sites[row].longitude, "longitude": case.sites[row].latitude}
        return _with_fields(case, "customers", row - 1, swapped) if row else _with_fields(case, "plant", None, swapped)
    if lever is Lever.FLEET:
        truck = case.trucks[row]
        more = int(value) - truck.count  # in every period, also those with a count of their own
        by_period = tuple(change._replace(trucks=max(0, change.trucks + more)) for change in truck.by_period)
        fleet = {"count": int(value), "trips_per_period": max(1, truck.trips_per_period), "by_period": by_period}
        return _with_fields(case, "trucks", row, fleet)
    if lever in FLEET_CLOSURES:
        return _without_fleet_closure(case, limit)
    if lever is Lever.LINE_HOURS:
        hours = tuple(value if at == limit.period else old for at, old in enumerate(case.lines[row].hours))
        return _with_fields(case, "lines", row, {"hours": hours})
    if lever in (Lever.WINDOW, Lever.SAFETY_STOCK, Lever.ACCESS, Lever.AS_ORDERED, *CUSTOMER_CLOSURES):
        return _with_fields(case, "customers", row, _new_terms(case, case.customers[row], limit, value))
    table, field, counts = KINDS[lever].table, KINDS[lever].field, KINDS[lever].measure in ("visit", "period", "reload")
    new: object = None if math.isinf(value) else int(value) if counts else float(value)
    if new is not None and lever is Lever.PRODUCTION_CO2 and (old := case.co2_limits.production):
        new = Fuzzy(*(round(point + value - old.likely, 9) for point in old))
    return _with_fields(case, table, _row(limit), {field: new})


def _without_fleet_closure(case: Case, limit: Limit) -> Case:
    period, item = case.periods[limit.period or 0], limit.item or 0
    if limit.lever is Lever.OFF_ROAD:
        kept = tuple(change for change in case.trucks[limit.row or 0].by_period if change.period != period.name)
        return _with_fields(case, "trucks", limit.row, {"by_period": kept})
    if limit.period is None:
        return _with_fields(case, "plant", None, {"weekdays": weekdays_with(case.plant, item)})
    holidays = tuple(day for day in case.plant.holidays if day != period.dates[item])
    return _with_fields(case, "plant", None, {"holidays": holidays})


def _new_terms(case: Case, customer: Customer, limit: Limit, value: float) -> dict[str, Any]:
    item = limit.item or 0
    match limit.lever:
        case Lever.AS_ORDERED:
            return {"as_ordered": False}
        case Lever.WEEKDAY:
            return {"weekdays": weekdays_with(customer, item)}
        case Lever.ACCESS:
            return {"trucks": tuple(t.name for at, t in enumerate(case.trucks) if customer.admits(t) or at == item)}
        case Lever.SAFETY_STOCK:
            levels = {product.name: case.safety_of(customer, product) for product in case.products}
            return {"safety_stock": case.by_product(levels | {case.products[item].name: float(value)})}
    if limit.period is None:
        return {"window": customer.window and Window(customer.window.opens, value)}
    period = case.periods[limit.period]
    old = next((old for old in customer.by_period if old.period == period.name), PeriodChange(period=period.name))
    if limit.lever is Lever.CLOSED:
        new = replace(old, closed=False, opened=replace(customer, by_period=()).terms_in(period).closed)
    else:
        window = customer.terms_in(period).window
        new = replace(old, window=window and Window(window.opens, value))
    return {"by_period": exceptions_with(customer, new)}


def _with_fields(case: Case, table: str, row: int | None, fields: dict[str, Any]) -> Case:
    if not isinstance(old := getattr(case, table), tuple):
        return replace(case, **{table: replace(old, **fields)})
    row = row or 0
    return case.with_rows(table, (*old[:row], replace(old[row], **fields), *old[row + 1 :]))
