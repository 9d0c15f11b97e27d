"""Sets the search against plain planners' policies, on cases in which one limit after another binds.

python -m tests.benchmarks.policies --seconds 15

A policy calls at each customer every so many periods, makes each product every so many, and routes by savings. Where
customers may go short, it serves the nearest first, for as long as the plant has goods, and may give up the farthest.
"""

import itertools
import math
from collections import defaultdict
from pathlib import Path

import numpy as np

from freshroute.dispatch.assignment import dispatched
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.solver import prepare, solve
from freshroute.solver.data.conversion import instance_of
from freshroute.solver.data.solution import Solution, plan_of
from freshroute.solver.search.sketch import trips_for
from tests.benchmarks.binding import binding_cases
from tests.benchmarks.run import run_parser

SHARES_SERVED = (1, 0.85, 0.7, 0.55, 0.4, 0.25, 0.1)


class Policy:
    def __init__(self, case, calls_every, lots_every, share):
        self.case, self.instance = case, instance_of(case)
        self.goods, self.products = self.instance.goods, self.instance.goods.products
        self.calls_every, self.lots_every = calls_every, lots_every
        nearest = np.argsort(self.instance.km[0, 1:]) + 1
        self.served = nearest[: math.ceil(share * len(nearest))].tolist()
        self.lots = np.zeros((len(self.products), self.instance.horizon))
        self.stock = np.array([table.sum(axis=1) for table in self.goods.opening])

    def plan(self):
        trips = [trip for period in range(self.instance.horizon) for trip in self.deliver(period)]
        solution = Solution((), tuple(trips), tuple(map(tuple, np.ceil(self.lots - 1e-9))))
        return dispatched(self.case, plan_of(self.case, solution, None))

    def deliver(self, period):
        made_in, keep = period - period % self.lots_every, self.products.keep
        self.stock *= keep[:, None]
        orders, lots, to_make = {}, self.lots.copy(), 1 / keep ** (period - made_in)
        for site in self.served:
            units = self.order(site, period)
            lots[:, made_in] += units * to_make
            if units.any() and self.can_make(lots, made_in):
                orders[site] = units
            else:
                lots[:, made_in] -= units * to_make
        rooms = np.zeros(len(self.instance.sites))
        for site, units in orders.items():
            rooms[site] = self.products.room @ units
            self.instance.details.density[site, period] = self.products.weight @ units / rooms[site]
        for trip in trips_for(self.instance, period, rooms):
            cargo = []
            for site, room in zip(trip.sites, trip.quantities, strict=True):
                units = np.floor(orders[site] * room / rooms[site] + 1e-6) if site else ()
                cargo.append(
                    tuple((p, q, (period - made_in) * bool(self.products.life[p])) for p, q in enumerate(units) if q)
                )
                self.stock[:, site] += units if site else 0
                self.lots[:, made_in] += units * to_make if site else 0
            yield trip._replace(cargo=tuple(cargo))
        self.stock = np.maximum(0, self.stock - self.goods.demand[:, :, period])

    def order(self, site, period):
        """Enough until the next call, as far as the store holds it."""
        demand, visits = self.goods.demand[:, site, period:], self.instance.terms.visits[site, period:]
        open_days = np.flatnonzero(visits * self.instance.fleet[period:].sum(axis=1))
        if not len(open_days) or open_days[0]:
            return 0 * demand[:, 0]
        gaps = open_days[1 : 1 + (1 if self.goods.ordering[site] else self.calls_every)].tolist()
        wanted = []
        for gap in gaps + [len(visits)] * (len(gaps) < self.calls_every and not (gaps and self.goods.ordering[site])):
            level = (demand[:, :gap] / self.products.keep[:, None] ** np.arange(gap)).sum(axis=1)
            wanted.append(np.ceil(np.maximum(0, level - self.stock[:, site]) - 1e-9))
        on_hand = self.products.room @ (self.stock[:, site] - demand[:, 0])
        fitting = [units for units in wanted if on_hand + self.products.room @ units <= self.goods.storage[site]]
        return (fitting or wanted[:1])[-1] * wanted[0].any()

    def can_make(self, lots, period):
        instance, lot = self.instance, np.ceil(lots[:, period])
        hours = defaultdict(float)
        for product, units in zip(self.products, lot, strict=True):
            hours[product.line] += units and product.changeover + units * product.hours_each
        co2 = self.products.room @ np.ceil(lots) @ instance.periods.co2
        return (
            self.products.room @ lot <= instance.periods.most[period]
            and co2 <= instance.production.co2_limit * min(1, (period + self.lots_every) / instance.horizon)
            and all(used <= self.goods.line_hours[line, period] for line, used in hours.items() if line >= 0)
        )


def best_policy(case):
    """Its cost, its name and its plan."""
    best = (math.inf, "none is valid", None)
    shares = SHARES_SERVED if case.product.shortage_cost is not None else (1,)
    for calls_every, lots_every, share in itertools.product((1, 2, 3), (1, 2, 3), shares):
        plan = Policy(case, calls_every, lots_every, share).plan()
        evaluation = evaluate(case, plan)
        if evaluation.valid and evaluation.robust_cost < best[0]:
            best = (evaluation.robust_cost, f"calls every {calls_every}, lots every {lots_every}, {share:.0%}", plan)
    return best


def main():
    parser = run_parser(__doc__)
    parser.add_argument("--only", default="*", help="a pattern for the cases' names")
    options, beaten = parser.parse_args(), 0
    prepare()
    for name, case in binding_cases(options.seed).items():
        if Path(name).match(options.only):
            cost, policy, _ = best_policy(case)
            result = solve(case, time_limit=options.seconds, seed=options.seed, workers=options.workers)
            ours = result.evaluation.robust_cost if result.evaluation else math.inf
            beaten += cost < ours
            print(f"{name:<24} {ours:12,.0f} {ours / cost - 1:+8.2%} against {cost:12,.0f}: {policy}", flush=True)
    print(f"{beaten} beaten")
    return 1 if beaten else 0


if __name__ == "__main__":
    raise SystemExit(main())
