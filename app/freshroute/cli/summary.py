"""A case's doubts and a plan's totals as the command line prints them."""

import sys

from freshroute.model.data.case import Case
from freshroute.model.editing.lateness import has_windows
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.validation.input_checks import doubts
from freshroute.reports.trip_facts import late_of_all
from freshroute.reports.waste import wastes_more_than_spoils
from freshroute.text.shown import amount
from freshroute.text.translation import plural, tr

_MOST_DOUBTS = 10


def warn_of_doubts(case: Case) -> None:
    found = doubts(case)
    for doubt in found[:_MOST_DOUBTS]:
        print(tr("Warning: {doubt}", doubt=doubt), file=sys.stderr)
    if len(found) > _MOST_DOUBTS:
        print(
            plural(
                "and {count:,} more, which the window lists",
                "and {count:,} more, which the window lists",
                len(found) - _MOST_DOUBTS,
            ),
            file=sys.stderr,
        )


def print_totals(case: Case, evaluation: Evaluation) -> None:
    late = "; " + tr("late stops: {share}", share=late_of_all(evaluation.trips)) if has_windows(case) else ""
    by_site = {tr("Freshness sum"): f"{evaluation.site_freshness:,.2f}"} if case.rules.freshness == "site" else {}
    lines = {
        tr("Planning cost"): f"{evaluation.robust_cost:,.2f} {case.currency}".rstrip() + late,
        tr("Expected cost"): f"{evaluation.expected_cost:,.2f} {case.currency}",
        tr("Worst-case cost"): f"{evaluation.worst_case_cost:,.2f} {case.currency}",
        tr("Freshness"): f"{evaluation.volume_freshness:.1%}",
        **by_site,
        tr("Trips"): tr("{count:,}, {km:,.0f} km", count=len(evaluation.trips), km=evaluation.km),
        tr("CO2"): tr(
            "{production_co2} kg production, {transport_co2} kg transport",
            production_co2=amount(evaluation.production_co2),
            transport_co2=amount(evaluation.transport_co2),
        ),
        tr("Spoiled"): f"{amount(evaluation.spoiled)} {case.unit}",
        **({tr("Waste in all"): f"{amount(evaluation.waste)} {case.unit}"} if wastes_more_than_spoils(case) else {}),
        tr("Short"): f"{amount(round(evaluation.shortage, 4))} {case.unit}",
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
        print(
            tr(
                "  {product}: {made}{unit} made, {shipped} shipped, {wasted} wasted, {short} short",
                product=flow.product.name,
                made=made,
                unit=unit,
                shipped=shipped,
                wasted=wasted,
                short=short,
            )
        )
