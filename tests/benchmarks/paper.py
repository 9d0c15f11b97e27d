"""Sets our results beside those of Shahrabi et al. (2022), as the Markdown tables of docs/reference/paper.md.

python -m tests.benchmarks.paper [--time-limit SECONDS] [--workers N] [PART ...]
"""

import argparse
from dataclasses import replace
from functools import partial
from itertools import combinations, pairwise

from freshroute.analysis.no_plan import explain
from freshroute.analysis.studies.factors import factor_named
from freshroute.analysis.tradeoff.front import find_front
from freshroute.files.storage import load_case
from freshroute.locations import SAMPLES
from freshroute.model.data.policies import Co2Limits
from freshroute.model.data.project import Project
from freshroute.model.editing.case_edits import remove_rows
from freshroute.solver import solve
from freshroute.solver.data.results import Status
from tests.benchmarks import paper_audit as audit
from tests.benchmarks.paper_tables import DELIVERED, INSTANCES, VISITS

FRESHEST = 1e8  # money for a point of freshness: more than a whole plan costs


def table(title, header, rows):
    print(f"\n### {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)


def varied(case, **values):
    for name, value in values.items():
        case = factor_named(case, name).case_at(value)
    return case


def first_periods(case, count):
    return remove_rows(Project(case=case), "periods", range(count, len(case.periods))).case


def millions(result):
    if result.evaluation is None:
        return "no plan exists" if result.status is Status.INFEASIBLE else "none found"
    return f"{result.evaluation.robust_cost / 1e6:.3f}" + "*" * (result.status is Status.OPTIMAL)


def freshness(result, measure="site_freshness", digits=2):
    return f"{getattr(result.evaluation, measure):.{digits}f}" if result.evaluation else ""


def direction(results, figure):
    values = [round(getattr(result.evaluation, figure), 2) for result in results if result.evaluation]
    steps = list(pairwise(values))
    return f"up in {sum(a < b for a, b in steps)} and down in {sum(a > b for a, b in steps)} of {len(steps)} steps"


def consistency(case, _plan):
    table("Table 7 against equation 9", ("Period", "Customer", "Printed", "Follows"), audit.unbalanced_stock(case))
    header = ("Period", "Customer", "Delivery, Table 7", "Trucks, Table 8", "Trucks, Table 9")
    table("Tables 7, 8 and 9 against each other", header, audit.miscounted_visits(case))
    header = ("Period", "Customers", "Demand", "Trucks", "Least shortage")
    table("Where Table 9 admits no quantities", header, audit.unavoidable_shortages(case))
    print("", *audit.too_many_visits(case), sep="\n")


def case_study(case, plan):
    result, theirs = plan(case), audit.published_routes(case)
    if (ours := result.evaluation) is None:
        raise SystemExit("No plan was found for the case study: allow more time.")
    rows = [
        (
            period.name,
            ours.lots[t].quantity,
            sum(row[t] for row in DELIVERED),
            sum(trip.load for trip in ours.trips_in(t)),
            sum(VISITS[t]),
            sum(len(trip.visits) for trip in ours.trips_in(t)),
            *(len(found.trips_in(t)) for found in (theirs, ours)),
            *(sum(trip.km for trip in found.trips_in(t)) for found in (theirs, ours)),
        )
        for t, period in enumerate(case.periods)
    ]
    rows.append(("All", *map(sum, list(zip(*rows, strict=True))[1:])))
    both = [f"{what}, {whose}" for what in ("Delivered", "Stops", "Trips", "km") for whose in ("paper", "ours")]
    table("Tables 7 to 9", ("Period", "Made, ours", *both), [(n, *(f"{v:,.0f}" for v in row)) for n, *row in rows])
    pairs = [(DELIVERED[c][t], ours.stock[c + 1][t].received) for t, c in audit.cells(case)]
    served = [(paper, own) for paper, own in pairs if paper or own]
    print(
        f"\nCost {ours.robust_cost:,.0f}, freshness {ours.site_freshness:.2f}. Of {len(served)} deliveries in either",
        f"plan, {sum(bool(a and b) for a, b in served)} are in both, and {sum(abs(a - b) <= 1 for a, b in served)}",
        "agree to within one unit.",
    )


def sizes(case, plan):
    """The paper's size of the case study, 11 sites, counts the plant; so does this."""
    rows, solved = [], []
    for trucks, sites, periods, cost, fresh in INSTANCES:
        small = first_periods(varied(case, customers=sites - 1, fleet=trucks), periods)
        result = plan(small)
        setups = sum(lot.setup for lot in result.evaluation.lots) if result.evaluation else ""
        rows.append((trucks, sites, periods, cost, millions(result), setups, fresh, freshness(result)))
        if result.evaluation:
            solved.append(((cost, result.evaluation.robust_cost), (fresh, result.evaluation.site_freshness)))
        else:
            why = explain(small, proven=result.status is Status.INFEASIBLE)
            print(f"\n{trucks} trucks, {sites} sites, {periods} periods: {why}")
    header = (
        "Trucks",
        "Sites",
        "Periods",
        "Cost, paper",
        "Cost, ours",
        "Setups",
        "Freshness, paper",
        "Freshness, ours",
    )
    table("Table 10", header, rows)
    for figure, name in enumerate(("cost", "freshness")):
        pairs = list(combinations((row[figure] for row in solved), 2))
        alike = sum((a[0] < b[0]) == (a[1] < b[1]) for a, b in pairs)
        print(f"\nBy {name}, {alike} of {len(pairs)} pairs of instances are in the same order.")


def trade_off(case, plan):
    front = find_front(case, points=6, **plan.keywords | {"time_limit": 3 * plan.keywords["time_limit"]})
    found = [point.evaluation for point in front.points]
    rows = [(f"{one.robust_cost / 1e6:.3f}", f"{one.site_freshness:.2f}", len(one.trips)) for one in found]
    table("Figure 6", ("Cost", "Freshness", "Trips"), rows)


def _sweep(title, name, values, case, plan):
    cases = [varied(case, **{name: value}) for value in values]
    cheapest = [plan(one) for one in cases]
    freshest = [
        plan(one, freshness_weight=FRESHEST, start=cheap.plan) if cheap.plan else cheap
        for one, cheap in zip(cases, cheapest, strict=True)
    ]
    rows = [
        (value, millions(cheap), freshness(cheap), freshness(fresh), freshness(cheap, "volume_freshness", 3))
        for value, cheap, fresh in zip(values, cheapest, freshest, strict=True)
    ]
    table(title, (name.capitalize(), "Cost", "Freshness", "Freshest plan", "Freshness by volume"), rows)
    print(f"\nCost: {direction(cheapest, 'robust_cost')}. Freshness: {direction(cheapest, 'site_freshness')}.")
    print(f"The freshest plan's freshness: {direction(freshest, 'site_freshness')}.")


def demand(case, plan):
    """Above 100% the assumed CO2 limits leave no plan, so they are lifted, and the fleet is enlarged."""
    roomy = varied(replace(case, co2_limits=Co2Limits()), fleet=9)
    _sweep("Figures 7 and 8", "demand", (0.6, 0.8, 1, 1.2, 1.4), roomy, plan)


def customers(case, plan):
    _sweep("Figures 9 and 10", "customers", (2, 4, 6, 8, 10), first_periods(case, 1), plan)


PARTS = {part.__name__: part for part in (consistency, case_study, sizes, trade_off, demand, customers)}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", metavar="PART", nargs="*", help=f"{', '.join(PARTS)}; default: all")
    parser.add_argument("--time-limit", type=float, default=10.0, help="seconds for each run; default: 10")
    parser.add_argument("--workers", type=int, default=1)
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {', '.join(unknown)}")
    case = load_case(SAMPLES / "mashhad.json")
    print("Costs are planning costs in millions; * marks a proven optimum.")
    for name in options.parts or PARTS:
        PARTS[name](case, partial(solve, time_limit=options.time_limit, workers=options.workers))


if __name__ == "__main__":
    main()
