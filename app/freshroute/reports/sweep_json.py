"""A sweep as JSON data."""

from freshroute.analysis.studies.sweep_results import Sweep, SweepPoint
from freshroute.files.json.plans import plan_to_json
from freshroute.files.json.values import FORMAT, Json, to_json

_FIGURES = ("robust_cost", "expected_cost", "worst_case_cost", "freshness", "production_co2", "transport_co2")


def sweep_to_json(sweep: Sweep) -> Json:
    return {
        "format": FORMAT,
        "case": sweep.case.name,
        "vary": sweep.factor.name,
        "time_limit": to_json(sweep.time_limit),
        "points": [_point_to_json(point) for point in sweep.points],
    }


def _point_to_json(point: SweepPoint) -> Json:
    """Every point has every key; without a plan the figures are null."""
    evaluation = point.evaluation
    return {
        "value": to_json(point.value),
        "status": point.outcome.value,
        **{name: getattr(evaluation, name, None) for name in _FIGURES},
        "why": point.why or None,
        "plan": point.plan and plan_to_json(point.plan, evaluation),
    }
