"""Solves a folder of cases that has a best_known.csv, checks every plan, and prints the gaps.

python -m tests.benchmarks.run FOLDER --seconds 30
"""

import argparse
import csv
import json
import math
import runpy
import statistics
from dataclasses import replace
from pathlib import Path

from freshroute.files.json.plans import plan_to_json
from freshroute.files.storage import load_case
from freshroute.model.evaluation.evaluator import check_plan
from freshroute.solver import prepare
from freshroute.solver.data.results import Status
from freshroute.solver.data.settings import RunSettings
from freshroute.solver.run import solve_with


def best_known(folder):
    with (folder / "best_known.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    words = {"": None, "infeasible": math.inf}
    return {row["case"]: words[value] if (value := row["best_known"]) in words else float(value) for row in rows}


def unavoidable(folder):
    """What any plan must spend on making the demand, where the table gives it. Gaps are of the rest."""
    with (folder / "best_known.csv").open(encoding="utf-8-sig", newline="") as file:
        return {row["case"]: float(row.get("unavoidable") or 0) for row in csv.DictReader(file)}


def run_case(path, known, options, unavoidable=0.0):
    """Prints the case's line. Returns its cost and whether all was well."""
    case, found_at = load_case(path), []
    settings = RunSettings(time_limit=options.seconds, seed=options.seed, workers=options.workers)
    settings = replace(settings, lists_routes=not options.search_alone, until_settled=options.until_settled)
    result = solve_with(case, settings, lambda progress: progress.plan and found_at.append(progress.seconds))
    line = f"{path.stem:<22} {result.status:<10} {result.seconds:5.1f} s"
    if result.plan is None:
        print(line, result.failure, flush=True)
        return None, known == math.inf and (result.status is Status.INFEASIBLE or options.search_alone)
    evaluation = check_plan(case, result.plan)
    cost, faults = evaluation.robust_cost, [str(broken) for broken in evaluation.broken]
    if options.referee:
        check = runpy.run_path(str(options.referee))["check"]
        faults += check(json.loads(path.read_text(encoding="utf-8")), plan_to_json(result.plan, evaluation))["broken"]
    if known == math.inf:
        faults.append("is listed as infeasible")
    elif known and result.lower_bound and result.lower_bound > known * (1 + 1e-6) + 0.01:
        faults.append("has a bound above the best known plan")
    faults += [result.failure] if result.failure else []
    gap = f"{(cost - unavoidable) / (known - unavoidable) - 1:+8.3%}" if known else ""
    bound = f"  bound {result.lower_bound:,.2f}" if result.lower_bound else ""
    if options.pyvrp and known:
        from tests.benchmarks.pyvrp_beside import pyvrp_cost

        bound += f"  PyVRP {pyvrp_cost(case, options.seconds, options.seed, settings.worker_count) / known - 1:+.3%}"
    print(f"{line}  first {min(found_at, default=0):4.1f} s {cost:16,.2f} {gap}{bound}", *faults, flush=True)
    return cost, not faults


def run_parser(description):
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--workers", type=int)
    parser.add_argument("--referee", type=Path, help="a script whose check(case, plan) also judges each plan")
    parser.add_argument("--search-alone", action="store_true", help="without the models that list every route")
    parser.add_argument("--until-settled", action="store_true", help="with --seconds as the most")
    parser.add_argument("--pyvrp", action="store_true", help="give PyVRP the same time and cores after each case")
    return parser


def main():
    parser = run_parser(__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", default="*", help="a pattern for the cases' names")
    options = parser.parse_args()
    prepare()
    costs, gaps, failed = [], [], 0
    for name, known in best_known(options.folder).items():
        if Path(name).match(options.only):
            fixed = unavoidable(options.folder)[name]
            cost, well = run_case(options.folder / f"{name}.json", known, options, fixed)
            failed += not well
            costs += [] if cost is None else [cost]
            gaps += [(cost - fixed) / (known - fixed) - 1] if cost is not None and known else []
    if costs:
        print(f"mean cost {statistics.mean(costs):,.2f}")
    if gaps:
        print(f"mean gap {statistics.mean(gaps):+.3%}, worst {max(gaps):+.3%}")
    print(f"{failed} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    raise SystemExit(main())
