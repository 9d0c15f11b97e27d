"""Each move by itself: what it does to a small case, what it says that costs, and undoing it."""

import math
from dataclasses import replace

import numpy as np
import pytest

from freshroute.model.evaluation.evaluator import evaluate
from freshroute.solver.data.conversion import instance_of
from freshroute.solver.data.settings import Goal
from freshroute.solver.data.solution import Solution, SolutionTrip, plan_of
from freshroute.solver.kernels.records import OVERLOAD
from freshroute.solver.search.kernel_search import Search
from tests.random_cases import random_case
from tests.random_ranges import format_2_case
from tests.solver.small_cases import on_a_grid, searched, trips_of


def loaded(case, solution, seed=0):
    search = Search(instance_of(case), Goal(), seed)
    search.load(solution)
    search.w.move.opening_share = 1
    return search


def routes_of(search):
    """As they stand, even in the middle of a move."""
    w = search.w
    return search._solution(w.routes, w.stops, w.lots.made)


def rescheduled(plain, w):
    first, last = plain.choose_to_reschedule(w)
    plain.reschedule(w, first, last)
    w.tallies.toll = 0
    return True


def retrucked(plain, w):
    changed = plain.reroute(w, math.inf)
    plain.fit_trucks(w)
    return changed


MOVES = {
    "reroute": lambda plain, w: plain.reroute(w, math.inf),
    "reschedule": rescheduled,
    "relink": lambda plain, w: plain.relink(w, math.inf),
    "fit trucks": retrucked,
    "rechain": lambda plain, w: plain.rechain(w),
}


def make(plain, w, move):
    plain.begin(w)
    w.counts.taken = 0
    changed = MOVES[move](plain, w)
    plain.settle(w, True)
    return changed


def improved(plain, search, move, tries=40):
    w = search.w
    for _ in range(tries):
        better = make(plain, w, move) and plain.penalised(w) < w.progress.current
        (plain.commit if better else plain.undo)(w)
    return sorted(trip.sites for trip in routes_of(search).trips), plain.goal_value(w)


def state_of(search):
    w = search.w
    books = (w.cells.delivered, w.cells.visits, w.lots.shipped, w.spare_trips, w.accounts.cost, w.limits.excess)
    return routes_of(search).trips, np.concatenate([w.totals.tolist(), *(table.ravel() for table in books)])


def with_day_rules(seed, customers, periods):
    return format_2_case(seed, customers, periods, products=False)


@pytest.mark.parametrize(
    ("move", "case_of"),
    [*((move, random_case) for move in MOVES if move != "rechain"), *((move, with_day_rules) for move in MOVES)],
)
def test_a_move_costs_what_the_evaluator_says_and_undo_restores_everything(plain, move, case_of):
    compared = 0
    for seed in range(12 if case_of is random_case else 40):
        case = case_of(seed, customers=5, periods=2)
        search = searched(case, iterations=200)
        if math.isinf(search.best_value):
            continue
        search.load(search.best().solution)
        trips, books = state_of(search)
        for _ in range(4):
            make(plain, search.w, move)
            evaluation = evaluate(case, plan_of(case, routes_of(search), None))
            assert plain._keeps_every_rule(search.w) == evaluation.valid, seed
            if evaluation.valid:
                assert plain.goal_value(search.w) == pytest.approx(evaluation.robust_cost), seed
                compared += routes_of(search).trips != trips
            plain.undo(search.w)
            assert state_of(search)[0] == trips, seed
            assert state_of(search)[1] == pytest.approx(books, abs=1e-6), seed
    assert compared >= 5


def test_relink_turns_a_crossed_stretch_round(plain):
    search = loaded(on_a_grid((0, 10), (10, 10), (10, 0)), trips_of((1, 3, 2)))
    assert search.best_value == 60
    assert improved(plain, search, "relink") in (([(1, 2, 3)], 40), ([(3, 2, 1)], 40))


def test_relink_swaps_the_ends_of_two_trips(plain):
    case = on_a_grid((10, 0), (20, 0), (-10, 0), (-20, 0), capacity=20, trips=2)
    search = loaded(case, trips_of((1, 4), (3, 2)))
    routes, cost = improved(plain, search, "relink")
    assert ([sorted(route) for route in routes], cost) == ([[1, 2], [3, 4]], 80)


def test_reroute_joins_neighbours_on_one_trip(plain):
    search = loaded(on_a_grid((10, 0), (11, 0)), trips_of((1,), (2,)))
    routes, cost = improved(plain, search, "reroute")
    assert (len(routes), cost) == (1, 22)


def test_reroute_splits_a_delivery_to_save_a_trip(plain):
    case = on_a_grid((50, 0), (50, 1), (50, 2), demand=20, capacity=30)
    search = loaded(case, trips_of((1,), (2,), (3,), quantity=20.0))
    routes, cost = improved(plain, search, "reroute", 80)
    assert ([sorted(route) for route in routes], cost) == ([[1, 2], [2, 3]], 102 + 104)


def test_a_full_trip_takes_a_newcomer_by_passing_a_split_delivery_on(plain):
    case = on_a_grid((50, 0), (50, 9), (50, -1), demand=20, capacity=30, trips=2)
    trips = SolutionTrip(0, 0, 0.0, (1,), (15.0,)), SolutionTrip(0, 0, 0.0, (1, 2), (5.0, 20.0))
    case = replace(case, rules=replace(case.rules, max_visits=2))
    search = loaded(case, Solution((60.0,), trips))
    search.w.limits[OVERLOAD].price, search.w.terms.visits[3] = 100, 1
    plain.find_insertions(search.w, 3, 0, 20.0, 20.0, 20.0)
    assert plain.place(search.w, 3, 0, 20.0)
    loads = [dict(zip(trip.sites, trip.quantities, strict=True)) for trip in routes_of(search).trips]
    assert loads == [{1: 10, 3: 20}, {1: 10, 2: 20}]


def test_fit_trucks_takes_the_cheapest_type_that_holds_the_load(plain):
    case = on_a_grid((10, 0))
    van = case.trucks[0]
    others = replace(van, name="Bike", capacity=5, cost_per_km=0.1), replace(van, name="Car", cost_per_km=0.5)
    search = loaded(replace(case, trucks=(van, *others)), trips_of((1,)))
    search.w.limits[OVERLOAD].price = 100
    plain.journal(search.w, 0)
    plain.fit_trucks(search.w)
    assert ([trip.truck for trip in routes_of(search).trips], search.w.totals.trip_cost) == ([2], 10)


def test_an_insertion_adds_what_it_promised(plain):
    case = on_a_grid((0, 10), (10, 0), (12, 10), trips=1)
    search = loaded(case, trips_of((1, 2)))
    w = search.w
    plain.find_insertions(w, 3, 0, 10.0, 10.0, 10.0)
    assert (w.tallies[0].insertions, w.insertions[0, 0].cost) == (1, 4)
    assert plain.place(w, 3, 0, 10.0)
    assert (routes_of(search).trips[0].sites, w.totals.trip_cost) == ((1, 3, 2), 44)
