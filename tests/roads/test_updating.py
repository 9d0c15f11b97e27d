from dataclasses import replace

import numpy as np
import pytest

from freshroute.files.project_file import load_project, save_project
from freshroute.model.data.problems import InputError
from freshroute.model.data.project import Project
from freshroute.model.data.roads import TruckSize
from freshroute.model.data.scenario import Scenario
from freshroute.model.data.site_tables import UNKNOWN, estimated
from freshroute.model.data.trucks import Truck
from freshroute.model.editing.case_edits import insert_rows, reorder_rows, update_rows
from freshroute.model.editing.road_edits import settled
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.validation.input_checks import doubts
from freshroute.model.validation.road_doubts import doubtful_placings, road_troubles
from freshroute.roads import updating
from freshroute.roads.routing import measuring, polyline, shapes
from freshroute.roads.truck_size import largest_truck
from freshroute.roads.updating import update_roads
from freshroute.roads.work import Watch
from tests.made_up_map import at, case_at, write_valley
from tests.report_helpers import one_trip

PLACES = [at(0.1, 0.02), "Mühlenweg 5, Talheim", "Hauptstr. 7, 1299 Oberdorf"]


@pytest.fixture(scope="module")
def measured(valley):
    return update_roads(case_at(PLACES, gross_weight=3.5), valley, Watch()).case


def with_cell(case, table, row, column, value):
    cells = np.array(getattr(case, table))
    cells[row, column] = value
    return replace(case, **{table: tuple(map(tuple, cells.tolist()))})


def test_distances_keep_to_one_way_streets(measured):
    assert np.array(measured.distances) == pytest.approx(
        np.array([[0, 1.3, 8.9], [4.7, 0, 9.8], [8.9, 9.8, 0]]), abs=0.03
    )
    assert 25 < measured.distances[0][2] / measured.travel_hours[0][2] < 60
    assert not doubts(measured)


@pytest.mark.parametrize(
    ("sign", "truck", "km"),
    [
        (("maxweight", "7.5"), {"gross_weight": 12}, 11),
        (("maxweightrating", "7.5"), {"gross_weight": 12}, 11),
        (("maxheight", "3"), {"gross_weight": 3.5, "height": 3.2}, 11),
        (("maxheight", "3"), {"gross_weight": 12, "height": 2.9}, 8.9),
    ],
)
def test_a_truck_goes_round_what_it_may_not_cross(tmp_path, sign, truck, km):
    extract = write_valley(tmp_path / "valley.osm.pbf", [sign])
    assert update_roads(case_at(PLACES, **truck), extract, Watch()).case.distances[0][2] == pytest.approx(km, abs=0.15)


def test_the_table_is_for_the_heaviest_and_the_tallest_type():
    van, lorry = (
        Truck(name="Van", count=1, capacity=1, height=3.6),
        Truck(name="Lorry", count=1, capacity=1, max_weight=9000),
    )
    assert largest_truck([replace(van, max_weight=1200)]) == TruckSize(3.5, 3.6)
    assert largest_truck([replace(van, gross_weight=3), replace(lorry, height=3.1)]) == TruckSize(18, 3.6)


def test_a_larger_truck_has_all_measured_again(measured):
    heavy = replace(measured, trucks=(replace(measured.trucks[0], gross_weight=18),))
    outcome = update_roads(heavy, None, Watch())
    assert (outcome.measured_sites, outcome.typed_figures) == (3, 0)
    assert outcome.case.distances[0][2] == pytest.approx(11, abs=0.15)


def test_a_new_customer_costs_one_row_and_one_column_and_typed_figures_stay(measured, monkeypatch):
    project = Project(case=with_cell(with_cell(measured, "distances", 0, 2, 12.0), "travel_hours", 2, 0, 1.5))
    project = insert_rows(
        project, "customers", [replace(case_at(["", "Hauptstr. 12a, Talheim"]).customers[0], name="New")]
    )
    case = reorder_rows(project, "customers", [2, 0, 1]).case
    blocks, run = [], measuring._run
    monkeypatch.setattr(measuring, "_run", lambda *arguments: blocks.extend(arguments[3]) or run(*arguments))
    outcome = update_roads(case, None, Watch(), time_factor=2.5)
    assert blocks == [([1], [0, 1, 2, 3]), ([0, 2, 3], [1])]
    assert (outcome.measured_sites, outcome.typed_figures) == (1, 2)
    assert outcome.case.distances[0] == pytest.approx((0, 0.9, 1.3, 12), abs=0.03)
    assert outcome.case.travel_hours[3][0] == 1.5
    assert outcome.case.travel_hours[0][3] == pytest.approx(2 * measured.travel_hours[0][2], abs=1e-3)
    assert update_roads(outcome.case, None, Watch(), keep_typed=False).case.distances[0][3] == measured.distances[0][2]


def test_estimates_are_replaced_and_a_table_of_ones_own_is_kept(valley):
    case = case_at([at(0.1, 0), at(0.2, -1), at(9, 0)], gross_weight=3.5)
    case = with_cell(replace(case, distances=estimated(case, "distances")), "distances", 2, 1, 77.0)
    outcome = update_roads(case, valley, Watch())
    assert (outcome.case.distances[1][0], outcome.case.distances[2][1], outcome.typed_figures) == (
        pytest.approx(4.7),
        77,
        1,
    )


@pytest.mark.parametrize("in_the_window", [True, False])
def test_a_site_that_moves_loses_its_old_figures(measured, in_the_window):
    place = dict(zip(("latitude", "longitude"), at(4, 0.5), strict=True))
    case = replace(measured, customers=(measured.customers[0], replace(measured.customers[1], **place)))
    if in_the_window:
        case = update_rows(Project(case=measured), "customers", {1: place}).case
        assert case.distances[0][2] == pytest.approx(1.3 * 3.93, abs=0.03)
    assert "have not been measured" in doubts(case)[0].message
    outcome = update_roads(case, None, Watch())
    assert (outcome.case.distances[0][2], outcome.typed_figures) == (pytest.approx(4.4, abs=0.03), 0)


def test_a_changed_address_is_found_again_but_a_settled_place_stays(valley):
    case = update_roads(case_at([*PLACES, "Hauptstrasse 1"]), valley, Watch()).case
    assert list(doubtful_placings(case)) == [3]
    case = update_rows(
        Project(case=settled(case, {3: at(8.1, 0.02)})), "customers", {0: {"address": "Hauptstr. 12a"}}
    ).case
    assert [placing.doubt for placing in doubtful_placings(case).values()] == ["its address has changed"]
    outcome = update_roads(case, None, Watch())
    assert [(site.latitude, site.longitude) for site in outcome.case.customers] == [
        at(1, 0.02),
        at(9, 0.02),
        at(8.1, 0.02),
    ]
    assert (outcome.typed_figures, doubts(outcome.case)) == (0, [])


def test_sites_off_the_roads_are_named_and_never_0_km(valley):
    places = [at(0.1, 0), at(0.1, 0), at(6, 0.4), at(7, -1.8), at(60, 0), at(5.1, -3), "Nirgendweg 1, Xyzzy"]
    case = update_roads(case_at(places), valley, Watch()).case
    assert road_troubles(case) == {
        2: "is 400 m from the nearest road",
        3: "is 1.8 km from the nearest road; its distances are estimates",
        4: "lies outside the map; its distances are estimates",
        5: "cannot be reached and left by a truck of 12 t and 3.5 m; its distances are estimates",
    }
    for table in (np.array(case.distances), np.array(case.travel_hours)):
        assert (table[:6, :6] + np.eye(6) > 0).all()
        assert set(table[6, :6]) == {UNKNOWN}
    assert case.distances[0][4] == pytest.approx(1.3 * 59.9, abs=0.1)
    again = update_roads(case, None, Watch())
    assert (again.case, again.typed_figures) == (case, 0)


def test_a_plant_that_is_cut_off_is_the_one_that_is_named(valley):
    case = update_roads(case_at([at(5.1, -3), at(0.1, 0), at(9, 0), at(1, 0)]), valley, Watch()).case
    assert list(road_troubles(case)) == [0]


def test_the_map_of_another_region_is_refused(valley, mashhad):
    with pytest.raises(InputError, match="has none of the sites on it"):
        update_roads(mashhad, valley, Watch())


def test_a_project_holds_its_plans_shapes_for_a_computer_with_no_map(valley, tmp_path, monkeypatch, forget_maps):
    monkeypatch.setattr(updating, "MOST_SITES_TRACED_AHEAD", 0)
    case = update_roads(case_at(PLACES, gross_weight=3.5), valley, Watch()).case
    plan = one_trip(case)
    saved = Project(
        case=shapes.with_shapes(case, plan), plan=plan, scenarios=tuple(Scenario(name=n, case=case) for n in "AB")
    )
    save_project(saved, path := tmp_path / "march.freshroute")
    forget_maps()
    shapes._traced.cache_clear()
    assert shapes.shapes_of(case, evaluate(case, plan).trips) == {}
    project = load_project(path)
    assert project == saved
    found = shapes.shapes_of(project.case, evaluate(case, plan).trips)
    assert set(found) == {(0, 1), (1, 2), (2, 0)}
    assert np.abs(found[0, 1] - at(0, -1)).sum(axis=1).min() < 1e-4
    with pytest.raises(InputError, match="has not been prepared on this computer"):
        update_roads(project.case, None, Watch())


def test_polylines_are_those_of_the_published_format():
    points, text = np.array([(38.5, -120.2), (40.7, -120.95), (43.252, -126.453)]), "_p~iF~ps|U_ulLnnqC_mqNvxq`@"
    assert polyline.encode(points) == text
    assert polyline.decode(text) == pytest.approx(points)


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (case_at([at(0, 0), (200, 0)]), r"row 1 \(Shop 1\), latitude"),
        (case_at([at(0, 0), at(1, 0)], gross_weight=7500), "trucks, .*gross_weight"),
        (case_at(["", ""]), "addresses or coordinates first"),
    ],
)
def test_impossible_figures_are_named_before_any_work(valley, case, cause):
    with pytest.raises(InputError, match=cause):
        update_roads(case, valley, Watch(should_stop=lambda: True))


def test_a_new_address_is_noticed_beside_a_neighbour_with_the_old_one_and_after_a_pin():
    case = settled(case_at(["Weg 1", "Weg 2", "Weg 2"]), {0: at(0, 0), 1: at(1, 0), 2: at(1, 0)})
    assert not doubtful_placings(case)
    assert list(doubtful_placings(update_rows(Project(case=case), "customers", {1: {"address": "Weg 9"}}).case)) == [2]
