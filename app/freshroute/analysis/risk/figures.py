"""The figures by which plans are compared for risk, as the Risk page and its workbook list them."""

from typing import Literal, NamedTuple

from freshroute.analysis.risk.confidence import (
    Achieved,
    co2_confidence,
    has_uncertain_rules,
    margin_confidence,
    safety_margin,
)
from freshroute.model.data.case import Case
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.evaluation.rules import exceeds
from freshroute.text.translation import marked, tr

Measure = Literal["money", "kg", "share", "count"]


class Figure(NamedTuple):
    """A text stands in where there is no number. `fails` marks a limit that is not kept."""

    label: str
    value: float | str
    measure: Measure
    fails: bool = False


def risk_figures(case: Case, evaluation: Evaluation) -> list[Figure]:
    """The same labels for every plan of a case, whatever its attitude. The low, expected and worst cost come first."""
    limits, asked = case.co2_limits, case.risk.confidence
    allowance = None if limits.production is None else case.risk.allowance(limits.production)
    figures = [
        Figure(tr("Low cost"), evaluation.low_cost, "money"),
        Figure(tr("Expected cost"), evaluation.expected_cost, "money"),
        Figure(tr("Worst-case cost"), evaluation.worst_case_cost, "money"),
        Figure(tr("Planning cost"), evaluation.robust_cost, "money"),
        *_against((tr("Production CO2"), tr("Production CO2 allowed")), evaluation.production_co2, allowance),
        *_against((tr("Transport CO2"), tr("Transport CO2 allowed")), evaluation.transport_co2, limits.transport),
    ]
    if limits.per_route is not None:
        highest = max((trip.co2 for trip in evaluation.trips), default=0.0)
        figures += _against((tr("Highest trip's CO2"), tr("Highest trip's CO2 allowed")), highest, limits.per_route)
    if has_uncertain_rules(case):
        margin = safety_margin(case.risk)
        figures.append(
            Figure(marked("Safety margin asked for"), marked("varies") if margin is None else margin, "share")
        )
    if limits.production is not None:
        figures.append(_kept(marked("Safety margin on the CO2 limit"), co2_confidence(case, evaluation), asked))
    if any(product.sale_price is not None for product in case.products):
        figures.append(_kept(marked("Safety margin on the unit cost"), margin_confidence(case, evaluation), asked))
    return [
        *figures,
        Figure(tr("Freshness"), evaluation.volume_freshness, "share"),
        Figure(tr("Trips"), len(evaluation.trips), "count"),
        Figure(tr("Units short"), evaluation.shortage, "count"),
        *[Figure(tr("Units wasted"), evaluation.waste, "count")] * any(product.shelf_life for product in case.products),
    ]


def _against(labels: tuple[str, str], emitted: float, limit: float | None) -> list[Figure]:
    allowed = [] if limit is None else [Figure(labels[1], limit, "kg")]
    return [Figure(labels[0], emitted, "kg", exceeds(emitted, limit)), *allowed]


def _kept(label: str, achieved: Achieved | None, asked: float) -> Figure:
    if achieved is None:
        return Figure(label, marked("no trips"), "share")
    fails, margin = achieved.chosen is None or exceeds(asked, achieved.chosen), achieved.safety_margin
    return Figure(label, marked("never met") if margin is None else margin, "share", fails)
