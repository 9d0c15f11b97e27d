"""What a plan needs of each limit, and where it needs the most."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from freshroute.analysis.no_plan.advice import counted, joined, lock_text, value_text
from freshroute.analysis.no_plan.findings import Reason
from freshroute.analysis.no_plan.levers import KINDS, LEVER_OF, SETTINGS, SWITCHES, Lever
from freshroute.analysis.no_plan.limits import Changes, Limit, direction, levers_of, rounded, value_of, window_limit
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.evaluation.rules import BrokenRule, Rule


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
        elif limit.lever in SWITCHES - {Lever.CLOSED}:
            kept[limit] = value
    return kept


def reasons_from(
    case: Case, start: Plan | None, changes: Changes, evaluation: Evaluation, levers: Iterable[Lever]
) -> Iterator[Reason]:
    """For each of these kinds of change that a plan needed, the place where it needs it most."""
    needed = breaches(case, evaluation)
    plan = "The nearest plan found" + (" that keeps every other rule" if len(levers_of(changes)) == 1 else "")
    for lever in ((lever in SETTINGS and SETTINGS[lever].lifts) or lever for lever in levers):
        if lever is Lever.SWAPPED:
            continue
        if lever is Lever.LOCKS:
            locks = [limit for limit in changes if limit.lever is lever]
            named = joined([lock_text(case, start, lock) for lock in locks], most=6)
            sentence = f"{plan} cannot keep the lock on {named}."
            yield Reason(sentence=sentence, rule=None, period=case.periods[locks[0].period or 0].name)
        elif lever is Lever.WHOLE_UNITS:
            for part in [broken for broken in evaluation.broken if broken.rule is Rule.WHOLE_UNITS][:1]:
                yield Reason(sentence=f"{plan} needs parts of a unit. {part}.", rule=part.rule)
        elif limits := [limit for limit in needed if limit.lever is lever]:
            limit = max(limits, key=lambda limit: abs(needed[limit].value - value_of(case, limit)))
            use, rule, template = needed[limit], KINDS[lever].rule, KINDS[lever].breach
            customer = case.customers[use.site - 1].name if use.site else None
            period = None if use.period is None else case.periods[use.period].name
            words = template.format(customer=customer, period=period, **_values(case, limit, use))
            yield Reason(sentence=f"{plan} {words}.", rule=rule, customer=customer, period=period)


def _values(case: Case, limit: Limit, use: Use) -> dict[str, str]:
    lever, old = limit.lever, value_of(case, limit)
    if lever is Lever.VISITS and use.site and use.period is not None:
        old = case.visit_limit(case.customers[use.site - 1].demand[use.period]) or 0
        return {"used": counted(use.value, "trip"), "limit": value_text(case, lever, old)}
    kind = f" of the type {case.trucks[limit.row or 0].name}" if lever is Lever.FLEET and len(case.trucks) > 1 else ""
    return {"used": value_text(case, lever, use.value) + kind, "limit": value_text(case, lever, old)}


def _needed(case: Case, evaluation: Evaluation, lever: Lever, broken: BrokenRule) -> tuple[Limit, Use]:
    """The limit behind a broken rule, and the value that would mend it."""
    value, period, site, table = broken.value or 0.0, broken.period, broken.site, KINDS[lever].table
    if site is None and broken.route is not None and (visits := evaluation.trips[broken.route].visits):
        site = (visits[-1] if KINDS[lever].measure == "clock" else max(visits, key=lambda visit: visit.km)).site
    row = site - 1 if site and table == "customers" else None
    limit = Limit(lever, row, period if table == "periods" or lever is Lever.CLOSED else None)
    match lever:
        case Lever.CLOSED:
            value = 1
        case Lever.WINDOW:
            limit = window_limit(case, row or 0, period or 0)
        case Lever.FLEET:
            limit = Limit(lever, row := [truck.name for truck in case.trucks].index(broken.truck or ""))
            value = math.ceil(value / max(1, case.trips_each(case.trucks[row], case.periods[period or 0])))
        case Lever.PRODUCTION_CO2:
            value += value_of(case, limit) - (broken.limit or 0.0)
        case Lever.VISITS if case.rules.max_visits == "by_demand":
            # A number that replaces 'by demand' must also cover the visits that were allowed before.
            calls = Counter((visit.site, trip.period) for trip in evaluation.trips for visit in trip.visits)
            (site, period), value = max(
                calls.items(), key=lambda call: (call[1], call[0] == (broken.site, broken.period))
            )
    return limit, Use(value, period, site)
