"""Finds every mistake in a case at once, and what a plan names that its case lacks."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import Any

from freshroute.model.data.by_product import Row, Stock
from freshroute.model.data.case import MATRICES, ROW_TABLES, SINGLE_TABLES, Case, Matrix
from freshroute.model.data.fields import SMALLEST_DIVISOR, WEEKDAYS, Field, Kind, fields_of
from freshroute.model.data.plan import Plan
from freshroute.model.data.problems import MOST_PROBLEMS, InputError, Problem, Suggestions, suggestion
from freshroute.model.data.products import MOST_AGE, UNNAMED_PRODUCT
from freshroute.model.data.sites import Customer, Plant
from freshroute.model.data.trucks import Truck
from freshroute.text.folding import counted
from freshroute.text.numbers import LARGEST_NUMBER
from freshroute.text.shown import amount, clock
from freshroute.text.translation import marked, plural, tr

MOST_ROWS = {"periods": 400, "products": 500, "lines": 200, "customers": 2000, "trucks": 100}
MOST_DEMAND_FIGURES = 20_000_000  # customers times periods times products
MOST_TRIPS_PER_PERIOD = 10_000
MOST_TRIPS = 100_000
MOST_STOPS = 1_000_000
_BY_PRODUCT = ("opening_stock", "safety_stock")
_NO_SUCH = {
    "period": marked("the case has no period '{name}'{hint}"),
    "truck": marked("the case has no truck '{name}'{hint}"),
    "customer": marked("the case has no customer '{name}'{hint}"),
    "product": marked("the case has no product '{name}'{hint}"),
}
_HOW_TO_LOCATE = tr("to plan, find the addresses with the Roads command, or give coordinates or a table of distances")
_AMOUNT = Field(Kind.NUMBER, "")
_SIGNED = Field(Kind.NUMBER, "", least=-LARGEST_NUMBER)


def require_valid(case: Case) -> None:
    if problems := list(islice(each_case_problem(case), MOST_PROBLEMS)):
        raise InputError(problems, tr("The case"))


def case_problems(case: Case) -> list[Problem]:
    return list(each_case_problem(case))


def each_case_problem(case: Case) -> Iterator[Problem]:
    """One by one, for a caller who may stop early."""
    yield from _field_problems(case, Problem(""))
    for table in SINGLE_TABLES:
        yield from _field_problems(getattr(case, table), Problem("", table))
    for table in ROW_TABLES:
        if table == "products" and not case.other_products and case.product.name == UNNAMED_PRODUCT:
            yield from _field_problems(case.product, Problem("", "product"))  # as format 1 calls it
        else:
            yield from _table_problems(table, getattr(case, table))
    yield from _period_problems(case)
    yield from _plant_problems(case)
    yield from _product_problems(case)
    suggest = Suggestions()
    for row, customer in enumerate(case.customers):
        yield from _customer_problems(case, customer, Problem("", "customers", row, row_name=customer.name), suggest)
    yield from _truck_problems(case)
    yield from _coordinate_problems(case)
    for table in MATRICES:
        if (matrix := getattr(case, table)) is not None:
            yield from _matrix_problems(case, table, matrix)


def value_problem(field: Field, value: Any) -> str | None:
    """Why a value of the right type does not suit a field, if it does not."""
    if value is None:
        return None if field.nullable else tr("needs a value")
    match field.kind:
        case Kind.NUMBER | Kind.INTEGER | Kind.CLOCK:
            return _range_problem(field, value)
        case Kind.VISITS if value != "by_demand":
            return _range_problem(field, value)
        case Kind.FUZZY | Kind.WINDOW:
            if cause := next(filter(None, (_range_problem(field, point) for point in value)), None):
                return cause
            if list(value) == sorted(value):
                return None
            if field.kind is Kind.WINDOW:
                return tr(
                    "closes at {closes}, before it opens at {opens}",
                    closes=clock(value[1]),
                    opens=clock(value[0]),
                )
            return tr("must be in the order low, likely, high, not {choices}", choices=" / ".join(map(amount, value)))
        case Kind.WEEKDAYS if wrong := [day for day in value if day not in WEEKDAYS]:
            return tr("must be among {choices}, not '{wrong}'", choices=", ".join(WEEKDAYS), wrong=wrong[0])
        case Kind.CHOICE if value not in (words := [word for word, _ in field.choices]):
            return tr(
                "must be one of {choices}, not '{value}'{hint}",
                choices=", ".join(words),
                value=value,
                hint=suggestion(value, words),
            )
    return None


def _range_problem(field: Field, value: float) -> str | None:
    if not math.isfinite(value):
        return tr("must be a number, not {value}", value=value)
    if field.positive and value <= 0:
        return tr("must be more than 0, not {value}", value=amount(value))
    if field.positive and value < SMALLEST_DIVISOR:
        return tr("must be at least {least:g}, not {value:g}", least=SMALLEST_DIVISOR, value=value)
    if value < field.least:
        return tr("must be at least {least}, not {value}", least=amount(field.least), value=amount(value))
    if value > field.most:
        return tr("must be at most {most}, not {value:g}", most=amount(field.most), value=value)
    return None


def _field_problems(record: Any, place: Problem, prefix: str = "") -> Iterator[Problem]:
    for field in fields_of(type(record)):
        if field.name not in _BY_PRODUCT and (cause := value_problem(field, getattr(record, field.name))):
            yield replace(place, message=cause, field=prefix + field.name)


def _are_amounts(values: Sequence[float]) -> bool:
    """The sum catches NaN; together with the minimum it clears a sound row at C speed."""
    return not values or (min(values) >= 0 and sum(values) <= LARGEST_NUMBER)


def _amount_problems(values: Sequence[float], place: Problem) -> Iterator[Problem]:
    if not _are_amounts(values):
        for column, value in enumerate(values):
            if cause := _range_problem(_AMOUNT, value):
                yield replace(place, message=cause, column=column)


def _table_problems(table: str, rows: Sequence[Any]) -> Iterator[Problem]:
    if not rows and table != "lines":
        yield Problem(tr("needs at least one row"), table)
    if len(rows) > MOST_ROWS[table]:
        yield Problem(
            plural(
                "has {count:,} row, and the limit is {limit:,}",
                "has {count:,} rows, and the limit is {limit:,}",
                len(rows),
                limit=MOST_ROWS[table],
            ),
            table,
        )
    first_row: dict[str, int] = {}
    for row, record in enumerate(rows):
        place = Problem("", table, row, "name", row_name=record.name)
        if not record.name.strip():
            yield replace(place, message=tr("needs a name"))
        elif first_row.setdefault(record.name, row) != row:
            yield replace(
                place,
                message=tr("is a duplicate: row {first_row} has the same name", first_row=first_row[record.name] + 1),
            )
        yield from _field_problems(record, place)


def _period_problems(case: Case) -> Iterator[Problem]:
    for row, period in enumerate(case.periods):
        if period.production_capacity is not None and 0 <= period.production_capacity < period.production_minimum:
            cause = tr(
                "is above the production capacity of {production_capacity}",
                production_capacity=amount(period.production_capacity),
            )
            yield Problem(cause, "periods", row, "production_minimum", row_name=period.name)
        if period.start and period.end and period.end < period.start:
            yield Problem(tr("is before the period's first day"), "periods", row, "end", row_name=period.name)


def _plant_problems(case: Case) -> Iterator[Problem]:
    yield from _stock_problems(case, case.plant.opening_stock, Problem("", "plant", field="opening_stock"))
    earliest = case.plant.earliest_departure
    for name in ("latest_departure", "latest_return"):
        if (time := getattr(case.plant, name)) is not None and 0 <= time < earliest:
            yield Problem(
                tr("is before the earliest departure, {earliest}", earliest=clock(earliest)), "plant", field=name
            )


def _each_product(case: Case, value: Any, place: Problem) -> Iterator[tuple[Problem, Any]]:
    """Each product's part of a value, with its place; for an unknown product, the mistake and None."""
    if not isinstance(value, Mapping):
        yield place, value
        return
    known = {product.name for product in case.products}
    for name, part in value.items():
        if name in known:
            yield replace(place, field=f"{place.field}.{name}".lstrip(".")), part
        else:
            yield (
                replace(
                    place, message=tr("there is no product '{name}'{hint}", name=name, hint=suggestion(name, known))
                ),
                None,
            )


def _row_problems(case: Case, row: Row, place: Problem) -> Iterator[Problem]:
    if len(row) != len(case.periods):
        yield replace(
            place,
            message=plural(
                "has {count} number, but there are {total} periods",
                "has {count} numbers, but there are {total} periods",
                len(row),
                total=len(case.periods),
            ),
        )
    yield from _amount_problems(row, place)


def _stock_problems(case: Case, stock: Stock, place: Problem) -> Iterator[Problem]:
    for at, part in _each_product(case, stock, place):
        if part is None:
            yield at
        elif isinstance(part, tuple | list):
            yield from _amount_problems(part, at)
        elif cause := _range_problem(_AMOUNT, part):
            yield replace(at, message=cause)


def _product_problems(case: Case) -> Iterator[Problem]:
    lines = [line.name for line in case.lines]
    for row, product in enumerate(case.products):
        if product.line is not None and product.line not in lines:
            cause = tr("there is no line '{line}'{hint}", line=product.line, hint=suggestion(product.line, lines))
            yield Problem(cause, "products", row, "line", row_name=product.name)
    for row, line in enumerate(case.lines):
        yield from _row_problems(case, line.hours, Problem("", "lines", row, "hours", row_name=line.name))
    if case.rules.freshness == "site" and (case.other_products or case.product.shelf_life):
        yield Problem(tr("the sum is offered only for one product with no shelf life"), "rules", field="freshness")
    if (figures := len(case.customers) * len(case.periods) * len(case.products)) > MOST_DEMAND_FIGURES:
        cause = tr(
            "times customers and periods come to {figures:,}, and the limit is {limit:,}",
            figures=figures,
            limit=MOST_DEMAND_FIGURES,
        )
        yield Problem(cause, "products")


def _fleet_problems(case: Case, truck: Truck, place: Problem) -> Iterator[Problem]:
    periods = [period.name for period in case.periods] if truck.by_period else []
    listed = [vehicle.name for vehicle in truck.vehicles]
    for period, count, off in truck.by_period:
        cause = (
            None
            if period in periods
            else tr("there is no period '{period}'{hint}", period=period, hint=suggestion(period, periods))
        )
        if unknown := [name for name in off if name not in listed]:
            cause = cause or tr(
                "the type lists no vehicle '{unknown}'{hint}", unknown=unknown[0], hint=suggestion(unknown[0], listed)
            )
        if cause := cause or _range_problem(_AMOUNT, count):
            yield replace(place, message=cause, field=f"by_period.{period}")
    for name, uses in Counter(listed).items():
        if uses > 1 or not name.strip():
            yield replace(
                place,
                message=tr("'{name}' is listed twice", name=name) if name.strip() else tr("each needs a name"),
                field="vehicles",
            )


def _has_sound_amounts(case: Case, customer: Customer) -> bool:
    """Clears all of a customer's demand and stock at once, which keeps typing quick with many products."""
    values: tuple[Any, ...] = customer.demand, customer.opening_stock, customer.safety_stock
    named = {name for value in values if isinstance(value, Mapping) for name in value}
    demand, *stocks = ([value[n] for n in value] if isinstance(value, Mapping) else [value] for value in values)
    rows = [*demand, *(part if isinstance(part, tuple | list) else (part,) for stock in stocks for part in stock)]
    return (
        named <= {product.name for product in case.products}
        and set(map(len, demand)) <= {len(case.periods)}
        and _are_amounts(list(chain.from_iterable(rows)))
    )


def _customer_problems(case: Case, customer: Customer, place: Problem, suggest: Suggestions) -> Iterator[Problem]:
    if not _has_sound_amounts(case, customer):
        for at, row in _each_product(case, customer.demand, replace(place, field="demand")):
            yield from _row_problems(case, row, at) if row is not None else [at]
        for name in _BY_PRODUCT:
            yield from _stock_problems(case, getattr(customer, name), replace(place, field=name))
    types = [truck.name for truck in case.trucks]
    for name in (name for name in customer.trucks or () if name not in types):
        yield replace(
            place,
            message=tr("there is no truck type '{name}'{hint}", name=name, hint=suggest(name, types)),
            field="trucks",
        )
    for change in customer.by_weekday:
        if change.period not in WEEKDAYS:
            yield replace(
                place,
                message=tr(
                    "must be among {choices}, not '{period}'", choices=", ".join(WEEKDAYS), period=change.period
                ),
                field="by_weekday",
            )
        yield from _field_problems(change, place, f"by_weekday.{change.period}.")
    unchanged = [period.name for period in case.periods] if customer.by_period else []
    for change in customer.by_period:
        if change.period in unchanged:
            unchanged.remove(change.period)
        elif any(period.name == change.period for period in case.periods):
            yield replace(
                place, message=tr("names the period '{period}' twice", period=change.period), field="by_period"
            )
        else:
            cause = tr(
                "there is no period '{period}'{hint}", period=change.period, hint=suggest(change.period, unchanged)
            )
            yield replace(place, message=cause, field="by_period")
        yield from _field_problems(change, place, f"by_period.{change.period}.")


def _truck_problems(case: Case) -> Iterator[Problem]:
    for row, truck in enumerate(case.trucks):
        if truck.speed is None and case.travel_hours is None:
            yield Problem(tr("is needed when there are no travel times"), "trucks", row, "speed", row_name=truck.name)
        yield from _fleet_problems(case, truck, Problem("", "trucks", row, row_name=truck.name))
        most = max([truck.count, *(change.trucks for change in truck.by_period)]) * truck.trips_per_period
        if most > MOST_TRIPS_PER_PERIOD:
            cause = tr(
                "makes {most:,} trips a period, and the limit is {limit:,}", most=most, limit=MOST_TRIPS_PER_PERIOD
            )
            yield Problem(cause, "trucks", row, "count", row_name=truck.name)


def _coordinate_problems(case: Case) -> Iterator[Problem]:
    if case.distances is not None:
        return
    addressed = [index for index, site in enumerate(case.sites) if is_still_to_locate(site)]
    for index, site in enumerate(case.sites):
        place = Problem("", "customers", index - 1, row_name=site.name) if index else Problem("", "plant")
        if addressed[:1] == [index]:
            cause = tr("has an address but no coordinates yet")
            if more := len(addressed) - 1:
                cause = plural(
                    "has an address but no coordinates yet, like {count:,} more site",
                    "has an address but no coordinates yet, like {count:,} more sites",
                    more,
                )
            yield replace(place, message=f"{cause}; {_HOW_TO_LOCATE}", field="latitude")
        for name in () if is_still_to_locate(site) else ("latitude", "longitude"):
            if getattr(site, name) is None:
                yield replace(place, message=tr("is needed when there is no table of distances"), field=name)


def is_still_to_locate(site: Plant | Customer) -> bool:
    return bool(site.address.strip()) and site.latitude is None and site.longitude is None


def keeps_from_opening(problem: Problem) -> bool:
    """A case whose sites have only their addresses is whole, though it cannot be planned yet."""
    return not problem.message.endswith(_HOW_TO_LOCATE)


def _matrix_problems(case: Case, table: str, matrix: Matrix) -> Iterator[Problem]:
    sites = case.sites
    needed = tr("the plant and the customers need {count}", count=len(sites))
    if len(matrix) != len(sites):
        yield Problem(
            plural("has {count} row, but {needed}", "has {count} rows, but {needed}", len(matrix), needed=needed), table
        )
    for row, (site, values) in enumerate(zip(sites, matrix, strict=False)):
        place = Problem("", table, row, row_name=site.name)
        if len(values) != len(sites):
            yield replace(
                place,
                message=plural(
                    "has {count} number, but {needed}", "has {count} numbers, but {needed}", len(values), needed=needed
                ),
            )
        yield from _amount_problems(values, place)


def plan_problems(case: Case, plan: Plan) -> list[Problem]:
    """What keeps a plan from being evaluated on a case at all."""
    return list(islice(_each_plan_problem(case, plan), MOST_PROBLEMS))


def _each_plan_problem(case: Case, plan: Plan) -> Iterator[Problem]:
    lots = {plan.product: plan.production} if plan.product and isinstance(plan.production, tuple) else plan.production
    for place, row in _each_product(case, lots, Problem("", "production")):
        if row is None:
            yield place
        elif len(row) != len(case.periods):
            yield replace(
                place,
                message=plural(
                    "has {count} number, but the case has {periods}",
                    "has {count} numbers, but the case has {periods}",
                    len(row),
                    periods=counted(len(case.periods), "period"),
                ),
            )
        for column, lot in enumerate(row or ()):
            if wrong := _range_problem(_SIGNED, lot):
                yield replace(place, message=wrong, column=column)
    known = {
        kind: {record.name for record in getattr(case, f"{kind}s")}
        for kind in ("period", "truck", "customer", "product")
    }
    suggest = Suggestions()
    for row, route in enumerate(plan.routes):
        named = [("period", route.period), ("truck", route.truck), *(("customer", name) for name, _ in route.stops)]
        goods = [line for stop in route.stops for line in stop.goods]
        named += [("product", name) for name in sorted({line.product for line in goods})]
        if odd := [line for line in goods if not (0 <= line.quantity <= LARGEST_NUMBER and 0 <= line.age <= MOST_AGE)]:
            cause = tr(
                "{product} needs a quantity of 0 or more, and an age from 0 to {limit:,}",
                product=odd[0].product,
                limit=MOST_AGE,
            )
            yield Problem(cause, "routes", row, "goods")
        for kind, name in named:
            if name not in known[kind]:
                yield Problem(tr(_NO_SUCH[kind], name=name, hint=suggest(name, known[kind])), "routes", row, kind)
        for kind, value in [("departure", route.departure or 0.0), *(("quantity", each) for _, each in route.stops)]:
            if wrong := _range_problem(_SIGNED, value):
                yield Problem(wrong, "routes", row, kind)


def require_known_locks(case: Case, plan: Plan) -> None:
    """For a plan from a file, where a misspelt lock would hold nothing."""
    periods, suggest = {period.name for period in case.periods}, Suggestions()
    problems = [
        Problem(tr("the case has no period '{name}'{hint}", name=name, hint=suggest(name, periods)), key)
        for key, names in (("locked_lots", plan.locked_lots), ("locked_periods", plan.locked_periods))
        for name in sorted(names - periods)[:MOST_PROBLEMS]
    ]
    if problems:
        raise InputError(problems, tr("The plan"))
