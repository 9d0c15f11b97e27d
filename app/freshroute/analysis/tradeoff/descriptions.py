"""What a plan on the front is, and what it buys, in a few words."""

import math
from collections.abc import Sequence

from freshroute.model.data.case import Case
from freshroute.model.evaluation.results import Evaluation
from freshroute.solver.pareto.archive import FrontPoint
from freshroute.text.shown import Digits, freshness_points, plain_digits
from freshroute.text.translation import marked_plural, plural, tr, with_commas


def roles(points: Sequence[FrontPoint], recommended: int) -> list[str]:
    """For each plan, such as "Cheapest" or "Balanced, freshest"; empty for most."""
    named = ((tr("cheapest"), 0), (tr("balanced"), recommended), (tr("freshest"), len(points) - 1))
    return [", ".join(name for name, at in named if at == index).capitalize() for index in range(len(points))]


def what_it_buys(case: Case, base: Evaluation, other: Evaluation, digits: Digits = plain_digits) -> str:
    """Such as "2% dearer, 9 points fresher, 6 more trips". Points are those of the average, as on every page."""

    def size(value: float) -> str:
        decimals = max(0, 1 - math.floor(math.log10(abs(value))))  # two digits that matter
        return digits(abs(value), len(f"{value:.{decimals}f}".rstrip("0").partition(".")[2]))

    dearer, trips = other.robust_cost - base.robust_cost, len(other.trips) - len(base.trips)
    if abs(dearer) < 0.005:
        cost = tr("the same cost")
    else:
        much = (
            f"{size(100 * dearer / base.robust_cost)}%" if base.robust_cost > 0 else f"{size(dearer)} {case.currency}"
        )
        cost = tr("{much} dearer", much=much.rstrip()) if dearer > 0 else tr("{much} cheaper", much=much.rstrip())
    gain = other.volume_freshness - base.volume_freshness
    points = freshness_points(gain, digits)
    freshness = (
        (tr("{points} fresher", points=points) if gain > 0 else tr("{points} less fresh", points=points))
        if points
        else tr("as fresh")
    )
    if case.rules.freshness == "site" and (in_sum := round(other.site_freshness - base.site_freshness, 2)):
        change = ("+" if in_sum > 0 else "-") + digits(abs(in_sum), 2)
        freshness = tr("{freshness} (sum {change})", freshness=freshness, change=change)
    forms = (
        marked_plural("{count} more trip", "{count} more trips")
        if trips > 0
        else marked_plural("{count} fewer trip", "{count} fewer trips")
    )
    more = plural(*forms, abs(trips), count=digits(abs(trips), 0)) if trips else tr("as many trips")
    return with_commas((cost, freshness, more))
