"""Replays a fixed plan on the evaluator under sampled costs, demand and driving times."""

import random
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.data.problems import InputError, Problem
from freshroute.model.data.products import Product
from freshroute.model.data.sites import Customer
from freshroute.model.editing.lateness import late_by
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.evaluation.rules import TOLERANCE
from freshroute.text.translation import tr

MOST_REPLAYS = 10_000
_BARS = 20
_PRICINGS = 10  # of each replay: prices are far quicker to draw than a plan is to replay, and smooth the spread


@dataclass(frozen=True, slots=True, kw_only=True)
class Stress:
    """Each demand is up to `demand` lower or higher. A period's driving takes up to `driving` longer, or a third of
    that less. Both are shares, drawn from triangles that peak at no change."""

    demand: float = 0.1
    driving: float = 0.3
    replays: int = 300
    seed: int = 0


class Exposure(NamedTuple):
    """One customer over all replays. The chances are for one period with demand, and for one stop."""

    customer: str
    stock_out_chance: float
    units_short: float  # over the horizon, on average
    late_chance: float
    hours_late: float  # of a late truck, on average
    late_as_planned: int  # stops


class Bar(NamedTuple):
    lowest: float
    highest: float
    share: float


@dataclass(frozen=True, slots=True, kw_only=True)
class StressResult:
    """`costs` are in rising order, and without the allowances for risk."""

    stress: Stress
    costs: tuple[float, ...]
    demand_met: float
    late_chance: float
    exposures: tuple[Exposure, ...]

    @property
    def mean_cost(self) -> float:
        return float(np.mean(self.costs))

    def cost_at(self, share: float) -> float:
        """The cost that this share of the replays stays under."""
        return float(np.quantile(self.costs, share))

    def histogram(self) -> list[Bar]:
        low, high = self.costs[0], self.costs[-1]
        if high - low <= 1e-9 * max(1.0, high):
            return [Bar(low, high, 1.0)]
        counts, edges = np.histogram(self.costs, _BARS)
        return [Bar(float(edges[i]), float(edges[i + 1]), int(n) / len(self.costs)) for i, n in enumerate(counts)]

    def by_stock_outs(self) -> list[Exposure]:
        return sorted(self.exposures, key=lambda one: (-one.units_short, -one.late_chance))

    def by_lateness(self) -> list[Exposure]:
        return sorted(self.exposures, key=lambda one: (-one.late_chance, -one.hours_late, -one.units_short))


def stress_test(
    case: Case,
    plan: Plan,
    stress: Stress,
    *,
    on_progress: Callable[[float], None] = lambda _: None,
    should_stop: Callable[[], bool] = lambda: False,
) -> StressResult:
    """Lots, trips, loads and departures stay as planned. `on_progress` gets the share done.

    Stopped early, it returns the replays so far, which are at least one.
    """
    _require_sensible(stress)
    chance, planned = random.Random(stress.seed), _tally(evaluate(case, plan))
    costs, totals, replays = list[float](), np.zeros_like(planned), 0
    while replays < stress.replays and not (replays and should_stop()):
        evaluation = evaluate(_sampled(case, stress, chance), plan)
        lines = [line.cost for line in evaluation.costs]
        costs += (sum(chance.triangular(low, high, likely) for low, likely, high in lines) for _ in range(_PRICINGS))
        totals += _tally(evaluation)
        replays += 1
        on_progress(replays / stress.replays)
    sums = [_Tally(*row) for row in totals.tolist()]
    everyone = _Tally(*totals.sum(axis=0).tolist())
    exposures = (
        Exposure(
            customer.name,
            _share(tally.stock_outs, tally.periods),
            tally.short / replays,
            _share(tally.late_stops, tally.stops),
            _share(tally.hours_late, tally.late_stops),
            int(_Tally(*as_planned).late_stops),
        )
        for customer, tally, as_planned in zip(case.customers, sums, planned, strict=True)
    )
    return StressResult(
        stress=replace(stress, replays=replays),
        costs=tuple(sorted(costs)),
        demand_met=1 - _share(everyone.short, everyone.demand),
        late_chance=_share(everyone.late_stops, everyone.stops),
        exposures=tuple(exposures),
    )


class _Tally(NamedTuple):
    periods: float  # with demand
    stock_outs: float
    demand: float
    short: float
    stops: float
    late_stops: float
    hours_late: float


def _tally(evaluation: Evaluation) -> np.ndarray[tuple[int, ...], np.dtype[np.float64]]:
    """A row of `_Tally` for each customer."""
    lateness: list[list[float]] = [[] for _ in evaluation.stock]
    for trip in evaluation.trips:
        for visit in trip.visits:
            lateness[visit.site].append(late_by(visit))
    rows = (
        _Tally(
            periods=sum(step.wanted > 0 for step in steps),
            stock_outs=sum(step.short > TOLERANCE for step in steps),
            demand=sum(step.wanted for step in steps),
            short=sum(step.short for step in steps),
            stops=len(hours),
            late_stops=sum(map(bool, hours)),
            hours_late=sum(hours),
        )
        for steps, hours in zip(evaluation.stock[1:], lateness[1:], strict=True)
    )
    return np.array(list(rows), float)


def _sampled(case: Case, stress: Stress, chance: random.Random) -> Case:
    def demand(planned: float, product: Product) -> float:
        drawn = planned * chance.triangular(1 - stress.demand, 1 + stress.demand, 1)
        return round(drawn) if product.whole_units and float(planned).is_integer() else drawn

    def varied(customer: Customer) -> Customer:
        """An order is known when the truck is loaded."""
        if customer.as_ordered:
            return customer
        rows = {p.name: tuple(demand(units, p) for units in case.demand_of(customer, p)) for p in case.products}
        return replace(customer, demand=case.by_product(rows))

    def slowness() -> float:
        return chance.triangular(1 - stress.driving / 3, 1 + stress.driving, 1)

    return replace(
        case,
        periods=tuple(replace(period, speed_factor=period.speed_factor / slowness()) for period in case.periods),
        customers=tuple(map(varied, case.customers)),
    )


def _share(part: float, whole: float) -> float:
    return part / whole if whole else 0.0


def _require_sensible(stress: Stress) -> None:
    checks = (
        ("demand", 0 <= stress.demand <= 1, tr("must vary by 0 to 100%")),
        ("driving", 0 <= stress.driving <= 2, tr("must take 0 to 200% longer")),
        ("replays", 1 <= stress.replays <= MOST_REPLAYS, tr("must be from 1 to {limit:,}", limit=MOST_REPLAYS)),
    )
    if wrong := [Problem(must, field=name) for name, right, must in checks if not right]:
        raise InputError(wrong)
