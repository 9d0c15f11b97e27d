"""How a worker spends its time on a range of products."""

import math
import time
from collections.abc import Callable

import numpy as np

from freshroute.solver.data.instance import Instance
from freshroute.solver.data.settings import Goal
from freshroute.solver.data.solution import Solution
from freshroute.solver.data.task import Task
from freshroute.solver.mip.lots import LotModel
from freshroute.solver.mip.route_model import requantify
from freshroute.solver.mip.supply import fits_a_model
from freshroute.solver.products.aggregate import Aggregate
from freshroute.solver.products.needs import orders_for
from freshroute.solver.products.supplying import Supplier, judged
from freshroute.solver.search.annealer import Annealer
from freshroute.solver.search.budget import Budget
from freshroute.solver.search.improving import Improver
from freshroute.solver.search.kernel_search import Search, lawful
from freshroute.solver.search.outbox import Outbox
from freshroute.solver.search.repairing import note_usual, repair
from freshroute.solver.steadiness import Trouble

_MOST_TRIES = 12
_FIRST_GAP = 0.02
_LOTS_SHARE = 0.07
_REROUTING_SHARE = 0.15
_WEIGHTY = 0.3  # setups against driving
_SMALL = 600  # batches, up to which a model of all goods on fixed routes is quick enough to be run again and again
_MODELLED = 6_000  # and up to which it is worth one run
_ROUND_ITERATIONS = 60  # for each customer and period


class RangePlanner:
    """Has the steps of `Improver`."""

    def __init__(self, instance: Instance, budget: Budget, outbox: Outbox, task: Task) -> None:
        self._true, self._budget, self._outbox, self._task, self._seed = instance, budget, outbox, task, task.seed
        self._supply_seconds = self._completing_seconds = 0.0
        self._next_supply = math.inf

    def find_first_plan(self, start: Solution | None) -> None:
        self._use(Aggregate(self._task.case, self._true), start if self._task.settings.goal.change_price else None)
        self._steps(self._budget.part(1.0)).find_first_plan(start and self._aggregate.scaled(start))
        self._complete(self._budget.seconds(0.3), _FIRST_GAP)
        self._supply_seconds = self._completing_seconds

    def improve(self) -> None:
        steps, settings = self._steps(self._budget), self._task.settings
        if self._task.worker % 2 and settings.goal.cost_only and not (self._small or steps.works_in_time_blocks()):
            self._follow_the_cheapest_lots()
        self._improve(lambda budget: self._steps(budget).improve())

    def improve_again(self, budget: Budget) -> None:
        self._budget = budget
        self._improve(lambda part: self._steps(part).improve_again(part))

    @property
    def _small(self) -> bool:
        return self._task.settings.goal.cost_only and fits_a_model(self._true, _SMALL)

    def _follow_the_cheapest_lots(self) -> None:
        """Routes that count on any day's batch call for more setups. Where those weigh, plan for the fewest instead."""
        driving, products = float(self._search.w.totals.trip_cost), self._true.goods.products
        leader = self._outbox.leader
        if not leader or products.setup_cost @ np.count_nonzero(leader.solution.lots, axis=1) < _WEIGHTY * driving:
            return
        supply, _ = LotModel(self._true, orders_for(self._true, self._aggregate.needs)).solve(
            self._budget.seconds(_LOTS_SHARE), gap=1e-4
        )
        if supply and (aggregate := Aggregate(self._task.case, self._true, supply.lots > 0)).needs.met:
            self._use(aggregate, shared=False)
            self._steps(self._budget.part(1.0)).find_first_plan(None)

    def _reroute_what_is_supplied(self, end: float) -> None:
        """The aggregate does not know the plant's lines, so its trucks keep room for goods that are never made."""
        if not (leader := self._outbox.leader):
            return
        aggregate = Aggregate(self._task.case, self._true, kept=leader.solution)
        served = np.isin(np.arange(len(self._true.sites)), [site for site, _ in aggregate.kept])
        aggregate.instance.details.optional[served] = aggregate.instance.terms.visits[~served] = 0
        search = Search(aggregate.instance, self._task.settings.goal, self._seed)
        search.load(lawful(aggregate.instance, aggregate.scaled(leader.solution)))
        annealer = Annealer(search, self._budget, lambda: None)
        annealer.cool_until(end, 0.2, credit=0.5)
        annealer.mend()
        if math.isfinite(search.best_value):
            supplier = Supplier(self._task.case, self._task.settings, aggregate, search, correcting=False)
            supplier.start_from(leader.solution, keeping_batches=True)
            self._outbox.send_judged(supplier.supply(search.best().solution, self._budget.seconds(_LOTS_SHARE)))

    def _improve(self, improve_routes: Callable[[Budget], None]) -> None:
        budget, cost_only = self._budget, self._task.settings.goal.cost_only
        small, modelled = self._small, cost_only and fits_a_model(self._true, _MODELLED)
        whole = budget.length
        reserve = 0.8 if small else min(0.5, 0.02 + _LOTS_SHARE + 0.1 * modelled + 1.5 * self._supply_seconds / whole)
        reserve += _REROUTING_SHARE * (rerouting := self._supplier.fell_short and cost_only and not small)
        if self._task.worker == 0:
            self._wait_before_supplying()
        improve_routes(budget.part(1 - reserve))
        if leader := self._routes.leader:
            self._search.load(leader.solution)
        self._complete(budget.seconds(_LOTS_SHARE))
        if modelled and not small and (leader := self._outbox.leader) and not budget.repeatable:
            self._model_goods(leader.solution, budget.seconds(0.07), valid=True)
        if small or (self._outbox.leader is None and fits_a_model(self._true, _MODELLED)):
            self._try_other_patterns()
        # Time that the lots did not need goes back to the routes.
        end, before = 1 - 2 * self._completing_seconds / whole, self._search.best_value
        if rerouting and self._supplier.fell_short:
            self._reroute_what_is_supplied(max(end, budget.spent + _REROUTING_SHARE / 2))
        elif not budget.repeatable and (budget.spent < end or self._outbox.leader is None):
            Annealer(self._search, budget, lambda: None).cool_until(end, 0.02, 0.003)
            if self._search.best_value < before or self._outbox.leader is None:
                self._complete(budget.seconds(_LOTS_SHARE))

    def repair(self, start: Solution, trouble: Trouble) -> None:
        """First with the goods of the unaffected customers fixed, and then, if that finds nothing, without."""
        for kept in (trouble.unaffected, None):
            self._use(Aggregate(self._task.case, self._true, kept=kept), start)
            self._supplier.start_from(start, keeping_batches=kept is not None)
            half = self._budget.part((1 + self._budget.spent) / 2)
            repair(self._search, self._aggregate.scaled(start), trouble.periods, half)
            if self._complete(self._budget.seconds(0.3), _FIRST_GAP / 10):
                return

    def _use(self, aggregate: Aggregate, usual: Solution | None = None, shared: bool = True) -> None:
        if usual is not None:
            note_usual(aggregate.instance, aggregate.scaled(usual))
        self._aggregate, self._search = aggregate, Search(aggregate.instance, self._task.settings.goal, self._seed)
        self._supplier = Supplier(self._task.case, self._task.settings, aggregate, self._search)
        self._routes = self._outbox.for_routes(self._show_progress, shared)

    def _steps(self, budget: Budget) -> Improver:
        return Improver(self._search, budget, self._routes, self._task, modelled=False)

    def _show_progress(self, routes: Solution) -> None:
        """A planner who stops a long run gets more than the first plan."""
        if time.monotonic() > self._next_supply and not self._budget.repeatable:
            supplier = Supplier(self._task.case, self._task.settings, self._aggregate, self._search, correcting=False)
            self._outbox.send_judged(supplier.supply(routes, self._budget.seconds(0.05), _FIRST_GAP))
            self._wait_before_supplying()

    def _wait_before_supplying(self) -> None:
        self._next_supply = time.monotonic() + max(1.5, 6 * self._supply_seconds)

    def _complete(self, seconds: float | None, gap: float = 3e-6) -> bool:
        """Supplies the search's best routes, and has it mend them for as long as that shows them to be wrong."""
        search, annealer = self._search, Annealer(self._search, self._budget, lambda: None)
        began = time.monotonic()
        for _ in range(_MOST_TRIES):
            if math.isfinite(search.best_value):
                routes = search.best().solution
                if found := self._supplier.supply(
                    routes, seconds and min(seconds, self._budget.seconds(1.0) or 0.01), gap
                ):
                    self._outbox.send_judged(found)
                    self._completing_seconds = time.monotonic() - began
                    return True
                search.load(routes)
                self._routes.forget()
            if self._budget.spent >= 1:
                break
            annealer.mend_rules()
        return False

    def _model_goods(self, routes: Solution, seconds: float | None, valid: bool = False) -> None:
        if found := requantify(self._true, routes, seconds, valid):
            self._outbox.send_judged(judged(self._task.case, self._task.settings, found.solution)[0])

    def _try_other_patterns(self) -> None:
        """Which periods make each product decides when customers can be served, and the aggregate cannot see that."""
        random, tried = self._search.random, set()
        while self._budget.spent < 1:
            leader, may_make = self._outbox.leader, None
            if leader and random.random() < 0.75:
                may_make = (np.array(leader.solution.lots) > 0) ^ (
                    random.random(self._true.goods.locked_lots.shape) < random.uniform(0, 0.4)
                )
            aggregate = Aggregate(self._task.case, self._true, may_make)
            self._budget.count(_ROUND_ITERATIONS)
            if may_make is not None and not aggregate.needs.met:
                continue
            aggregate.vary(random)
            search = Search(aggregate.instance, Goal(), int(random.integers(2**62)))
            if leader and random.random() < 0.5:
                search.load(lawful(aggregate.instance, aggregate.scaled(leader.solution)))
            search.sweep()
            annealer = Annealer(search, self._budget, lambda: None)
            annealer.cool_for(_ROUND_ITERATIONS * self._true.terms.size, 0.2, credit=random.uniform(0, 0.6))
            annealer.mend()
            routes = search.best().solution if math.isfinite(search.best_value) else search.current()
            if (shape := tuple(sorted((trip.period, trip.truck, trip.sites) for trip in routes.trips))) not in tried:
                tried.add(shape)
                self._model_goods(routes, self._budget.seconds(0.05))
