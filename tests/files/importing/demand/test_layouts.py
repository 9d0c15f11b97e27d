"""Every layout here holds the Mashhad demand, and must give exactly that without a question."""

import calendar
import random
from datetime import date, datetime

import pytest

from freshroute.files.importing import import_demand
from freshroute.files.storage import save_case
from tests.spreadsheets import DEMAND_FILES, MONTHS, demand_of, lines, orders, turned, wide, with_demand, xlsx

NUMBERS = range(1, 13)
LONG_MONTHS = calendar.month_name[1:]
LAYOUTS = {}


def layout(make):
    LAYOUTS[make.__name__] = make
    return make


def sums(customers):
    return [sum(column) for column in zip(*(customer.demand for customer in customers), strict=True)]


@layout
def far_from_a1_with_titles_and_gaps(case):
    rows = [[None, None, *row] for row in wide(case)]
    titles = [["Sales plan"], ["From", date(2027, 1, 1), "to", date(2027, 12, 31)], ["Printed", date(2026, 12, 21)]]
    return [*[[]] * 70, *titles, [], *rows[:4], [], [], *rows[4:], [], [None, None, "Prepared by", "sales"]]


@layout
def extra_columns(case):
    return [
        ["No", "Customer no", "Region", "Name", "Price", *MONTHS, "Total 2027", "Average", "Share %", "Comment"],
        *(
            [n, 4700 + n, "North", c.name, 3.5, *c.demand, sum(c.demand), 1.5, 0.1, "ok"]
            for n, c in enumerate(case.customers, 1)
        ),
    ]


@layout
def shuffled_rows_and_columns(case):
    rng = random.Random(1)
    header, *rows = wide(case, NUMBERS)
    rng.shuffle(rows)
    return turned(rng.sample(turned([header, *rows]), 13))


@layout
def year_and_quarters_over_months(case):
    quarters = [cell for n in (1, 2, 3, 4) for cell in (f"Q{n}", None, None)]
    return [["Customer", 2027], [None, *quarters], [None, *MONTHS], *wide(case)[1:]]


@layout
def months_over_years(case):
    return [["Customer", *MONTHS], [None, *[2027] * 12], *wide(case)[1:]]


@layout
def months_over_units(case):
    return [["Customer", *MONTHS], [None, *["crates"] * 12], *wide(case)[1:]]


@layout
def quantity_and_value_under_each_month(case):
    return [
        ["Customer", *(cell for month in MONTHS for cell in (month, None))],
        [None, *["Value", "Qty"] * 12],
        *([c.name, *(cell for q in c.demand for cell in (q * 9, q))] for c in case.customers),
    ]


@layout
def quantity_and_revenue_in_the_headings(case):
    return [
        ["Customer", *(f"{month} {what}" for month in MONTHS for what in ("units", "revenue"))],
        *([c.name, *(cell for q in c.demand for cell in (q, q * 9))] for c in case.customers),
    ]


@layout
def quarter_totals_between_months(case):
    def spread(cells, total):
        return [cell for n in range(4) for cell in (*cells[3 * n : 3 * n + 3], total(n, cells[3 * n : 3 * n + 3]))]

    return [
        ["Customer", *spread(MONTHS, lambda n, _: f"Q{n + 1} 2027")],
        *([c.name, *spread(c.demand, lambda _, part: sum(part))] for c in case.customers),
    ]


@layout
def regions_with_subtotals(case):
    rows, customers = wide(case), case.customers
    return [
        *(rows[0], ["North"], *rows[1:5], ["Total North", *sums(customers[:4])]),
        *(["South"], *rows[5:], ["South subtotal", *sums(customers[4:])], [None, *sums(customers)]),
    ]


@layout
def total_first(case):
    return [wide(case)[0], ["All customers", *sums(case.customers)], *wide(case)[1:]]


@layout
def uncalculated_totals(case):
    header, *rows = wide(case)
    return [[*header, "Sum"], *([*row, "=SUM(B2:M2)"] for row in rows), ["TOTAL:", *["=SUM(B2:B11)"] * 12]]


@layout
def half_years_stacked(case):
    first, second = ([[row[0], *row[start : start + 6]] for row in wide(case)] for start in (1, 7))
    return [["First half"], *first, [], ["Second half"], *second]


@layout
def month_numbers_under_their_names(case):
    return [wide(case)[0], [None, *NUMBERS], *wide(case)[1:]]


@layout
def filters_above_the_list(case):
    filters = ["Customer", "All", "Period", "Jan-Dec", "Product", "Yogurt"]
    return [filters, [], ["Customer", "Month", "Qty"], *([n, MONTHS[m - 1], q] for n, m, q in lines(case))]


@layout
def empty_corner(case):
    return [[None, *NUMBERS], *wide(case)[1:]]


@layout
def months_down_with_year_and_totals(case):
    header, *rows = turned(wide(case, LONG_MONTHS))
    totals = [sum(customer.demand) for customer in case.customers]
    body = ([2027 if row[0] == "January" else None, *row, sum(row[1:])] for row in rows)
    return [["Plan"], ["Year", "Month", *header[1:], "Total"], *body, [None, "Total", *totals, sum(totals)]]


@layout
def month_numbers_down(case):
    header, *rows = turned(wide(case, NUMBERS))
    return [[None, *header[1:]], *rows]


@layout
def months_down_with_quarters(case):
    header, *rows = turned(wide(case))
    quarters = (rows[n : n + 3] for n in range(0, 12, 3))
    totalled = ([*part, [f"Q{n}", *map(sum, turned(part)[1:])]] for n, part in enumerate(quarters, 1))
    return [["Month", *header[1:]], *(row for part in totalled for row in part)]


@layout
def erp_year_and_month(case):
    rows = ([10, 2027, f"{m:03}", 9000 + len(n), n.upper(), "Yogurt", q, "PC", q * 2.5] for n, m, q in lines(case))
    return [["Plant", "Fiscal year", "Period", "Customer", "Name 1", "Material", "Qty", "UoM", "Net value"], *rows]


@layout
def german_list(case):
    rows = ([f"{m:02}.2027", 100 + len(n), n, f"{q:.2f}".replace(".", ","), "3,20"] for n, m, q in lines(case))
    return [["Monat", "Kundennr", "Kundenname", "Liefermenge", "Preis"], *rows]


@layout
def list_in_an_unknown_language(case):
    return [["Raportti"], ["Määrä", "Asiakas", "Kuukausi"], *([q, n, f"2027-{m:02}"] for n, m, q in lines(case))]


@layout
def list_without_a_header(case):
    return [[n, MONTHS[m - 1], q] for n, m, q in lines(case)]


@layout
def list_with_a_header_on_every_page(case):
    rows, header = [[n, 202700 + m, q] for n, m, q in lines(case)], ["Customer", "Month", "Demand"]
    return [row for start in range(0, len(rows), 20) for row in (header, *rows[start : start + 20], ["Page 1 of 4"])]


@layout
def pivot_table(case):
    rows = [["Sum of Qty"], ["Customer", "Month", "Total"]]
    for c in case.customers:
        own = [[None, MONTHS[m], q] for m, q in enumerate(c.demand) if q]
        rows += [[c.name, *own[0][1:]], *own[1:], [f"{c.name} Total", None, sum(c.demand)]]
    return [*rows, ["Grand Total", None, sum(sums(case.customers))]]


@layout
def order_and_delivery_dates(case):
    rows = orders(case, lambda day: datetime(day.year, day.month, day.day, 14, 30))
    body = ([7000 + n, date(2026, 12, 1), name, day, q, 2.5, q * 2.5] for n, (name, day, q) in enumerate(rows))
    return [["Order", "Order date", "Ship-to", "Delivery date", "Ordered", "Unit price", "Amount"], *body]


@layout
def date_beside_its_month(case):
    rows = ([name, day, MONTHS[day.month - 1], day.isocalendar().week, q] for name, day, q in orders(case, lambda d: d))
    return [["Customer", "Date", "Month", "Week", "Qty"], *rows, ["Total", None, None, None, 27616]]


@layout
def days_across(case):
    days = [date(2027, month, day) for month in NUMBERS for day in (5, 25)]
    return [["Shop", *days], *([c.name, *(part for q in c.demand for part in (q / 2, q / 2))] for c in case.customers)]


@layout
def sloppy_names(case):
    spelt = {"Sarakhs": " SARAKHS\xa0", "Quchan": "Qūchān", "Torbat-e-jam": "Torbat e  Jam", "Kalat": "\u200fkalat"}
    return [[spelt.get(row[0], row[0]), *row[1:]] for row in wide(case)]


def month_sheet(case, month, titles=()):
    return [*titles, ["Customer", "Units"], *([n, q] for n, m, q in lines(case) if m == month)]


@layout
def months_stacked_under_titles(case):
    return [row for m in NUMBERS for row in (*month_sheet(case, m, [[f"{LONG_MONTHS[m - 1]} 2027"]]), [])]


SHEETS = {
    "by number": lambda case: {f"{m:02}": month_sheet(case, m) for m in NUMBERS},
    "by year and month, in reverse": lambda case: {f"2027-{m:02}": month_sheet(case, m) for m in reversed(NUMBERS)},
    "by title": lambda case: {
        f"Sheet{m + 3}": month_sheet(case, m, [[f"Orders for {MONTHS[m - 1]}"]]) for m in NUMBERS
    },
    "with a stale title and a summary": lambda case: {
        "Summary": [["Customer", "Qty"], *([c.name, sum(c.demand)] for c in case.customers)],
        **{f"{MONTHS[m - 1]} 27": month_sheet(case, m, [["January"]]) for m in NUMBERS},
        "Overview": wide(case),
    },
    "by customer": lambda case: {
        c.name: [["Month", "Qty"], *zip(MONTHS, c.demand, strict=True)] for c in case.customers
    },
    "by month, with weeks across": lambda case: {
        month: [
            ["Customer", "Week 1", "Week 2", "Total"],
            *([n, 1, q - 1, q] for n, m, q in lines(case) if m == number),
        ]
        for number, month in enumerate(MONTHS, 1)
    },
    "by month, with days down": lambda case: {
        month: [["Customer", "Day", "Qty"], *([n, len(n), q] for n, m, q in lines(case) if m == number)]
        for number, month in enumerate(MONTHS, 1)
    },
    "by region": lambda case: {"North": wide(case)[:5], "South": [wide(case)[0], *wide(case)[5:]]},
    "beside other tables": lambda case: {
        "Addresses": [["Customer", "Phone", "Since"], *([c.name, 5550100, date(2019, 5, 1)] for c in case.customers)],
        "Capacity": [["Month", "Capacity", "Workers"], *([month, 6000, 12] for month in MONTHS)],
        "Plan": wide(case),
    },
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_layouts(name, check, mashhad):
    check(LAYOUTS[name](mashhad))


@pytest.mark.parametrize("name", SHEETS)
def test_several_sheets(name, tmp_path, mashhad):
    path = xlsx(tmp_path / "in.xlsx", SHEETS[name](mashhad))
    assert demand_of(import_demand(with_demand(mashhad, 7.0), path).case) == demand_of(mashhad)


def test_merged_cells_name_every_row_and_column_under_them(tmp_path, mashhad):
    rows = [["Customer", "Delivery", None], [None, "Month", "Qty"], ["Kalat", "Jan", 1], [None, "Feb", 2]]
    rows += [["Khvaf", month, 3] for month in MONTHS]
    path = xlsx(tmp_path / "in.xlsx", rows, merges=["A1:A2", "B1:C1", "A3:A4"])
    assert demand_of(import_demand(mashhad, path).case)["Kalat"][:3] == (1, 2, 0)


def test_a_hidden_sheet_is_passed_over_and_named(tmp_path, mashhad):
    sheets = {"Plan": wide(mashhad), "Old": wide(with_demand(mashhad, 1))}
    result = import_demand(with_demand(mashhad, 7.0), xlsx(tmp_path / "in.xlsx", sheets, hidden=["Old"]))
    assert result.case == mashhad
    assert "Sheets not read: Old." in result.notes


def test_a_case_workbook_is_also_a_demand_file(tmp_path, mashhad):
    save_case(mashhad, tmp_path / "case.xlsx")
    assert import_demand(with_demand(mashhad, 7.0), tmp_path / "case.xlsx").case == mashhad


def test_the_example_files(mashhad):
    paths = [path for path in DEMAND_FILES.iterdir() if not path.name.startswith("refuse")]
    assert len(paths) > 5
    for path in paths:
        assert import_demand(with_demand(mashhad, 7.0), path).case == mashhad, path.name
