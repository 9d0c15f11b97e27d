"""Nothing is guessed in silence: what is in doubt is asked, with its cell, and the answer settles it."""

from dataclasses import replace
from datetime import date

import pytest

from freshroute.files.importing.choices import ImportChoices, recall, remember
from freshroute.model.data.problems import InputError
from freshroute.model.validation.input_checks import mistakes
from tests.spreadsheets import MONTHS, accepted, asked, demand_of, read, with_demand

LIST = ["Customer", "Date", "Qty"]
WIDE = ["Customer", "Jan", "Feb"]


@pytest.fixture
def case(mashhad):
    return with_demand(mashhad, 7.0)


def kalat(reading, periods=2):
    return demand_of(reading.case)["Kalat"][:periods]


DOUBTS = {
    "date": (
        [LIST, ["Kalat", "01/02/2027", 5]],
        "B2: the date '01/02/2027' is ambiguous",
        {"dates": "day-first"},
        (7, 5),
    ),
    "mixed dates": (
        [LIST, ["Kalat", "13/01/2027", 1], ["Kalat", "02/13/2027", 2], ["Kalat", "01/02/2027", 4]],
        "B3: the dates are mixed",
        {"dates": "month-first"},
        (5, 2),
    ),
    "number": ([WIDE, ["Kalat", "1.234", 5]], "B2: the number '1.234' is ambiguous", {"decimal": "comma"}, (1234, 5)),
    "mixed numbers": (
        [[*WIDE, "Mar"], ["Kalat", "1,5", "2.5", "1,234"]],
        "D2: the number '1,234' is ambiguous",
        {"decimal": "comma"},
        (1.5, 2.5),
    ),
    "name": (
        [WIDE, ["Kallat", 1, 2]],
        "A2: the case has no customer 'Kallat'; did you mean 'Kalat'?",
        {"matches": {"kallat": "Kalat"}},
        (1, 2),
    ),
    "stranger": (
        [WIDE, ["Kalat", 1, 2], ["Total Foods", 5, 5]],
        "A3: the case has no customer",
        {"skip": ("unknown",)},
        (1, 2),
    ),
    "stranger across": (
        [["Month", "Kalat", "Tabas"], ["Jan", 1, 2]],
        "C1: the case has no customer 'Tabas'",
        {"matches": {"Tabas": ""}},
        (1, 7),
    ),
    "no name": (
        [LIST, ["Kalat", "Jan", 4], ["Kalat", "Jan", 6], [None, "Feb", 10], ["Kalat", "Feb", 1]],
        "A4: is empty, but needs a name",
        {"skip": ("unreadable",)},
        (10, 1),
    ),
    "no date": (
        [LIST, ["Kalat", "Jan", 5], ["Kalat", None, 5]],
        "B3: is empty, but needs a period",
        {"skip": ("unreadable",)},
        (5, 7),
    ),
    "impossible date": (
        [LIST, ["Kalat", "2027-01-30", 5], ["Kalat", "2027-02-30", 5]],
        "B3: the text '2027-02-30' is not a period",
        {"matches": {"2027-02-30": "Feb"}},
        (5, 5),
    ),
    "misspelt month": (
        [["Customer", "Jan", "Febuary"], ["Kalat", 1, 2]],
        "C1: the text 'Febuary'",
        {"matches": {"Febuary": "Feb"}},
        (1, 2),
    ),
    "return": (
        [LIST, ["Kalat", "Jan", 9], ["Kalat", "Jan", "2-"]],
        "C3: the quantity '2-' is negative",
        {"sum": ("negative",)},
        (7, 7),
    ),
    "negative": ([WIDE, ["Kalat", "(3)", 2]], "B2: the quantity '(3)' is negative", {"skip": ("negative",)}, (0, 2)),
    "error": ([WIDE, ["Kalat", 1, "#DIV/0!"]], "C2: holds the error #DIV/0!", {"skip": ("unreadable",)}, (1, 7)),
    "not a number": (
        [WIDE, ["Kalat", 1, "NaN"]],
        "C2: the text 'NaN' is not a number",
        {"skip": ("unreadable",)},
        (1, 7),
    ),
    "products": (
        [["Item", *LIST], ["Milk", "Kalat", "Jan", 1], ["Yogurt", "Kalat", "Jan", 2], ["Milk", "Tabas", "Jan", -1]],
        "A3: the file has several products: Milk, Yogurt",
        {"product": "yogurt"},
        (2, 7),
    ),
    "products under another heading": (
        [
            ["Sorte", *LIST],
            *([kind, "Kalat", month, n] for month in MONTHS for n, kind in enumerate(("Plain", "Peach"))),
        ],
        "several products: Plain, Peach",
        {"product": "Peach"},
        (1, 1),
    ),
    "series": (
        [[None, "Forecast", None, "Actual"], ["Customer", "Jan", "Feb", "Jan", "Feb"], ["Kalat", 1, 2, 3, 4]],
        "Forecast, Actual",
        {"product": "Actual"},
        (3, 4),
    ),
    "years": (
        [LIST, ["Kalat", 202601, 1], ["Kalat", 202702, 2]],
        "B3: the file has several years: 2026, 2027",
        {"year": 2027},
        (7, 2),
    ),
    "years across": (
        [[None, 2026, None, 2027], ["Customer", "Jan", "Feb", "Jan", "Feb"], ["Kalat", 1, 2, 3, 4]],
        "several years",
        {"year": 2026},
        (1, 2),
    ),
    "twice": (
        [WIDE, ["Kalat", 1, 2], ["KALAT", 1, 2]],
        "A3: 'KALAT' is listed twice; it is also in cell A2",
        {"sum": ("repeated",)},
        (2, 4),
    ),
    "month twice": (
        [[*WIDE, "January"], ["Kalat", 1, 2, 3]],
        "D1: 'January' is listed twice",
        {"columns": {"D": "ignore"}},
        (1, 2),
    ),
    "two quantities": (
        [["Customer", "Month", "Plan", "Budget"], ["Kalat", "Jan", 1, 2]],
        "C1: the quantity could be in column C (Plan) or D (Budget)",
        {"columns": {"budget": "quantity"}},
        (2, 7),
    ),
    "two dates": (
        [["Customer", "Entry date", "Posting date", "Qty"], ["Kalat", date(2027, 1, 30), date(2027, 2, 2), 2]],
        "the period could be in column B",
        {"columns": {"C": "period"}},
        (7, 2),
    ),
    "units": (
        [[*LIST, "Unit"], ["Kalat", "Jan", 1, "kg"], ["Kalat", "Feb", 2, "box"]],
        "D3: the quantities are in different units",
        {"columns": {"Unit": "ignore"}},
        (1, 2),
    ),
    "cancelled": (
        [[*LIST, "Status"], ["Kalat", "Jan", 1, "Open"], ["Kalat", "Jan", 2, "Cancelled"]],
        "D3: this line is marked 'Cancelled'",
        {"skip": ("cancelled",)},
        (1, 7),
    ),
    "no period": ([["Customer", "Qty"], ["Kalat", 1]], "does not say which period", {"period": "February"}, (7, 1)),
    "printed on": (
        [["Printed 21 Jan 2027"], ["Customer", "Qty"], ["Kalat", 1]],
        "which period",
        {"period": "Feb"},
        (7, 1),
    ),
    "sheets": (
        {"Old": [WIDE, ["Kalat", 1, 2]], "New": [WIDE, ["Kalat", 1, 3]]},
        "'Old' and 'New' give different demand",
        {"sheets": ("new",)},
        (1, 3),
    ),
    "misspelt sheet": (
        {"Jan": [["Customer", "Qty"], ["Kalat", 1]], "Febuary": [["Customer", "Qty"], ["Kalat", 2]]},
        "'Febuary' is not a period",
        {"matches": {"Febuary": "Feb"}},
        (1, 2),
    ),
    "weeks into months": (
        [["Customer", "Week", "Qty"], ["Kalat", 2, 1]],
        "B2: '2' cannot be placed",
        {"matches": {"2": "Jan"}},
        (1, 7),
    ),
}


@pytest.mark.parametrize("name", DOUBTS)
def test_a_doubt_is_asked_and_its_answer_settles_it(name, case):
    rows, cause, answer, expected = DOUBTS[name]
    assert cause in asked(case, rows)
    assert kalat(accepted(case, rows, **answer)) == expected
    assert read(case, rows).questions[0].answers


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1,234", "2.50"], (1234, 2.5)),
        (["1.234", "2,50"], (1234, 2.5)),
        (["1,234", "0,125"], (1.234, 0.125)),
        (["1.234", "1.234.567"], (1234, 1234567)),
        (["1 234", "1'234.5"], (1234, 1234.5)),
        (["1\u202f234,5", "۱٬۲۳۴"], (1234.5, 1234)),
        (["12,34,567", "1E+03"], (1234567, 1000)),
        (["1,020", "950", "1,315", "2,480", "3,111", "1,700"], (1020, 950)),
    ],
)
def test_the_other_numbers_settle_the_decimal_mark(cells, expected, case):
    assert kalat(accepted(case, [["Customer", *MONTHS[: len(cells)]], ["Kalat", *cells]])) == expected


def test_a_choice_that_the_file_contradicts_is_questioned(case):
    rows = [LIST, ["Kalat", "13/01/2027", 1], ["Kalat", "02/01/2027", 2]]
    assert kalat(accepted(case, rows)) == (3, 7)
    assert "B2: '13/01/2027' is not a month-first date" in asked(case, rows, dates="month-first")


def test_a_few_first_days_do_not_prove_the_order_of_dates(case):
    rows = [LIST, ["Kalat", "01/02/2027", 1], ["Kalat", "01/03/2027", 2]]
    assert "is ambiguous" in asked(case, rows)
    assert kalat(accepted(case, [*rows, ["Kalat", "01/04/2027", 3]]), 4) == (7, 1, 2, 3)


def test_a_product_or_year_may_be_a_sheet(case):
    assert kalat(accepted(case, {"2026": [WIDE, ["Kalat", 1, 2]], "2027": [WIDE, ["Kalat", 3, 4]]}, year=2027)) == (
        3,
        4,
    )


def test_text_under_the_quantity_heading_is_not_passed_over_for_another_column(case):
    assert "C2: the text 'tbc'" in asked(case, [[*LIST, "Amount"], ["Kalat", "Jan", "tbc", 900]])


def test_returns_cannot_leave_a_negative_demand(case):
    assert "leaves a demand of -3 in Jan" in asked(case, [WIDE, ["Kalat", -3, 1]], sum=("negative",))
    assert kalat(accepted(case, [WIDE, ["Kalat", -3, 1]], sum=("negative",), mode="add")) == (4, 8)


@pytest.mark.parametrize(
    ("mode", "own", "other"), [("replace", (1, 0, 7), 7), ("replace-all", (1, 0, 0), 0), ("add", (8, 7, 7), 7)]
)
def test_what_the_file_leaves_out_is_reported(mode, own, other, case):
    reading = accepted(case, [WIDE, ["Kalat", 1, None]], mode=mode)
    assert kalat(reading, 3) == own
    assert demand_of(reading.case)["Khvaf"] == (other,) * 12
    customers, periods = reading.notes
    assert "Khvaf" in customers
    assert "Kalat" not in customers
    assert periods.endswith(", ".join(MONTHS[2:]) + ".")


def test_a_new_customer_cannot_be_planned_until_its_distances_are_known(case):
    reading = accepted(case, [LIST, ["Tabas", "Jan", 1], ["TABAS", "Feb", 2]], add_customers=True)
    assert demand_of(reading.case)["Tabas"][:3] == (1, 2, 0)
    assert [(problem.table, problem.row_name) for problem in mistakes(reading.case)] == [("distances", "Tabas")]


def test_names_that_only_accents_tell_apart_are_not_confused(case):
    twins = replace(
        case, customers=tuple(replace(c, name=n) for c, n in zip(case.customers, ("Lé", "Lè"), strict=False))
    )
    assert demand_of(accepted(twins, [WIDE, ["LÈ", 1, 2]]).case)["Lè"][:2] == (1, 2)
    assert "'Le' could be 'Lé' or 'Lè'" in asked(twins, [WIDE, ["Le", 1, 2]])


def test_customers_named_by_numbers(case):
    numbered = replace(case, customers=tuple(replace(c, name=str(n)) for n, c in enumerate(case.customers, 1)))
    for rows in ([WIDE, [2, 5, 6], [3, 1, 1]], [["Customer", "Month", "Qty"], [2, 1, 5], [2, 2, 6]]):
        assert demand_of(accepted(numbered, rows).case)["2"][:2] == (5, 6)


def test_a_flood_of_mistakes_is_summed_up(case):
    questions = read(case, [LIST, *(["Kalat", "Jan", -n] for n in range(1, 500))]).questions
    assert len(questions) == 51
    assert str(questions[-1]) == "and 449 more like these"


def test_absurd_tables_are_refused_at_once(case):
    assert "20,001 different values for the customer" in asked(
        case, [LIST, *([f"N{n}", "Jan", 1] for n in range(20_001))]
    )
    rows = [["Customer", *(date.fromordinal(740_000 + n) for n in range(2001))], *[["Kalat", 1]] * 1000]
    with pytest.raises(InputError, match="2,001,000 quantities"):
        read(case, rows)


def test_missing_sheets_and_columns_are_named(case):
    assert "there is no sheet 'Plan'; the file has Sheet1" in asked(case, [WIDE, ["Kalat", 1, 2]], sheets=("Plan",))
    assert "no column 'Custmer'; did you mean 'Customer'?" in asked(
        case, [WIDE, ["Kalat", 1, 2]], columns={"Custmer": "customer"}
    )
    assert "no table was found" in asked(case, [["Dear colleagues"], ["see below"]])


def test_lasting_choices_are_remembered_and_one_off_ones_are_not():
    lasting = ImportChoices(sheets=("A",), columns={"B": "quantity"}, matches={"x": "y"}, product="Milk", mode="add")
    stored = remember("", "demand", replace(lasting, skip=("unreadable",), period="Jan", year=2027))
    stored = remember(stored, "distances", ImportChoices(measure="km"))
    assert recall(stored, "demand") == lasting
    for damaged in ("", "[1]", '{"demand": {"sheets": 3, "mode": "sideways", "columns": {"a": 1}}}'):
        assert recall(damaged, "demand") == ImportChoices()
