"""What one solver process does. All workers search; the last one also looks for bounds and proofs.

Numba and OR-Tools each take a moment to load, so a worker imports them only as it needs them.
"""

from freshroute.solver.data.conversion import instance_of
from freshroute.solver.data.instance import Instance
from freshroute.solver.data.solution import solution_of
from freshroute.solver.data.task import Task
from freshroute.solver.processes.messages import Link
from freshroute.solver.search.budget import Budget
from freshroute.solver.search.outbox import Outbox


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
    from freshroute.solver.search.improving import Improver
    from freshroute.solver.search.kernel_search import Search

    budget.excuse(compile_search(link))
    search = Search(instance, task.settings.goal, task.settings.seed % 2**63 * 1009 + task.worker)
    improver = Improver(search, budget, outbox, task)
    improver.find_first_plan(None if task.settings.start is None else solution_of(task.case, task.settings.start))
    if proves and task.settings.worker_count == 1 and _listing_shows_no_plan(task, instance, budget, outbox):
        return
    if proves and outbox.leader is None:
        from freshroute.solver.search.proving import disprove

        if disprove(instance, budget, outbox):
            return
    improver.improve()


def _listing_shows_no_plan(task: Task, instance: Instance, budget: Budget, outbox: Outbox) -> bool:
    from freshroute.solver.search.proving import bound_by_listing

    return task.settings.goal.cost_only and bound_by_listing(instance, budget, outbox)
