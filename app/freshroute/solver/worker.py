"""What one solver process does. All workers search; the last one also looks for bounds and proofs.

Numba and OR-Tools each take a moment to load, so a worker imports them only as it needs them.
"""

from typing import TYPE_CHECKING

from freshroute.solver.data.conversion import instance_of
from freshroute.solver.data.instance import Instance
from freshroute.solver.data.settings import Goal
from freshroute.solver.data.solution import Solution, solution_of
from freshroute.solver.data.task import Task
from freshroute.solver.processes.messages import Link
from freshroute.solver.search.budget import Budget
from freshroute.solver.search.outbox import Outbox
from freshroute.solver.steadiness import Trouble, trouble_with

if TYPE_CHECKING:
    from freshroute.solver.products.planning import RangePlanner
    from freshroute.solver.search.improving import Improver


def run_worker(link: Link, task: Task) -> None:
    instance, outbox = instance_of(task.case, task.settings.start), Outbox(task, link)
    budget = Budget(task.deadline, task.settings.iteration_limit)
    _work(link, task, instance, budget, outbox)
    if task.settings.overtime and outbox.leader is None:
        _work(link, task, instance, Budget(budget.deadline + task.settings.overtime, None), outbox)


def _work(link: Link, task: Task, instance: Instance, budget: Budget, outbox: Outbox) -> None:
    proves = task.worker == task.settings.worker_count - 1
    if proves and task.settings.worker_count > 1 and _listing_shows_no_plan(task, instance, budget, outbox):
        return

    from freshroute.solver.search.compiling import compile_search

    budget.excuse(compile_search(link))
    start = solution_of(task.case, task.settings.start) if task.settings.start else None
    if start and task.settings.start and task.settings.goal.change_price:
        _repair(task, instance, start, trouble_with(task.case, task.settings.start), budget, outbox)
        if outbox.leader:
            return
    improver = _improver(task, instance, budget, outbox)
    improver.find_first_plan(start)
    if proves and task.settings.worker_count == 1 and _listing_shows_no_plan(task, instance, budget, outbox):
        return
    if proves and outbox.leader is None:
        from freshroute.solver.search.proving import disprove

        if disprove(instance, budget, outbox):
            return
    improver.improve()


def _improver(task: Task, instance: Instance, budget: Budget, outbox: Outbox) -> "Improver | RangePlanner":
    from freshroute.solver.search.improving import Improver
    from freshroute.solver.search.kernel_search import Search

    if instance.goods.plain:
        return Improver(Search(instance, task.settings.goal, task.seed), budget, outbox, task)
    from freshroute.solver.products.planning import RangePlanner

    return RangePlanner(instance, budget, outbox, task)


def _repair(task: Task, instance: Instance, start: Solution, trouble: Trouble, budget: Budget, outbox: Outbox) -> None:
    from freshroute.solver.search.kernel_search import Search
    from freshroute.solver.search.repairing import note_usual, repair

    if not instance.goods.plain:
        from freshroute.solver.products.planning import RangePlanner

        RangePlanner(instance, budget, outbox, task).repair(start, trouble)
        return
    note_usual(instance, start)
    search = Search(instance, task.settings.goal, task.seed)

    repair(search, start, trouble.periods, budget.part(0.7))
    if outbox.wants(search.best_value, at_once=True):
        outbox.send_searched(search.best())


def _listing_shows_no_plan(task: Task, instance: Instance, budget: Budget, outbox: Outbox) -> bool:
    from freshroute.solver.search.proving import bound_by_listing

    return task.settings.goal == Goal() and task.settings.lists_routes and bound_by_listing(instance, budget, outbox)
