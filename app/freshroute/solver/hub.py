"""Follows a run's lanes: has every plan evaluated, passes the best on, and keeps the time."""

import math
import queue
import time
from collections.abc import Callable
from dataclasses import replace

from freshroute.model.evaluation import Evaluation, Rule
from freshroute.model.evaluator import evaluate
from freshroute.model.plan import Plan
from freshroute.solver.children import Child, Ended, Job
from freshroute.solver.drafts import draft_of, locked_routes, plan_of
from freshroute.solver.results import Progress, SolveResult, Status
from freshroute.solver.task import Bound, Compiling, Crash, Found, Piece, Task
from freshroute.solver.ties import units_moved, without_surplus, without_waiting

COMPILING = "Preparing the solver, which takes about a minute and happens once. The time limit waits."

_PROVEN_GAP = 1e-6
_TIE = 1e-10
_TICK = 0.25
# Rules that more trips or other lots might mend; locks that break any other rule leave no plan.
_MENDABLE = {Rule.SHORTAGE, Rule.SAFETY_STOCK, Rule.PLANT_STOCK, Rule.PLANT_STORAGE}


class Hub:
    def __init__(self, task: Task, on_progress: Callable[[Progress], None], should_stop: Callable[[], bool]) -> None:
        self._task, self._on_progress, self._should_stop = task, on_progress, should_stop
        self._locked = task.start is not None and task.start.has_locks
        self._started = time.monotonic()
        self._paused_at: float | None = None
        self._excused = 0.0
        self._lanes: list[Child] = []
        self._running: set[Child] = set()
        self._plan: Plan | None = None
        self._evaluation: Evaluation | None = None
        self._value, self._bound = math.inf, -math.inf
        self._failure, self._stopped = "", False

    def run(self) -> SolveResult:
        inbox: queue.Queue[tuple[Child, object]] = queue.Queue()
        # A lane ends early enough for its last plan to be evaluated in time.
        size = len(self._task.case.customers) * len(self._task.case.periods)
        deadline = self._task.deadline - min(0.1 + 5e-5 * size, 0.2 * (self._task.deadline - self._started))
        try:
            for lane in range(self._task.lanes):
                task = replace(self._task, lane=lane, deadline=deadline)
                self._lanes.append(Child(Job("freshroute.solver.lane", "run_lane", (task,)), inbox))
            self._running = set(self._lanes)
            self._take_start()
            self._follow(inbox)
        except OSError as error:
            self._failure = f"The solver could not be started: {error}"
        finally:
            for child in self._lanes:
                child.end()
        self._break_ties()
        return self._result()

    def _break_ties(self) -> None:
        case, goal = self._task.case, self._task.goal
        if self._plan is None or self._evaluation is None or not goal.cost_only:
            return
        plan, evaluation = without_surplus(case, self._plan, self._evaluation)
        if not self._task.leave_early:
            plan, evaluation = without_waiting(case, plan, evaluation)
        if plan is not self._plan:
            self._plan, self._evaluation, self._value = plan, evaluation, evaluation.robust_cost
            self._report()

    def _take_start(self) -> None:
        case, start = self._task.case, self._task.start
        if start is None:
            return
        self._consider(Found(math.inf, draft_of(case, start)), None)
        if self._locked and self._plan is None and self._locks_break_a_rule(start):
            self._bound = math.inf

    def _locks_break_a_rule(self, start: Plan) -> bool:
        case = self._task.case
        lots = zip(case.periods, start.production, strict=True)
        production = tuple(made if start.keeps_lot(period.name) else 0.0 for period, made in lots)
        return any(
            broken.rule not in _MENDABLE
            and (broken.rule != Rule.PRODUCTION_MINIMUM or start.keeps_lot(case.periods[broken.period or 0].name))
            for broken in evaluate(case, Plan(production=production, routes=locked_routes(start))).broken
        )

    def _follow(self, inbox: "queue.Queue[tuple[Child, object]]") -> None:
        reported = 0.0
        while self._running and not self._settled and self._has_time:
            if self._should_stop():
                self._stopped = True
                break
            try:
                changed = self._handle(*inbox.get(timeout=0.02))
            except queue.Empty:
                changed = False
            if changed or time.monotonic() > reported + _TICK:
                reported = time.monotonic()
                self._report()
        # A busy machine may leave plans unread at the deadline.
        unread = (inbox.get_nowait()[1] for _ in range(inbox.qsize()))
        for found in sorted(message for message in unread if isinstance(message, Found)):
            if self._consider(found, self._lanes[0]):
                self._report()

    @property
    def _has_time(self) -> bool:
        overtime = self._task.overtime if self._plan is None else 0.0
        return self._started + self._seconds < self._task.deadline + overtime

    def _handle(self, lane: Child, message: object) -> bool:
        """Returns whether there is news for the caller."""
        match message:
            case Found():
                return self._consider(message, lane)
            case Piece():
                for other in self._running - {lane}:
                    other.send(message)
            case Bound(cost) if cost > self._bound:
                self._bound = cost
                return True
            case Compiling(busy) if lane is self._lanes[0]:
                self._pause(busy)
                return True
            case Crash(details):
                self._failure = self._failure or details
            case Ended():
                self._running.discard(lane)
                if lane is self._lanes[0]:
                    self._pause(False)
        return False

    def _pause(self, paused: bool) -> None:
        if self._paused_at is not None:
            self._excused += time.monotonic() - self._paused_at
        self._paused_at = time.monotonic() if paused else None

    def _consider(self, found: Found, sender: Child | None) -> bool:
        tie = _TIE * max(1.0, abs(self._value)) if self._task.goal.cost_only and self._plan else 0.0
        if sender is not None and found.value >= self._value + tie:
            return False
        goal, plan = self._task.goal, plan_of(self._task.case, found.draft, self._task.start)
        evaluation = evaluate(self._task.case, plan)
        value = evaluation.robust_cost - goal.freshness_weight * evaluation.freshness
        if not evaluation.valid or evaluation.freshness < goal.freshness_floor - 1e-6 or value >= self._value + tie:
            return False
        if self._evaluation and value > self._value - tie and units_moved(evaluation) >= units_moved(self._evaluation):
            return False
        self._plan, self._evaluation, self._value = plan, evaluation, value
        for lane in self._running:
            lane.send(Found(value, found.draft))
        return True

    @property
    def _seconds(self) -> float:
        return (self._paused_at or time.monotonic()) - self._started - self._excused

    @property
    def _settled(self) -> bool:
        if self._plan is None:
            return self._bound == math.inf
        slack = _PROVEN_GAP * max(1.0, abs(self._value))
        return self._task.goal.cost_only and abs(self._value - self._bound) <= slack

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
                seconds=self._seconds,
                plan=self._bounded_plan(),
                evaluation=self._evaluation,
                lower_bound=self._lower_bound,
                message=COMPILING if self._paused_at else "",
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
            seconds=self._seconds,
            stopped=self._stopped,
            failure=self._failure,
        )
