"""Cuts a long problem into runs of periods that lanes can improve side by side, and joins the results.

Each season starts with the stock that a given plan leaves and must end with at least as much, so that any plans for
the seasons together serve every customer.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from freshroute.solver.problem import RULES, Problem, Table, blank
from freshroute.solver.task import Draft

_SHORTEST = 2


def seasons_of(problem: Problem, draft: Draft, count: int) -> list[range]:
    """At most `count`, with about as many stops each. They begin where a lot is made, as stock is low there."""
    horizon = problem.horizon
    stops = np.zeros(horizon)
    for trip in draft.trips:
        stops[trip.period] += len(trip.sites)
    before, cuts = np.cumsum(stops) - stops, [0]
    count = min(count, horizon // _SHORTEST)
    for number in range(1, count):
        allowed = [t for t in range(cuts[-1] + _SHORTEST, horizon - _SHORTEST + 1) if draft.production[t] > 0]
        if allowed:
            cuts.append(allowed[int(np.argmin(abs(before[allowed] - stops.sum() * number / count)))])
    return [range(first, end) for first, end in pairwise([*cuts, horizon])]


def season_problem(problem: Problem, draft: Draft, season: range) -> tuple[Problem, Draft]:
    """The season as a problem of its own, and the draft's part of it."""
    span, last, keep = slice(season.start, season.stop), season.stop - 1, problem.rules.keep
    stock = _closing_stock(problem, draft)
    sites, terms, periods = problem.sites.copy(), problem.terms[:, span].copy(), problem.periods[span].copy()
    if season.start:
        sites.opening = stock[:, season.start - 1]
    if season.stop < problem.horizon:
        # Stock to hand on counts as demand; any extra must still fit the stores later.
        handed_on = np.maximum(0, stock[:, last] - sites.safety)
        left = np.maximum(keep ** np.arange(problem.horizon - last), 1e-9)
        spare = (np.maximum(0, problem.terms.ceiling[:, last:] - stock[:, last:]) / left).min(axis=1)
        terms.demand[1:, -1] += handed_on[1:]
        terms.ceiling[1:, -1] = np.minimum(terms.ceiling[1:, -1], (sites.safety + spare)[1:])
        terms.tail -= problem.terms.tail[:, [season.stop]] * keep ** np.arange(len(season), 0, -1)
        periods.given[-1] += handed_on[0]
    rules = blank(1, RULES)
    rules[0] = problem.rules
    _share_out_co2(rules[0], problem, draft, season)
    trips = tuple(trip._replace(period=trip.period - season.start) for trip in draft.trips if trip.period in season)
    part = replace(problem, rules=rules[0], sites=sites, terms=terms, periods=periods, fleet=problem.fleet[span].copy())
    return part, Draft(draft.production[span], trips)


def joined(draft: Draft, seasons: Sequence[range], parts: Sequence[Draft | None]) -> Draft:
    """The draft with each season that has a part replaced by it."""
    production, trips = list(draft.production), list(draft.trips)
    for season, part in zip(seasons, parts, strict=True):
        if part is not None:
            production[season.start : season.stop] = part.production
            trips = [trip for trip in trips if trip.period not in season]
            trips += [trip._replace(period=trip.period + season.start) for trip in part.trips]
    return Draft(tuple(production), tuple(trips))


def _closing_stock(problem: Problem, draft: Draft) -> Table:
    change = problem.terms.given - problem.terms.demand
    change[0] = np.array(draft.production) - problem.periods.given
    for trip in draft.trips:
        change[list(trip.sites), trip.period] += trip.quantities
        change[0, trip.period] -= sum(trip.quantities)
    stock = problem.sites.opening
    for period in range(problem.horizon):
        stock = change[:, period] = np.maximum(0, problem.rules.keep * stock + change[:, period])
    return change


def _share_out_co2(rules: Table, problem: Problem, draft: Draft, season: range) -> None:
    """A season may emit what it does now, and its share of what the limits leave."""
    made, driven = problem.periods.co2 * np.array(draft.production), np.zeros(problem.horizon)
    for trip in draft.trips:
        driven[trip.period] += problem.trucks.co2[trip.truck] * problem.km[(0, *trip.sites), (*trip.sites, 0)].sum()
    for name, emitted in (("made_co2_limit", made), ("made_co2_free", made), ("driven_co2_limit", driven)):
        rules[name] = emitted[season].sum() + (rules[name] - emitted.sum()) * len(season) / problem.horizon
