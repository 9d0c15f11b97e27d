import math

from freshroute.solver import solve
from freshroute.solver.rounds import Rounds
from tests.benchmarks.generate import large_case
from tests.solver.small_cases import AMPLE


def lengths(case, values, limit=AMPLE):
    rounds, used, found = Rounds(case), 1.0, []
    for value in values:
        if (seconds := rounds.next_seconds(value, used, limit)) is None:
            break
        found, used = [*found, seconds], used + seconds
    return found


def test_rounds_grow_until_one_gains_little(mashhad):
    first, second, third = lengths(mashhad, [1000, 990, 985, 984.9, 900])
    assert first < second < third


def test_rounds_keep_within_the_time_limit(mashhad):
    assert 5 < 1 + sum(lengths(mashhad, range(1000, 0, -10), limit=10)) <= 10


def test_without_a_plan_rounds_go_on_for_about_a_minute(mashhad):
    assert 40 < sum(lengths(mashhad, [math.inf] * 100)) < 90


def test_a_run_ends_by_itself_with_a_better_plan_than_its_first():
    reports = []
    result = solve(large_case(12, 3), time_limit=AMPLE, until_settled=True, on_progress=reports.append)
    assert not (result.stopped)
    assert not (result.failure)
    assert result.seconds < AMPLE / 4
    assert result.evaluation.robust_cost < next(report.evaluation.robust_cost for report in reports if report.plan)
