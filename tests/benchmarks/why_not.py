"""Explains cases that have no plan, applies every suggested fix, and plans again from nothing.

python -m tests.benchmarks.why_not mashhad random --count 40
python -m tests.benchmarks.why_not large exact --shared FOLDER --verbose
"""

import argparse
import math
import time
from collections import Counter
from pathlib import Path

from freshroute.analysis.no_plan import explain, quick_reasons
from freshroute.files.storage import load_case
from freshroute.locations import SAMPLES
from freshroute.model.evaluation.evaluator import check_plan
from freshroute.solver import prepare
from freshroute.solver.data.results import Status
from tests.analysis.no_plan.tight_cases import first_result, large_variants, mashhad_variants, squeezed_case
from tests.benchmarks.run import best_known


def cases_of(group, options):
    """The cases of a group, by name."""
    benchmarks = options.shared / "benchmarks"
    if group == "mashhad":
        variants = mashhad_variants(load_case(SAMPLES / "mashhad.json"))
    elif group == "large":
        variants = large_variants(load_case(benchmarks / "factory" / "factory-400x12.json"))
    elif group == "random":
        variants = {
            f"random {seed}": squeezed_case(seed) for seed in range(options.first, options.first + options.count)
        }
    else:
        names = [name for name, cost in best_known(benchmarks / "exact").items() if cost == math.inf]
        variants = {name: load_case(benchmarks / "exact" / f"{name}.json") for name in names}
    return {name: case for name, case in variants.items() if options.only in name}


def run_case(name, case, options, check_first):
    """Prints the case's line, and returns what is to be counted. Counts in capitals are faults."""
    began = time.process_time()
    quick = quick_reasons(case)
    quick_seconds = time.process_time() - began
    status = first_result(case, None, options.plan_seconds).status if check_first else Status.UNKNOWN
    if status in (Status.FEASIBLE, Status.OPTIMAL):
        print(f"{name:<22} has a plan{', BUT: ' + quick[0].sentence if quick else ''}", flush=True)
        return ["FALSE REASON" if quick else "has a plan"]
    began, fixed_at = time.monotonic(), []
    found = explain(
        case,
        time_limit=options.seconds,
        on_progress=lambda known: known.fixes and fixed_at.append(time.monotonic() - began),
    )
    seconds = time.monotonic() - began
    counts = ["plan found after all" if found.plan else "proven" if found.proven else "not proven"]
    counts += ["NO FIX"] * (not found.fixes and not found.plan) + ["NO REASON"] * (not found.reasons and not found.plan)
    counts += ["CRASH"] * bool(found.failure) + ["FALSE PROOF"] * bool(found.plan and status is Status.INFEASIBLE)
    for fix in found.fixes:
        changed, start = fix.apply(case)
        works = check_plan(changed, fix.plan).valid and first_result(changed, start, options.plan_seconds).plan
        counts.append("fix works" if works else "FIX FAILS")
    first = f"{fixed_at[0]:4.1f} s" if fixed_at else "never"
    print(
        f"{name:<22} quick {quick_seconds * 1000:3.0f} ms, first fix {first}, done {seconds:4.1f} s:",
        *counts,
        sep=" | ",
    )
    if options.verbose or any(count.isupper() for count in counts):
        print(found, end="\n\n", flush=True)
    return counts


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("groups", nargs="+", choices=["mashhad", "exact", "random", "large"])
    parser.add_argument("--shared", type=Path, default=Path("../shared"), help="the folder that holds benchmarks/")
    parser.add_argument("--seconds", type=float, default=10.0, help="for each explanation")
    parser.add_argument("--plan-seconds", type=float, default=30.0, help="for planning with a fix applied")
    parser.add_argument("--first", type=int, default=0, help="the first seed of the random cases")
    parser.add_argument("--count", type=int, default=40, help="how many random cases")
    parser.add_argument("--only", default="", help="only cases with this in their name")
    parser.add_argument("--verbose", action="store_true", help="print every explanation")
    options = parser.parse_args()
    prepare()
    counts = Counter()
    for group in options.groups:
        for name, case in cases_of(group, options).items():
            counts.update(run_case(name, case, options, check_first=group == "random"))
    print(dict(counts))
    return int(any(count.isupper() for count in counts))


if __name__ == "__main__":
    raise SystemExit(main())
