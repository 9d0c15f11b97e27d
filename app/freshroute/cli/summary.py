"""A case's doubts and a plan's totals as the command line prints them."""

import sys

from freshroute.model.data.case import Case
from freshroute.model.editing.lateness import has_windows
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.validation.input_checks import doubts
from freshroute.reports.trip_facts import late_of_all
from freshroute.reports.waste import wastes_more_than_spoils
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
        "Trips": f"{len(evaluation.trips):,}, {evaluation.km:,.0f} km",
        "CO2": f"{amount(evaluation.production_co2)} kg production, {amount(evaluation.transport_co2)} kg transport",
        "Spoiled": f"{amount(evaluation.spoiled)} {case.unit}",
        **({"Waste in all": f"{amount(evaluation.waste)} {case.unit}"} if wastes_more_than_spoils(case) else {}),
        "Short": f"{amount(round(evaluation.shortage, 4))} {case.unit}",
    }
    for label, text in lines.items():
        print(f"{label:<16} {text}".rstrip())
    for flow in evaluation.flows if case.other_products else ():
        figures = (
            flow.table("received")[0].sum(),
            flow.table("wanted")[0].sum(),
            flow.waste,
            flow.table("short")[1:].sum(),
        )
        made, shipped, wasted, short = (amount(round(units, 2)) for units in figures)
        unit = f" {flow.product.unit or case.unit}".rstrip()
        print(f"  {flow.product.name}: {made}{unit} made, {shipped} shipped, {wasted} wasted, {short} short")
