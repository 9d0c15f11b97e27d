"""A factory's own workbook becomes a case in one step."""

import json
from datetime import date, time
from pathlib import Path

import pytest

from freshroute import InputError, load_case, save_case, solve
from freshroute.files.importing.choices import recall
from freshroute.files.project_file import load_project
from freshroute.model.data.fields import WEEKDAYS
from freshroute.model.editing.life_in_days import lives_in_days
from freshroute.model.validation.input_checks import doubts, mistakes

DATA = Path(__file__).parents[3] / "data"
MON, TUE, WED = date(2027, 3, 1), date(2027, 3, 2), date(2027, 3, 3)
SHOPS = [["No", "Customer", "Street", "Town"], [11, "Deli", "Mill Lane 7", "Ferrow"], [12, "Cafe", "Quay 1", "Brayle"]]
ORDERS = [["Date", "Customer", "Quantity"], [MON, "Deli", 30], [WED, "Cafe", 20], [WED, "Deli", 5]]
MILK = [["Product", "Unit", "Units per crate", "Shelf life (days)"], ["Milk", "bottle", 12, 9]]


def demand(case):
    return {c.name: [list(case.demand_of(c, product)) for product in case.products] for c in case.customers}


def test_the_first_month_needs_no_flag_and_no_answer(imported):
    case = imported(DATA / "first_month.xlsx")
    right = json.loads((DATA / "first_month_answers.json").read_text(encoding="utf-8"))
    assert {p.name: sum(sum(case.demand_of(c, p)) for c in case.customers) for p in case.products} == right["demand"]
    assert [vehicle.name for truck in case.trucks for vehicle in truck.vehicles] == right["vehicles"]
    assert {c.name: (list(c.window), [WEEKDAYS.index(day) for day in c.weekdays]) for c in case.customers} == {
        name: (each["window"], each["weekdays"]) for name, each in right["customers"].items()
    }
    shop, milk, van = case.customers[0], case.products[0], case.trucks[0]
    assert (shop.number, shop.address, shop.service_hours) == ("1001", "Spennistrasse 54, 9497 Triesenberg", 1 / 6)
    assert (milk.size, milk.weight, milk.shelf_life, milk.life_on_delivery) == (1 / 12, 1.05, 9, 5)
    assert (van.count, van.capacity, van.max_weight, van.cost_per_km, case.unit) == (3, 90, 1200, 0.45, "crates")
    assert (case.plant.earliest_departure, case.plant.latest_return) == (5, 17)
    assert (case.periods[0].start, case.periods[-1].end) == (MON, date(2027, 3, 27))
    assert all(customer.as_ordered for customer in case.customers)
    assert [case.is_assumed("trucks", name) for name in ("speed", "capacity", "cost_per_km")] == [True, False, False]
    assert "speed 60 km/h" in imported.said
    assert (len(mistakes(case)), doubts(case)) == (1, [])


@pytest.mark.parametrize("name", ["again.json", "again.xlsx"])
def test_a_case_with_addresses_alone_is_saved_and_opened_and_planning_says_what_is_missing(name, imported, tmp_path):
    case = imported({"Plant": [["Name", "Address"], ["Dairy", "Hill 1, Ferrow"]], "Shops": SHOPS, "Orders": ORDERS})
    save_case(case, tmp_path / name)
    assert load_case(tmp_path / name) == case
    with pytest.raises(InputError, match="has an address but no coordinates yet, like 2 more sites"):
        solve(case)


def test_a_german_workbook_whose_sheets_have_no_telling_names(imported):
    case = imported(
        {
            "Tabelle1": [
                ["Lieferdatum", "Kd-Nr", "Art-Nr", "Menge"],
                ["15.03.2027", 5001, "A10", 24],
                ["16.03.2027", 5002, "A20", 10],
                ["16.03.2027", 5001, "A20", 5],
            ],
            "Tabelle2": [
                ["Kennzeichen", "Fahrzeugtyp", "Kapazität (Kisten)", "Nutzlast (t)", "Fahrer", "Kosten/km (CHF)"],
                ["FL 1", "Sprinter", 80, 1.2, "A", "0,55"],
                ["FL 2", "Sprinter", 100, 1.2, "B", "0,55"],
            ],
            "Tabelle3": [
                ["Kd-Nr", "Name", "PLZ", "Ort", "Strasse", "Nr", "Annahme von", "Annahme bis", "Liefertage"],
                [5001, "Dorfladen", 9490, "Vaduz", "Au", "3a", time(6), time(9), "Mo-Fr"],
                [5002, "Dorfladen", 9494, "Schaan", "Im Loch", 12, time(7), time(11), "Di, Do"],
            ],
            "Tabelle4": [
                ["Art-Nr", "Bezeichnung", "Einheit", "Stück pro Kiste", "Gewicht (g)", "Haltbarkeit (Tage)"],
                ["A10", "Milch", "Flasche", 12, 1050, 9],
                ["A20", "Rahm", "Becher", 20, 250, 14],
            ],
            "Tabelle5": [
                ["Stammdaten"],
                ["Firma", "Molkerei Au"],
                ["Strasse", "Werkweg 1"],
                ["PLZ", 9490],
                ["Ort", "Vaduz"],
                ["Abfahrt ab", "5:30"],
                ["Rückkehr bis", "16:00"],
            ],
        }
    )
    assert demand(case) == {"Dorfladen (Vaduz)": [[24, 0], [0, 5]], "Dorfladen (Schaan)": [[0, 0], [0, 10]]}
    assert [site.address for site in case.sites] == [
        "Werkweg 1, 9490 Vaduz",
        "Au 3a, 9490 Vaduz",
        "Im Loch 12, 9494 Schaan",
    ]
    assert (case.plant.name, case.plant.earliest_departure, case.plant.latest_return) == ("Molkerei Au", 5.5, 16)
    assert [(t.name, t.max_weight, t.cost_per_km) for t in case.trucks] == [
        ("Sprinter 80", 1200, 0.55),
        ("Sprinter 100", 1200, 0.55),
    ]
    assert [(p.name, p.size, p.weight) for p in case.products] == [("Milch", 1 / 12, 1.05), ("Rahm", 0.05, 0.25)]
    assert (case.customers[1].window, case.customers[1].weekdays, case.currency) == ((7, 11), ("Tue", "Thu"), "CHF")


def test_a_portuguese_workbook(imported):
    case = imported(
        {
            "Fábrica": [
                ["Nome", "Morada", "Código postal", "Localidade"],
                ["Padaria", "Rua Nova 5", "4000-001", "Porto"],
            ],
            "Clientes": [
                ["Nº cliente", "Nome", "Morada", "Código postal", "Localidade", "Horário", "Dias de entrega"],
                [71, "Café Rio", "Rua do Sol 10", "4000-527", "Porto", "7h-10h", "seg-sex"],
                [72, "Loja Foz", "Rua do Mar 2", "4150-001", "Porto", "8-12", "seg, qua"],
            ],
            "Produtos": [["Produto", "Unidades por caixa", "Peso (kg)", "Validade (dias)"], ["Pão", 40, 0.1, 2]],
            "Viaturas": [["Matrícula", "Tipo", "Capacidade (caixas)", "Motorista"], ["AA-01-BB", "Carrinha", 60, "A"]],
            "Encomendas": [["Data", "Nº cliente", "Produto", "Quantidade"], [MON, 71, "Pão", 80], [WED, 72, "Pão", 40]],
        }
    )
    assert demand(case) == {"Café Rio": [[80, 0, 0]], "Loja Foz": [[0, 0, 40]]}
    assert (case.customers[0].address, case.customers[0].window) == ("Rua do Sol 10, 4000-527 Porto", (7, 10))
    assert (case.customers[1].weekdays, case.product.size, case.trucks[0].capacity) == (("Mon", "Wed"), 1 / 40, 60)


def test_sites_with_a_depot_types_of_truck_months_across_stock_and_distances(imported):
    names = ["Works", "Deli", "Cafe"]
    case = imported(
        {
            "Locations": [
                ["Name", "Type", "Lat", "Lon"],
                *zip(names, ["Depot", "Shop", "Shop"], [52.1, 52.17, 51.96], [5.2, 5.25, 5.4], strict=True),
            ],
            "Fleet": [["Truck type", "Number of trucks", "Capacity", "Speed (km/h)"], ["Large", 2, 900, 45]],
            "Forecast": [["Customer", "Mar 2027", "Apr 2027"], ["Deli", 300, 320], ["Cafe", 100, 90]],
            "Inventory": [["Location", "On hand"], ["Works", 500], ["Deli", 40]],
            "Sheet5": [[None, *names], ["Works", 0, 11, 26], ["Deli", 11, 0, 35], ["Cafe", 26, 35, 0]],
            "Read me": [["Kept by the office"], ["Do not sort"]],
        }
    )
    assert demand(case) == {"Deli": [[300, 320]], "Cafe": [[100, 90]]}
    assert [(p.name, p.days) for p in case.periods] == [("Mar 2027", 31), ("Apr 2027", 30)]
    assert [(site.name, site.opening_stock) for site in case.sites] == [("Works", 500), ("Deli", 40), ("Cafe", 0)]
    assert (case.distances[1], case.trucks[0].count, case.trucks[0].trips_per_period) == ((11, 0, 35), 2, 20)
    assert not any(customer.as_ordered for customer in case.customers)
    assert "Sheets not read: Read me." in imported.said
    assert not mistakes(case)


def test_one_sheet_of_orders_with_addresses(imported):
    header = ["Date", "Customer", "Street", "Town", "Product", "Qty", "Remarks", "Rep"]
    rows = [[MON, "Deli", "Mill Lane 7", "Ferrow", "Milk", 30, "Urgent", "A"]]
    rows += [[TUE, "Deli", "Mill Lane 7", "Ferrow", "Kefir", 4, "", "A"], [TUE, "Cafe", "Quay 1", "Brayle", "Milk", 9]]
    case = imported({"Sheet1": [header, *rows]})
    assert demand(case) == {"Deli": [[30, 0], [0, 4]], "Cafe": [[0, 9], [0, 0]]}
    assert [(c.address, c.notes) for c in case.customers] == [("Mill Lane 7, Ferrow", ""), ("Quay 1, Brayle", "")]
    assert "Columns not read: G (Remarks), H (Rep)." in imported.said


@pytest.mark.parametrize(
    ("sheets", "periods"),
    [
        ({"Orders": [["Customer", MON, TUE], ["Deli", 3, 4]]}, ["Mon 1 Mar 2027", "Tue 2 Mar 2027"]),
        ({"Orders": [["Customer", "Mon", "Tue"], ["Deli", 3, 4]]}, ["Mon", "Tue"]),
        ({"Demand": [["Customer", "Dec", "Jan"], ["Deli", 3, 4]]}, ["Dec", "Jan"]),
        ({"Demand": [["Customer", "2027-W09", "2027-W10"], ["Deli", 3, 4]]}, ["Week 9 2027", "Week 10 2027"]),
        (
            {"Demand": [["Customer", "Month", "Qty"], ["Deli", 202704, 4], ["Deli", 202703, 3]]},
            ["Mar 2027", "Apr 2027"],
        ),
        (
            {"2027-03-01": [["Customer", "Qty"], ["Deli", 3]], "2027-03-02": [["Customer", "Qty"], ["Deli", 4]]},
            ["Mon 1 Mar 2027", "Tue 2 Mar 2027"],
        ),
    ],
)
def test_the_periods_cover_the_orders(sheets, periods, imported):
    case = imported({"Shops": SHOPS} | sheets)
    assert ([period.name for period in case.periods], demand(case)["Deli"]) == (periods, [[3, 4]])


def test_a_list_of_stops_with_one_quantity_is_one_day(imported):
    case = imported({"Stops": [["Name", "Address", "Crates"], ["Deli", "Mill Lane 7", 8], ["Cafe", "Quay 1", 3]]})
    assert demand(case) == {"Deli": [[8]], "Cafe": [[3]]}


def test_lives_stay_in_days_where_periods_are_months(imported):
    case = imported({"Products": MILK, "Demand": [["Customer", "Mar 2027", "Apr 2027"], ["Deli", 3, 4]]})
    assert (case.product.shelf_life, lives_in_days(case)["Milk", "shelf_life"]) == (1, 9)


def test_orders_in_crates_and_stock_by_its_date(imported):
    stock = [["Product", "Best before", "Quantity"], ["Milk", date(2027, 3, 8), 30], ["Milk", date(2027, 3, 6), 10]]
    case = imported({"Products": MILK, "Orders": [["Date", "Customer", "Crates"], [MON, "Deli", 3]], "Stock": stock})
    assert (demand(case), case.plant.opening_stock) == ({"Deli": [[36]]}, (30, 0, 10))


@pytest.mark.parametrize(
    ("sheets", "cause", "flags", "check"),
    [
        (
            {"Products": MILK, "Trucks": [["Plate", "Pallets"], ["A 1", 6]]},
            'the capacity is in pallets, and the products are counted in crates (use --unit "pallets=NUMBER")',
            ["--unit", "pallets=40"],
            lambda case: case.trucks[0].capacity == 240,
        ),
        (
            {"Trucks": [["Plate", "Zork"], ["A 1", 60]]},
            "--column vehicles:COLUMN=ROLE",
            ["--column", "vehicles:Zork=capacity"],
            lambda case: case.trucks[0].capacity == 60,
        ),
        (
            {"Orders": [*ORDERS, [date(2072, 3, 2), "Cafe", 1]]},
            "cell A5: '2072-03-02' is outside the plan",
            ["--cell", "Orders!A5=2027-03-02"],
            lambda case: demand(case)["Cafe"] == [[0, 1, 20]],
        ),
        (
            {"Orders": [["Zork", "Vlim", "Customer", "Qty"], [MON, TUE, "Deli", 1], [MON, WED, "Deli", 2]]},
            "the period could be in column A (Zork) or B (Vlim)",
            ["--column", "Vlim=period"],
            lambda case: demand(case)["Deli"] == [[1, 2]],
        ),
        (
            {"Orders": [*ORDERS, [TUE, "Inn", 1]]},
            "cell B5: the case has no customer 'Inn'",
            ["--add-customers"],
            lambda case: demand(case)["Inn"] == [[0, 1, 0]],
        ),
    ],
)
def test_a_doubt_names_the_flag_that_settles_it(sheets, cause, flags, check, imported):
    book = {"Shops": SHOPS, "Orders": ORDERS} | sheets
    assert cause in imported(book)
    assert check(imported(book, *flags))


def test_a_sheet_that_was_not_recognised_is_named_by_a_flag(imported):
    book = {"Shops": SHOPS, "Zork": [["Vlim", "Blett"], ["Deli", 1], ["Cafe", 2]]}
    assert "no sheet was recognised as orders" in imported(book)
    assert demand(imported(book, "--sheet", "orders=Zork")) == {"Deli": [[1]], "Cafe": [[2]]}


def test_an_order_outside_the_delivery_days_is_pointed_out_and_can_be_delivered(imported):
    case = imported({"Shops": [["Customer", "Delivery days"], ["Deli", "Mon"], ["Cafe", "Wed"]], "Orders": ORDERS})
    assert [case.customers[0].terms_in(period).closed for period in case.periods] == [False, True, False]
    assert "Deli on Wed 3 Mar 2027" in imported.said


def test_the_answers_are_kept_for_next_months_orders(imported, tmp_path):
    orders = [[*row, kind] for row, kind in zip(ORDERS, ["Status", "Firm", "Firm", "Draft"], strict=True)]
    imported({"Shops": SHOPS, "Orders": orders}, "--leave-out", "Status=Draft")
    assert recall(load_project(tmp_path / "case.json").import_choices, "demand").leave_out == (("Status", "Draft"),)


def test_a_row_of_units_and_a_postcode_shown_as_a_number(imported):
    plant = [
        ["Name", "Postcode", "Town", "Loading from"],
        ["-", "-", "-", "hh:mm"],
        ["Dairy", "9,497", "Ferrow", "5:00"],
    ]
    found = imported({"Plant": plant, "Orders": ORDERS}).plant
    assert (found.name, found.address, found.earliest_departure) == ("Dairy", "9497 Ferrow", 5)
