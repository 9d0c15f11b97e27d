"""Whether a plan is worth mending rather than making again, and how much of it a run changed."""

from typing import NamedTuple

from freshroute.model.comparison.plans import Change, compare_plans
from freshroute.model.data.case import Case
from freshroute.model.evaluation.results import Evaluation


class DeliveriesChanged(NamedTuple):
    """`changed` are new, dropped, or of other goods. `moved` bring the same, on a changed trip or at another time."""

    changed: int
    moved: int
    before: int


def deliveries_changed(case: Case, before: Evaluation, after: Evaluation) -> DeliveriesChanged:
    differences = compare_plans(case, before, case, after).deliveries
    changed = sum(row.change in (Change.ADDED, Change.DROPPED, Change.QUANTITY) for row in differences)
    calls = {(trip.period, visit.site) for trip in before.trips for visit in trip.visits}
    return DeliveriesChanged(changed, len(differences) - changed, len(calls))


def worth_repairing(evaluation: Evaluation) -> bool:
    """Not if most of the plan is missing, or all of it in its last periods, as when those have just been added."""
    if not evaluation.trips:
        return False
    periods = list(zip(*evaluation.stock[1:], strict=True))
    wanted = sum(step.wanted for steps in periods for step in steps)
    beyond = sum(step.short for steps in periods[1 + max(trip.period for trip in evaluation.trips) :] for step in steps)
    return evaluation.shortage <= wanted / 2 and beyond <= wanted / len(periods) / 2
