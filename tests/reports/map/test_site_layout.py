import math
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from freshroute.model.data.geography import great_circle_km
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.reports.map.site_layout import curved_legs, lay_out_sites
from tests.report_helpers import renamed, without_coordinates


def test_a_schematic_keeps_the_proportions_of_the_distances(mashhad):
    layout = lay_out_sites(without_coordinates(mashhad))
    pairs = list(combinations(range(11), 2))
    drawn = [math.dist(layout.positions[a], layout.positions[b]) for a, b in pairs]
    assert layout.schematic
    assert np.corrcoef(drawn, [mashhad.distances[a][b] for a, b in pairs])[0, 1] > 0.95


@pytest.mark.parametrize("km", [0.0, 10.0, 1e12, math.nan, -1.0])
@pytest.mark.parametrize("customers", [1, 4])
def test_a_schematic_gives_each_site_its_own_spot_whatever_the_table_holds(mashhad, km, customers):
    table = tuple(tuple(km * (a != b) for a in range(customers + 1)) for b in range(customers + 1))
    case = replace(without_coordinates(mashhad), distances=table)
    positions = lay_out_sites(replace(case, customers=case.customers[:customers])).positions
    assert np.abs(positions).max() < 2
    assert len(set(positions)) == customers + 1


def test_a_site_that_lacks_coordinates_is_placed_among_the_others(mashhad):
    layout = lay_out_sites(renamed(mashhad, ["Sarakhs"], latitude=None))
    assert (layout.schematic, layout.estimated) == (False, {1})
    assert great_circle_km(layout.positions[1], mashhad.customers[0]) < 40
    assert "placed by their distances: 1" in layout.caption


def test_a_site_with_no_usable_coordinates_or_distances_is_left_out_and_counted(mashhad):
    layout = lay_out_sites(replace(renamed(mashhad, ["A", "B"], latitude=123), distances=None))
    assert [site for site, position in enumerate(layout.positions) if position is None] == [1, 2]
    assert "not shown: 2" in layout.caption


def test_trips_on_the_same_road_are_bent_apart(mashhad, mashhad_plan):
    first, second = list(curved_legs(evaluate(mashhad, mashhad_plan).trips_in(1)))[:2]
    assert [leg[:2] for leg in first] == [leg[:2] for leg in second] == [(0, 1), (1, 0)]
    assert 0 < first[0].bend < second[0].bend
