"""Holds Tables 7 to 9 of the paper against each other and against the model. Needs no search."""

import math
from itertools import product

from ortools.linear_solver import pywraplp

from freshroute.model.data.plan import Plan, Route, Stop
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.rules import Rule
from tests.benchmarks.paper_tables import CLOSING_STOCK, DELIVERED, OPENING_STOCK, ROUTES, VISITS

ROUNDING = 1.5  # the paper prints whole numbers, before and after a step


def cells(case):
    return product(range(len(case.periods)), range(len(case.customers)))


def unbalanced_stock(case):
    """Where a step of Table 7 does not follow from the one before it by equation 9."""
    for t, c in cells(case):
        before = CLOSING_STOCK[c][t - 1] if t else OPENING_STOCK[c]
        follows = case.product.keep * before + DELIVERED[c][t] - case.customers[c].demand[t]
        if abs(follows - CLOSING_STOCK[c][t]) > ROUNDING:
            yield case.periods[t].name, case.customers[c].name, CLOSING_STOCK[c][t], f"{follows:.1f}"


def miscounted_visits(case):
    """Where Tables 8 and 9 differ, or the trucks of Table 9 do not match the delivery of Table 7."""
    for t, c in cells(case):
        trips = sum(c + 1 in route for route in ROUTES[t])
        if trips != VISITS[t][c] or bool(trips) != bool(DELIVERED[c][t]):
            yield case.periods[t].name, case.customers[c].name, DELIVERED[c][t], VISITS[t][c], trips


def published_routes(case):
    """Table 9 evaluated with the smallest delivery at every stop, which is enough for distances and visits."""
    routes = tuple(
        Route(
            period=period.name,
            truck=case.trucks[0].name,
            stops=tuple(Stop(case.customers[number - 1].name, 1) for number in route),
        )
        for period, driven in zip(case.periods, ROUTES, strict=True)
        for route in driven
    )
    return evaluate(case, Plan(production=(0,) * len(case.periods), routes=routes))


def too_many_visits(case):
    return [broken.message for broken in published_routes(case).broken if broken.rule is Rule.VISITS]


def unavoidable_shortages(case):
    """Where no quantities on the routes of Table 9 meet the demand, even in fractions and from an unlimited plant.

    Customers that share trucks in a period form a group. Groups are taken in order of time: each is left as little
    short as is possible without leaving an earlier one shorter.
    """
    model = pywraplp.Solver.CreateSolver("GLOP")
    stock, short = [customer.opening_stock for customer in case.customers], {}
    for t, driven in enumerate(ROUTES):
        loads = [{number - 1: model.NumVar(0, math.inf, "") for number in route} for route in driven]
        for load in loads:
            model.Add(sum(load.values()) <= case.trucks[0].capacity)
        for c, customer in enumerate(case.customers):
            closing, short[t, c] = model.NumVar(0, customer.storage, ""), model.NumVar(0, customer.demand[t], "")
            delivered = sum(load[c] for load in loads if c in load)
            model.Add(closing == case.product.keep * stock[c] + delivered + short[t, c] - customer.demand[t])
            stock[c] = closing
    for t, driven in enumerate(ROUTES):
        for group in _groups(driven, len(case.customers)):
            lacking = sum(short[t, c] for c in group)
            model.Minimize(lacking)
            assert model.Solve() == model.OPTIMAL
            least = model.Objective().Value()
            model.Add(lacking <= least + 1e-6)
            if least > 1e-3:
                names = ", ".join(case.customers[c].name for c in sorted(group))
                demand = sum(case.customers[c].demand[t] for c in group)
                trucks = sum(route[0] - 1 in group for route in driven)
                yield case.periods[t].name, names, f"{demand:,.0f}", trucks, f"{least:.1f}"


def _groups(routes, customers):
    groups = [{c} for c in range(customers)]
    for route in routes:
        met = [group for group in groups if any(number - 1 in group for number in route)]
        groups = [group for group in groups if group not in met] + [set().union(*met)]
    return sorted(groups, key=min)
