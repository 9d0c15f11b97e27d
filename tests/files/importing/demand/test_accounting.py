"""Lines are added up only when nothing that was left out tells them apart."""

from dataclasses import replace
from datetime import date

import pytest

from freshroute import Case, Customer, ImportChoices, Plant, Product, Truck
from freshroute.files.importing.choices import recall, remember
from freshroute.model.data.calendar import make_periods
from tests.spreadsheets import accepted, asked, demand_of, read

MAR, MAR_2, APR = date(2027, 3, 15), date(2027, 3, 22), date(2027, 4, 15)
LIST = ["Customer", "Date", "Qty"]
CASE = Case(
    periods=make_periods(date(2027, 3, 1), "month", 2),
    plant=Plant(name="Creamery"),
    customers=tuple(Customer(name=name, demand=(0.0, 0.0)) for name in ("Deli", "Market", "Cafe")),
    trucks=(Truck(name="Van", count=2, capacity=500, speed=50),),
)
LINES = [["Deli", MAR, 10], ["Deli", MAR_2, 5], ["Deli", APR, 20], ["Market", MAR, 7], ["Market", APR, 8]]
LINES += [["Cafe", MAR, 1], ["Cafe", APR, 2]]
BOTTLES = replace(CASE, unit="crates", product=Product(name="Milk", unit="bottle", size=1 / 12))


def with_column(heading, cells):
    return [[*LIST, heading], *([*line, cell] for line, cell in zip(LINES, cells, strict=True))]


def deli(reading):
    return demand_of(reading.case)["Deli"]


def answered(case, rows, label, typed=None, **choices):
    answer = next(a for a in read(case, rows, **choices).questions[0].answers if a.label == label)
    given = answer.choices if typed is None else answer.typed(typed)
    return accepted(case, rows, **{name: getattr(given, name) for name in ImportChoices.__dataclass_fields__})


def with_customers(**fields):
    return replace(CASE, customers=tuple(replace(c, **fields.get(c.name, {})) for c in CASE.customers))


@pytest.mark.parametrize(
    ("heading", "usual", "other"),
    [
        ("Status", "Firm", "Draft"),
        ("Memo", "Milk", "Kefir"),
        ("Line description", "Milk", "Kefir"),
        ("Belegart", "Auftrag", "Angebot"),
        ("Zork", 20, 90),
        ("Deleted", None, "X"),
    ],
)
def test_a_column_that_sorts_the_lines_is_asked_about_whatever_it_is_called(heading, usual, other):
    rows = with_column(heading, [usual, other, *[usual] * 5])
    (question,) = read(CASE, rows).questions
    assert f"{other} (1)" in question.cause
    assert question.rows == [1, 2]
    assert deli(answered(CASE, rows, f"Only {usual or '(empty)'}")) == (10, 20)
    assert deli(answered(CASE, rows, "Count them all")) == (15, 20)
    assert deli(accepted(CASE, rows, leave_out=((heading, str(other)),))) == (10, 20)
    assert deli(accepted(CASE, rows, columns={heading: "ignore"})) == (15, 20)


def test_the_answer_holds_next_month_until_a_new_kind_turns_up():
    given = answered(CASE, with_column("Status", ["Firm", "Draft", *["Firm"] * 5]), "Only Firm").choices
    kept = recall(remember("", "demand", given), "demand")
    choices = {"count": kept.count, "leave_out": kept.leave_out}
    assert deli(accepted(CASE, with_column("Status", ["Draft", *["Firm"] * 6]), **choices)) == (5, 20)
    assert "a new kind of line: On hold" in asked(CASE, with_column("Status", ["On hold", *["Firm"] * 6]), **choices)


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Order", [f"SO{n}" for n in range(7)]),
        ("Zork", ["North"] * 3 + ["South"] * 4),
        ("Sales rep", ["A", "B"] * 3 + ["A"]),
        ("Remarks", [None, "Ring first", *[None] * 5]),
        ("Zork", [1.5, 2.25, 3, 1.5, 2, 9.1, 4]),
        ("Entered", [date(2027, 2, day) for day in (1, 2, 1, 2, 1, 2, 1)]),
    ],
)
def test_a_column_that_changes_nothing_is_only_listed(heading, cells):
    reading = accepted(CASE, with_column(heading, cells))
    assert deli(reading) == (15, 20)
    assert f"Columns not read: D ({heading})." in reading.notes


def test_a_remark_that_cancels_a_line_is_asked_about():
    rows = with_column("Remarks", [None, "cancelled by phone", "Ring", *[None] * 4])
    assert "D3: this line is marked 'cancelled by phone'" in asked(CASE, rows)
    assert deli(accepted(CASE, rows, skip=("cancelled",))) == (10, 20)


def test_descriptions_can_be_taken_for_products():
    rows = with_column("Text", ["Whole milk", "Plain kefir", *["Whole milk"] * 5])
    assert "--product" in read(CASE, rows).questions[0].flags
    assert deli(accepted(CASE, rows, columns={"Text": "product"}, product="Plain kefir")) == (5, 0)


@pytest.mark.parametrize("heading", ["Unit", "Zork"])
def test_other_units_are_converted(heading):
    rows = with_column(heading, ["EA", "CASE", *["EA"] * 5])
    assert "How many EA are one CASE?" in asked(CASE, rows)
    assert deli(answered(CASE, rows, "Convert…", "12")) == (70, 20)
    assert deli(accepted(CASE, rows, units={"ea": 1 / 5})) == (7, 4)


def test_crates_become_bottles_where_the_case_knows_how_many():
    assert deli(accepted(BOTTLES, with_column("Unit", ["bottles", "Crate", *["pcs"] * 5]))) == (70, 20)
    assert deli(accepted(BOTTLES, [LIST, ["Deli", MAR, "2 crates"], ["Deli", APR, "5 bottles"]])) == (24, 5)
    assert "are in kg, and the case counts in bottle" in asked(BOTTLES, [["Customer", "Date", "Qty (kg)"], *LINES])


def test_each_product_has_its_own_factor():
    case = CASE.with_rows("products", [Product(name="Milk", unit="bottle"), Product(name="Kefir", unit="pot")])
    rows = [[*LIST, "Item", "Unit"], ["Deli", MAR, 2, "Milk", "tray"], ["Deli", MAR, 2, "Kefir", "tray"]]
    assert len(read(case, rows).questions) == 2
    assert deli(accepted(case, rows, units={"Milk:tray": 6, "tray": 20})) == {"Milk": (12, 0), "Kefir": (40, 0)}


@pytest.mark.parametrize(
    ("header", "first", "again"),
    [([], [], []), (["Beleg", "Zork"], ["A1", "W7"], ["A1", "W8"]), (["Order", "Line", "Pick"], [7, 1, 1], [7, 1, 2])],
)
def test_a_line_that_repeats_is_asked_about(header, first, again):
    others = [[*line, *(f"B{n}{c}" for c in range(len(header)))] for n, line in enumerate(LINES[1:])]
    rows = [[*LIST, *header], [*LINES[0], *first], *others, [*LINES[0], *again]]
    assert "C9: this line repeats row 2" in asked(CASE, rows)
    assert deli(answered(CASE, rows, "Count each once")) == (15, 20)
    assert deli(answered(CASE, rows, "Add them up")) == (25, 20)


@pytest.mark.parametrize(("first", "again"), [(["A1", 10], ["A2", 10]), (["A1", 10], ["A1", 20])])
def test_another_order_or_another_line_of_it_is_no_repeat(first, again):
    assert deli(accepted(CASE, [[*LIST, "Order", "Line"], [*LINES[0], *first], [*LINES[0], *again]])) == (20, 0)


@pytest.mark.parametrize(
    ("heading", "own", "second"), [("Ship-to", [51, 52, 53], 77), ("Zork", [51, 52, 53], 77), ("Town", "AAB", "Weston")]
)
def test_two_shops_with_one_name_are_kept_apart(heading, own, second):
    rows = [*with_column(heading, [own[0]] * 3 + [own[1]] * 2 + [own[2]] * 2), ["Deli", MAR, 99, second]]
    assert "'Deli' stands for 2 shops" in str(read(CASE, rows).questions[0])
    found = demand_of(accepted(CASE, rows, matches={f"Deli ({own[0]})": "Deli"}, add_customers=True).case)
    assert (found["Deli"], found[f"Deli ({second})"]) == ((15, 20), (99, 0))


def test_the_number_is_kept_and_then_goes_before_the_name():
    case = accepted(CASE, with_column("Customer no", [51] * 3 + [52] * 2 + [53] * 2)).case
    assert [customer.number for customer in case.customers] == ["51", "52", "53"]
    renamed = [["Account", *LIST], ["0051", "Deli & Sons", MAR, 3], [52, "Market", MAR, 4]]
    assert deli(accepted(case, renamed)) == (3, 20)
    assert deli(accepted(case, [["Kunde", "Date", "Qty"], [51, MAR, 6]])) == (6, 20)
    assert "has the number 99 here, and 51 in the case" in asked(case, [["Account", *LIST], [99, "Deli", MAR, 3]])


def test_namesakes_are_found_by_number_or_town_with_no_question():
    case = with_customers(
        Deli={"name": "Deli (Easton)", "number": "51"}, Cafe={"name": "Deli (Weston)", "number": "77"}
    )
    for heading, cell in (("Ship-to", 77), ("Town", "Weston")):
        found = demand_of(accepted(case, [[*LIST, heading], ["Deli", MAR, 9, cell], ["Market", MAR, 1, 52]]).case)
        assert (found["Deli (Easton)"], found["Deli (Weston)"]) == ((0, 0), (9, 0))


@pytest.mark.parametrize(
    "headings", [("Forecast", "Qty"), ("Amount", "Trays"), ("Floor", "Weight"), ("Volume", "Weight")]
)
def test_two_columns_that_could_be_the_quantity(headings):
    rows = [["Customer", "Date", *headings], *([*line, 3 * n * n + 2] for n, line in enumerate(LINES))]
    assert "the quantity could be in column" in asked(CASE, rows)


@pytest.mark.parametrize(
    "cells",
    [range(3300, 3307), range(3300, 3335, 5), [610] * 3 + [611] * 2 + [612] * 2, [line[2] * 1.15 for line in LINES]],
    ids=str,
)
def test_numbers_of_rows_or_customers_and_money_are_no_rivals(cells):
    rows = with_column("Zork", cells)
    rows[0][2] = "Vlim"
    assert deli(accepted(CASE, rows)) == (15, 20)


@pytest.mark.parametrize("beside", [("Mar 2027 load", "Apr 2027 load"), ("Load", "Load")])
def test_two_figures_for_each_period(beside):
    rows = [["Customer", "Mar 2027", beside[0], "Apr 2027", beside[1]], ["Deli", 185.5, 10, 370, 20]]
    assert "several columns of figures for each period" in asked(CASE, rows)
    assert deli(accepted(CASE, rows, product="load")) == (10, 20)


def test_the_files_own_total_must_add_up():
    assert deli(accepted(CASE, [LIST, *LINES, ["Total", None, 53], ["Average", None, 7.6]])) == (15, 20)
    rows = [LIST, *LINES, ["Total", None, 83]]
    assert "C9: the file's own total is 83, but its lines add up to 53" in asked(CASE, rows)
    assert deli(accepted(CASE, rows, skip=("totals",))) == (15, 20)


def test_demand_is_held_against_last_months_and_the_fleet():
    case = accepted(CASE, [LIST, *LINES]).case
    assert accepted(case, [LIST, ["Deli", APR, 25]]).warnings == []
    earlier, fleet = accepted(case, [LIST, ["Deli", APR, 2400]]).warnings
    assert "is 2,400 on average, where the case had 17.5" in earlier
    assert "the trucks carry 2,000" in fleet


@pytest.mark.parametrize("name", ["Prices", "Hinnat", "Stock"])
def test_a_sheet_of_other_figures_is_left_out(name):
    sheets = {"Demand": [["Customer", "Mar 2027"], ["Deli", 288]], name: [["Customer", "Apr 2027"], ["Deli", 2.71]]}
    reading = accepted(CASE, sheets)
    assert deli(reading) == (288, 0)
    assert f"Sheets not read: {name}." in reading.notes


def test_unlike_sheets_with_no_telling_names_are_asked_about():
    sheets = {"One": [["Customer", "Mar 2027"], ["Deli", 288]], "Two": [["Customer", "Apr 2027"], ["Deli", 2.71]]}
    assert "'Two' may hold other figures than 'One'" in asked(CASE, sheets)


def test_the_plant_may_have_a_row_but_no_demand():
    assert deli(accepted(CASE, [LIST, ["Creamery", MAR, 0], *LINES])) == (15, 20)
    assert deli(accepted(CASE, [LIST, ["Depot", MAR, 0], *LINES])) == (15, 20)
    assert "'Creamery' is the plant" in asked(CASE, [LIST, ["Creamery", MAR, 5], *LINES])


def test_a_bad_cell_and_a_later_month_are_settled_without_losing_a_line():
    assert deli(answered(CASE, [LIST, ["Deli", MAR, "ten"]], "Correct it…", "10")) == (10, 0)
    later = answered(CASE, [LIST, ["Deli", date(2027, 6, 3), 4]], "Add periods to the plan")
    assert (deli(later), later.case.periods[-1].name) == ((0, 0, 0, 4), "Jun 2027")
