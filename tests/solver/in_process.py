"""A whole run with its one worker in this process, which saves the seconds that starting another takes."""

import math
from contextlib import suppress
from dataclasses import replace

from freshroute.solver.coordinator import Coordinator
from freshroute.solver.data.settings import RunSettings
from freshroute.solver.search.compiling import load_search
from freshroute.solver.worker import run_worker
from tests.solver.small_cases import AMPLE


class _Enough(Exception):
    pass


class _OwnProcess:
    seconds, stopped, failure, waiting_for, running = 0.0, False, "", "", ()

    def run(self, jobs, goes_on, handle, on_tick, again):
        self._handle = handle
        load_search()  # there is no parent here to compile it
        for job in jobs:
            with suppress(_Enough):
                run_worker(self, job.arguments[0]._replace(deadline=math.inf))

    def send(self, message):
        self._handle(None, message)

    def received(self, kind):
        return []


def solved(case, iterations=2000, first_plan_only=False, **settings):
    """By the search alone, unless `lists_routes` is given."""
    plans = []
    usual = RunSettings(time_limit=AMPLE, workers=1, iteration_limit=iterations, lists_routes=False)

    def on_progress(progress):
        if first_plan_only and progress.plan and not plans:
            plans.append(progress.plan)
            raise _Enough

    return Coordinator(case, replace(usual, **settings), _OwnProcess(), on_progress).run()
