import math

import pytest

from freshroute.analysis.risk.stress import Stress, stress_test
from freshroute.files.json.cases import case_from_json
from freshroute.model.data.plan import Plan, Route, Stop
from freshroute.model.data.problems import InputError
from freshroute.model.evaluation.evaluator import evaluate

NAMES = ("Lean", "Stocked", "Tight")
PLAN = Plan(production=(300,), routes=tuple(Route(period="P", truck="Van", stops=(Stop(name, 100),)) for name in NAMES))


def case_with(unit_cost):
    """Each is an hour away. Lean has no spare stock, and Tight closes 6 minutes after the truck is due."""
    return case_from_json(
        {
            "format": 1,
            "periods": [{"name": "P"}],
            "product": {"whole_units": False},
            "plant": {"unit_cost": unit_cost},
            "customers": [
                {"name": "Lean", "demand": [100]},
                {"name": "Stocked", "demand": [100], "opening_stock": 30, "window": [0, 5]},
                {"name": "Tight", "demand": [100], "opening_stock": 15, "window": [0, 1.1]},
            ],
            "trucks": [{"name": "Van", "count": 3, "capacity": 100, "speed": 60}],
            "distances": [[60 * (a != b) for a in range(4)] for b in range(4)],
        }
    )


def test_the_chances_are_those_of_the_triangles():
    result = stress_test(case_with([1, 2, 6]), PLAN, Stress(demand=0.3, driving=0.3, replays=2000))
    lean, stocked, tight = result.exposures
    assert (lean.stock_out_chance, stocked.stock_out_chance) == (pytest.approx(0.5, abs=0.03), 0)
    assert tight.stock_out_chance == pytest.approx(0.5 * (15 / 30) ** 2, abs=0.02)
    assert lean.units_short == pytest.approx(30 / 6, abs=0.4)
    assert (lean.late_chance, stocked.late_chance, tight.late_as_planned) == (0, 0, 0)
    assert tight.late_chance == pytest.approx(0.2**2 / (0.4 * 0.3), abs=0.03)
    assert result.mean_cost == pytest.approx(300 * (1 + 2 + 6) / 3, rel=0.01)
    assert result.cost_at(0.95) == pytest.approx(300 * (6 - math.sqrt(0.05 * 5 * 4)), rel=0.01)
    assert [one.customer for one in result.by_stock_outs()] == ["Lean", "Tight", "Stocked"]
    assert result.by_lateness()[0] is tight
    assert sum(bar.share for bar in result.histogram()) == pytest.approx(1)


def test_with_nothing_uncertain_every_replay_is_the_plan():
    case = case_with(2)
    result = stress_test(case, PLAN, Stress(demand=0, driving=0, replays=5))
    assert result.histogram() == [(evaluate(case, PLAN).expected_cost,) * 2 + (1.0,)]
    assert (result.demand_met, result.late_chance) == (1, 0)


def test_it_repeats_and_stays_within_the_low_and_the_worst_case(mashhad, mashhad_plan):
    stress, evaluation = Stress(demand=0, driving=0, replays=20), evaluate(mashhad, mashhad_plan)
    result = stress_test(mashhad, mashhad_plan, stress)
    assert result == stress_test(mashhad, mashhad_plan, stress)
    assert evaluation.low_cost < result.costs[0] < evaluation.expected_cost < result.costs[-1]
    assert result.costs[-1] < evaluation.worst_case_cost


def test_stopping_keeps_the_replays_so_far():
    done = []
    result = stress_test(case_with(2), PLAN, Stress(), on_progress=done.append, should_stop=lambda: len(done) == 7)
    assert result.stress.replays == 7


def test_senseless_settings_are_named():
    with pytest.raises(InputError, match=r"(?s)demand.*driving.*replays"):
        stress_test(case_with(2), PLAN, Stress(demand=2, driving=-1, replays=0))
