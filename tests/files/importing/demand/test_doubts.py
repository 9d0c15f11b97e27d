"""Where codes, groups and titles leave a doubt, it is asked about."""

from dataclasses import replace
from datetime import date, timedelta

import pytest

from tests.spreadsheets import MONTHS, accepted, asked, demand_of, read, wide, with_demand


@pytest.fixture(scope="module")
def dated(mashhad):
    starts = [date(2027 + month // 12, month % 12 + 1, 1) for month in range(13)]
    periods = (replace(p, start=starts[i], end=starts[i + 1] - timedelta(1)) for i, p in enumerate(mashhad.periods))
    return replace(mashhad, periods=tuple(periods))


def questions(*arguments, **choices):
    return " ".join(map(str, read(*arguments, **choices).questions))


@pytest.mark.parametrize(
    "name", ["7. Kalat", "100 Kalat", "0100/KALAT", "Kalat - 100", "Kalat #1004", "C-12: Kalat", "Kalat [100]"]
)
def test_a_code_beside_a_name_is_passed_over_with_a_note(mashhad, name):
    reading = accepted(mashhad, [["Customer", "Jan", "Feb"], [name, 5, 6]])
    assert demand_of(reading.case)["Kalat"][:2] == (5, 6)
    assert any("without their codes" in note for note in reading.notes)


@pytest.mark.parametrize("name", ["Kalat 2", "Kalat (2)", "Kalat North", "100 - Kalatt"])
def test_what_may_be_another_shop_is_asked_about(mashhad, name):
    assert f"no customer '{name}'" in asked(mashhad, [["Customer", "Jan", "Feb"], ["Khvaf", 1, 1], [name, 5, 6]])


def test_two_codes_with_one_name_are_not_added_up(mashhad):
    rows = [["Customer", "Month", "Qty"], ["100 - Kalat", "Jan", 5], ["200 - Kalat", "Jan", 6]]
    assert "no customer '200 - Kalat'" in questions(mashhad, rows)
    reading = accepted(mashhad, rows, matches={"200 - Kalat": "Khvaf"})
    assert [demand_of(reading.case)[name][0] for name in ("Kalat", "Khvaf")] == [5, 6]


def test_the_code_may_be_in_the_case_but_two_codes_must_agree(mashhad):
    case = replace(mashhad, customers=tuple(replace(c, name=f"100 - {c.name}") for c in mashhad.customers))
    assert demand_of(accepted(with_demand(case, 7.0), wide(mashhad)).case) == demand_of(case)
    assert "no customer" in asked(case, [["Customer", "Jan", "Feb"], ["200 - Kalat", 5, 6]])


def test_mistakes_in_a_compact_pivot_are_named_at_their_own_cells(mashhad):
    rows = [["Row Labels", "Sum of Qty"], ["Kalat", 9], ["Jan", 4], ["Febuary", 5], ["Tabriz", 3], ["Jan", 3]]
    found = questions(mashhad, [*rows, ["Khvaf", 2], ["Mar", 2], ["Dargaz", 8]])
    assert "A4: the text 'Febuary' is not a period" in found
    assert "A5: the case has no customer 'Tabriz'" in found
    assert "A9: is empty, but needs a period" in found


def test_a_month_above_its_days_is_not_counted_again(mashhad):
    rows = [["Row Labels", "Sum of Qty"], ["Kalat", 9], ["Jan", 9], ["1-Jan", 4], ["12-Jan", 5]]
    assert demand_of(accepted(mashhad, rows).case)["Kalat"][0] == 9


def test_an_unknown_name_that_is_not_the_sum_of_its_neighbours_is_asked_about(mashhad):
    rows = [["Customer", *MONTHS[:3]], ["North", 3, 3, 4], ["Kalat", 1, 1, 1], ["Khvaf", 2, 2, 2]]
    assert "no customer 'North'" in asked(mashhad, rows)


def test_weeks_under_one_month_in_a_title_add_up(mashhad):
    rows = [["Orders for March"], ["Customer", "Week 1", "Week 2"], ["Kalat", 1, 2]]
    assert demand_of(accepted(mashhad, rows).case)["Kalat"][2] == 3


def test_a_customer_twice_under_weeks_is_still_asked_about(mashhad):
    rows = [["Customer", "Jan", None, "Feb", None], [None, "W1", "W2", "W1", "W2"], *[["Kalat", 1, 2, 3, 4]] * 2]
    assert "listed twice" in asked(mashhad, rows)


def test_several_lines_under_customers_across_are_not_added_unasked(mashhad):
    sheets = {"March": [[None, "Kalat", "Khvaf"], ["Milk", 1, 2], ["Cream", 3, 4], ["Total", 4, 6], ["Checked"]]}
    assert "several products: Milk, Cream" in asked(mashhad, sheets)
    assert demand_of(accepted(mashhad, sheets, product="Cream").case)["Khvaf"][2] == 4


def test_a_title_of_another_year_is_asked_about(dated):
    rows = [["Demand forecast 2026"], [], *wide(dated)]
    assert "cell A1: 'Demand forecast 2026' names another year than the plan" in asked(dated, rows)
    assert "'Sales 2026' names another year" in asked(dated, {"Sales 2026": wide(dated)})
    assert demand_of(accepted(with_demand(dated, 7.0), rows, year=2027).case) == demand_of(dated)


@pytest.mark.parametrize("title", ["Forecast 2027", "Budget 2026/27", "Printed 12.12.2026", "2027 against 2026"])
def test_a_title_that_fits_the_plan_raises_no_question(dated, title):
    assert demand_of(accepted(with_demand(dated, 7.0), [[title], [], *wide(dated)]).case) == demand_of(dated)


def test_last_years_sheet_gives_way_to_this_years(dated):
    sheets = {"Sales 2026": wide(with_demand(dated, 3.0)), "Sales 2027": wide(dated)}
    assert demand_of(accepted(with_demand(dated, 7.0), sheets).case) == demand_of(dated)


def test_forecast_and_actual_rows_are_told_apart(mashhad):
    rows = [["Customer", "Type", "Jan", "Feb"]]
    for name in ("Kalat", "Khvaf"):
        rows += [[name, "Forecast", 5, 6], [None, "Actual", 1, 2]]
    assert "Forecast, Actual" in asked(mashhad, rows)
    assert demand_of(accepted(mashhad, rows, product="Actual").case)["Khvaf"][:2] == (1, 2)


def test_a_line_without_a_month_is_a_total_only_if_it_adds_up(mashhad):
    rows = [["Customer", "Month", "Qty"], ["Kalat", None, 8], [None, "Feb", 4], [None, "Mar", 5]]
    assert "B2: is empty, but needs a period" in asked(mashhad, rows)
