"""Whole files as clerks and ERP systems write them. Each holds Mashhad's demand, and needs no answer to be read."""

import csv
from datetime import date, datetime

import pytest
from openpyxl import Workbook

from freshroute.files.importing import import_demand
from tests.spreadsheets import demand_of, with_demand

MONTHS = [f"{date(2027, month, 1):%B}" for month in range(1, 13)]
SHORT = [month[:3] for month in MONTHS]
FILES = []


def file(write):
    """`write` takes each customer's demand, and gives rows, sheets of rows, or (rows, separator, encoding)."""
    FILES.append(write)
    return write


def lines(demand):
    return [(name, month, q) for name, row in demand.items() for month, q in enumerate(row, 1) if q]


def column_sums(demand):
    return [sum(column) for column in zip(*demand.values(), strict=True)]


def four_parts(quantity):
    return [quantity // 4] * 3 + [quantity - 3 * (quantity // 4)]


@file
def compact_pivot_by_customer(demand):
    rows = [["Year", "(All)"], [], ["Row Labels", "Sum of Qty"]]
    for name, row in demand.items():
        rows += [[name, sum(row)], *([SHORT[m], q] for m, q in enumerate(row) if q)]
    return [*rows, ["Grand Total", sum(column_sums(demand))]]


@file
def compact_pivot_with_month_numbers(demand):
    groups = ([[name, sum(row)], *enumerate(row, 1)] for name, row in demand.items())
    return [["Row Labels", "Sum of Qty"], *(row for group in groups for row in group)]


@file
def compact_pivot_by_month(demand):
    rows = [["Zeilenbeschriftungen", "Summe von Menge"]]
    for m, total in enumerate(column_sums(demand)):
        rows += [[f"2027-{m + 1:02}", total], *([f"  {name}", row[m]] for name, row in demand.items() if row[m])]
    return [*rows, ["Gesamtergebnis", sum(column_sums(demand))]]


@file
def compact_pivot_with_subtotals_below(demand):
    rows = [["Row Labels", "Sum of Quantity", "Sum of Net value"]]
    for name, row in demand.items():
        rows += [[name], *([MONTHS[m], q, q * 9] for m, q in enumerate(row) if q)]
        rows.append([f"{name} Total", sum(row), 9 * sum(row)])
    return rows


@file
def compact_pivot_with_grouped_dates(demand):
    rows = [["Row Labels", "Sum of Qty"]]
    for name, row in demand.items():
        rows += [[name, sum(row)], ["2027", sum(row)]]
        for quarter in range(4):
            months = range(3 * quarter, 3 * quarter + 3)
            rows += [[f"Qtr{quarter + 1}", sum(row[m] for m in months)], *([SHORT[m], row[m]] for m in months)]
    return [*rows, ["Grand Total", sum(column_sums(demand))]]


@file
def pivot_with_column_labels(demand):
    head = [["Sum of Qty", "Column Labels"], ["Row Labels", *SHORT, "Grand Total"]]
    body = [[name, *(q or None for q in row), sum(row)] for name, row in demand.items()]
    return [[], [], *head, *body, ["Grand Total", *column_sums(demand), sum(column_sums(demand))]]


@file
def pivot_with_regions_above_their_customers(demand):
    rows, names = [["Row Labels", *SHORT]], list(demand)
    for region, members in (("North", names[:4]), ("South", names[4:])):
        rows += [[region, *column_sums({n: demand[n] for n in members})], *([n, *demand[n]] for n in members)]
    return [*rows, ["Grand Total", *column_sums(demand)]]


@file
def weeks_of_the_month_under_months(demand):
    return under_months(demand, ["W1", "W2", "W3", "W4"])


@file
def weeks_of_the_year_under_months_with_totals(demand):
    top = [None, *(cell for month in SHORT for cell in (f"{month}-27", None, None, None, None))]
    weeks = ["Customer", *(cell for m in range(12) for cell in (*(f"Wk {4 * m + w}" for w in (1, 2, 3, 4)), "Total"))]
    body = [[name, *(p for q in row for p in (*four_parts(q), q))] for name, row in demand.items()]
    return [["Weekly call-offs"], [], top, weeks, *body]


@file
def numbered_weeks_under_repeated_months(demand):
    top = ["Month", *(month for month in SHORT for _ in range(4))]
    weeks = ["Week", *range(1, 49)]
    return [top, weeks, *([name, *(p for q in row for p in four_parts(q))] for name, row in demand.items())]


@file
def month_sheets_with_one_line_of_customers(demand):
    return {month: [list(demand), [row[m] for row in demand.values()]] for m, month in enumerate(MONTHS)}


@file
def month_sheets_with_a_labelled_line(demand):
    return {
        f"{month} 2027": [
            [f"Orders {month}"],
            [],
            ["Customer", *demand, "Total"],
            ["Quantity", *(row[m] for row in demand.values()), column_sums(demand)[m]],
        ]
        for m, month in enumerate(SHORT)
    }


def month_sheets_across(demand, heading, labels):
    return {
        month: [
            [heading, *demand],
            *([label, *(four_parts(row[m])[part] for row in demand.values())] for part, label in enumerate(labels)),
            ["Total", *(row[m] for row in demand.values())],
        ]
        for m, month in enumerate(MONTHS)
    }


@file
def month_sheets_with_days_down(demand):
    return month_sheets_across(demand, "Day", [1, 8, 15, 22])


@file
def month_sheets_with_weeks_down(demand):
    return month_sheets_across(demand, None, ["Week 1", "Week 2", "Week 3", "Week 4"])


@file
def codes_before_names(demand):
    return [["Customer", *SHORT], *([f"{100 + i} - {name}", *row] for i, (name, row) in enumerate(demand.items()))]


@file
def codes_after_names_across(demand):
    names = [f"{name} (C-{i:04})" for i, name in enumerate(demand)]
    return [["Month", *names], *([MONTHS[m], *(row[m] for row in demand.values())] for m in range(12))]


@file
def accounting_export_with_codes(demand):
    codes = {name: f"[K{7000 + i}] {name.upper()}" for i, name in enumerate(demand)}
    body = [[codes[name], f"{month:02}/2027", f"{q:.2f}"] for name, month, q in lines(demand)]
    return [["Partner", "Period", "Qty Ordered"], *body], ",", "utf-8"


@file
def sap_list(demand):
    head = ["VBELN", "POSNR", "KUNNR", "NAME1", "MATNR", "EDATU", "KWMENG", "VRKME", "NETWR"]
    codes = {name: f"{i + 1:010}" for i, name in enumerate(demand)}
    body = [
        [5000 + i, 10, codes[name], name, "YOG-1", f"15.{month:02}.2027", f"{q},000", "ST", f"{q * 3},50"]
        for i, (name, month, q) in enumerate(lines(demand))
    ]
    body[0][6] = body[0][6][:-1]
    return [head, *body], "\t", "utf-16"


@file
def business_central_lines(demand):
    head = ["Document No.", "Sell-to Customer No.", "Sell-to Customer Name", "Order Date", "Shipment Date"]
    head += ["Quantity", "Unit of Measure Code", "Unit Price Excl. VAT", "Line Amount"]
    body = [
        [f"SO{i}", f"C{len(name)}", name, datetime(2026, 12, 3), datetime(2027, month, 9, 8), q, "PCS", 2.5, 2.5 * q]
        for i, (name, month, q) in enumerate(lines(demand))
    ]
    return [head, *body]


@file
def sales_report_grouped_by_customer(demand):
    rows = [["Sales by Customer Detail"], ["January - December 2027"], [], [None, "Date", "Num", "Qty", "Amount"]]
    for name, row in demand.items():
        rows += [[name], *([None, f"{m:02}/20/2027", 900 + m, q, q * 4] for m, q in enumerate(row, 1) if q)]
        rows.append([f"Total for {name}", None, None, sum(row), 4 * sum(row)])
    return rows


@file
def report_with_customer_lines_in_the_date_column(demand):
    rows = [["Delivery date", "Order no", "Quantity"]]
    for name, row in demand.items():
        rows += [[f"Customer: {name}"], *([date(2027, m, 5), f"A{m}", q] for m, q in enumerate(row, 1) if q)]
        rows += [["Subtotal", None, sum(row)], []]
    return rows


@file
def french_list(demand):
    months = "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc."
    body = [[name.lower(), 2027, months.split()[month - 1], f"{q},0"] for name, month, q in lines(demand)]
    return [["sep=;"], ["Client", "Année", "Mois", "Qté commandée"], *body], ";", "cp1252"


@file
def quarters_between_the_months(demand):
    def with_quarters(row, quarter):
        return [cell for q in range(4) for cell in (*row[3 * q : 3 * q + 3], quarter(q, row[3 * q : 3 * q + 3]))]

    head = ["No.", "Region", "Customer", *with_quarters(SHORT, lambda q, _: f"Q{q + 1}"), "FY 2027"]
    body = [
        [i, "East", name, *with_quarters(row, lambda _, three: sum(three)), sum(row)]
        for i, (name, row) in enumerate(demand.items(), 1)
    ]
    return [head, *body, [], ["Prepared by sales, 12/12/2026"]]


@file
def quantity_and_value_under_each_month(demand):
    top = [None, *(cell for m in range(1, 13) for cell in (date(2027, m, 1), None))]
    body = [[name, *(cell for q in row for cell in (q, q * 7))] for name, row in demand.items()]
    return [top, ["Customer", *["Qty", "Value"] * 12], *body]


@file
def half_years_side_by_side(demand):
    head = ["Customer", *SHORT[:6], None, "Customer", *SHORT[6:]]
    return [head, *([name, *row[:6], None, name, *row[6:]] for name, row in demand.items())]


@file
def a_cover_sheet_and_month_ends(demand):
    ends = [date.fromordinal(date(2027 + m // 12, m % 12 + 1, 1).toordinal() - 1) for m in range(1, 13)]
    body = [[None, name, *(q or "-" for q in row)] for name, row in demand.items()]
    return {"Read me": [["Owner", "Sales"], ["Version", 3]], "Forecast": [[], [None, "Ship-to", *ends], *body]}


@file
def warehouse_extract(demand):
    body = [[f"2027-{m:02}-01T00:00:00Z", name, f"{q}.0", "2026-12-20T03:00:00Z"] for name, m, q in lines(demand)]
    return [["period_start", "customer_name", "forecast_qty", "loaded_at"], *body], "|", "utf-8"


@file
def numbered_month_sheets(demand):
    return {
        f"{m + 1:02}.2027": [
            ["#", "Kunde", "Bestellmenge", "Bemerkung"],
            *([i, name, row[m]] for i, (name, row) in enumerate(demand.items(), 1)),
        ]
        for m in range(12)
    }


@file
def persian_sheet(demand):
    digits = str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")
    body = [[str(q).translate(digits), f"2027/{m:02}/10".translate(digits), name] for name, m, q in lines(demand)]
    return [["گزارش سفارش‌ها"], ["تعداد", "تاریخ تحویل", "نام مشتری"], *body], ",", "utf-8-sig"


@file
def pivot_in_outline_form(demand):
    rows = [["Customer", "Month", "Sum of Qty"]]
    for name, row in demand.items():
        rows += [[name, None, sum(row)], *([None, month, q] for month, q in zip(SHORT, row, strict=True))]
    return rows


def under_months(demand, labels):
    top = ["Customer", *(cell for month in SHORT for cell in (month, None, None, None))]
    body = ([name, *(p for q in row for p in four_parts(q))] for name, row in demand.items())
    return [top, [None, *labels * 12], *body]


@file
def delivery_days_under_months(demand):
    return under_months(demand, [3, 10, 17, 24])


@file
def ranges_of_days_under_months(demand):
    return under_months(demand, ["1-7", "8-14", "15-21", "22-31"])


@file
def weeks_beside_months_down(demand):
    body = (
        [None if week else month, f"W{week + 1}", *(four_parts(row[m])[week] for row in demand.values())]
        for m, month in enumerate(MONTHS)
        for week in range(4)
    )
    return [["Month", "Week", *demand], *body]


@file
def a_block_for_each_month_with_customers_across(demand):
    blocks = ([[f"{SHORT[m]} 2027"], list(demand), [row[m] for row in demand.values()], []] for m in range(12))
    return [row for block in blocks for row in block]


@file
def a_sheet_for_each_customer_with_months_across(demand):
    return {name: [["Month", *SHORT, "Total"], ["Demand", *row, sum(row)]] for name, row in demand.items()}


def saved(content, folder):
    if isinstance(content, tuple):
        rows, separator, encoding = content
        with (folder / "export.csv").open("w", encoding=encoding, newline="") as out:
            if rows[0] == [f"sep={separator}"]:
                out.write(rows.pop(0)[0] + "\r\n")
            csv.writer(out, delimiter=separator).writerows(rows)
        return folder / "export.csv"
    book = Workbook(write_only=True)
    for name, rows in (content if isinstance(content, dict) else {"Sheet1": content}).items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(folder / "book.xlsx")
    return folder / "book.xlsx"


@pytest.mark.parametrize("write", FILES)
def test_an_ordinary_file_gives_the_demand(write, mashhad, tmp_path):
    demand = {customer.name: [int(quantity) for quantity in customer.demand] for customer in mashhad.customers}
    result = import_demand(with_demand(mashhad, 7.0), saved(write(demand), tmp_path))
    assert demand_of(result.case) == demand_of(mashhad)
