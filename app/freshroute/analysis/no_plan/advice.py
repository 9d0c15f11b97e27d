"""Changes in a planner's words."""

from collections.abc import Sequence

from freshroute.analysis.no_plan.levers import FLEET_CLOSURES, KINDS, SETTINGS, Lever, Limit
from freshroute.analysis.no_plan.limits import LOT, Changes, direction, value_of
from freshroute.model.data.calendar import step_of
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.data.products import UNNAMED_PRODUCT, Product
from freshroute.model.data.trucks import Truck
from freshroute.text.folding import counted as counted
from freshroute.text.shown import amount, clock
from freshroute.text.shown_dates import day_in_figures, weekday_name
from freshroute.text.translation import marked, plural, tr, with_commas

_MOST_NAMED = 12


def units(case: Case, quantity: float) -> str:
    return counted(quantity, "unit") if case.unit in ("", "units") else f"{amount(quantity)} {case.unit}"


def goods(case: Case, product: Product, quantity: float) -> str:
    """Such as "40 trays of Milk"."""
    text = f"{amount(quantity)} {product.unit}" if product.unit else units(case, quantity)
    return (
        text if product.name == UNNAMED_PRODUCT else tr("{quantity} of {product}", quantity=text, product=product.name)
    )


def span(case: Case, periods: float) -> str:
    steps = {step_of(period) for period in case.periods}
    return counted(periods, (len(steps) == 1 and steps.pop()) or "period")


def row_name(case: Case, limit: Limit) -> str:
    """Of the customer, truck type, product or line whose limit it is."""
    rows = getattr(case, KINDS[limit.lever].table)
    return str(rows[limit.row or 0].name) if isinstance(rows, tuple) else ""


def money(case: Case, value: float) -> str:
    return f"{amount(value)} {case.currency}".strip()


def joined(parts: Sequence[str], most: int = _MOST_NAMED) -> str:
    if len(parts) > most:
        more = len(parts) - most + 1
        return plural(
            "{with_commas} and {count:,} more",
            "{with_commas} and {count:,} more",
            more,
            with_commas=with_commas(parts[: most - 1]),
        )
    return tr("{names} and {last}", names=with_commas(parts[:-1]), last=parts[-1]) if len(parts) > 1 else "".join(parts)


def value_text(case: Case, lever: Lever, value: float) -> str:
    match measure := KINDS[lever].measure:
        case "clock":
            return clock(value)
        case "kg":
            return tr("{value} kg", value=amount(value))
        case "money":
            return money(case, value)
        case "period":
            return span(case, value)
        case "units" if lever is Lever.MINIMUM_LOT or (lever is Lever.SAFETY_STOCK and case.other_products):
            return amount(value)  # in the product's own unit
    return units(case, value) if measure == "units" else counted(value, measure)


def advice(case: Case, start: Plan | None, changes: Changes) -> str:
    """One sentence for each kind of change."""
    groups = [{limit: changes[limit] for limit in changes if limit.lever is lever} for lever in Lever]
    clauses = [_clause(case, start, group) for group in groups if group]
    if not clauses:
        return ""
    return " ".join(
        [f"{clauses[0][0].upper()}{clauses[0][1:]}.", *(tr("Also {clause}.", clause=clause) for clause in clauses[1:])]
    )


def lock_text(case: Case, start: Plan | None, limit: Limit) -> str:
    period = case.periods[limit.period or 0].name
    if limit.row is None or start is None:
        return period
    if limit.row == LOT:
        return tr("the production of {period}", period=period)
    return tr(
        "trip {number} of {period}",
        number=sum(route.period == period for route in start.routes[: limit.row + 1]),
        period=period,
    )


def _clause(case: Case, start: Plan | None, changes: Changes) -> str:
    limits = sorted(changes, key=lambda limit: (limit.row or 0, limit.period or 0))
    lever = limits[0].lever
    if lever in SETTINGS:
        return SETTINGS[lever].advice
    if lever is Lever.SWAPPED:
        names = joined([case.sites[limit.row or 0].name for limit in limits])
        if limits[0].row:
            return tr("swap the latitude and longitude of {names}", names=names)
        return tr(
            "swap the latitude and longitude of {names} (or, if those are right, of all the customers)", names=names
        )
    if lever is Lever.LOCKS:
        return tr("unlock {names}", names=joined([lock_text(case, start, limit) for limit in limits]))
    if lever is Lever.CLOSED:
        periods: dict[str, list[str]] = {}
        for limit in limits:
            periods.setdefault(case.customers[limit.row or 0].name, []).append(case.periods[limit.period or 0].name)
        places = [tr("to {name} in {closed}", name=name, closed=joined(closed)) for name, closed in periods.items()]
        return tr("allow deliveries {places}", places=joined(places))
    if lever in (Lever.WEEKDAY, Lever.ACCESS, Lever.AS_ORDERED, *FLEET_CLOSURES):
        return _opening(case, lever, limits)
    if lever is Lever.FLEET:
        return tr("add {names}", names=joined([_more_trucks(case, limit, changes[limit]) for limit in limits]))
    what = KINDS[lever].name
    if lever is Lever.VISITS:
        old = tr("'by demand'") if case.rules.max_visits == "by_demand" else case.rules.max_visits
        return tr("change {what} from {old} to {new}", what=what, old=old, new=amount(changes[limits[0]]))
    moves = _moves(case, {limit: changes[limit] for limit in limits})
    fuzzy = case.co2_limits.production if lever is Lever.PRODUCTION_CO2 else None
    if fuzzy and fuzzy.low < fuzzy.high:
        return tr("raise {what} {moves} (its likely value; low and high rise by as much)", what=what, moves=moves)
    if KINDS[lever].measure == "clock":
        return tr("move {what} {moves}", what=what, moves=moves)
    return (
        tr("raise {what} {moves}", what=what, moves=moves)
        if direction(lever) > 0
        else tr("lower {what} {moves}", what=what, moves=moves)
    )


def _opening(case: Case, lever: Lever, limits: Sequence[Limit]) -> str:
    if lever is Lever.AS_ORDERED:
        names = joined([case.customers[limit.row or 0].name for limit in limits])
        return tr("keep the shelf stocked at {names}, instead of delivering each order in its own period", names=names)
    by_row: dict[int, list[str]] = {}
    for limit in limits:
        by_row.setdefault(limit.row or 0, []).append(_opened(case, limit))
    if lever is Lever.DISPATCH:
        return tr("let the plant dispatch on {by_row}", by_row=joined(by_row[0]))
    rows = case.trucks if lever is Lever.OFF_ROAD else case.customers
    whole, each = {
        Lever.OFF_ROAD: (
            marked("keep {trucks_and_periods}"),
            marked("every truck of the type {row} on the road in {items}"),
        ),
        Lever.WEEKDAY: (marked("add {days_and_customers}"), marked("{items} to the delivery days of {row}")),
        Lever.ACCESS: (marked("let {trucks_and_customers}"), marked("trucks of the type {items} call at {row}")),
    }[lever]
    parts = joined([tr(each, row=rows[row].name, items=joined(of)) for row, of in by_row.items()])
    return tr(whole, trucks_and_periods=parts, days_and_customers=parts, trucks_and_customers=parts)


def _opened(case: Case, limit: Limit) -> str:
    item, period = limit.item or 0, case.periods[limit.period or 0]
    if limit.lever is Lever.OFF_ROAD:
        return period.name
    if limit.lever is Lever.ACCESS:
        return case.trucks[item].name
    return (
        weekday_name(item) if limit.period is None else tr("the holiday {day}", day=day_in_figures(period.dates[item]))
    )


def _moves(case: Case, changes: Changes) -> str:
    """Places that move alike are named together; if not all can be named, the largest moves come first."""
    lever = next(iter(changes)).lever
    places: dict[tuple[float, float], list[Limit]] = {}
    for limit, new in changes.items():
        places.setdefault((value_of(case, limit), new), []).append(limit)
    moves = list(places) if len(places) <= _MOST_NAMED else sorted(places, key=lambda move: -abs(move[1] - move[0]))
    shown = moves if len(moves) <= _MOST_NAMED else moves[: _MOST_NAMED // 2]
    parts, previous = [], None
    for old, new in shown:
        before = clock(old) if KINDS[lever].measure == "clock" else amount(old)
        where = _places(case, places[old, new])
        after = value_text(case, lever, new)
        parts.append(
            (
                tr("from {before} to {after} {where}", before=before, after=after, where=where)
                if old != previous
                else tr("to {after} {where}", after=after, where=where)
            ).strip()
        )
        previous = old
    if rest := len(changes) - sum(len(places[move]) for move in shown):
        parts.append(
            plural(
                "and by no more than that in {count:,} other place",
                "and by no more than that in {count:,} other places",
                rest,
            )
        )
    return "; ".join(parts)


def _places(case: Case, limits: Sequence[Limit]) -> str:
    if len(limits) > 1 and all(limit.row is None for limit in limits):
        names = [case.periods[limit.period or 0].name for limit in limits]
        return tr("in every period") if len(names) == len(case.periods) else tr("in {names}", names=joined(names))
    if limits[0].lever is Lever.LINE_HOURS and len({limit.row for limit in limits}) == 1:
        return tr(
            "for {row_name} {places}",
            row_name=row_name(case, limits[0]),
            places=_places(case, [Limit(Lever.FLEET, period=at.period) for at in limits]),
        )
    usual = all(limit.period is None and limit.item is None for limit in limits)
    if len(limits) == len(case.customers) > 1 and usual and KINDS[limits[0].lever].table == "customers":
        return tr("at every customer")
    return joined([_place(case, limit) for limit in limits], most=_MOST_NAMED // 2)


def _place(case: Case, limit: Limit) -> str:
    product = "" if limit.item is None else tr("for {product}", product=case.products[limit.item].name)
    row, name = "", row_name(case, limit)
    if limit.row is not None:
        row = tr("at {name}", name=name) if KINDS[limit.lever].table == "customers" else tr("for {name}", name=name)
    period = "" if limit.period is None else tr("in {period}", period=case.periods[limit.period].name)
    return " ".join(filter(None, (product, row, period)))


def _more_trucks(case: Case, limit: Limit, count: float) -> str:
    truck, more = case.trucks[limit.row or 0], count - value_of(case, limit)

    trips = counted(more * max(1, *(case.trips_each(truck, period) for period in case.periods)), "more trip")
    in_all, rates = amount(count), _rates(case, truck)
    if len(case.trucks) == 1:
        return plural(
            "{count:,.0f} truck ({in_all} in all, {trips} a period)",
            "{count:,.0f} trucks ({in_all} in all, {trips} a period)",
            more,
            in_all=in_all,
            trips=trips,
        )
    if not rates:
        return plural(
            "{count:,.0f} truck of the type {truck} ({in_all} in all, {trips} a period)",
            "{count:,.0f} trucks of the type {truck} ({in_all} in all, {trips} a period)",
            more,
            truck=truck.name,
            in_all=in_all,
            trips=trips,
        )
    return plural(
        "{count:,.0f} truck of the type {truck} ({in_all} in all, {trips} a period, at {rates})",
        "{count:,.0f} trucks of the type {truck} ({in_all} in all, {trips} a period, at {rates})",
        more,
        truck=truck.name,
        in_all=in_all,
        trips=trips,
        rates=rates,
    )


def _rates(case: Case, truck: Truck) -> str:
    """What tells the types apart, where there are several."""
    prices = ((truck.cost_per_trip, marked("{price} a trip")), (truck.cost_per_km, marked("{price} a km")))
    return joined([tr(each, price=money(case, price)) for price, each in prices if price])
