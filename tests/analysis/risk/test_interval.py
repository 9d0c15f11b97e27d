from dataclasses import replace
from functools import cache

import pytest

from freshroute.analysis.risk import interval as module
from freshroute.analysis.risk.figures import risk_figures
from freshroute.analysis.risk.interval import find_interval
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.policies import Co2Limits
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.solver.data.results import SolveResult, Status
from freshroute.solver.data.settings import RunSettings
from tests.analysis.risk.test_paper_formulation import TRIANGLES, equation_31, plans, small_case


def script_solver(monkeypatch, *found):
    """Each run finds the next of these plans, or proves that there is none. Returns the plans that they start from."""
    waiting, starts = list(found), []

    def solve(case, settings, *_):
        starts.append(settings.start)
        plan = waiting.pop(0)
        status = Status.FEASIBLE if plan else Status.INFEASIBLE
        return SolveResult(
            status=status, plan=plan, evaluation=plan and evaluate(case, plan), lower_bound=None, seconds=1
        )

    monkeypatch.setattr(module, "solve_with", solve)
    return starts


@cache
def by_cost(case):
    costs = {plan: found.robust_cost for plan in plans() if (found := evaluate(case, plan)).valid}
    return sorted(costs, key=costs.get)


def test_the_interval_runs_between_the_optima_of_the_papers_two_models():
    interval = find_interval(small_case(TRIANGLES[0], "auto", 0.3), RunSettings(time_limit=120, workers=1))
    assert [side.case.risk.attitude for side in interval] == ["optimistic", "cautious"]
    for case, result in interval:
        optimum = min(equation_31(case, evaluate(case, plan)) for plan in plans())
        assert result.evaluation.robust_cost == pytest.approx(optimum, abs=0.005)
    assert interval.price_of_caution > 1


def test_one_run_is_enough_where_its_plan_is_also_cautious(monkeypatch, mashhad, mashhad_plan):
    script_solver(monkeypatch, mashhad_plan)
    assert find_interval(mashhad, RunSettings()).price_of_caution == 0


def test_a_cheaper_cautious_plan_becomes_the_optimistic_one_too(monkeypatch):
    hopeful, careful = (small_case(TRIANGLES[0], attitude, 0.3) for attitude in ("optimistic", "cautious"))
    poor = next(plan for plan in reversed(by_cost(hopeful)) if not evaluate(careful, plan).valid)
    script_solver(monkeypatch, poor, best := by_cost(careful)[0])
    assert [side.result.plan for side in find_interval(careful, RunSettings())] == [best, best]


def test_the_cautious_run_goes_on_from_a_plan_that_is_cautious_already(monkeypatch):
    hopeful, careful = (small_case(TRIANGLES[0], attitude, 0.3) for attitude in ("optimistic", "cautious"))
    starts = script_solver(monkeypatch, by_cost(hopeful)[0], best := by_cost(careful)[0])
    find_interval(careful, RunSettings(start=best))
    assert starts == [best, best]


def test_only_the_optimistic_attitude_may_have_a_plan(monkeypatch, mashhad, mashhad_plan):
    script_solver(monkeypatch, mashhad_plan, None)
    interval = find_interval(
        replace(mashhad, co2_limits=Co2Limits(production=Fuzzy(9000, 12000, 16000))), RunSettings()
    )
    assert interval.optimistic.result.plan is mashhad_plan
    assert (interval.price_of_caution, interval.cautious.why_none) == (None, "no plan exists")


def test_the_figures_mark_what_fails_under_the_attitude_in_force(mashhad, mashhad_plan):
    emitted = evaluate(mashhad, mashhad_plan).production_co2
    case = replace(mashhad, co2_limits=Co2Limits(production=Fuzzy(9000, emitted - 100, emitted + 300), per_route=1))
    figures = {figure.label: figure for figure in risk_figures(case, evaluate(case, mashhad_plan))}
    failing = [label for label, figure in figures.items() if figure.fails]
    assert failing == ["Production CO2", "Highest trip's CO2", "Safety margin on the CO2 limit"]
    assert figures["Safety margin on the CO2 limit"].value == pytest.approx(-0.25)
