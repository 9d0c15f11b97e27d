"""A child process that carries out one order after another, and keeps every good plan that it passes on the way."""

import math
import random
import time
from dataclasses import replace

from freshroute.dispatch.assignment import dispatched
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.solver.data.conversion import instance_of
from freshroute.solver.data.instance import Instance
from freshroute.solver.data.settings import Goal, RunSettings
from freshroute.solver.data.solution import Solution, plan_of, solution_of
from freshroute.solver.kernels.records import EPSILON, FRESHNESS, OVERLOAD
from freshroute.solver.pareto.archive import Archive, FrontPoint, Score
from freshroute.solver.pareto.messages import Idle, NewPoints, Order
from freshroute.solver.pareto.perturbation import Perturber
from freshroute.solver.processes.messages import Link
from freshroute.solver.search.annealer import Annealer
from freshroute.solver.search.budget import Budget
from freshroute.solver.search.compiling import compile_search
from freshroute.solver.search.kernel_search import Search, lawful

_LOOK_EVERY = 8  # iterations for each site and period between evaluations, which then take about a tenth of the time
_SEND_SECONDS = 1.0
_ITERATIONS_PER_PERTURBATION = 4
_SUPPLY_SHARE, _SUPPLY_TRIES = 0.3, 4
_MENDING_SHARE = 0.12
_LEAST_ITERATIONS = 2000
_CREDITS = (0.0, 0.3, 0.5, 0.7)  # for empty room, which helps a search shed the trips of a fresher plan


class _Collector:
    """Has solutions evaluated, and sends on those that belong on the front."""

    def __init__(self, link: Link, case: Case, locks: Plan | None, known: tuple[Score, ...]) -> None:
        self._link, self._case, self._locks = link, case, locks
        self._known = list(known)
        self._unsent = Archive()
        self._seen: set[Solution] = set()

    def lag(self, score: Score) -> float:
        """How much dearer it is than a known plan as fresh; below 0 if no known plan is as good."""
        return max((score.cost - other.cost for other in self._known if other.covers(score)), default=-math.inf)

    def consider(self, solution: Solution) -> None:
        if solution in self._seen:
            return
        self._seen.add(solution)
        plan = plan_of(self._case, solution, self._locks)
        point = FrontPoint(plan, evaluate(self._case, plan))
        if self.lag(point.score) == -math.inf and self._unsent.add(point):
            self._known = [point.score, *(other for other in self._known if not point.score.covers(other))]

    def send(self) -> None:
        if self._unsent.points:
            self._link.send(NewPoints(tuple(map(self._dispatched, self._unsent.points))))
        self._unsent = Archive()

    def _dispatched(self, point: FrontPoint) -> FrontPoint:
        plan = dispatched(self._case, point.plan)
        return point if plan is point.plan else FrontPoint(plan, evaluate(self._case, plan))


class _AimedSearch:
    def __init__(self, case: Case, instance: Instance, order: Order, collector: _Collector) -> None:
        self._aim, self._collector, self._seed = order.aim, collector, order.seed
        self._start = solution_of(case, order.aim.start)
        self._search = Search(instance, order.aim.goal, order.seed)
        self._budget, self._last_moment = Budget(order.deadline, order.iterations), order.last_moment
        self._size = instance.terms.size
        self._next_look = _LOOK_EVERY * self._size
        self._next_send = time.monotonic() + _SEND_SECONDS

    def run(self) -> int:
        """Returns the iterations that it took."""
        self._search.load(self._start)
        iterations = self._wander() if self._aim.by_perturbation and self._can_be_perturbed else self._anneal()
        self._collector.send()
        return iterations

    @property
    def _can_be_perturbed(self) -> bool:
        instance = self._search.instance
        return bool(instance.goods.plain and not instance.trucks.reloads.any())

    def _anneal(self) -> int:
        annealer = Annealer(self._search, self._budget, self._between_slices)
        self._set_limit_prices()
        hot, most = self._aim.heat, self._aim.effort * self._size
        self._look()  # under another weight the same trips leave at other times
        annealer.cool_for(min(most // 20, 200), hot, hot)  # measures the speed
        room = (1 - _MENDING_SHARE - self._budget.spent) / annealer.share_of(1)
        least = min(most, _LEAST_ITERATIONS + self._size)
        credit = float(self._search.random.choice(_CREDITS))
        if room < least:
            # On a slow or busy machine a few searches that get somewhere beat many that do not.
            annealer.budget = Budget(self._last_moment, 2 * least if self._budget.repeatable else None)
            annealer.cool_for(least, hot, credit=credit)
        elif room > most:
            annealer.cool_for(most, hot, credit=credit)
        else:
            annealer.cool_until(1 - _MENDING_SHARE, hot, credit=credit)
        annealer.mend()
        self._look()
        return int(self._search.w.progress.iteration)

    def _wander(self) -> int:
        """A random walk that stays close behind the front, along any part of it."""
        chance = random.Random(self._seed)
        perturber, temperature = Perturber(self._search.instance, chance), self._aim.heat * self._search.stop_cost
        measured: dict[Solution, tuple[Score, Solution] | None] = {}
        here, lag, done = self._start, 0.0, 0
        while done < self._aim.effort * self._size and self._budget.spent < 1:
            done += _ITERATIONS_PER_PERTURBATION
            self._budget.count(_ITERATIONS_PER_PERTURBATION)
            if (solution := perturber.perturbed(here)) not in measured:
                measured[solution] = self._measure(solution)
            if (found := measured[solution]) is None:
                continue
            if (behind := self._collector.lag(found[0])) == -math.inf:
                self._collector.consider(found[1])
            if behind <= lag + temperature * chance.expovariate(1):
                here, lag = found[1], max(0.0, behind)
        return done

    def _measure(self, solution: Solution) -> tuple[Score, Solution] | None:
        """The solution with its lots and departures worked out; None if it breaks a rule."""
        search = self._search
        search.load(solution)
        if math.isinf(search.best_value):
            return None
        fresh = float(search.w.totals.fresh)
        return Score(search.best_value + self._aim.goal.freshness_weight * fresh, fresh), search.best().solution

    def _set_limit_prices(self) -> None:
        self._search.weigh_limits_against_freshness()
        if price := self._aim.price:
            floor = self._search.w.limits[FRESHNESS]  # the search's own first guess is blind to the front
            floor.price, floor.cheapest, floor.dearest = price, price / 30, max(floor.dearest, 1e3 * price)

    def _between_slices(self) -> None:
        if self._search.w.progress.iteration < self._next_look:
            return
        self._next_look = self._search.w.progress.iteration + _LOOK_EVERY * self._size
        self._look()
        if not self._budget.repeatable and time.monotonic() > self._next_send:
            self._collector.send()
            self._next_send = time.monotonic() + _SEND_SECONDS

    def _look(self) -> None:
        """The current plan may miss this order's goal and still belong on the front."""
        search = self._search
        if math.isfinite(search.best_value):
            self._collector.consider(search.best().solution)
        if search.w.limits[OVERLOAD].excess <= EPSILON:
            self._collector.consider(search.current())


class _AimedRangeSearch(_AimedSearch):
    """The aggregate's freshness is on a scale of its own, so a floor becomes a price. Only the result gets goods."""

    def __init__(self, case: Case, instance: Instance, order: Order, collector: _Collector) -> None:
        from freshroute.solver.products.aggregate import Aggregate
        from freshroute.solver.products.supplying import Supplier

        goal = Goal(max(order.aim.goal.freshness_weight, order.aim.price))
        aim, aggregate = order.aim._replace(goal=goal, price=0.0), Aggregate(case, instance)
        earlier = (order.deadline - time.monotonic()) * _SUPPLY_SHARE
        self._seconds = None if order.iterations else max(0.5, earlier)
        order = replace(order, aim=aim, deadline=order.deadline - earlier, last_moment=order.last_moment - earlier)
        super().__init__(case, aggregate.instance, order, collector)
        self._supplier = Supplier(case, RunSettings(start=aim.start, goal=goal), aggregate, self._search)
        self._supplier.start_from(self._start, keeping_batches=False)
        self._start = lawful(aggregate.instance, aggregate.scaled(self._start))

    def run(self) -> int:
        self._search.load(self._start)
        iterations = self._anneal()
        for _ in range(_SUPPLY_TRIES):
            if math.isfinite(self._search.best_value):
                routes = self._search.best().solution
                if found := self._supplier.supply(routes, self._seconds, gap=1e-4):
                    self._collector.consider(found.solution)
                    break
                self._search.load(routes)
            Annealer(self._search, Budget(math.inf, 10**9), lambda: None).mend_rules()
        self._collector.send()
        return iterations

    def _look(self) -> None:
        pass


def run_front_worker(link: Link, case: Case, locks: Plan | None) -> None:
    compile_search(link)
    instance = instance_of(case, locks)
    done: object = None
    link.send(Idle(0))
    while True:
        if (orders := link.received(Order)) and orders[0] is not done:
            done = order = orders[0]
            kind = _AimedSearch if instance.goods.plain else _AimedRangeSearch
            link.send(Idle(kind(case, instance, order, _Collector(link, case, locks, order.known)).run()))
        else:
            time.sleep(0.001)
