from datetime import time, timedelta

import pytest

from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.sites import Window
from freshroute.model.validation.input_checks import mistakes
from tests.spreadsheets import accepted, asked


def imported(case, header, cells, **choices):
    reading = accepted(case, [["Name", *header], ["Tabas", *cells]], "customers", **choices)
    return reading.case.customers[-1]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        (["Latitude", "Longitude"], [33.5, -56.925]),
        (["Lng", "Lat"], ["-56,925", "33,500"]),
        (["GPS lat", "GPS long"], ["33°30'N", "56° 55′ 30″ W"]),
        (["Breitengrad", "Längengrad"], ["۳۳٫۵", "W 56.925"]),
        (["Coordinates"], ["33.5, -56.925"]),
        (["Lat/Lon"], ["(33,5; -56,925)"]),
        (["GPS"], ["33,5 -56,925"]),
        (["Lon, lat"], ["-56.925,33.5"]),
        (["Location"], ["33°30'00\"N 56°55'30\"W"]),
        (["Geo"], ["POINT (-56.925 33.5)"]),
    ],
)
def test_coordinates(header, cells, mashhad):
    customer = imported(mashhad, header, cells)
    assert (customer.latitude, customer.longitude) == pytest.approx((33.5, -56.925))


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["8:00", "12:30"], (8, 12.5)),
        ([8.5, "12,5"], (8.5, 12.5)),
        (["8 AM", "1:30 p.m."], (8, 13.5)),
        (["12 AM", "12 PM"], (0, 12)),
        ([time(8, 15), timedelta(hours=25)], (8.25, 25)),
        ([1 / 3, 0.5], (8, 12)),
        (["0830", 1200], (8.5, 12)),
        (["8h30", "noon"], (8.5, 12)),
        (["08:00-12:00"], (8, 12)),
        (["8 – 12"], (8, 12)),
        (["8 AM to 2 PM"], (8, 14)),
        (["1-5pm"], (13, 17)),
        (["9-5"], (9, 17)),
        ([9, 5.5], (9, 17.5)),
        (["7.20 - 12.10"], (7 + 1 / 3, 12 + 1 / 6)),
        (["7am-10am"], (7, 10)),
        (["8.30-12.00 Uhr"], (8.5, 12)),
        (["۸:۰۰ تا ۱۲:۰۰"], (8, 12)),
        (["22:00-02:00"], (22, 26)),
        (["any time"], None),
    ],
)
def test_windows(cells, expected, mashhad):
    header = ["Window from", "Window to"] if len(cells) == 2 else ["Delivery hours"]
    assert imported(mashhad, header, cells).window == (expected and Window(*expected))


def test_every_field_under_a_two_row_header(mashhad):
    rows = [
        ["Our customers"],
        [],
        [
            "No",
            "Customer",
            "Street",
            "Postcode",
            "City",
            "Delivery window",
            None,
            "Holding cost",
            None,
            None,
            "Opening stock",
        ],
        [None, None, None, None, None, "Opens", "Closes", "Low", "Likely", "High", None],
        [
            1,
            "=SUM(A1)",
            "<b>Road 1",
            9100,
            "Tabas",
            "8:00",
            "9:00",
            1,
            "2,5",
            3,
            "1 200",
            40,
            "-",
            30,
            "(1, 2, 4)",
            "Ring",
        ],
        [],
        ["Checked by sales"],
    ]
    rows[2] += ["Safety stock", "Storage capacity", "Service time (min)", "Late penalty", "Notes"]
    (customer,) = accepted(mashhad, rows, "customers").case.customers[10:]
    assert (customer.name, customer.address, customer.notes) == ("=SUM(A1)", "<b>Road 1, 9100, Tabas", "Ring")
    assert (customer.opening_stock, customer.safety_stock, customer.storage) == (1200, 40, None)
    assert (customer.window, customer.service_hours) == (Window(8, 9), 0.5)
    assert (customer.holding_cost, customer.lateness_cost) == (Fuzzy(1, 2.5, 3), Fuzzy(1, 2, 4))


def test_known_customers_keep_what_the_file_does_not_give(mashhad):
    rows = [["Town", "Lat", "Lon", "Storage"], ["KALAT", None, None, 9], ["Tabas", 33.6, 56.9], ["Mashhad", 36.3, 59.6]]
    reading = accepted(mashhad, rows, "customers")
    kalat = reading.case.customers[3]
    assert (kalat.name, kalat.storage, kalat.latitude) == ("Kalat", 9, mashhad.customers[3].latitude)
    assert kalat.demand == mashhad.customers[3].demand
    assert (reading.case.plant.latitude, len(reading.case.customers)) == (36.3, 11)
    assert not mistakes(reading.case)
    assert reading.summary == "2 customers: 1 new, 1 changed."


@pytest.mark.parametrize(
    ("header", "cells", "cause"),
    [
        ("Lat", [["Tabas", 133]], "B2: the latitude must be at most 90"),
        ("Window", [["Tabas", "mornings"]], "B2: the text 'mornings' is not a time window"),
        ("Window", [["Tabas", "09:00-05:00"]], "B2: the delivery window closes at 05:00, before it opens"),
        ("Storage", [["Tabas", "1.200"]], "B2: the number '1.200' is ambiguous"),
        ("Service time", [["Tabas", 3]], "B2: nothing says whether these are minutes or hours"),
        ("Storage", [["Sabzewar", 1]], "A2: the case has no customer 'Sabzewar'; did you mean 'Sabzevar'?"),
        ("Storage", [["Tabas", 1], ["tabas", 2]], "A3: 'tabas' is listed twice with different values"),
        ("Storage", [["Tabas", 1], [None, 2]], "A3: is empty, but needs a name"),
    ],
)
def test_doubts_are_asked(header, cells, cause, mashhad):
    assert cause in asked(mashhad, [["Customer", header], *cells], "customers")


def test_a_list_of_names_alone(mashhad):
    case = accepted(mashhad, [["Customer"], ["Shop 1"], ["Shop 2"]], "customers").case
    assert [customer.name for customer in case.customers[10:]] == ["Shop 1", "Shop 2"]


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        (["Opens (min)", "Closes (min)"], [540, 750], (9, 12.5)),
        (["From (seconds)", "To (seconds)"], [32400, 45000], (9, 12.5)),
        (["Opens", "Closes"], [timedelta(days=2, hours=9), time(11)], (9, 11)),
        (["Opens", "Closes"], [time(9), timedelta(days=14, hours=11)], (9, 11)),
        (["Time limited", "Start time", "End time"], ["Yes", "05:00", "10:00"], (5, 10)),
        (["Opening hours"], ["7.30 - 12.00"], (7.5, 12)),
    ],
)
def test_times_are_held_against_their_heading_and_each_other(header, cells, expected, mashhad):
    assert imported(mashhad, header, cells).window == expected


def test_numbers_that_may_be_minutes_after_midnight_are_asked_about(mashhad):
    assert "could be minutes after midnight" in asked(
        mashhad, [["Name", "From", "To"], ["Tabas", 540, 720]], "customers"
    )
    assert imported(mashhad, ["From", "To"], [540, 720], times="minutes").window == (9, 12)


def test_coordinates_are_held_against_the_plant(mashhad):
    for header, cells in ((["Position"], ["56.9, 33.6"]), (["Latitude", "Longitude"], ["33.6, 56.9", None])):
        customer = imported(mashhad, header, cells)
        assert (customer.latitude, customer.longitude) == (33.6, 56.9)
    assert "seem to be swapped" in asked(mashhad, [["Name", "Lat", "Lon"], ["Tabas", 56.9, 33.6]], "customers")
    assert (
        imported(mashhad, ["Lat", "Lon"], [56.9, 33.6], columns={"Lon": "latitude", "Lat": "longitude"}).latitude
        == 33.6
    )


def test_days_may_be_ticked(mashhad):
    assert imported(mashhad, ["Mon", "Tue", "Fri"], ["x", None, "x"]).weekdays == ("Mon", "Fri")


def test_namesakes_are_kept_apart_and_found_again(mashhad):
    rows = [["Customer no", "Name", "Town"], [71, "Wren", "Ferrow"], [72, "Wren", "Aldwick"], [73, "Kalat", "Kalat"]]
    assert "'Wren' is the name of 2 customers: Ferrow, Aldwick" in asked(mashhad, rows, "customers")
    case = accepted(mashhad, rows, "customers", keep_apart=True).case
    assert [(c.name, c.number) for c in case.customers if c.number] == [
        ("Kalat", "73"),
        ("Wren (Ferrow)", "71"),
        ("Wren (Aldwick)", "72"),
    ]
    assert accepted(case, rows, "customers").case == case
    renamed = accepted(case, [["Customer no", "Name", "Phone"], [72, "Wren & Co", "555"]], "customers").case
    assert [(c.name, c.phone) for c in renamed.customers[10:]] == [("Wren (Ferrow)", ""), ("Wren (Aldwick)", "555")]
    assert "that of 'Kalat'" in asked(case, [["Customer no", "Name"], [73, "Khvaf"]], "customers")


def test_a_number_that_only_counts_the_rows_is_not_the_customers(mashhad):
    rows = [["No", "Name", "Phone"], *([n, name, "555"] for n, name in enumerate(("Kalat", "Khvaf", "Tabas"), 1))]
    assert not any(customer.number for customer in accepted(mashhad, rows, "customers").case.customers)


def test_a_postcode_is_known_by_its_form_and_namesakes_by_their_coordinates(mashhad):
    assert (
        imported(mashhad, ["Address", "City", "PSČ"], ["Dlouhá 7", "Brno", "602 00"]).address
        == "Dlouhá 7, Brno, 602 00"
    )
    rows = [["Name", "Lat", "Lon"], ["Wren", 36.1, 59.1], ["Wren", 36.2, 59.2]]
    assert len(accepted(mashhad, rows, "customers", keep_apart=True).case.customers) == 12
