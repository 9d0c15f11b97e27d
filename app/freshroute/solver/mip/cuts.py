"""Rows that every plan keeps, but a route model with fractions of trips and setups does not. For one plain product."""

import math
import time
from collections.abc import Iterator

import numpy as np

from freshroute.solver.data.instance import Table
from freshroute.solver.mip.columns import stop_sets
from freshroute.solver.mip.linear import Terms
from freshroute.solver.mip.route_model import RouteModel

_PERIODS_IN_A_CUT = 2
_ROUNDS, _CUTS_A_PERIOD, _LEAST_BREACH = 4, 6, 0.02
_MOST_CUSTOMERS = 14


def tighten(routes: RouteModel, seconds: float | None) -> None:
    _tie_stock_to_setups(routes)
    deadline = time.monotonic() + (math.inf if seconds is None else seconds)
    for _ in range(_ROUNDS):
        values = routes.model.minimise_relaxed(seconds and deadline - time.monotonic()).values
        if values is None:
            return
        cuts = [cut for t in range(routes.instance.horizon) for cut in _too_few_loads(routes, t, np.array(values))]
        for terms, loads in cuts:
            routes.model.require(terms, lower=loads)
        if not cuts:
            return


def _tie_stock_to_setups(routes: RouteModel) -> None:
    """Until the next setup, demand is met from stock somewhere, or is short."""
    instance, keep = routes.instance, routes.instance.rules.keep
    for first in range(1, instance.horizon):
        for end in range(first + 1, min(instance.horizon, first + (_PERIODS_IN_A_CUT if keep > 0.01 else 1)) + 1):
            growth = 1 / keep ** np.arange(end - first)  # of what must be there in the first period
            demand = instance.terms.demand[1:, first:end] * growth
            shelves = [routes.shelves[site + 1][0] for site in np.flatnonzero(demand.any(axis=1)).tolist()]
            stock = [*routes.plant.left[0][first - 1], *(term for shelf in shelves for term in shelf.left[first - 1])]
            terms = [(batch, keep) for batch, _ in stock]
            for step, period in enumerate(range(first, end)):
                terms += [(shelf.short[period], growth[step]) for shelf in shelves]
                terms.append((routes.plant.setups[0][period], demand[:, step:].sum()))
            routes.model.require(terms, lower=demand.sum())


def _too_few_loads(routes: RouteModel, period: int, values: Table) -> Iterator[tuple[Terms, float]]:
    """What stock and shortage leave of a set of customers' demand takes whole loads. Gives the sets most in breach."""
    instance, keep = routes.instance, routes.instance.rules.keep
    terms, sites, capacity = instance.terms[:, period], instance.sites, instance.trucks.capacity.max()
    certain = keep * (sites.safety if period else sites.opening)
    needs = terms.demand + sites.safety - terms.locked - certain
    wanting = [site for site in instance.customers if needs[site] > 1e-6][:_MOST_CUSTOMERS]
    if len(wanting) < 2 or capacity <= 0:
        return
    spare: list[Terms] = []
    for shelf in (routes.shelves[site][0] for site in wanting):
        spare.append([(shelf.short[period], 1.0), *((batch, keep) for batch, _ in shelf.left[period - 1] if period)])
    floors = certain[wanting] * bool(period)
    loads = [
        (variables.trips, np.isin(wanting, list(stops)))
        for column, variables in zip(routes.columns, routes.variables, strict=True)
        if column.period == period
        for stops in stop_sets(column.sites)
    ]
    sets = (np.arange(1, 2 ** len(wanting))[:, None] >> np.arange(len(wanting))) & 1
    needed = np.ceil(sets @ needs[wanting] / capacity - 1e-7)
    rest = sets @ needs[wanting] - (needed - 1) * capacity
    spared = np.array([sum(values[variable] * share for variable, share in own) for own in spare]) - floors
    driven = sum(values[trips] * (sets @ calls > 0) for trips, calls in loads if values[trips] > 1e-6)
    breach = needed - driven - sets @ spared / rest
    for index in np.argsort(-breach)[:_CUTS_A_PERIOD]:
        if breach[index] > _LEAST_BREACH:
            members, last_load = np.flatnonzero(sets[index]), rest[index]
            row = [(trips, last_load) for trips, calls in loads if calls[members].any()]
            yield (
                row + [term for at in members for term in spare[at]],
                last_load * needed[index] + floors[members].sum(),
            )
