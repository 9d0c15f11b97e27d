"""What a plan on the front is, and what it buys, in a few words."""

import math
from collections.abc import Sequence

from freshroute.model.data.case import Case
from freshroute.model.evaluation.results import Evaluation
from freshroute.solver.pareto.archive import FrontPoint
from freshroute.text.shown import Digits, freshness_points, plain_digits


def roles(points: Sequence[FrontPoint], recommended: int) -> list[str]:
    """For each plan, such as "Cheapest" or "Balanced, freshest"; empty for most."""
    named = (("cheapest", 0), ("balanced", recommended), ("freshest", len(points) - 1))
    return [", ".join(name for name, at in named if at == index).capitalize() for index in range(len(points))]


def what_it_buys(case: Case, base: Evaluation, other: Evaluation, digits: Digits = plain_digits) -> str:
    """Such as "2% dearer, 9 points fresher, 6 more trips". Points are those of the average, as on every page."""

    def size(value: float) -> str:
        decimals = max(0, 1 - math.floor(math.log10(abs(value))))  # two digits that matter
        return digits(abs(value), len(f"{value:.{decimals}f}".rstrip("0").partition(".")[2]))

    dearer, trips = other.robust_cost - base.robust_cost, len(other.trips) - len(base.trips)
    if abs(dearer) < 0.005:
        cost = "the same cost"
    else:
        much = (
            f"{size(100 * dearer / base.robust_cost)}%" if base.robust_cost > 0 else f"{size(dearer)} {case.currency}"
        )
        cost = f"{much.rstrip()} {'dearer' if dearer > 0 else 'cheaper'}"
    gain = other.volume_freshness - base.volume_freshness
    points = freshness_points(gain, digits)
    freshness = f"{points} {'fresher' if gain > 0 else 'less fresh'}" if points else "as fresh"
    if case.rules.freshness == "site" and (in_sum := round(other.site_freshness - base.site_freshness, 2)):
        freshness += f" (sum {'+' if in_sum > 0 else '-'}{digits(abs(in_sum), 2)})"
    more = f"{digits(abs(trips), 0)} {'more' if trips > 0 else 'fewer'} trip{'s' * (abs(trips) != 1)}"
    return f"{cost}, {freshness}, {more if trips else 'as many trips'}"
