"""The limits that a planner could loosen: reading them, and making the case that has them loosened."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from freshroute.analysis.no_plan.levers import KINDS, SETTINGS, SWITCHES, Lever
from freshroute.model.data.case import Case
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.plan import Plan
from freshroute.model.data.sites import Customer, Window
from freshroute.model.validation.mistakes import MOST_TRIPS_PER_PERIOD
from freshroute.model.validation.suspect_values import swapped_sites


class Limit(NamedTuple):
    """`row` is a customer, a truck type, a locked route or a swapped site. A window with no `period` is the usual one.

    A lock without a `row` is that of a whole period, and the row `LOT` stands for a period's production.
    """

    lever: Lever
    row: int | None = None
    period: int | None = None


LOT = -1
Changes = Mapping[Limit, float]  # new values: infinity is no limit, and a switch goes from 0 to 1
_CLOCK_STEP = 5 / 60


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
    table, field = KINDS[limit.lever].table, KINDS[limit.lever].field
    record = getattr(case, table)
    value = getattr(record if (row := _row(limit)) is None else record[row], field)
    if isinstance(value, Fuzzy):
        return value.likely
    return math.inf if value is None else 0 if value == "by_demand" else float(value)


def window_limit(case: Case, row: int, period: int) -> Limit:
    name = case.periods[period].name
    has_own = any(change.period == name and change.window for change in case.customers[row].by_period)
    return Limit(Lever.WINDOW, row, period if has_own else None)


def step_of(case: Case, lever: Lever, value: float) -> float:
    """How finely a planner would set a limit of this size: to five minutes, or to three digits."""
    if lever in SWITCHES or (measure := KINDS[lever].measure) in ("truck", "visit"):
        return 1
    if measure == "clock":
        return _CLOCK_STEP
    step = 10.0 ** (math.floor(math.log10(max(value, 1))) - 2)
    return max(step, 1) if case.product.whole_units and measure == "units" else step


def rounded(case: Case, lever: Lever, value: float) -> float:
    """The nearest round value that is at least as loose."""
    step, sign = step_of(case, lever, value), direction(lever)
    return round(max(0.0, sign * math.ceil(sign * value / step - 1e-7) * step), 9)


def lifted(case: Case, start: Plan | None, lever: Lever) -> dict[Limit, float]:
    """Every limit of a kind, so loose that it forbids nothing. Empty if the case has none."""
    if lever in SWITCHES:
        return dict.fromkeys(_switches(case, start, lever), 1)
    if lever is Lever.FLEET:
        return {Limit(lever, row): _ample_trucks(case, row) for row in range(len(case.trucks))}
    rows, periods = range(len(case.customers)), range(len(case.periods))
    if lever is Lever.WINDOW:
        limits = [window_limit(case, row, period) for row in rows for period in periods if case.rules.hard_windows]
    elif KINDS[lever].table == "customers":
        limits = [Limit(lever, row) for row in rows]
    elif KINDS[lever].table == "periods":
        limits = [Limit(lever, period=period) for period in periods]
    else:
        limits = [Limit(lever)]
    loosest = 0.0 if KINDS[lever].lowered else math.inf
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


def _row(limit: Limit) -> int | None:
    return limit.period if limit.row is None else limit.row


def _switches(case: Case, start: Plan | None, lever: Lever) -> Iterator[Limit]:
    position = {period.name: index for index, period in enumerate(case.periods)}
    if lever in SETTINGS:
        table, field, lenient, *_ = SETTINGS[lever]
        if getattr(getattr(case, table), field) != lenient:
            yield Limit(lever)
    elif lever is Lever.SWAPPED:
        yield from (Limit(lever, site) for site in (swapped_sites(case) if case.distances is None else ()))
    elif lever is Lever.CLOSED:
        for row, customer in enumerate(case.customers):
            yield from (Limit(lever, row, position[change.period]) for change in customer.by_period if change.closed)
    elif start is not None:
        yield from (Limit(lever, None, index) for name, index in position.items() if name in start.locked_periods)
        yield from (Limit(lever, LOT, index) for name, index in position.items() if name in start.locked_lots)
        yield from (Limit(lever, row, position[route.period]) for row, route in enumerate(start.routes) if route.locked)


def _ample_trucks(case: Case, row: int) -> int:
    truck = case.trucks[row]
    goods = sum(sum(customer.demand) + customer.safety_stock for customer in case.customers)
    goods += case.plant.opening_stock + max(period.production_minimum for period in case.periods)
    trips = min(truck.trips + len(case.customers) + math.ceil(goods / truck.capacity), MOST_TRIPS_PER_PERIOD)
    fewest = min(max(1, case.trips_each(truck, period)) for period in case.periods)
    return min(trips // fewest, MOST_TRIPS_PER_PERIOD // max(1, truck.trips_per_period))


def _with_value(case: Case, limit: Limit, value: float) -> Case:
    lever, row = limit.lever, limit.row or 0
    if lever in SETTINGS:
        table, field, lenient, *_ = SETTINGS[lever]
        return _with_fields(case, table, None, {field: lenient})
    if lever is Lever.SWAPPED:
        swapped = {"latitude": case.sites[row].longitude, "longitude": case.sites[row].latitude}
        return _with_fields(case, "customers", row - 1, swapped) if row else _with_fields(case, "plant", None, swapped)
    if lever is Lever.FLEET:
        trips_each = max(1, case.trucks[row].trips_per_period)
        return _with_fields(case, "trucks", row, {"count": int(value), "trips_per_period": trips_each})
    if lever in (Lever.WINDOW, Lever.CLOSED):
        period = None if limit.period is None else case.periods[limit.period].name
        return _with_fields(case, "customers", row, _new_terms(case.customers[row], lever, period, value))
    table, field = KINDS[lever].table, KINDS[lever].field
    new: object = None if math.isinf(value) else int(value) if lever is Lever.VISITS else float(value)
    if new is not None and lever is Lever.PRODUCTION_CO2 and (old := case.co2_limits.production):
        new = Fuzzy(*(round(point + value - old.likely, 9) for point in old))
    return _with_fields(case, table, _row(limit), {field: new})


def _new_terms(customer: Customer, lever: Lever, period: str | None, closes: float) -> dict[str, Any]:
    def longer(window: Window | None) -> Window | None:
        return window and Window(window.opens, closes)

    if period is None:
        return {"window": longer(customer.window)}
    by_period = list(customer.by_period)
    index = [change.period for change in by_period].index(period)
    old = by_period[index]
    by_period[index] = replace(old, closed=False) if lever is Lever.CLOSED else replace(old, window=longer(old.window))
    return {"by_period": tuple(by_period)}


def _with_fields(case: Case, table: str, row: int | None, fields: dict[str, Any]) -> Case:
    old = getattr(case, table)
    new: Any = replace(old, **fields) if row is None else (*old[:row], replace(old[row], **fields), *old[row + 1 :])
    return replace(case, **{table: new})
