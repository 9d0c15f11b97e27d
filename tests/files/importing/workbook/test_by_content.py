"""Columns and sheets are known by their cells where their headings say nothing, or the wrong thing."""

from datetime import date

import pytest

from freshroute.model.editing.life_in_days import lives_in_days
from freshroute.text.weekdays import weekdays_text

MON, TUE = date(2027, 3, 8), date(2027, 3, 9)
ORDERS = [["Date", "Customer", "Quantity"], [MON, "Deli", 30], [TUE, "Cafe", 20]]
MILK = [["Product", "Unit", "Units per crate"], ["Milk", "bottle", 12]]


@pytest.fixture
def shops(imported):
    """The case, or the refusal, with these further columns for Deli and Cafe."""

    def run(header, deli, cafe=None):
        rows = [["Customer", *header], ["Deli", *deli], ["Cafe", *(cafe or deli)]]
        return imported({"Shops": rows, "Orders": ORDERS})

    return run


@pytest.mark.parametrize(
    ("header", "cells", "window"),
    [
        (["Anlieferung"], ["5.30-7"], (5.5, 7)),
        (["Réception"], ["entre 6h et 9h30"], (6, 9.5)),
        (["When"], ["before 8"], (0, 8)),
        (["Open from (hhmm)", "Open to (hhmm)"], [730, 1200], (7.5, 12)),
        (["Window (min)"], ["540-720"], (9, 12)),
        (["tw_start", "tw_end"], [32400, 43200], (9, 12)),
        (["Zeitfenster", "Frühestens", "Spätestens"], ["ja", "09:00", "12:00"], (9, 12)),
        (["Mittagspause", "Annahme"], ["12:00-13:30", "6-11 Uhr"], (6, 11)),
        (["Staff"], ["1-5"], None),
        (["Drive time (min)"], [15], None),
    ],
)
def test_windows(shops, header, cells, window):
    deli = shops(header, cells).customers[0]
    assert (deli.window and tuple(deli.window), deli.service_hours) == (window, 0)


def test_of_opening_hours_only_the_split_ones_are_asked_about(shops):
    assert [each.window for each in shops(["Opening hours"], ["9-5"], ["24h"]).customers] == [(9, 17), None]
    refusal = shops(["Opening hours"], ["9-5"], ["8-12, 14-18"])
    assert "14-18" in refusal
    assert "9-5" not in refusal


@pytest.mark.parametrize(("heading", "cell"), [("Lostijd (min)", 12), ("Sur place", "12 min"), ("Unload (sec)", 720)])
def test_time_at_the_door(shops, heading, cell):
    assert shops([heading], [cell]).customers[0].service_hours == pytest.approx(0.2)


@pytest.mark.parametrize(
    ("header", "deli", "cafe", "days"),
    [
        (["Passage"], ["Lu, Me"], ["Ma, Je"], ["Mon, Wed", "Tue, Thu"]),
        (["Jours"], ["Lu-Ve"], ["Ma"], ["Mon-Fri", "Tue"]),
        (["Dagen"], ["Ma"], ["Di, Vr"], ["Mon", "Tue, Fri"]),
        (list("MTWTF"), ["x", "", "", "x", ""], ["", "x", "", "", "x"], ["Mon, Thu", "Tue, Fri"]),
        (["Ma", "Di"], ["ja", "nee"], ["nee", "ja"], ["Mon", "Tue"]),
        (["Order on"], ["Thu, Fri"], ["Thu, Fri"], [None, None]),
        (["Ruhetage"], ["Sa, So"], ["Sa, So"], [None, None]),
    ],
)
def test_delivery_days(shops, header, deli, cafe, days):
    assert [each.weekdays and weekdays_text(each.weekdays) for each in shops(header, deli, cafe).customers] == days


@pytest.mark.parametrize(
    ("header", "cells", "address"),
    [
        (["Where", "Post code"], ["3 High Street, Ely", "CB7 1AB"], "3 High Street, Ely, CB7 1AB"),
        (["Street", "Town", "Eircode"], ["7 Mill Lane", "Cork", "T12 X70A"], "7 Mill Lane, T12 X70A Cork"),
        (["Domicilio", "Cód. Post."], ["Calle Sol 3", "27001"], "Calle Sol 3, 27001"),
        (["Lieferadresse", "Rechnungsadresse"], ["Seeweg 12", "Postfach 9"], "Seeweg 12"),
        (["N°", "Rue"], [4, "rue Haute"], "rue Haute 4"),
        (["Round"], ["North 2"], ""),
    ],
)
def test_addresses(shops, header, cells, address):
    assert shops(header, cells).customers[0].address == address


def test_towns_are_not_taken_for_the_names(imported):
    rows = [["code", "libellé", "ville"], [1, "Deli", "Lyon"], [2, "Cafe", "Bourg"]]
    assert [each.name for each in imported({"Clients": rows, "Orders": ORDERS}).customers] == ["Deli", "Cafe"]


@pytest.mark.parametrize(("window", "departure"), [("4.30-6", 4), ("5-11", 5), ("9-12", 6)])
def test_the_guessed_departure_is_early_enough(shops, window, departure):
    assert shops(["Window"], [window]).plant.earliest_departure == departure


@pytest.mark.parametrize(("second", "window"), [("06:00-09:00", (6, 9)), ("10:00-12:00", None)])
def test_a_slot_on_order_lines_is_the_window_if_it_never_changes(imported, second, window):
    lines = [[MON, "Deli", "2 High St", "06:00-09:00", 4], [TUE, "Deli", "2 High St", second, 5]]
    case = imported({"Orders": [["Date", "Customer", "Address", "Slot", "Qty"], *lines]})
    assert case.customers[0].window == window


@pytest.mark.parametrize(
    "rows",
    [
        [["Hill Dairy"], ["Farm Lane 1"], ["Ely"]],
        [["Name", "Hill Dairy"], ["Address", "Farm Lane 1, Ely"]],
        [["Hill Dairy"], [], ["Address:", "Farm Lane 1"], [None, "Ely"], ["Phone:", "01353 1"]],
    ],
)
def test_the_plant(imported, rows):
    plant = imported({"Company": rows, "Orders": ORDERS}).plant
    assert (plant.name, plant.address) == ("Hill Dairy", "Farm Lane 1, Ely")


@pytest.mark.parametrize(
    ("heading", "cell", "days"),
    [
        ("Use within (days)", 3, 3),
        ("Haltbar", "2 Wochen", 14),
        ("DLC (semaines)", 3, 21),
        ("Lead time (days)", 2, None),
    ],
)
def test_shelf_lives_in_a_price_list(imported, heading, cell, days):
    rows = [[*MILK[0], heading, "Price"], [*MILK[1], cell, 1.1]]
    case = imported({"Price list": rows, "Orders": ORDERS})
    assert (case.product.name, lives_in_days(case).get(("Milk", "shelf_life"))) == ("Milk", days)


def test_plates_and_crates_in_other_words(imported):
    fleet = [["Unit #", "Tag", "Kisten"], [1, "AB12 CDE", 70], [2, "FG34 HIJ", 70]]
    case = imported({"Equipment": fleet, "Products": [["Product", "Stück je Kiste"], ["Milk", 12]], "Orders": ORDERS})
    assert [[vehicle.name for vehicle in truck.vehicles] for truck in case.trucks] == [["AB12 CDE", "FG34 HIJ"]]
    assert case.unit == "Kisten"


def test_products_again_under_each_date_are_not_added_up(imported):
    rows = [
        [None, MON, None, TUE],
        ["Shop", "Milk", "Curd", "Milk", "Curd"],
        ["Deli", 1, 2, 3, 4],
        ["Cafe", 5, 6, 7, 8],
    ]
    case = imported({"Products": [*MILK, ["Curd", "tub", 6]], "Orders": rows})
    assert [list(case.demand_of(case.customers[0], product)) for product in case.products] == [[1, 3], [2, 4]]


def test_a_weekday_says_whether_the_day_comes_first(imported):
    case = imported({"Orders": [["Customer", "Mo 08.03.2027", "Fr 12.03.2027"], ["Deli", 1, 2]]})
    assert (case.periods[0].start, len(case.periods)) == (MON, 5)


@pytest.mark.parametrize(
    ("title", "heading", "flags", "quantity"),
    [
        ("", "Qty in '000", (), 1200),
        ("", "Menge (Tsd.)", (), 1200),
        ("Forecast, in thousands", "Qty", (), 1200),
        ("", "Qty in '000", ("--unit", "thousands=1"), 1.2),
        ("Milk 1000 ml, at most 2,000 a day", "Qty", (), 1.2),
        ("Thousand Oaks Dairy", "Qty", (), 1.2),
    ],
)
def test_thousands(imported, title, heading, flags, quantity):
    case = imported({"Orders": [[title], ["Date", "Customer", heading], [MON, "Deli", 1.2]]}, *flags)
    assert list(case.demand_of(case.customers[0], case.product)) == [quantity]
