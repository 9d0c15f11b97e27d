"""A column's timetable as linear constraints. Each time is multiplied by the number of trips, so none needs a big M."""

import math
from collections.abc import Sequence

import numpy as np

from freshroute.solver.mip.columns import Column
from freshroute.solver.mip.linear import LinearModel, Terms
from freshroute.solver.problem import Problem


def add_timetable(
    model: LinearModel, problem: Problem, column: Column, trips: int, quantities: Sequence[int], exact: bool
) -> int:
    """Returns the variable for the delay of the departure. Unless `exact`, a truck may wait longer than it must."""
    rules, truck = problem.rules, problem.trucks[column.truck]
    pace = truck.pace * problem.periods[column.period].pace
    terms = [problem.terms[site, column.period] for site in column.sites]
    slack = max(0.0, min(rules.latest, max(term.opens for term in terms)) - rules.earliest)
    delay = model.variable()
    model.require([(delay, 1), (trips, -slack)], upper=0)
    # The time is `varying` plus `fixed` hours for each trip, and lies between `soonest` and `last`.
    varying: Terms = [(delay, 1.0)]
    here, fixed, soonest, last = 0, rules.earliest, rules.earliest, rules.earliest + slack
    for index, (site, term, quantity) in enumerate(zip(column.sites, terms, quantities, strict=True)):
        driving = problem.hours[here, site] * pace
        fixed, soonest, last = fixed + driving, soonest + driving, last + driving
        if last + truck.capacity * truck.unloading * (index > 0) > term.closes:
            lateness = model.variable(upper=0) if rules.hard_windows else model.variable(cost=term.lateness)
            model.require([*varying, (trips, fixed - term.closes), (lateness, -1)], upper=0)
        if soonest < term.opens:
            waiting = model.variable(cost=term.waiting)
            varying = [*varying, (waiting, 1.0)]
            model.require([*varying, (trips, fixed - term.opens)], lower=0)
            if exact and any(later.waiting > term.waiting for later in terms[index + 1 :]):
                # Waiting on here would be cheaper than waiting there, but a truck that may unload does.
                waits, spread = model.variable(upper=1, integer=True), last + truck.capacity * truck.unloading
                model.require([(waiting, 1), (waits, soonest - term.opens)], upper=0)
                model.require([*varying, (trips, fixed - term.opens), (waits, spread)], upper=spread)
        service = problem.sites[site].service
        varying = [*varying, (quantity, truck.unloading)]
        here, fixed = site, fixed + service
        soonest, last = max(soonest, term.opens) + service, max(last, term.opens) + service
    if math.isfinite(rules.back_by):
        model.require([*varying, (trips, fixed + problem.hours[here, 0] * pace - rules.back_by)], upper=0)
    return delay


def least_delay(problem: Problem, column: Column, quantities: Sequence[float], delay: float) -> float:
    """The shortest delay that costs no more than `delay`. A model takes any of them, but sooner is fresher."""
    truck, terms = problem.trucks[column.truck], problem.terms[column.sites, column.period]
    here, time, arrivals = 0, problem.rules.earliest, np.zeros(len(terms))
    for index, (site, quantity) in enumerate(zip(column.sites, quantities, strict=True)):
        arrivals[index] = time + problem.hours[here, site] * truck.pace * problem.periods[column.period].pace
        time = max(arrivals[index], terms.opens[index]) + problem.sites[site].service + quantity * truck.unloading
        here = site
    waits = np.maximum(0, terms.opens - arrivals)
    waited = np.cumsum(waits) - waits

    def cost(hours: float) -> float:
        later = arrivals + np.maximum(0, hours - waited)
        waiting, lateness = np.maximum(0, terms.opens - later), np.maximum(0, later - terms.closes)
        return float(terms.waiting @ waiting + terms.lateness @ lateness)

    corners = (0.0, *(waited + waits), *(waited + np.maximum(0, terms.closes - arrivals)))
    return float(
        min((hours for hours in corners if hours < delay and cost(hours) <= cost(delay) + 1e-9), default=delay)
    )
