"""What differs when there is only one period to plan, so that routing is all that matters."""

from freshroute.solver.data.settings import Goal
from freshroute.solver.search.annealer import COOL, CREDIT, HOT, TIGHT, WARM
from freshroute.solver.search.kernel_search import Search

_TRIPS_FOR_DISTRICTS = 12


def has_districts(search: Search, goal: Goal) -> bool:
    fixed_quantities = search.instance.horizon == 1 and not search.instance.details.optional.any()
    return fixed_quantities and goal == Goal() and search.trips >= _TRIPS_FOR_DISTRICTS


def temperatures(search: Search) -> tuple[float, float]:
    """The first and last of a long run. Hard windows and a mixed fleet take more heat."""
    if search.w.needs.timed and not search.w.needs.priced_time:
        return TIGHT, COOL
    return (HOT, COOL) if len(search.instance.trucks) > 1 else (1.2 * WARM, COOL / 2)


def useful_credit(search: Search) -> float:
    """On one day with one type of truck, a credit for room that nothing will fill only keeps needless trips."""
    instance = search.instance
    if instance.horizon > 1 or len(instance.trucks) > 1:
        return CREDIT
    filled = instance.full_loads / max(1, search.trips)
    return CREDIT * min(0.5 if search.w.needs.shares_room else 1.0, max(0.0, (filled - 0.6) / 0.25))
