"""Next month: close the periods that are past, start from counted stock, and add periods at the end."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from freshroute.model.calendar import following_periods, unused_name
from freshroute.model.case import Case, Period
from freshroute.model.case_edits import insert_rows, remove_rows
from freshroute.model.evaluation import Evaluation
from freshroute.model.problems import InputError
from freshroute.model.project import Project

NewDemand = Literal["repeat", "average", "none"]


def planned_stock(evaluation: Evaluation, closed: int) -> tuple[float, ...]:
    """What each site should have after the closed periods. Whole numbers would leave a tight plan a little short."""
    return tuple(max(0.0, round(steps[closed - 1].closing, 7)) for steps in evaluation.stock)


def added_periods(case: Case, closed: int, added: int) -> tuple[Period, ...]:
    """The name of a closed period is free again, so January follows December."""
    if kept := case.periods[closed:]:
        return following_periods(kept, added)
    last = case.periods[-1]
    again = unused_name(last.name, {last.name})
    return tuple(replace(new, name=last.name) if new.name == again else new for new in following_periods([last], added))


def roll_forward(project: Project, closed: int, counted: Sequence[float], added: int, demand: NewDemand) -> Project:
    """`counted` is each site's stock after the closed periods, the plant first.

    The rest of the plan stays, with its locks, out of date and ready to be planned from.
    """
    old = project.case
    if not 1 <= closed <= len(old.periods):
        raise InputError(f"Between 1 and {len(old.periods)} periods can be closed, not {closed}")
    if closed == len(old.periods) and added < 1:
        raise InputError("Closing every period leaves nothing to plan: add at least one")
    if len(counted) != len(old.sites):
        raise InputError(f"There are {len(counted)} stock counts, but {len(old.sites)} sites")
    rolled = insert_rows(remove_rows(project, "periods", range(closed)), "periods", added_periods(old, closed, added))
    customers = tuple(
        replace(
            customer,
            opening_stock=stock,
            demand=before.demand[closed:] + _new_demand(before.demand, added, demand, old.product.whole_units),
        )
        for customer, before, stock in zip(rolled.case.customers, old.customers, counted[1:], strict=True)
    )
    case = replace(rolled.case, plant=replace(old.plant, opening_stock=counted[0]), customers=customers)
    return replace(rolled, case=case)


def _new_demand(known: tuple[float, ...], added: int, rule: NewDemand, whole_units: bool) -> tuple[float, ...]:
    if rule == "repeat":
        return tuple(known[index % len(known)] for index in range(added))
    return (round(sum(known) / len(known), 0 if whole_units else 2) if rule == "average" else 0.0,) * added
