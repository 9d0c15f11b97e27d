"""A whole run with its one worker in this process, which saves the seconds that starting another takes."""

import math
from dataclasses import replace

from freshroute.solver.coordinator import Coordinator
from freshroute.solver.data.settings import RunSettings
from freshroute.solver.worker import run_worker
from tests.solver.small_cases import AMPLE


class _OwnProcess:
    seconds, stopped, failure, waiting_for, running = 0.0, False, "", "", ()

    def run(self, jobs, goes_on, handle, on_tick):
        self._handle = handle
        for job in jobs:
            run_worker(self, job.arguments[0]._replace(deadline=math.inf))

    def send(self, message):
        self._handle(None, message)

    def received(self, kind):
        return []


def solved(case, iterations=2000, **settings):
    """By the search alone, unless `lists_routes` is given."""
    usual = RunSettings(time_limit=AMPLE, workers=1, iteration_limit=iterations, lists_routes=False)
    return Coordinator(case, replace(usual, **settings), _OwnProcess(), lambda progress: None).run()
