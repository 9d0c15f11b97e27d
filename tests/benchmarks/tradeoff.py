"""Measures the front of cost against freshness.

python -m tests.benchmarks.tradeoff mashhad     45 s: at least 8 well spread plans, the cheapest within 0.1%
python -m tests.benchmarks.tradeoff factory     150 customers in 2 minutes
python -m tests.benchmarks.tradeoff enumerated  tiny cases against their true fronts
"""

import argparse
import math
from itertools import pairwise, product

from freshroute.analysis.tradeoff.compromise import compromise
from freshroute.analysis.tradeoff.front import find_front
from freshroute.files.storage import load_case, load_plan
from freshroute.locations import SAMPLES
from freshroute.model.evaluation.evaluator import check_plan, evaluate
from freshroute.solver import prepare
from freshroute.solver.pareto.archive import scaled
from tests.analysis.tradeoff.enumerated import in_a_hollow, rounded, tiny_case, true_front
from tests.conftest import DATA

SECONDS = {"mashhad": 45, "factory": 120, "enumerated": 20}
LEAST_PLANS, WIDEST_GAP, MOST_ABOVE_REFERENCE = 8, 0.35, 0.001


def sample_front(name, options):
    case = load_case(SAMPLES / f"{name}.json")
    front = find_front(case, time_limit=options.seconds or SECONDS[name], seed=options.seed, workers=options.workers)
    points = front.points
    if not points:
        print("no plan", front.failure)
        return False
    for index, (plan, evaluation) in enumerate(points):
        mark = "balanced" * (index == compromise(points))
        print(f"{evaluation.robust_cost:16,.2f} {evaluation.freshness:9.4f} {len(plan.routes):5} trips  {mark}")
    gap = max((math.dist(a, b) for a, b in pairwise(scaled([point.score for point in points]))), default=math.inf)
    print(
        f"{len(points)} plans in {front.seconds:.1f} s; widest gap {gap:.2f}, with both axes from 0 to 1", front.failure
    )
    well = len(points) >= LEAST_PLANS and gap <= WIDEST_GAP and all(check_plan(case, plan).valid for plan, _ in points)
    if name == "mashhad":
        above = points[0].score.cost / evaluate(case, load_plan(DATA / "mashhad_reference_plan.json")).robust_cost - 1
        print(f"cheapest {above:+.3%} against the reference plan")
        well = well and above <= MOST_ABOVE_REFERENCE
    return well and not front.failure


def enumerated_fronts(options):
    seconds, counts = options.seconds or SECONDS["enumerated"], []
    for seed, measure in product(range(options.seed, options.seed + options.cases), ("site", "volume")):
        case = tiny_case(seed, measure)
        front, truth = find_front(case, time_limit=seconds, points=200, workers=options.workers), true_front(case)
        found = {rounded(evaluation) for _, evaluation in front.points}
        counts.append((len(found.intersection(truth)), len(truth), len(in_a_hollow(truth))))
        print(f"{seed:3} {measure:<7} {front.seconds:5.1f} s  {counts[-1][0]} of {len(truth)}", flush=True)
    found, true, hollow = map(sum, zip(*counts, strict=True))
    print(f"{found} of {true} true plans found; {hollow} of them lie where no weighted sum reaches")
    return found == true


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("what", choices=SECONDS)
    parser.add_argument("--seconds", type=float)
    parser.add_argument("--seed", type=int, default=0, help="of the search, or of the first tiny case")
    parser.add_argument("--workers", type=int)
    parser.add_argument("--cases", type=int, default=10, help="tiny cases, each under both measures")
    options = parser.parse_args()
    prepare()
    well = enumerated_fronts(options) if options.what == "enumerated" else sample_front(options.what, options)
    print("met" if well else "MISSED")
    return 0 if well else 1


if __name__ == "__main__":
    raise SystemExit(main())
