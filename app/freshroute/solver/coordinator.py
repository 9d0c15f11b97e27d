"""Follows a run's workers: has every plan evaluated, passes the best on, and keeps the time."""

import math
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from freshroute.dispatch.assignment import dispatched
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.evaluation.rules import Rule
from freshroute.solver.data.results import Progress, SolveResult, Status
from freshroute.solver.data.settings import Goal, RunSettings
from freshroute.solver.data.solution import Solution, locked_part, plan_of, solution_of
from freshroute.solver.data.task import Bound, Found, Handover, Ready, Round, RoundEnded, Task, evaluating_seconds
from freshroute.solver.memory import workers_for
from freshroute.solver.processes.children import Child, ChildJob, Children
from freshroute.solver.rounds import Rounds
from freshroute.solver.steadiness import change_price, changes, with_usual_lots, with_usual_trips
from freshroute.solver.ties import units_moved, without_surplus, without_waiting

_PROVEN_GAP = 1e-6
_TIE = 1e-10
_LONGEST_START_UP = 120.0
_ROUND_PATIENCE = 0.05  # of the time so far, for the other workers once one has ended its round
# Rules that more trips or other lots might mend; locks that break any other rule leave no plan.
_MENDABLE = {Rule.SHORTAGE, Rule.SAFETY_STOCK, Rule.PLANT_STOCK, Rule.PLANT_STORAGE}


class Coordinator:
    def __init__(
        self, case: Case, settings: RunSettings, children: Children, on_progress: Callable[[Progress], None]
    ) -> None:
        self._case, self._children, self._on_progress = case, children, on_progress
        self._settings = replace(settings, workers=workers_for(case, settings))
        if settings.least_change and settings.start is not None:
            price = change_price(evaluate(case, settings.start))
            self._settings = replace(self._settings, goal=Goal(change_price=price), until_settled=False)
        self._locked = settings.start is not None and settings.start.has_locks
        self._plan: Plan | None = None
        self._evaluation: Evaluation | None = None
        self._value, self._bound = math.inf, -math.inf
        self._leader: Found | None = None
        self._told: dict[Child, tuple[Found | None, Round | None]] = {}
        self._start_up: float | None = None  # the seconds until a worker was ready
        self._rounds = Rounds(case)
        self._round: Round | None = None
        self._round_ended: dict[int, float] = {}  # when, by worker

    def run(self) -> SolveResult:
        settings = self._settings
        self._take_start()
        jobs = [self._job(worker) for worker in range(settings.worker_count)]
        if not (self._plan and settings.goal.change_price):  # a plan that keeps every rule needs no change
            self._children.run(jobs, self._goes_on, self._handle, self._report, self._replacement)
        self._break_ties()
        return self._result()

    def _job(self, worker: int, leader: Found | None = None) -> ChildJob:
        seconds = self._children.seconds
        deadline, sent = self._deadline(self._settings.time_limit - seconds), time.monotonic() - seconds
        task = Task(self._case, self._settings, worker, deadline, sent, leader)
        return ChildJob("freshroute.solver.worker", "run_worker", (task,))

    def _replacement(self, worker: int) -> ChildJob:
        return self._job(worker, self._leader)

    def _deadline(self, seconds: float) -> float:
        """A worker ends early enough for its last plan to be evaluated in time."""
        return time.monotonic() + seconds - min(0.1 + evaluating_seconds(self._case), 0.2 * seconds)

    def _break_ties(self) -> None:
        case, goal = self._case, self._settings.goal
        if self._plan is None or self._evaluation is None or not goal.cost_only:
            return
        plan, evaluation, start = self._plan, self._evaluation, self._settings.start
        if not goal.change_price:
            plan, evaluation = without_surplus(case, plan, evaluation)
        if not self._settings.leave_early:
            plan, evaluation = without_waiting(case, plan, evaluation)
        if start and goal.change_price:
            for steadied in (partial(with_usual_trips, start, departures=True), partial(with_usual_lots, case, start)):
                usual = evaluate(case, steady := dispatched(case, steadied(plan)))
                if usual.valid and usual.robust_cost < evaluation.robust_cost + goal.change_price:
                    plan, evaluation = steady, usual
        if plan is not self._plan:
            self._plan, self._evaluation, self._value = plan, evaluation, evaluation.robust_cost
            self._report()

    def _take_start(self) -> None:
        case, start = self._case, self._settings.start
        if start is None:
            return
        self._consider(solution_of(case, start))
        if self._locked and self._plan is None and self._locks_break_a_rule(start):
            self._bound = math.inf

    def _locks_break_a_rule(self, start: Plan) -> bool:
        case = self._case
        return any(
            broken.rule not in _MENDABLE
            and (broken.rule != Rule.PRODUCTION_MINIMUM or start.keeps_lot(case.periods[broken.period or 0].name))
            for broken in evaluate(case, dispatched(case, locked_part(case, start))).broken
        )

    def _goes_on(self) -> bool:
        settings, seconds = self._settings, self._children.seconds
        if self._round_is_over():
            length = self._rounds.next_seconds(self._value, seconds, settings.time_limit)
            if length is None:
                return False
            self._round, self._round_ended = Round(self._rounds.number, self._deadline(length)), {}
        for worker in self._children.running:
            news = self._leader, self._round
            for message, told in zip(news, self._told.get(worker, (None, None)), strict=True):
                if message is not told:
                    worker.send(message)
            self._told[worker] = news
        overtime = settings.overtime + (self._start_up or _LONGEST_START_UP) if self._plan is None else 0.0
        return not self._settled and seconds < settings.time_limit + overtime

    def _round_is_over(self) -> bool:
        if not self._round_ended:
            return False
        overdue = self._children.seconds > (1 + _ROUND_PATIENCE) * min(self._round_ended.values())
        return overdue or len(self._round_ended) >= len(self._children.running)

    def _handle(self, sender: Child, message: object) -> None:
        match message:
            case Found() if self._may_be_better(message) and self._consider(message.solution):
                self._report()
            case Handover():
                for other in set(self._children.running) - {sender}:
                    other.send(message)
            case Ready() if self._start_up is None:
                self._start_up = self._children.seconds
            case RoundEnded(number, worker) if number == self._rounds.number:
                self._round_ended[worker] = self._children.seconds
            case Bound(cost) if cost > self._bound:
                self._bound = cost
                self._report()

    def _may_be_better(self, found: Found) -> bool:
        return found.value < self._value + self._tie or self._settings.goal.change_price > 0

    def _consider(self, solution: Solution) -> bool:
        """Returns whether it is the new best plan."""
        goal, plan, tie = self._settings.goal, plan_of(self._case, solution, self._settings.start), self._tie
        if start := self._settings.start:
            plan = with_usual_trips(start, plan, departures=False)
        evaluation = evaluate(self._case, plan := dispatched(self._case, plan))
        value = evaluation.robust_cost - goal.freshness_weight * evaluation.freshness
        if goal.change_price and start:
            value += goal.change_price * changes(start, plan)
        if not evaluation.valid or evaluation.freshness < goal.freshness_floor - 1e-6 or value >= self._value + tie:
            return False
        if self._evaluation and value > self._value - tie and units_moved(evaluation) >= units_moved(self._evaluation):
            return False
        self._plan, self._evaluation, self._value = plan, evaluation, value
        self._leader = Found(value, solution)
        return True

    @property
    def _tie(self) -> float:
        """How near in cost a plan must be for the one that moves fewer goods to win."""
        return _TIE * max(1.0, abs(self._value)) if self._settings.goal.cost_only and self._plan else 0.0

    @property
    def _settled(self) -> bool:
        if self._plan is None:
            return self._bound == math.inf
        slack = _PROVEN_GAP * max(1.0, abs(self._value))
        return self._settings.goal == Goal() and abs(self._value - self._bound) <= slack

    @property
    def _lower_bound(self) -> float | None:
        """A bound under locks says nothing of plans without them; one above a valid plan is a numerical slip."""
        cost = self._evaluation.robust_cost if self._evaluation else math.inf
        if self._locked or not math.isfinite(self._bound) or self._bound > cost + _PROVEN_GAP * max(1.0, cost):
            return None
        return max(0.0, min(self._bound, cost))

    def _bounded_plan(self) -> Plan | None:
        if self._plan is not None and self._plan.lower_bound != self._lower_bound:
            self._plan = replace(self._plan, lower_bound=self._lower_bound)
        return self._plan

    def _report(self) -> None:
        self._on_progress(
            Progress(
                seconds=self._children.seconds,
                plan=self._bounded_plan(),
                evaluation=self._evaluation,
                lower_bound=self._lower_bound,
                message=self._children.waiting_for,
            )
        )

    def _result(self) -> SolveResult:
        if self._plan is None:
            status = Status.INFEASIBLE if self._settled else Status.UNKNOWN
        else:
            status = Status.OPTIMAL if self._settled and not self._locked else Status.FEASIBLE
        return SolveResult(
            status=status,
            plan=self._bounded_plan(),
            evaluation=self._evaluation,
            lower_bound=self._lower_bound,
            seconds=self._children.seconds,
            stopped=self._children.stopped,
            failure=self._children.failure,
        )
