"""A case's doubts, a run's progress and a plan's totals as the command line prints them."""

import math
import sys

from freshroute.model.data.case import Case
from freshroute.model.editing.lateness import has_windows, late_of_all
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.validation.input_checks import doubts
from freshroute.solver.data.results import Progress
from freshroute.text.shown import amount

_MOST_DOUBTS = 10


class ProgressPrinter:
    """Prints each better plan, and anything that the run waits for."""

    def __init__(self) -> None:
        self._cost, self._message = math.inf, ""

    def __call__(self, progress: Progress) -> None:
        if progress.message and progress.message != self._message:
            print(progress.message, file=sys.stderr, flush=True)
        self._message = progress.message
        if progress.evaluation is not None and round(progress.evaluation.robust_cost, 2) != self._cost:
            self._cost = round(progress.evaluation.robust_cost, 2)
            print(f"{progress.seconds:6.1f} s  planning cost {self._cost:,.2f}", flush=True)


def warn_of_doubts(case: Case) -> None:
    found = doubts(case)
    for doubt in found[:_MOST_DOUBTS]:
        print(f"Warning: {doubt}", file=sys.stderr)
    if len(found) > _MOST_DOUBTS:
        print(f"and {len(found) - _MOST_DOUBTS:,} more, which the window lists", file=sys.stderr)


def print_totals(case: Case, evaluation: Evaluation) -> None:
    late = f"; late stops: {late_of_all(evaluation.trips)}" if has_windows(case) else ""
    by_site = {"Freshness sum": f"{evaluation.site_freshness:,.2f}"} if case.rules.freshness == "site" else {}
    lines = {
        "Planning cost": f"{evaluation.robust_cost:,.2f} {case.currency}".rstrip() + late,
        "Expected cost": f"{evaluation.expected_cost:,.2f} {case.currency}",
        "Worst-case cost": f"{evaluation.worst_case_cost:,.2f} {case.currency}",
        "Freshness": f"{evaluation.volume_freshness:.1%}",
        **by_site,
        "Trips": f"{len(evaluation.trips):,}, {sum(trip.km for trip in evaluation.trips):,.0f} km",
        "CO2": f"{amount(evaluation.production_co2)} kg production, {amount(evaluation.transport_co2)} kg transport",
        "Spoiled": f"{amount(evaluation.spoiled)} {case.unit}",
        "Short": f"{amount(round(evaluation.shortage, 4))} {case.unit}",
    }
    for label, text in lines.items():
        print(f"{label:<16} {text}".rstrip())
