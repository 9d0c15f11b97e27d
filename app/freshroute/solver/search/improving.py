"""How a worker spends its time on the search: a first plan, the setups, short runs or a long one, and a finish."""

import math

from freshroute.solver.data.solution import Solution
from freshroute.solver.data.task import Found, Task
from freshroute.solver.search.annealer import COOL, CREDIT, HOT, TIGHT, WARM, Annealer
from freshroute.solver.search.budget import Budget
from freshroute.solver.search.districts import replan_a_district
from freshroute.solver.search.kernel_search import Search, lawful
from freshroute.solver.search.one_day import has_districts, temperatures, useful_credit
from freshroute.solver.search.outbox import Outbox
from freshroute.solver.search.setups import Entrant, SetupRace
from freshroute.solver.search.sketch import sketch
from freshroute.solver.search.time_blocks import block_instance, joined, time_blocks_of

_FIRST_PLAN_SHARE = 0.15
_RACE_SHARE = 0.3
_SHORT_RUNS_SHARE = 0.6
_SHORTEST_RUN = 120  # iterations for each customer and period
_MOST_RUNS = 24
_TRIPS_IN_ALL_RUNS = 300
_MANY_LOADS = 10  # in a period
_SHARED_FINISH = 0.07
_LEAST_SHARED = 1000  # customers times periods
_BLOCKS_BEGIN, _BRIEF_SHARE, _PATIENCE_SHARE = 0.2, 0.03, 0.05
_POLISH_SHARE = 0.03
_DISTRICTS_BEGIN = 0.65
_ITERATIONS_BEFORE_DISTRICTS = 2500  # for each customer
_BRIEF_ITERATIONS = 40
_MOST_STOPS_POLISHED = 600
_MOST_STOPS_UNTIMED = 40  # a run that repeats cannot cut a model short by the clock


class Improver:
    def __init__(self, search: Search, budget: Budget, outbox: Outbox, task: Task, modelled: bool = True) -> None:
        """Unless `modelled`, no model refits the quantities and lots."""
        self._modelled = modelled
        self._search, self._budget, self._outbox, self._task = search, budget, outbox, task
        self._instance = search.instance
        self._annealer = Annealer(search, budget, self._report)
        self._any_period = [True] * self._instance.horizon
        self._short_of_trucks, self._credit = False, CREDIT

    def find_first_plan(self, start: Solution | None) -> None:
        search, annealer = self._search, self._annealer
        if start is None and search.interpreted:
            start = sketch(self._instance)
        if start is not None:
            search.load(lawful(self._instance, start), self._any_period)
            if math.isinf(search.best_value):
                search.sweep(customers=search.ill_served)
            if math.isinf(search.best_value) and search.interpreted:
                annealer.cool_for(_BRIEF_ITERATIONS, COOL)
            if math.isinf(search.best_value):
                annealer.sweep()
        else:
            search.build()
            self._short_of_trucks = search.leaves_demand_unserved
        iterations, end = self._instance.terms.size, self._share_of_rest(_FIRST_PLAN_SHARE)
        while math.isinf(search.best_value) and self._budget.spent < end:
            annealer.cool_for(iterations, WARM)
            annealer.mend()
            iterations = min(2 * iterations, max(1, int(_FIRST_PLAN_SHARE / 4 / annealer.share_of(1))))
        self._report(at_once=True)
        search.reset_prices()

    def improve(self) -> None:
        search, annealer = self._search, self._annealer
        if not self._task.settings.goal.cost_only:
            search.weigh_limits_against_freshness()
        self._credit = credit = useful_credit(search)
        search.sweep(credit)
        annealer.cool_for(int(min(5 * self._instance.terms.size, 0.03 / annealer.share_of(1))), WARM, WARM, credit)
        field, together = [], self.works_in_time_blocks()
        if search.w.needs.free_setups:
            end = _BLOCKS_BEGIN - _BRIEF_SHARE if together else self._share_of_rest(_RACE_SHARE)
            race = SetupRace(annealer)
            field = (race.run_shortlist if self._has_many_trips() else race.run)(search.current(), end)
            search.load(field[0].solution, field[0].pattern)
            search.reset_prices()
        if together:
            self._improve_a_time_block()
        elif self._short_of_trucks and self._instance.horizon == 1:
            # Every truck drives, so no trip is to be saved, and a fresh start would be spent on fitting everyone in.
            search.insist_on_serving()
            annealer.cool_until(1 - _SHARED_FINISH, TIGHT, COOL * 4 / 3)
        elif self._explore(field):
            self._go_on_from_leader()
            annealer.cool_until(self._share_of_rest(0.5), WARM, credit=credit / 3)
            self._go_on_from_leader()
            if not self._replan_districts():
                annealer.cool_until(1 - 2 * _SHARED_FINISH, WARM / 2)
        elif has_districts(self._search, self._task.settings.goal):
            annealer.cool_until(self._end_of_long_run(), *temperatures(search), credit)
            self._replan_districts()
        else:
            annealer.cool_until(1 - _SHARED_FINISH, WARM, COOL / 2, credit)
        self._finish()

    def improve_again(self, budget: Budget) -> None:
        """Within another budget, from the best plan of any worker. Every other worker starts afresh."""
        self._budget = self._annealer.budget = budget
        self._go_on_from_leader()
        self._search.reset_prices()
        if self.works_in_time_blocks():
            self._improve_a_time_block(begin=0.0)
        elif self._task.worker % 2:
            self.improve()
            return
        else:
            self._annealer.cool_until(self._end_of_long_run(), WARM, COOL / 2, self._credit / 2)
            self._replan_districts()
        self._finish()

    def _finish(self) -> None:
        annealer = self._annealer
        annealer.mend()
        self._go_on_from_leader()
        self._polish()
        annealer.cool_until(1 - _POLISH_SHARE, COOL, COOL / 10)
        self._go_on_from_leader()
        self._polish()
        annealer.cool_until(1 - _POLISH_SHARE / 4, COOL / 10, COOL / 10)
        self._go_on_from_leader()
        self._fit_lots()
        annealer.cool_until(1.0, COOL / 10, COOL / 10)
        self._report(at_once=True)

    def _explore(self, field: list[Entrant]) -> bool:
        """With few trips, which periods get them decides the cost, and one run settles that early: so run several."""
        search, annealer, budget = self._search, self._annealer, self._budget
        start, end = budget.spent, self._share_of_rest(_SHORT_RUNS_SHARE)
        affordable = (end - start) / annealer.share_of(_SHORTEST_RUN * self._instance.terms.size)
        trips = _TRIPS_IN_ALL_RUNS / (3 if has_districts(self._search, self._task.settings.goal) else 1)
        runs = int(min(affordable, _MOST_RUNS, trips / max(1, search.trips)))
        if runs < 4:
            return False
        for number in range(runs):
            pattern = field[number % 3 // 2 % len(field)].pattern if field else self._any_period
            credit = search.random.uniform(0.4, 1) * self._credit
            search.load(Solution((), ()), pattern)
            search.reset_prices()
            search.build(credit)
            hot = HOT * search.random.uniform(0.7, 2)
            annealer.cool_until(start + (end - start) * (number + 1) / runs, hot, hot / 40, credit)
            annealer.mend()
            self._report(at_once=True)
        return True

    def _end_of_long_run(self) -> float:
        """Districts gain more than a longer run only once that has had time enough."""
        needed = self._annealer.share_of(_ITERATIONS_BEFORE_DISTRICTS * len(self._instance.customers))
        districts = has_districts(self._search, self._task.settings.goal) and needed < _DISTRICTS_BEGIN
        return _DISTRICTS_BEGIN if districts else 1 - _SHARED_FINISH / 2

    def _replan_districts(self) -> bool:
        if not has_districts(self._search, self._task.settings.goal):
            return False
        self._annealer.mend()
        self._report(at_once=True)
        while self._budget.spent < 1 - _SHARED_FINISH / 2 and (leader := self._outbox.leader):
            better = replan_a_district(self._instance, leader.solution, self._budget, self._search.random)
            # Another worker may have gained elsewhere meanwhile.
            if better and (solution := better.applied_to((self._outbox.leader or leader).solution)):
                self._search.load(solution)
                self._report(at_once=True)
        return self._outbox.leader is not None

    def works_in_time_blocks(self) -> bool:
        """Whether the case is so large that workers gain most by sharing out its periods."""
        instance, task = self._instance, self._task
        large = (
            instance.horizon >= 4
            and instance.terms.size >= _LEAST_SHARED
            and self._instance.full_loads >= _TRIPS_IN_ALL_RUNS / 4
        )
        return bool(
            large
            and task.settings.worker_count > 1
            and task.settings.goal.cost_only
            and task.settings.iteration_limit is None
        )

    def _has_many_trips(self) -> bool:
        return self._task.settings.goal.cost_only and self._instance.full_loads >= _MANY_LOADS * self._instance.horizon

    def _improve_a_time_block(self, begin: float = _BLOCKS_BEGIN) -> None:
        task, budget, outbox = self._task, self._budget, self._outbox
        self._annealer.cool_until(max(begin, budget.spent + _BRIEF_SHARE / 3), WARM / 2, credit=CREDIT / 2)
        self._annealer.mend()
        self._report(at_once=True)
        offers = outbox.exchange("start", outbox.leader, budget.seconds(_PATIENCE_SHARE) or 0.0)
        start = min(filter(None, offers.values()), default=None)
        if start is None or len(offers) < task.settings.worker_count:
            self._annealer.cool_until(1 - _SHARED_FINISH, WARM, COOL / 2, CREDIT)
            return
        blocks = time_blocks_of(self._instance, start.solution, task.settings.worker_count)
        instance, solution = block_instance(self._instance, start.solution, blocks[task.worker % len(blocks)])
        search = Search(instance, task.settings.goal, int(self._search.random.integers(2**62)))
        search.load(solution)
        annealer = Annealer(search, budget, lambda: None)
        annealer.cool_until(1 - 1.5 * _SHARED_FINISH, WARM, COOL / 2, CREDIT)
        annealer.mend()
        mine = search.best() if math.isfinite(search.best_value) else None
        found = outbox.exchange("block", mine, budget.seconds(_PATIENCE_SHARE) or 0.0)
        parts = [
            min((part for worker, part in found.items() if part and worker % len(blocks) == index), default=None)
            for index in range(len(blocks))
        ]
        self._search.load(joined(start.solution, blocks, [part and part.solution for part in parts]))
        self._annealer.cool_until(1 - _SHARED_FINISH, COOL)

    def _share_of_rest(self, share: float) -> float:
        return self._budget.spent + share * (1 - self._budget.spent)

    def _go_on_from_leader(self) -> None:
        self._report(at_once=True)
        if leader := self._outbox.leader:
            self._search.load(lawful(self._instance, leader.solution))

    def _polish(self) -> None:
        """A model moves quantities between all customers at once, and fits lots to whole workers."""
        valid = math.isfinite(self._search.best_value)
        solution = self._search.best().solution if valid else self._search.current()
        most = _MOST_STOPS_UNTIMED if self._budget.repeatable else _MOST_STOPS_POLISHED
        if (
            self._modelled
            and self._task.settings.goal.cost_only
            and sum(len(trip.sites) for trip in solution.trips) <= most
        ):
            from freshroute.solver.mip.route_model import requantify

            seconds = self._budget.seconds(0.7 * _POLISH_SHARE)
            self._outbox.send_modelled(requantify(self._instance, solution, seconds, valid))

    def _fit_lots(self) -> None:
        """The search produces as late as it can, but producing early may save a worker, or keep the CO2 limit."""
        from freshroute.solver.mip.lots import best_lots

        search, valid = self._search, math.isfinite(self._search.best_value)
        if not self._modelled or (valid and not self._task.settings.goal.cost_only):
            return
        solution = search.best().solution if valid else search.current()
        if lots := best_lots(self._instance, solution, self._budget.seconds(_POLISH_SHARE)):
            value = search.best_value - search.w.totals.plant_cost + lots.value if valid else -math.inf
            self._outbox.send_modelled(Found(value, lots.solution))

    def _report(self, at_once: bool = False) -> None:
        if self._outbox.wants(self._search.best_value, at_once):
            self._outbox.send_searched(self._search.best())
