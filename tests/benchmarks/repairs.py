"""Upsets a planned case in four ways, and compares mending the plan with planning freely from it.

python -m tests.benchmarks.repairs CASE.json [--plan PLAN.json] [--seconds 30]
"""

import random
from pathlib import Path

from freshroute.analysis.repair import deliveries_changed
from freshroute.files.storage import load_case, load_plan
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.solver import prepare, solve
from tests import upsets
from tests.benchmarks.run import run_parser

REPAIR_SECONDS = 10


def upset_cases(case, plan, seed):
    rng = random.Random(seed)
    for upset in (upsets.larger_order, upsets.smaller_order, upsets.shop_closes, upsets.van_breaks_down):
        route = rng.choice([route for route in plan.routes if route.period != case.periods[0].name])
        yield upset.__name__, upset(case, route, plan if upset is upsets.van_breaks_down else rng.choice(route.stops))


def main():
    parser = run_parser(__doc__)
    parser.add_argument("case", type=Path)
    parser.add_argument("--plan", type=Path)
    parser.add_argument("--free-seconds", type=float, default=REPAIR_SECONDS, help="0 compares with the old plan")
    options = parser.parse_args()
    prepare()
    case, run = load_case(options.case), {"seed": options.seed, "workers": options.workers}
    plan = load_plan(options.plan) if options.plan else solve(case, time_limit=options.seconds, **run).plan
    before = evaluate(case, plan)
    for name, upset in upset_cases(case, plan, options.seed):
        mended = solve(upset, time_limit=REPAIR_SECONDS, start=plan, least_change=True, **run)
        if mended.plan is None:
            print(f"{name:<16} {mended.status} after {mended.seconds:.1f} s", mended.failure, flush=True)
            continue
        changed, moved, deliveries = deliveries_changed(upset, before, mended.evaluation)
        free = before
        if options.free_seconds:
            free = solve(upset, time_limit=options.free_seconds, start=mended.plan, **run).evaluation
        gap = mended.evaluation.robust_cost / free.robust_cost - 1
        print(f"{name:<16} {mended.seconds:4.1f} s  {changed} of {deliveries} changed, {moved} moved  {gap:+.3%}")


if __name__ == "__main__":
    main()
