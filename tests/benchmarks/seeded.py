"""Shows that a change leaves the solver's behaviour alone: run it before and after, with the same FILE.

python -m tests.benchmarks.seeded FILE

The first run records seeded one-worker plans and the time of an iteration in FILE; later runs compare with it.
"""

import argparse
import hashlib
import json
import time
from dataclasses import replace
from pathlib import Path

import freshroute as fr
from freshroute.locations import SAMPLES
from freshroute.solver.data.conversion import instance_of
from freshroute.solver.data.settings import Goal
from freshroute.solver.search.kernel_search import Search
from tests.benchmarks.generate import large_case
from tests.random_cases import random_case

ONE_WORKER = {"time_limit": 600, "workers": 1, "seed": 3}


def hard_windows(case):
    return replace(case, rules=replace(case.rules, hard_windows=True))


def with_locks(case):
    plan = fr.solve(case, iteration_limit=500, **ONE_WORKER).plan
    routes = tuple(replace(route, locked=row % 5 == 0) for row, route in enumerate(plan.routes))
    return replace(plan, routes=routes, locked_periods=frozenset({case.periods[0].name}))


def seeded_plans():
    def solved(case, iterations=6000, **more):
        return fr.solve(case, iteration_limit=iterations, **ONE_WORKER, **more).plan

    for seed, customers, periods in ((0, 3, 2), (4, 4, 2), (2, 18, 4), (3, 18, 4), (7, 25, 1), (9, 16, 6), (12, 20, 3)):
        yield f"random {seed}", solved(random_case(seed, customers, periods))
    medium = large_case(25, 4)
    yield "factory sample", solved(fr.load_case(SAMPLES / "factory.json"), 15_000)
    yield "150 customers", solved(large_case(150, 6), 15_000)
    yield "hard windows", solved(hard_windows(large_case(60, 2)))
    yield "locks", solved(medium, start=with_locks(medium))
    yield "Mashhad, freshness priced", solved(fr.load_case(SAMPLES / "mashhad.json"), freshness_weight=5000)
    for name, case in (("small front", random_case(4, 4, 2)), ("front", medium)):
        yield name, [point.plan for point in fr.find_front(case, iteration_limit=6000, **ONE_WORKER).points]


def iteration_times():
    """The least of several runs of the same iterations, in microseconds of processor time."""
    cases = {
        "soft windows": large_case(100, 12),
        "hard windows": hard_windows(large_case(100, 1)),
        "Mashhad": fr.load_case(SAMPLES / "mashhad.json"),
    }
    for name, case in cases.items():
        times = []
        for _ in range(5):
            search = Search(instance_of(case), Goal(), 0)
            search.build()
            began = time.process_time()
            search.anneal(20_000, search.stop_cost / 10)
            times.append((time.process_time() - began) * 1e6 / 20_000)
        yield name, round(min(times), 1)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", type=Path)
    path = parser.parse_args().file
    before, now = json.loads(path.read_text(encoding="utf-8")) if path.exists() else {}, {}
    for name, plan in seeded_plans():
        now[name] = hashlib.sha256(repr(plan).encode()).hexdigest() if plan else "no plan"
        print(f"{name:<28}{now[name][:8]}", "DIFFERS" * (before.get(name, now[name]) != now[name]), flush=True)
    differing = [name for name in now if before.get(name, now[name]) != now[name]]
    for name, each in iteration_times():
        now[f"µs, {name}"] = each
        print(f"{name:<28}{each} µs an iteration, recorded {before.get(f'µs, {name}', each)}", flush=True)
    if not before:
        path.write_text(json.dumps(now, indent=1), encoding="utf-8")
    return 1 if differing else 0


if __name__ == "__main__":
    raise SystemExit(main())
