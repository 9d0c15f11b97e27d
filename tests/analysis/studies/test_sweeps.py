import multiprocessing
import pickle
import time
from concurrent.futures import Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from dataclasses import replace

import pytest

from freshroute.analysis.studies.point_job import Lease, PointAnswer, plan_point
from freshroute.analysis.studies.sweep_results import Outcome
from freshroute.analysis.studies.sweeps import run_sweep
from freshroute.model.data.problems import InputError
from tests.study_cases import DAY_BY_DAY, TWO_SHOPS, all_at_once


class Scripted(Executor):
    """Gives the listed answers in turn, in place of the solver's. None leaves a point waiting."""

    def __init__(self, *answers):
        self.answers, self.jobs, self.futures = list(answers), [], []

    def submit(self, function, job):
        self.jobs.append(pickle.loads(pickle.dumps((function, job)))[1])
        future, answer = Future(), self.answers.pop(0)
        if isinstance(answer, Exception):
            future.set_exception(answer)
        elif answer is not None:
            future.set_result(answer)
        self.futures.append(future)
        return future


def costs(sweep):
    return [point.evaluation and point.evaluation.robust_cost for point in sweep.points]


def test_points_are_planned_in_other_processes_and_one_with_no_plan_says_why():
    shares = []
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        sweep = run_sweep(
            TWO_SHOPS, "demand", [3, 1, 2], executor=pool, time_limit=60, on_progress=lambda p: shares.append(p.share)
        )
        assert pool.submit(abs, -1).result() == 1, "the caller's executor stays open"
    assert costs(sweep) == [175, 330, None]
    assert [point.outcome for point in sweep.points] == [Outcome.OPTIMAL, Outcome.OPTIMAL, Outcome.INFEASIBLE]
    assert "Mon" in sweep.points[2].why
    assert sweep.cost_change(sweep.points[1]) == pytest.approx(330 / 175 - 1)
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_stop_reaches_a_running_point_which_keeps_its_plan(mashhad, mashhad_plan):
    began = time.monotonic()
    with ThreadPoolExecutor(1) as pool:
        sweep = run_sweep(
            mashhad,
            "fleet",
            [6, 7],
            time_limit=120,
            start=mashhad_plan,
            executor=pool,
            should_stop=lambda: time.monotonic() > began + 1,
        )
    assert time.monotonic() - began < 60
    assert [point.outcome for point in sweep.points] == [Outcome.STOPPED] * 2
    assert sweep.points[0].evaluation.valid
    assert sweep.points[1].plan is None
    assert "stopped" in sweep.points[1].why


def test_stop_cancels_waiting_points_and_ends_the_lease_that_other_processes_watch():
    executor, seen = Scripted(PointAnswer(Outcome.OPTIMAL, all_at_once()), None), []

    def note(progress):
        seen.append((progress.share, executor.jobs[1].lease.ended()))

    sweep = run_sweep(TWO_SHOPS, "fleet", [1, 2], executor=executor, on_progress=note, should_stop=lambda: bool(seen))
    assert seen == [(0.5, False)]
    assert executor.futures[1].cancelled()
    assert [point.outcome for point in sweep.points] == [Outcome.OPTIMAL, Outcome.STOPPED]
    assert plan_point(executor.jobs[1]).outcome is Outcome.STOPPED


def test_a_job_on_another_machine_does_not_take_the_missing_folder_for_a_stop(tmp_path):
    assert not Lease("some other machine", tmp_path / "missing").ended()


def test_points_lend_each_other_plans_only_where_these_keep_the_rules():
    unknown = PointAnswer(Outcome.UNKNOWN, why="Time ran out.")
    lucky, unlucky = (
        PointAnswer(Outcome.FEASIBLE, replace(all_at_once(), lower_bound=170)),
        PointAnswer(Outcome.FEASIBLE, DAY_BY_DAY),
    )
    sweep = run_sweep(
        TWO_SHOPS, "transport_co2", [40, 50, 100, 200], executor=Scripted(unknown, unknown, lucky, unlucky)
    )
    assert costs(sweep) == [None, 175, 175, 175]
    assert [point.why for point in sweep.points] == ["Time ran out.", "", "", ""]
    assert [point.plan.lower_bound for point in sweep.points[1:]] == [None, 170, None]


def test_a_lost_worker_costs_only_its_own_point():
    executor = Scripted(OSError("the worker died"), PointAnswer(Outcome.OPTIMAL, all_at_once()))
    first, second = run_sweep(TWO_SHOPS, "fleet", [1, 2], executor=executor).points
    assert (first.outcome, first.why) == (Outcome.FAILED, "the worker died")
    assert second.evaluation.robust_cost == 175


def test_the_start_is_cut_to_each_point_and_loses_its_locks():
    executor = Scripted(PointAnswer(Outcome.UNKNOWN))
    run_sweep(
        TWO_SHOPS, "customers", [1], start=replace(DAY_BY_DAY, locked_periods=frozenset({"Mon"})), executor=executor
    )
    start = executor.jobs[0].settings.start
    assert not start.has_locks
    assert [route.stops for route in start.routes] == [(("A", 10),)] * 2


@pytest.mark.parametrize("settings", [{"time_limit": 0}, {"time_limit": float("nan")}, {"workers": 0}])
def test_bad_settings_are_refused_before_any_work(settings):
    with pytest.raises(InputError, match=next(iter(settings)).replace("_", " ")):
        run_sweep(TWO_SHOPS, "demand", [1], executor=Scripted(), **settings)
