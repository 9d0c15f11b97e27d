"""What a plan needs of each limit, and where it needs the most."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from freshroute.analysis.no_plan.advice import counted, joined, lock_text, row_name, value_text
from freshroute.analysis.no_plan.closures import closure_limit, fleet_closures
from freshroute.analysis.no_plan.findings import Reason
from freshroute.analysis.no_plan.levers import (
    AGES,
    BREACHES_AMONG_PRODUCTS,
    CUSTOMER_CLOSURES,
    FLEET_CLOSURES,
    KINDS,
    LEVER_OF,
    SETTINGS,
    SWITCHES,
    Lever,
    Limit,
)
from freshroute.analysis.no_plan.limits import (
    Changes,
    direction,
    levers_of,
    product_limit,
    rounded,
    safety_limit,
    value_of,
    window_limit,
)
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.evaluation.rules import BrokenRule, Rule
from freshroute.text.translation import tr


class Use(NamedTuple):
    """The value that a plan needs a limit to have, because of this period and site."""

    value: float
    period: int | None = None
    site: int | None = None


def breaches(case: Case, evaluation: Evaluation) -> dict[Limit, Use]:
    """The limits of the case that a plan goes past, each at its worst."""
    worst: dict[Limit, Use] = {}
    for broken in evaluation.broken:
        if lever := LEVER_OF.get(broken.rule):
            limit, use = _needed(case, evaluation, lever, broken)
            if limit not in worst or direction(lever) * use.value > direction(lever) * worst[limit].value:
                worst[limit] = use
    return worst


def trimmed(case: Case, changes: Changes, evaluation: Evaluation) -> dict[Limit, float]:
    """Only as much of the changes as a plan made with them needs."""
    needed, kept = breaches(case, evaluation), {}
    for limit, value in changes.items():
        if limit in needed:
            tighter = min if direction(limit.lever) > 0 else max
            kept[limit] = tighter(value, rounded(case, limit.lever, needed[limit].value))
        elif _may_be_used(case, limit, evaluation):
            kept[limit] = value
    return kept


def _may_be_used(case: Case, limit: Limit, evaluation: Evaluation) -> bool:
    """For the changes of which no broken rule says how much a plan needs."""
    row = limit.row or 0
    if limit.lever in AGES:
        return any(broken.product in (case.products[row].name, None) for broken in evaluation.broken)
    if limit.lever is Lever.AS_ORDERED:
        return any(broken.site == row + 1 for broken in evaluation.broken)
    if limit.lever in FLEET_CLOSURES:
        short = {broken.period for broken in evaluation.broken if broken.rule in (Rule.FLEET, Rule.DATE, Rule.VEHICLE)}
        return any(limit in fleet_closures(case, period or 0) for period in short)
    return limit.lever in SWITCHES - {Lever.ACCESS, *CUSTOMER_CLOSURES}


def reasons_from(
    case: Case, start: Plan | None, changes: Changes, evaluation: Evaluation, levers: Iterable[Lever]
) -> Iterator[Reason]:
    """For each of these kinds of change that a plan needed, the place where it needs it most."""
    needed = breaches(case, evaluation)
    needed |= {limit: Use(value) for limit, value in changes.items() if limit.lever in AGES}
    plan = (
        tr("The nearest plan found that keeps every other rule")
        if len(levers_of(changes)) == 1
        else tr("The nearest plan found")
    )
    for lever in ((lever in SETTINGS and SETTINGS[lever].lifts) or lever for lever in levers):
        if lever is Lever.SWAPPED:
            continue
        if lever is Lever.LOCKS:
            locks = [limit for limit in changes if limit.lever is lever]
            named = joined([lock_text(case, start, lock) for lock in locks], most=6)
            sentence = tr("{plan} cannot keep the lock on {named}.", plan=plan, named=named)
            yield Reason(sentence=sentence, rule=None, period=case.periods[locks[0].period or 0].name)
        elif lever in (Lever.AS_ORDERED, *FLEET_CLOSURES):
            rule = Rule.OVER_ORDER if lever is Lever.AS_ORDERED else Rule.FLEET
            for part in [broken for broken in evaluation.broken if broken.rule is rule][:1]:
                if lever is Lever.AS_ORDERED:
                    yield Reason(
                        sentence=tr("{plan} delivers ahead of an order. {part}.", plan=plan, part=part), rule=rule
                    )
                else:
                    yield Reason(
                        sentence=tr("{plan} needs trucks that are not out. {part}.", plan=plan, part=part), rule=rule
                    )
        elif lever is Lever.WHOLE_UNITS:
            for part in [broken for broken in evaluation.broken if broken.rule is Rule.WHOLE_UNITS][:1]:
                yield Reason(sentence=tr("{plan} needs parts of a unit. {part}.", plan=plan, part=part), rule=part.rule)
        elif limits := [limit for limit in needed if limit.lever is lever]:
            limit = max(limits, key=lambda limit: abs(needed[limit].value - value_of(case, limit)))
            use, rule, template = needed[limit], KINDS[lever].rule, KINDS[lever].breach
            customer = case.customers[use.site - 1].name if use.site else None
            period = None if use.period is None else case.periods[use.period].name
            row, table = row_name(case, limit), KINDS[lever].table
            product = (
                row
                if table == "products"
                else None
                if limit.item is None or lever in SWITCHES
                else case.products[limit.item].name
            )
            if product and case.other_products:
                template = BREACHES_AMONG_PRODUCTS.get(lever, template)
            sentence = template.format(
                plan=plan, customer=customer, period=period, row=row, product=product, **_values(case, limit, use)
            )
            names = {
                "customer": customer,
                "period": period,
                "product": product,
                "line": row if table == "lines" else None,
            }
            yield Reason(sentence=sentence, rule=rule, changes={}, fix="", **names)


def _values(case: Case, limit: Limit, use: Use) -> dict[str, str]:
    lever, old = limit.lever, value_of(case, limit)
    if lever is Lever.VISITS and use.site and use.period is not None:
        old = case.visit_limit(case.room_wanted(case.customers[use.site - 1])[use.period]) or 0
        return {"used": counted(use.value, "trip"), "limit": value_text(case, lever, old)}
    used = value_text(case, lever, use.value)
    if lever is Lever.FLEET and len(case.trucks) > 1:
        used = tr("{trucks} of the type {type}", trucks=used, type=case.trucks[limit.row or 0].name)
    return {"used": used, "limit": value_text(case, lever, old)}


def _needed(case: Case, evaluation: Evaluation, lever: Lever, broken: BrokenRule) -> tuple[Limit, Use]:
    """The limit behind a broken rule, and the value that would mend it."""
    value, period, site, table = broken.value or 0.0, broken.period, broken.site, KINDS[lever].table
    if site is None and broken.route is not None and (visits := evaluation.trips[broken.route].visits):
        site = (visits[-1] if KINDS[lever].measure == "clock" else max(visits, key=lambda visit: visit.km)).site
    row = site - 1 if site and table == "customers" else None
    product = next((p for p, known in enumerate(case.products) if known.name == broken.product), 0)
    truck = next((at for at, known in enumerate(case.trucks) if known.name == broken.truck), 0)
    limit = Limit(lever, truck if table == "trucks" else row, period if table == "periods" else None)
    limit = product_limit(case, lever, product) if table == "products" else limit
    match lever:
        case Lever.CLOSED:
            limit, value = closure_limit(case, row or 0, period or 0), 1
        case Lever.ACCESS:
            limit, value = Limit(lever, row, item=truck), 1
        case Lever.SAFETY_STOCK:
            limit = safety_limit(case, row or 0, product)
        case Lever.LINE_HOURS:
            limit = Limit(lever, [line.name for line in case.lines].index(broken.line or ""), period)
        case Lever.WINDOW:
            limit = window_limit(case, row or 0, period or 0)
        case Lever.FLEET:
            kind, when = case.trucks[truck], case.periods[period or 0]
            value = math.ceil(value / max(1, case.trips_each(kind, when))) + kind.count - kind.count_in(when)
        case Lever.PRODUCTION_CO2 | Lever.LATENESS:
            value += value_of(case, limit) - (broken.limit or 0.0)
        case Lever.VISITS if case.rules.max_visits == "by_demand":
            # A number that replaces 'by demand' must also cover the visits that were allowed before.
            calls = Counter((visit.site, trip.period) for trip in evaluation.trips for visit in trip.visits)
            (site, period), value = max(
                calls.items(), key=lambda call: (call[1], call[0] == (broken.site, broken.period))
            )
    return limit, Use(value, period, site)
