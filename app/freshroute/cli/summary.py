"""A case's doubts and a plan's totals as the command line prints them."""

import sys

from freshroute.model.data.case import Case
from freshroute.model.editing.lateness import has_windows, late_of_all
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.validation.input_checks import doubts
from freshroute.text.shown import amount

_MOST_DOUBTS = 10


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
