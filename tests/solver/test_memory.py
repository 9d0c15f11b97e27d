from types import SimpleNamespace

import psutil
import pytest

from freshroute.solver.data.settings import RunSettings
from freshroute.solver.memory import worker_megabytes, workers_for


@pytest.mark.parametrize(("room_for", "asked", "workers"), [(100, None, 8), (4, None, 3), (0.1, None, 1), (0.1, 5, 5)])
def test_free_memory_limits_the_default_number_of_workers(mashhad, monkeypatch, room_for, asked, workers):
    free = SimpleNamespace(available=room_for * worker_megabytes(mashhad) * 1e6)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: free)
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(16), raising=False)
    assert workers_for(mashhad, RunSettings(workers=asked)) == workers
