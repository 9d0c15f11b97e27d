"""How the time to a first plan, the time for an iteration and memory grow with the case.

python -m tests.benchmarks.scaling
"""

import time

import psutil

from freshroute.solver import prepare, solve
from freshroute.solver.data.conversion import instance_of
from freshroute.solver.data.settings import Goal
from freshroute.solver.search.kernel_search import Search
from tests.benchmarks.generate import large_case

SIZES = ((100, 12), (150, 12), (1000, 12), (100, 120))


def first_plan_and_memory(case):
    """Seconds to the first valid plan, and the most MB that one of the solver's processes held in a 15 s run."""
    found_at, memory = [], []

    def note(progress):
        found_at.extend([progress.seconds] if progress.plan else [])
        memory.extend(child.memory_info().rss for child in psutil.Process().children())

    solve(case, time_limit=15, on_progress=note)
    return min(found_at, default=float("nan")), max(memory) / 1e6


def microseconds_an_iteration(case, iterations=30_000):
    search = Search(instance_of(case), Goal(), seed=0)
    search.build()
    began = time.process_time()
    search.anneal(iterations, search.stop_cost / 10)
    return (time.process_time() - began) / iterations * 1e6


if __name__ == "__main__":
    prepare()
    print("customers periods  first plan   iteration  a worker")
    for customers, periods in SIZES:
        case = large_case(customers, periods)
        first, megabytes = first_plan_and_memory(case)
        print(f"{customers:9} {periods:7} {first:9.1f} s {microseconds_an_iteration(case):8.0f} us {megabytes:6.0f} MB")
