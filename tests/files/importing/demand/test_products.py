from dataclasses import replace
from itertools import product

import pytest
from openpyxl import Workbook

from freshroute import ImportChoices, InputError, Product, import_demand, load_case
from freshroute.files.importing.importer import import_file
from freshroute.locations import SAMPLES
from freshroute.model.editing.next_month.estimated_demand import estimate_mask, with_estimates
from freshroute.model.editing.product_edits import demand_array

DAIRY = load_case(SAMPLES / "dairy.json")
EMPTY = replace(
    DAIRY, customers=tuple(replace(c, demand={}, opening_stock=0.0, safety_stock=0.0) for c in DAIRY.customers)
)
NAMES, DAYS = [each.name for each in DAIRY.products], [period.start for period in DAIRY.periods]
SHOPS = list(zip((c.name for c in DAIRY.customers), demand_array(DAIRY).tolist(), strict=True))
LINES = [
    [shop, name, day, rows[p][t]] for shop, rows in SHOPS for p, name in enumerate(NAMES) for t, day in enumerate(DAYS)
]
LAYOUTS = {
    "a column": {"Orders": [["Customer", "Item", "Date", "Qty"], *(line for line in LINES if line[3])]},
    "a column beside days": {
        "Orders": [["Customer", "What", *DAYS], *([s, n, *rows[p]] for s, rows in SHOPS for p, n in enumerate(NAMES))]
    },
    "across": {
        "Orders": [
            ["Customer", "Date", *NAMES, "Total"],
            *(
                [s, day, *(row[t] for row in rows), sum(row[t] for row in rows)]
                for s, rows in SHOPS
                for t, day in enumerate(DAYS)
            ),
        ]
    },
    "across, a sheet a day": {
        str(day): [["Customer", *NAMES], *([s, *(row[t] for row in rows)] for s, rows in SHOPS)]
        for t, day in enumerate(DAYS)
    },
    "a sheet each": {n: [["Customer", *DAYS], *([s, *rows[p]] for s, rows in SHOPS)] for p, n in enumerate(NAMES)},
}


@pytest.fixture
def book(tmp_path):
    def book(sheets):
        workbook = Workbook(write_only=True)
        for name, rows in sheets.items():
            sheet = workbook.create_sheet(name)
            for row in rows:
                sheet.append(row)
        workbook.save(tmp_path / "in.xlsx")
        return tmp_path / "in.xlsx"

    return book


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_each_product_its_demand(book, layout):
    assert (demand_array(import_demand(EMPTY, book(LAYOUTS[layout])).case) == demand_array(DAIRY)).all()


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_new_case_gets_its_products_from_the_file(book, layout):
    customers = tuple(replace(c, demand=(0.0,) * 14) for c in EMPTY.customers)
    new = replace(
        EMPTY.with_rows("products", [Product()]), customers=customers, plant=replace(DAIRY.plant, opening_stock=0)
    )
    if layout != "across":  # whose total is the demand for one product
        with pytest.raises(InputError):
            import_demand(new, book(LAYOUTS[layout]))
    case = import_demand(new, book(LAYOUTS[layout]), ImportChoices(add_products=True)).case
    assert [each.name for each in case.products] == NAMES
    assert (demand_array(case) == demand_array(DAIRY)).all()


def test_an_unknown_product_is_asked_about_and_can_be_matched(book):
    path = book({"Orders": [["Customer", "Product", "Date", "Qty"], [SHOPS[0][0], "Yogurt", DAYS[0], 7]]})
    with pytest.raises(InputError, match="cell B2: the case has no product 'Yogurt'; did you mean 'Yoghurt'"):
        import_demand(EMPTY, path)
    case = import_demand(EMPTY, path, ImportChoices(matches={"Yogurt": "Yoghurt"})).case
    assert case.customers[0].demand == {"Yoghurt": (7, *[0] * 13)}


def test_a_file_of_one_product_clears_only_its_estimates(book):
    case, path = (
        with_estimates(DAIRY, product(range(25), range(14))),
        book({"Orders": LAYOUTS["a sheet each"]["Kefir"]}),
    )
    with pytest.raises(InputError, match="does not say which product"):
        import_demand(case, path)
    imported = import_demand(case, path, ImportChoices(product="Kefir")).case
    assert estimate_mask(imported).any(axis=(0, 2)).tolist() == [True, False, True, True, True]
    assert imported.customers == DAIRY.customers


def test_a_customer_list_gives_phone_and_days_and_new_customers_follow_the_others(book):
    rows = [["Name", "Phone", "Delivery days", "Payment days"], ["Quay Stores", "01632 960999", "Tue & Fri", 30]]
    new = import_file("customers", DAIRY, book({"Shops": rows}), ImportChoices()).case.customers[-1]
    assert (new.phone, new.weekdays, new.holding_cost.likely) == ("01632 960999", ("Tue", "Fri"), 0.06)
