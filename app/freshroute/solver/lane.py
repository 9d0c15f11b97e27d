"""What one solver process does. All lanes search; the last one also looks for bounds and proofs.

Numba and OR-Tools each take a moment to load, so a lane imports them only as it needs them.
"""

from freshroute.solver.budget import Budget
from freshroute.solver.drafts import draft_of
from freshroute.solver.outbox import Outbox
from freshroute.solver.problem import Problem, problem_of
from freshroute.solver.task import Compiling, Link, Task


def run_lane(link: Link, task: Task) -> None:
    problem, outbox = problem_of(task.case, task.start), Outbox(task, link)
    budget = Budget(task.deadline, task.iterations)
    _work(link, task, problem, budget, outbox)
    if task.overtime and outbox.leader is None:
        _work(link, task, problem, Budget(budget.deadline + task.overtime, None), outbox)


def _work(link: Link, task: Task, problem: Problem, budget: Budget, outbox: Outbox) -> None:
    proves = task.lane == task.lanes - 1
    if proves and task.lanes > 1 and _listing_shows_no_plan(task, problem, budget, outbox):
        return

    from freshroute.solver.compiling import compile_search
    from freshroute.solver.improving import Improver
    from freshroute.solver.search import Search

    budget.excuse(compile_search(lambda busy: link.send(Compiling(busy))))
    search = Search(problem, task.goal, task.seed * 1009 + task.lane)
    improver = Improver(search, budget, outbox, task)
    improver.find_first_plan(None if task.start is None else draft_of(task.case, task.start))
    if proves and task.lanes == 1 and _listing_shows_no_plan(task, problem, budget, outbox):
        return
    if proves and outbox.leader is None:
        from freshroute.solver.proving import disprove

        if disprove(problem, budget, outbox):
            return
    improver.improve()


def _listing_shows_no_plan(task: Task, problem: Problem, budget: Budget, outbox: Outbox) -> bool:
    from freshroute.solver.proving import bound_by_listing

    return task.goal.cost_only and bound_by_listing(problem, budget, outbox)
