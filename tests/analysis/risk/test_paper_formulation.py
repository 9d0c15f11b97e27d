"""The closed forms against equations 31 to 35 of Shahrabi et al. (2022), with their variables kept explicit.

Each uncertain rule has a binary gamma (1 is optimistic) and a confidence psi from the one asked for up to 1. Here both
are searched outright, for every plan of a small case. Nothing is taken from `Risk` but its settings.
"""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from freshroute.analysis.risk.confidence import co2_confidence, margin_confidence
from freshroute.files.json.cases import case_from_json
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.policies import Co2Limits, Risk
from freshroute.model.evaluation.evaluator import evaluate
from tests.analysis.tradeoff.enumerated import all_plans

STEPS = 20_000
BIG_M, EPSILON = 1e6, 1e-9
PRICE = 31
PLAIN = case_from_json(
    {
        "format": 1,
        "periods": [{"name": "P0", "co2_per_unit": 1}, {"name": "P1", "co2_per_unit": 4}],
        "plant": {"setup_cost": [2, 3, 7], "holding_cost": [20, 30, 35], "storage": 1},
        "customers": [
            {"name": name, "demand": [1, 1], "storage": 1, "holding_cost": [40, 70, 90], "window": [0, 1]}
            | {"lateness_cost": [1, 2, 6]}
            for name in "AB"
        ],
        "trucks": [
            {"name": "Lorry", "count": 1, "capacity": 4, "speed": 30, "cost_per_km": 1, "cost_per_trip": 45},
            {"name": "Van", "count": 1, "capacity": 2, "speed": 60, "cost_per_km": 1},
        ],
        "distances": [[0, 20, 48], [20, 0, 36], [48, 36, 0]],
    }
)
TRIANGLES = [(Fuzzy(4, 8, 11), Fuzzy(6, 10, 20)), (Fuzzy(5, 7.5, 14), Fuzzy(5, 14, 17))]  # CO2 limit, unit cost


def small_case(triangles, attitude, confidence):
    risk = Risk(
        attitude=attitude, confidence=confidence, pessimism=0.7, worst_case_weight=0.3, co2_penalty=3, margin_penalty=2
    )
    return replace(
        PLAIN,
        plant=replace(PLAIN.plant, unit_cost=triangles[1]),
        product=replace(PLAIN.product, sale_price=PRICE),
        co2_limits=Co2Limits(production=triangles[0]),
        risk=risk,
    )


@cache
def plans():
    return list(all_plans(PLAIN))


def gamma_of(attitude, triangle):
    """The automatic one minimises the big-M term of equation 31."""
    if attitude != "auto":
        return int(attitude == "optimistic")
    a, b, c = triangle
    return min((0, 1), key=lambda gamma: BIG_M * ((1 - gamma) * (b - a) + gamma * (c - b + EPSILON)))


@cache
def co2_rule(triangle, gamma, asked, emitted):
    """Equation 33, signed as in 44: the least distance of the limit in use from its worst case, and the psi for it."""
    (a, b, c), psi = triangle, np.linspace(asked, 1, STEPS + 1)
    limit = (1 - gamma) * (b - psi * (b - a)) + gamma * (b + (1 - psi) * (c - b))
    return _best(limit - a, emitted <= limit + 1e-9, psi)


@cache
def margin_rule(triangle, gamma, asked, carrying):
    """Equation 34, likewise."""
    (a, b, c), psi = triangle, np.linspace(asked, 1, STEPS + 1)
    unit_cost = (1 - gamma) * (b + psi * (c - b)) + gamma * (b - (1 - psi) * (b - a))
    return _best(c - unit_cost, unit_cost + carrying <= PRICE + 1e-9, psi)


def _best(distance, holds, psi):
    return (distance[holds].min(), psi[holds].max()) if holds.any() else (math.inf, None)


def rules_of(case, evaluation):
    rate = {truck.name: truck.cost_per_km / truck.capacity for truck in case.trucks}
    carrying = max(rate[trip.truck] * visit.km for trip in evaluation.trips for visit in trip.visits)
    emitted = sum(lot.quantity * period.co2_per_unit for lot, period in zip(evaluation.lots, case.periods, strict=True))
    return (
        (co2_rule, case.co2_limits.production, emitted, case.risk.co2_penalty),
        (margin_rule, case.plant.unit_cost, carrying, case.risk.margin_penalty),
    )


def equation_31(case, evaluation):
    """Infinite if no psi keeps a rule. A plan that keeps an optimistic rule cautiously too may be priced so."""
    risk = case.risk
    low, likely, high = (sum(line.cost[corner] for line in evaluation.costs) for corner in range(3))
    expected = (1 - risk.pessimism) / 2 * low + likely / 2 + risk.pessimism / 2 * high
    value = expected + risk.worst_case_weight * (high - expected)
    for rule, triangle, used, penalty in rules_of(case, evaluation):
        distance, _ = rule(triangle, gamma_of(risk.attitude, triangle), risk.confidence, used)
        if gamma_of(risk.attitude, triangle):
            distance = min(distance, rule(triangle, 0, 0.0, used)[0])
        value += penalty * distance
    return value


@pytest.mark.parametrize("triangles", TRIANGLES)
@pytest.mark.parametrize(("attitude", "confidence"), [("cautious", 0.3), ("optimistic", 0.3), ("auto", 0.8)])
def test_every_plan_has_the_papers_cost_validity_and_confidence(triangles, attitude, confidence):
    case, verdicts = small_case(triangles, attitude, confidence), set()
    for plan in plans():
        evaluation = evaluate(case, plan)
        paper = equation_31(case, evaluation)
        verdicts.add(evaluation.valid)
        assert evaluation.valid == math.isfinite(paper)
        assert not evaluation.valid or evaluation.robust_cost == pytest.approx(paper, abs=0.005)
        achieved = co2_confidence(case, evaluation), margin_confidence(case, evaluation)
        for ours, (rule, triangle, used, _) in zip(achieved, rules_of(case, evaluation), strict=True):
            gammas = gamma_of(attitude, triangle), 0, 1
            assert ours == pytest.approx(tuple(rule(triangle, gamma, 0.0, used)[1] for gamma in gammas), abs=1e-4)
    assert True in verdicts
    assert False in verdicts or attitude == "optimistic"


def test_with_gamma_held_at_1_the_penalty_stops_falling_at_the_likely_value():
    """The one difference: the closed form goes on rewarding a plan that is safer than the likely value."""
    case, differences = small_case(TRIANGLES[0], "optimistic", 0.3), set()
    limit, price = case.co2_limits.production, case.risk.co2_penalty
    for evaluation in filter(lambda one: one.valid, (evaluate(case, plan) for plan in plans())):
        paper = price * co2_rule(limit, 1, 0.3, evaluation.production_co2)[0]
        assert paper == pytest.approx(max(evaluation.co2_penalty, price * (limit.likely - limit.low)), abs=0.005)
        differences.add(paper > evaluation.co2_penalty + 0.005)
    assert differences == {True, False}
