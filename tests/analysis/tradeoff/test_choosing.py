"""The archive, the spread, the compromise and the wording, without a solver."""

from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from freshroute.analysis.tradeoff.compromise import compromise
from freshroute.analysis.tradeoff.descriptions import roles, what_it_buys
from freshroute.solver.pareto.archive import Archive, spread
from tests.analysis.tradeoff.enumerated import tiny_case
from tests.analysis.tradeoff.made_up_points import point

SCORES = st.lists(st.tuples(st.integers(0, 40), st.integers(0, 40)), min_size=1, max_size=40)


def archived(scores):
    archive = Archive()
    for score in scores:
        archive.add(point(*score))
    return archive.points


@settings(database=None, deadline=None, max_examples=60)
@given(SCORES)
def test_the_archive_keeps_exactly_the_unbeaten_in_order(scores):
    unbeaten = {a for a in scores if not any(b != a and b[0] <= a[0] and b[1] >= a[1] for b in scores)}
    assert [kept.score for kept in archived(scores)] == sorted(unbeaten)


def test_the_archive_refuses_a_broken_plan_and_rounding_noise():
    archive = Archive()
    assert not archive.add(point(1, 1, broken=("a rule",)))
    assert archive.add(point(100, 0.5))
    assert not archive.add(point(100 - 1e-9, 0.5 + 1e-12))


@settings(database=None, deadline=None, max_examples=60)
@given(st.sets(st.integers(0, 500), min_size=1, max_size=30), st.integers(3, 12))
def test_thinning_keeps_the_ends_and_the_compromise(costs, most):
    points = archived((cost, cost**0.3) for cost in costs)
    kept = spread(points, most, [compromise(points)])
    assert len(kept) == min(most, len(points))
    assert (kept[0], kept[-1]) == (points[0], points[-1])
    assert kept[compromise(kept)] is points[compromise(points)]


def test_thinning_spreads_evenly_where_the_plans_crowd_at_one_end():
    points = archived((x, x) for x in [*(step / 20 for step in range(200)), *range(10, 101)])
    steps = [b.score.cost - a.score.cost for a, b in pairwise(spread(points, 11))]
    assert max(steps) <= 2 * min(steps)


def test_the_compromise_follows_the_weight():
    # Scaled: (0, 1), (0.1, 0.5), (0.5, 0.2), (1, 0).
    points = archived([(100, 0.5), (110, 0.7), (150, 0.82), (200, 0.9)])
    assert [compromise(points, weight) for weight in (1, 0.5, 0.2, 0, None)] == [1, 1, 2, 2, 1]
    assert compromise(points[:1]) == 0
    assert [compromise(points[::3], weight) for weight in (0.9, None, 0.1)] == [0, 0, 1]


@settings(database=None, deadline=None, max_examples=60)
@given(SCORES)
def test_without_a_weight_the_compromise_is_the_least_over_all_weights(scores):
    points = archived([*scores, (-1, -1), (41, 41)])
    scaled = [((one.score.cost + 1) / 42, (41 - one.score.freshness) / 42) for one in points]
    values = [min(w / 20 * a + (1 - w / 20) * b - (1 - a) * (1 - b) for w in range(21)) for a, b in scaled]
    assert values[compromise(points)] == pytest.approx(min(values))


@pytest.mark.parametrize(
    ("measure", "base", "other", "words"),
    [
        ("volume", (1000, 0.8, 4), (1020, 0.89, 10), "2% dearer, 9 points fresher, 6 more trips"),
        ("volume", (1000, 0.8, 4), (999.85, 0.79, 3), "0.015% cheaper, 1 point less fresh, 1 fewer trip"),
        (
            "site",
            (1000, 60, 4, 0.8),
            (3500, 85, 4, 0.802),
            "250% dearer, 0.2 points fresher (sum +25.00), as many trips",
        ),
        ("site", (0, 1, 0, 0.5), (12, 1, 1, 0.5), "12 dearer, as fresh, 1 more trip"),
        (
            "site",
            (5, 1, 1, 0.9),
            (5, 1.25, 1, 0.8997),
            "the same cost, 0.03 points less fresh (sum +0.25), as many trips",
        ),
    ],
)
def test_what_a_plan_buys(measure, base, other, words):
    assert what_it_buys(tiny_case(0, measure), point(*base).evaluation, point(*other).evaluation) == words


def test_one_plan_may_have_several_roles():
    points = archived([(1, 1), (2, 2), (3, 3)])
    assert roles(points, 2) == ["Cheapest", "", "Balanced, freshest"]
    assert roles(points[:1], 0) == ["Cheapest, balanced, freshest"]
