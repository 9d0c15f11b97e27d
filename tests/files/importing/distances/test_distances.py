from dataclasses import replace
from datetime import timedelta
from itertools import combinations

import numpy as np
import pytest

from tests.spreadsheets import accepted, asked


def names(case):
    return [site.name for site in case.sites]


def matrix(case, shown, labels=None, corner=None):
    labels = labels or names(case)
    rows = ([label, *(shown(i, j, km) for j, km in enumerate(case.distances[i]))] for i, label in enumerate(labels))
    return [[corner, *labels], *rows]


def full(i, j, km):
    return km


def legs(case):
    return [(names(case)[i], names(case)[j], case.distances[i][j]) for i, j in combinations(range(11), 2)]


LAYOUTS = {
    "full": lambda case: [["Road distances in km"], [], *matrix(case, full, corner="From / to")],
    "reversed": lambda case: [[row[0], *row[:0:-1]] for row in matrix(case, full)],
    "upper, numbered": lambda case: matrix(
        case, lambda i, j, km: "_" if i == j else km if i < j else None, range(11), "j i"
    ),
    "numbered from 1": lambda case: matrix(case, full, range(1, 12)),
    "lower, padded with zeros": lambda case: matrix(case, lambda i, j, km: km if i > j else 0),
    "lower, padded with dashes": lambda case: matrix(case, lambda i, j, km: f"{km:.0f} km" if i > j else "-"),
    "without the empty row and column": lambda case: [
        row[:-1] for n, row in enumerate(matrix(case, lambda i, j, km: km if i > j else None)) if n != 1
    ],
    "road atlas": lambda case: [[*case.distances[i][:i], name] for i, name in enumerate(names(case))],
    "names down only": lambda case: matrix(case, full)[1:],
    "names across only": lambda case: [row[1:] for row in matrix(case, full)],
    "bare": lambda case: [list(row) for row in case.distances],
    "list": lambda case: [["Id", "From", "To", "km"], *([n, *leg] for n, leg in enumerate(legs(case)))],
    "list without a header": legs,
    "list in metres": lambda case: [["Nach", "Von", "Entfernung (m)"], *([b, a, km * 1000] for a, b, km in legs(case))],
    "depot": lambda case: matrix(case, full, ["Depot", *names(case)[1:]]),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(name, mashhad):
    assert accepted(replace(mashhad, distances=None), LAYOUTS[name](mashhad), "distances").case == mashhad


@pytest.mark.parametrize(
    ("heading", "shown"),
    [
        ("Duration (min)", lambda minutes: minutes),
        ("Hours", lambda minutes: minutes / 60),
        ("Duration", lambda minutes: minutes),
        ("Duration", lambda minutes: minutes * 60),
        ("Driving time", lambda minutes: timedelta(minutes=minutes)),
        ("Time", lambda minutes: f"{minutes // 60:.0f}:{minutes % 60:02.0f}"),
        ("Time", lambda minutes: f"{minutes // 60:.0f} h {minutes % 60:.0f} min"),
    ],
)
def test_durations(heading, shown, mashhad):
    rows = [["From", "To", "Distance", heading], *([a, b, km, shown(km)] for a, b, km in legs(mashhad))]
    case = accepted(mashhad, rows, "distances").case
    assert case.distances == mashhad.distances
    assert np.allclose(case.travel_hours, np.array(mashhad.distances) / 60)


def test_a_sheet_of_km_and_a_sheet_of_minutes(mashhad):
    sheets = {"km": matrix(mashhad, lambda i, j, km: km + (i < j)), "Minutes": matrix(mashhad, full)}
    case = accepted(mashhad, sheets, "distances").case
    assert (case.distances[0][1], case.distances[1][0], case.travel_hours[0][1]) == (194, 193, 193 / 60)


def test_pairs_that_are_left_out_are_kept_and_reported(mashhad):
    reading = accepted(mashhad, [["From", "To", "km"], ["Kalat", "Mashhad", 150]], "distances")
    assert reading.case.distances[0][3:5] == (127, 150)
    assert any("no distance for 54 pairs of sites, which stay as they were" in note for note in reading.notes)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (["Kallat", "Khvaf", 1], "A3: the case has no customer 'Kallat'; did you mean 'Kalat'?"),
        (["Kalat", "Khvaf", -1], "C3: '-1' is negative"),
        (["Kalat", "Khvaf", "far"], "C3: the text 'far' is not a number"),
        (["Kalat", "Mashhad", 151], "C3: Kalat to Mashhad is given twice, as 150 and as 151"),
    ],
)
def test_doubts_are_asked(line, cause, mashhad):
    assert cause in asked(mashhad, [["From", "To", "km"], ["Kalat", "Mashhad", 150], line], "distances")


def test_a_gap_that_nothing_can_fill_is_refused(mashhad):
    unplaced = replace(mashhad, distances=None, plant=replace(mashhad.plant, latitude=None))
    cause = asked(unplaced, [["From", "To", "km"], ["Kalat", "Mashhad", 150]], "distances")
    assert "Mashhad – Sarakhs and 8 other pairs is not in the file" in cause


def test_figures_are_held_against_the_straight_lines(mashhad):
    unmeasured = replace(mashhad, distances=None)
    assert accepted(unmeasured, matrix(mashhad, lambda i, j, km: km * 1000), "distances").case == mashhad
    miles = matrix(mashhad, lambda i, j, km: km / 1.609344)
    assert "times the straight lines in km" in asked(unmeasured, miles, "distances")
    assert np.allclose(
        accepted(unmeasured, miles, "distances", distance_unit="miles").case.distances, mashhad.distances
    )
    seconds = matrix(mashhad, lambda i, j, km: km * 60)
    assert "what is their unit?" in asked(unmeasured, seconds, "distances")
    assert accepted(mashhad, seconds, "distances", measure="seconds").case.travel_hours[0][1] == 193 / 60


def test_a_heading_or_an_answer_that_the_figures_contradict(mashhad):
    assert "what is their unit?" in asked(mashhad, matrix(mashhad, lambda i, j, km: km * 60, corner="km"), "distances")
    assert "a speed of 1 km/h" in asked(mashhad, {"Hours": matrix(mashhad, full)}, "distances")
    assert "Check the unit" in accepted(mashhad, matrix(mashhad, full), "distances", distance_unit="metres").warnings[0]


def test_minutes_with_no_name_do_not_replace_the_known_distances(mashhad):
    assert "1.4 times the case's distances" in asked(mashhad, matrix(mashhad, lambda i, j, km: km * 1.4), "distances")


def test_a_matrix_with_numbers_and_coordinates_beside_its_names(mashhad):
    sites = mashhad.sites
    rows = [
        [None] * 3 + list(range(11)),
        ["No", "Name", "Lat", *names(mashhad)],
        [None, "Lat", None, *(s.latitude for s in sites)],
    ]
    rows += [[n, site.name, site.latitude, *mashhad.distances[n]] for n, site in enumerate(sites)]
    assert accepted(replace(mashhad, distances=None), rows, "distances").case == mashhad
