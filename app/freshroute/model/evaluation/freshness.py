"""The two freshness measures."""

from collections import deque
from collections.abc import Iterator, Sequence

from freshroute.model.evaluation.results import StockStep, Visit
from freshroute.model.evaluation.rules import TOLERANCE

StockTable = Sequence[Sequence[StockStep]]
VisitTable = Sequence[Sequence[Sequence[Visit]]]  # by site and period


def site_freshness(keep: float, stock: StockTable, visits: VisitTable) -> float:
    total = 0.0
    for steps, visits_by_period in zip(stock[1:], visits[1:], strict=True):
        for step, here in zip(steps, visits_by_period, strict=True):
            last_arrival = min(visit.speed_score for visit in here) if here else 0.0
            total += max(last_arrival, keep if step.opening >= 1 - TOLERANCE else 0.0)
    return total


def volume_freshness(keep: float, stock: StockTable, visits: VisitTable) -> float:
    drawn = _drawn_freshness(keep, stock[0], [1.0] * len(stock[0]))
    shipped = [total / step.wanted if step.wanted else 0.0 for total, step in zip(drawn, stock[0], strict=True)]
    used = demand = 0.0
    for steps, visits_by_period in zip(stock[1:], visits[1:], strict=True):
        arriving = [
            at_plant * sum(visit.quantity * visit.speed_score for visit in here) / step.received if step.received else 0
            for step, here, at_plant in zip(steps, visits_by_period, shipped, strict=True)
        ]
        used += sum(_drawn_freshness(keep, steps, arriving))
        demand += sum(step.wanted for step in steps)
    return used / demand if demand else 0.0


def _drawn_freshness(keep: float, steps: Sequence[StockStep], arriving: Sequence[float]) -> Iterator[float]:
    """For each period, the summed freshness of the units that leave a store, oldest first."""
    batches = deque([(steps[0].opening, 1.0)])
    for step, freshness in zip(steps, arriving, strict=True):
        batches = deque((units * keep, score * keep) for units, score in batches)
        if step.received > 0:
            batches.append((step.received, freshness))
        wanted, total = step.wanted, 0.0
        while batches and wanted > 0:
            units, score = batches.popleft()
            total += min(units, wanted) * score
            if units > wanted:
                batches.appendleft((units - wanted, score))
            wanted -= units
        yield total
