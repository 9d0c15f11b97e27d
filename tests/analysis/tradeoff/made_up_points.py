"""Fronts that need no solver."""

from dataclasses import replace

from freshroute.model.data.plan import Plan, Route, Stop
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.solver.pareto.archive import Archive, FrontPoint
from tests.analysis.tradeoff.enumerated import all_plans, tiny_case

_BLANK = evaluate(
    tiny_case(0, "volume"), Plan(production=(1,), routes=(Route(period="P0", truck="Van", stops=(Stop("C0", 1),)),))
)


def point(cost, freshness, trips=1, average=None, broken=()):
    """Only its totals mean anything. With an `average`, `freshness` is the sum over customers and periods."""
    totals = {"expected_cost": cost, "freshness": freshness, "trips": _BLANK.trips * trips, "broken": broken}
    totals |= {"site_freshness": freshness, "volume_freshness": freshness if average is None else average}
    return FrontPoint(Plan(production=()), replace(_BLANK, **totals))


def enumerated_points(case):
    archive = Archive()
    for plan in all_plans(case):
        archive.add(FrontPoint(plan, evaluate(case, plan)))
    return archive.points
