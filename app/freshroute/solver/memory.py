"""How many workers the computer has room for."""

import psutil

from freshroute.model.data.case import Case
from freshroute.solver.data.settings import RunSettings

_LIBRARIES_MB = 220
_MB_A_CELL, _MB_A_SHELF, _MB_A_LEG = 6e-3, 5e-4, 5e-5  # a customer in a period, a product there, and a pair of sites
_SHARE_OF_FREE = 0.8


def worker_megabytes(case: Case) -> float:
    cells = len(case.sites) * len(case.periods)
    return _LIBRARIES_MB + cells * (_MB_A_CELL + _MB_A_SHELF * len(case.products)) + _MB_A_LEG * len(case.sites) ** 2


def workers_for(case: Case, settings: RunSettings) -> int:
    """As many as were asked for. By default only those that fit, as one that has to swap slows all the others."""
    fitting = int(_SHARE_OF_FREE * psutil.virtual_memory().available / 1e6 / worker_megabytes(case))
    return max(1, min(settings.worker_count, fitting)) if settings.workers is None else settings.workers
