from dataclasses import replace
from datetime import date, datetime
from pathlib import Path

import pytest
from openpyxl import load_workbook

from freshroute.cli import main
from freshroute.files.storage import save_case, save_plan
from freshroute.model.data.calendar import make_periods
from freshroute.model.data.plan import Goods
from freshroute.model.editing import plan_edits as edits
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.reports.batch_dates import BatchDates
from freshroute.reports.route_sheets.content import reprints
from freshroute.reports.trip_facts import fullness
from tests.dairy_days import DAIRY, MILK, MON, PLAN, TUE
from tests.report_helpers import Pdf

pytestmark = pytest.mark.usefixtures("qapp")
EXPORT = ["export", "case.json", "plan.json", "--out"]


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_case(DAIRY, "case.json")
    save_plan(DAIRY, PLAN, "plan.json")


def pages(*flags):
    assert main([*EXPORT, "out.pdf", *flags]) == 0
    return Pdf(Path("out.pdf").read_bytes()).pages


def test_a_sheet_has_its_driver_each_load_and_the_pauses_in_their_places():
    (page,) = pages("--vehicle", "v-1")
    assert "Date Mon 1 Mar 2027 Driver's name Ada Number plate V-1" in page
    assert "Milk 1 Mar 3 Mar 30 crates 300 Butter 8 boxes 32 Total (places) 34 332" in page
    in_order = (
        "Load 2 of 2, leaves 08:30",
        "Tel. 555 0101",
        "Reload at Plant: load 2 08:00 08:30",
        "45 min 09:00 09:45",
    )
    places = [page.index(text) for text in (*in_order, "2 Quay any time 10:15")]
    assert places == sorted(places)


@pytest.mark.parametrize(
    ("flags", "count"),
    [
        ((), 4),  # Wednesday and Thursday have nothing
        (("--day", "2027-03-02"), 2),
        (("--week", "2027-W09"), 4),
        (("--week", "2027-03-07", "--driver", "Ben"), 1),
        (("--month", "2027-03", "--period", MON), 2),
        (("--sheets", "notes"), 3),
        (("--sheets", "months", "--sheets", "production"), 4),
    ],
)
def test_flags_choose_the_sheets(flags, count):
    found = pages(*flags)
    assert len(found) == count
    assert "Nothing to print" not in found[0]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--day", "1.3.27"), "'1.3.27' is not a day"),
        (("--month", "2027-04"), "its dates run from 2027-03-01 to 2027-03-04"),
        (("--driver", "Adda"), "no driver 'Adda'"),
    ],
)
def test_a_choice_that_the_case_lacks_is_refused(flags, message, capsys):
    assert main([*EXPORT, "out.pdf", *flags]) == 2
    assert message in capsys.readouterr().err
    assert not Path("out.pdf").exists()


def test_the_plant_and_the_customer_get_batches_and_dates():
    monday, tuesday = pages("--sheets", "production")
    assert "Filler: 3:15 of 8:00 h" in monday
    assert "Milk 65 crates 1 Mar 2027 3 Mar 2027 3:15" in monday
    assert "Throw away" in tuesday
    assert "Milk 5 crates 1 Mar" in tuesday
    (note,) = pages("--sheets", "notes", "--driver", "Ben")
    assert "Milk 1 Mar 2027 3 Mar 2027 10 crates 100 Butter 4 boxes 16 Total weight 116" in note


def test_a_drivers_month_tells_days_off_from_days_not_planned():
    (page,) = pages("--sheets", "months", "--driver", "Ada")
    assert "1 06:00–11:15 V-1 Mill Quay 2 3 4 5 not planned" in page


def test_best_before_dates_reach_past_both_ends_of_the_plan():
    assert [BatchDates(DAIRY).best_before(MILK, batch) for batch in (-4, 3)] == [date(2027, 2, 27), date(2027, 3, 6)]
    weeks = BatchDates(replace(DAIRY, periods=make_periods(date(2027, 3, 1), "week", 4)))
    assert (weeks.made(MILK, 0), weeks.best_before(MILK, 0)) == ("Week 9 2027", date(2027, 3, 21))


def test_only_sheets_whose_content_differs_are_printed_again():
    def differing(plan):
        found = reprints(DAIRY, evaluate(DAIRY, PLAN), DAIRY, evaluate(DAIRY, plan))
        return [{(name.title, name.who or name.when) for name in names} for names in found[:2]]

    assert differing(replace(PLAN, routes=PLAN.routes[::-1])) == [set(), set()]
    assert differing(edits.set_goods(PLAN, 1, 0, [Goods("Milk", 11, 1), Goods("Butter", 4)])) == [
        {
            ("Dispatch overview", TUE),
            ("Production sheet", TUE),
            ("Route sheet", "V-2 · Ben"),
            ("Delivery note", "Hill"),
        },
        set(),
    ]
    swapped = replace(PLAN, routes=(PLAN.routes[0], replace(PLAN.routes[1], vehicle="V-1")))
    assert differing(swapped)[1] == {("Route sheet", "V-2 · Ben"), ("Driver's month", "Ben")}


def test_the_workbook_has_goods_lines_waste_pauses_and_the_calendar():
    assert main([*EXPORT, "out.xlsx"]) == 0
    sheets = {sheet.title: list(sheet.values) for sheet in load_workbook("out.xlsx")}
    first, second, third = (datetime(2027, 3, day) for day in (1, 2, 3))
    assert (second, 1, 1, "Hill", "Milk", 10, "crates", first, third, 100, "V-2", "Ben") in sheets["Goods"]
    assert sheets["Lines"][1] == ("Filler", first, 3.25, 8, 3.25 / 8)
    assert sheets["Waste"][1] == (second, "Plant", "Milk", "Too little life left to ship", 5, "crates", 5)
    assert [row[3] for row in sheets["Stops"][1:5]] == ["Mill", "Reload at Plant", "Break", "Quay"]
    assert [row[0] for row in sheets["Calendar"][:5:4]] == ["Ada – March 2027", "06:00–11:15\nV-1\nMill\nQuay"]


def test_check_prints_each_products_totals(capsys):
    assert main(["check", "case.json", "plan.json"]) == 0
    assert "  Milk: 65 crates made, 60 shipped, 5 wasted, 0 short" in capsys.readouterr().out.splitlines()


def test_a_note_says_when_it_is_for_part_of_the_days_goods():
    second = replace(PLAN.routes[1], vehicle="V-1")
    save_plan(DAIRY, replace(PLAN, routes=(*PLAN.routes, second)), "plan.json")
    assert ["come in 2 deliveries" in note for note in pages("--sheets", "notes")] == [False, False, True, True]


def test_a_truck_is_as_full_as_its_nearer_limit():
    case = replace(DAIRY, trucks=(replace(DAIRY.trucks[0], max_weight=332),))
    assert [fullness(each, evaluate(each, PLAN).trips[0]) for each in (DAIRY, case)] == [34 / 40, 1]
