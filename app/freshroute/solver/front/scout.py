"""A child process that carries out one order after another, and keeps every good plan that it passes on the way."""

import math
import time

from freshroute.model.case import Case
from freshroute.model.evaluator import evaluate
from freshroute.model.plan import Plan
from freshroute.solver.annealer import COLD, Annealer
from freshroute.solver.budget import Budget
from freshroute.solver.compiling import compile_job
from freshroute.solver.drafts import draft_of, plan_of
from freshroute.solver.front.archive import Archive, Point
from freshroute.solver.front.orders import Catch, Idle, Order
from freshroute.solver.kernels.layout import FRESHNESS, OVERLOAD, PLANT
from freshroute.solver.problem import Problem, problem_of
from freshroute.solver.search import Search
from freshroute.solver.task import Draft, Link

_LOOK_EVERY = 8  # iterations for each site and period between evaluations, which then take about a tenth of the time
_SEND_SECONDS = 1.0
_STOP_SWAY = 0.03  # the share of a stop's freshness that an ordinary move changes


class _Sortie:
    def __init__(self, link: Link, case: Case, locks: Plan | None, problem: Problem, order: Order) -> None:
        self._link, self._case, self._locks, self._order = link, case, locks, order
        self._search = Search(problem, order.aim.goal, order.seed)
        self._annealer = Annealer(self._search, Budget(order.deadline, order.iterations), self._between_slices)
        self._found = Archive()
        self._unsent: list[Point] = []
        self._seen: set[Draft] = set()
        self._next_look = _LOOK_EVERY * problem.terms.size
        self._next_send = time.monotonic() + _SEND_SECONDS

    def run(self) -> int:
        """Returns the iterations that it took."""
        aim, search, annealer = self._order.aim, self._search, self._annealer
        self._set_floor_price()
        search.load(draft_of(self._case, aim.start))
        hot = aim.heat * self._match_scale_of_freshness()
        most = aim.effort * search.problem.terms.size
        annealer.cool_for(min(most // 20, 200), hot, hot)  # also measures the speed
        if annealer.share_of(most) < 1 - annealer.budget.spent:
            annealer.cool_for(most, hot)
        else:
            annealer.cool_until(1.0, hot, COLD)
        self._look()
        self._send()
        return int(search.state.iteration)

    def _set_floor_price(self) -> None:
        """The search's own first guess is blind to the front, and a short run has no time to correct it."""
        limit, price = self._search.w.limits[FRESHNESS], self._order.aim.price
        if price:
            limit.price, limit.cheapest, limit.dearest = price, price / 30, max(limit.dearest, 1e3 * price)

    def _match_scale_of_freshness(self) -> float:
        """Where freshness outweighs driving, overloads must cost more and the search run hotter, by this factor."""
        aim, search = self._order.aim, self._search
        stops = max(1, sum(len(route.stops) + 1 for route in aim.start.routes))
        sway = _STOP_SWAY * aim.goal.freshness_weight * search.state.fresh / stops
        factor = max(1.0, float(sway / search.stop_cost))
        for index in (OVERLOAD, PLANT):
            limit = search.w.limits[index]
            limit.price = min(limit.dearest, limit.price * factor)
        return factor

    def _between_slices(self) -> None:
        if self._search.state.iteration >= self._next_look:
            self._next_look = self._search.state.iteration + _LOOK_EVERY * self._search.problem.terms.size
            self._look()
            if self._order.iterations is None and time.monotonic() > self._next_send:
                self._send()

    def _look(self) -> None:
        """The current plan may miss this order's goal and still belong on the front."""
        search = self._search
        search.anneal(0, 0.0, afresh=True)  # brings its production up to date
        if math.isfinite(search.best_value):
            self._consider(search.best().draft)
        if not search.w.limits[OVERLOAD].excess > 1e-6:
            self._consider(search.current())

    def _consider(self, draft: Draft) -> None:
        if draft in self._seen:
            return
        self._seen.add(draft)
        plan = plan_of(self._case, draft, self._locks)
        point = Point(plan, evaluate(self._case, plan))
        if not any(score.covers(point.score) for score in self._order.known) and self._found.add(point):
            self._unsent.append(point)

    def _send(self) -> None:
        standing = {id(point) for point in self._found.points}
        if points := tuple(point for point in self._unsent if id(point) in standing):
            self._link.send(Catch(points))
        self._unsent.clear()
        self._next_send = time.monotonic() + _SEND_SECONDS


def run_scout(link: Link, case: Case, locks: Plan | None) -> None:
    compile_job(link)
    problem = problem_of(case, locks)
    done: object = None
    link.send(Idle(0))
    while True:
        order: object = link.best_elsewhere()  # the parent's latest message, whatever it is
        if order is done or not isinstance(order, Order):
            time.sleep(0.001)
        else:
            done = order
            link.send(Idle(_Sortie(link, case, locks, problem, order).run()))
