from dataclasses import replace
from datetime import date, time
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from openpyxl import load_workbook

from freshroute.files.case_workbook import read_case_workbook, write_template
from freshroute.files.project_file import save_project
from freshroute.files.storage import load_case, save_case
from freshroute.locations import SAMPLES
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.problems import InputError
from freshroute.model.data.project import Project
from freshroute.model.data.sites import Customer, PeriodChange, Window
from freshroute.model.editing.case_edits import insert_rows
from tests.random_cases import random_case
from tests.spreadsheets import xlsx

DATA = Path(__file__).parents[2] / "data"
TEXTS = st.text(st.characters(exclude_categories=("Cs", "Cn")), max_size=12) | st.sampled_from(
    [
        "=SUM(A1)",
        "#N/A",
        "<b>",
        "007",
        "1,5",
        "TRUE",
        "_x0041_",
        " a ",
        " ",
        "a\r\nb",
        "'",
        "Total",
        "سرخس",
        "PT01H00M00S",
    ]
)
NAMES = st.lists(TEXTS.filter(str.strip), min_size=4, max_size=4, unique=True)


@pytest.fixture
def edit(tmp_path, mashhad):
    """Mashhad with cells such as {"Customers!A2": ...} set, or with a function applied to the workbook."""

    def edit(change):
        path = tmp_path / "case.xlsx"
        book = load_workbook(SAMPLES / "mashhad.xlsx")
        if callable(change):
            change(book)
        else:
            for address, value in change.items():
                sheet, cell = address.split("!")
                book[sheet][cell] = value
        book.save(path)
        return path

    return edit


@pytest.mark.parametrize("sample", sorted(SAMPLES.glob("*.json")), ids=lambda path: path.stem)
def test_each_sample_has_an_equal_workbook(sample):
    assert load_case(sample.with_suffix(".xlsx")) == load_case(sample)


def test_a_workbook_of_format_1_saved_by_libreoffice_opens_whole():
    assert load_case(DATA / "format_1.xlsx") == load_case(DATA / "format_1_workbook.json")


@settings(
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=20,
    phases=[Phase.generate],
    suppress_health_check=list(HealthCheck),
)
@given(st.integers(0, 999), NAMES, TEXTS, st.floats(0, 1e15), st.floats(0, 100), st.dates())
def test_any_case_comes_back_whole(tmp_path, seed, names, text, number, hour, day):
    case = random_case(seed)
    change = PeriodChange(period=names[3], window=Window(hour, 100.0), waiting_cost=Fuzzy(0.0, number, number))
    first = replace(
        case.customers[0], address=text, notes=names[1], window=Window(0.0, hour), demand=(number, 0.1 + 0.2, 0.0)
    )
    customers = [replace(c, name=name) for c, name in zip((first, *case.customers[1:]), names, strict=True)]
    customers[0] = replace(customers[0], by_period=(change,))
    period = replace(case.periods[0], name=names[3], start=day, end=day)
    customers = [
        replace(c, by_period=tuple(replace(x, period=names[3]) if x.period == "P1" else x for x in c.by_period))
        for c in customers
    ]
    case = replace(
        case,
        **dict.fromkeys(("name", "currency", "unit", "source", "notes"), text),
        assumed=("risk", "plant.storage", names[2]),
        plant=replace(case.plant, name=names[0], storage=number, latitude=-hour * 0.9),
        periods=(period, *case.periods[1:]),
        customers=tuple(customers),
    )
    save_case(case, tmp_path / "case.xlsx")
    assert load_case(tmp_path / "case.xlsx") == case


def test_sheets_have_units_help_and_drop_downs_and_text_stays_text(tmp_path, mashhad):
    save_case(replace(mashhad, unit="crates", notes="=SUM(A1)"), tmp_path / "case.xlsx")
    book = load_workbook(tmp_path / "case.xlsx")
    assert book["Customers"]["D1"].value == "Opening stock\n(crates)"
    assert all(book[name].freeze_panes for name in book.sheetnames[1:])
    rules = book["Settings"].data_validations.dataValidation
    assert '"Cautious,Optimistic,Automatic"' in [rule.formula1 for rule in rules]
    assert all(rule.prompt for rule in rules)
    assert [cell.data_type for cell in book["Settings"]["C"] if cell.value == "=SUM(A1)"] == ["s"]


def test_edits_typed_in_a_spreadsheet(edit):
    cells = {"Customers!G2": "7 AM", "Customers!H2": time(12, 30), "Customers!E2": None, "Demand!B2": "۱۲٫۵"}
    cells |= {"Demand!A2": "SARAKHS ", "Demand!A12": "Total", "Demand!B12": "=SUM(B2:B11)", "Distances!B3": None}
    cells |= {"Distances!C2": 200, "Periods!F2": date(2027, 1, 1), "Period changes!A2": "Kalat"}
    case = load_case(edit(cells | {"Period changes!B2": "Feb", "Period changes!C2": True}))
    sarakhs = case.customers[0]
    assert (sarakhs.window, sarakhs.storage, sarakhs.demand[0]) == (Window(7, 12.5), None, 12.5)
    assert (case.distances[1][0], case.periods[0].start) == (200, date(2027, 1, 1))
    assert case.customers[3].by_period == (PeriodChange(period="Feb", closed=True),)


def test_sorted_customers_keep_their_demand_and_distances(edit, mashhad):
    def first_to_last(book):
        book["Customers"].move_range("A2:Z2", rows=11)

    case = load_case(edit(first_to_last))
    assert case.customers == (*mashhad.customers[1:], mashhad.customers[0])
    assert case.distances[0] == (0, *mashhad.distances[0][2:], 193)


def test_every_mistake_is_named_at_once_with_its_cell(edit):
    cells = {
        "Customers!D3": "lots",
        "Customers!E4": -5,
        "Customers!K2": 999,
        "Customers!G5": 8,
        "Customers!F1": "Safty stock",
    }
    cells |= {"Demand!C2": "=1+1", "Demand!D2": -1, "Demand!A9": "Sabzewar", "Trucks!B2": 2.5, "Distances!C2": "1,234"}
    with pytest.raises(InputError) as caught:
        load_case(edit(cells))
    for expected in (
        "'Customers', cell D3 (Opening stock): the text 'lots' is not a number",
        "'Customers', cell E4 (Nishapur, storage): must be at least 0",
        "'Customers', cell J2 (Sarakhs, holding_cost): must be in the order low, likely, high",
        "'Customers', cell G5 (Delivery window): '192:00' is days after midnight",
        "'Customers', cell F1: unknown column 'Safty stock",
        "'Demand', cell C2: the formula '=1+1' was never calculated",
        "'Demand', cell D2 (Sarakhs, demand): must be at least 0",
        "'Demand', cell A9: there is no customer 'Sabzewar'; did you mean 'Sabzevar'?",
        "'Trucks', cell B2 (Trucks): '2.5' is not a whole number",
        "'Distances', cell C2: the text '1,234' could be 1234 or 1.234",
    ):
        assert expected in str(caught.value)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda book: book.remove(book["Distances"]), "lacks the sheet Distances"),
        (lambda book: book["Demand"].delete_rows(5), "needs a row for 'Kalat'"),
        (lambda book: book["Trucks"].delete_rows(1), "has lost its header"),
        ({"Read me!B17": 3}, "a newer FreshRoute saved it"),
    ],
)
def test_a_workbook_that_lost_its_shape_is_refused(change, cause, edit):
    with pytest.raises(InputError, match=cause):
        load_case(edit(change))


def test_another_workbook_is_not_a_case(tmp_path):
    with pytest.raises(InputError, match="is not a FreshRoute case workbook"):
        load_case(xlsx(tmp_path / "sales.xlsx", [["Customer", "Jan"]]))


def test_the_template_becomes_a_case_once_it_is_filled_in(tmp_path):
    path = tmp_path / "template.xlsx"
    write_template(path)
    with pytest.raises(InputError, match="'Customers': needs at least one row"):
        load_case(path)
    book = load_workbook(path)
    book["Customers"].append(["Shop"])
    book["Demand"].append(["Shop", None, 5])
    book["Trucks"].append(["Van", 2, None, 100, 60])
    book["Distances"]["B1"], book["Distances"]["C1"] = "Plant", "Shop"
    book["Distances"].append(["Plant", None, 12])
    book["Distances"].append(["Shop"])
    book.save(path)
    case = load_case(path)
    assert (case.customers[0].demand, case.distances) == ((5, *[0] * 11), ((0, 12), (12, 0)))


def test_a_draft_keeps_its_gaps(tmp_path, mashhad):
    draft = insert_rows(Project(case=mashhad), "customers", [Customer(name="Tabas", demand=())]).case
    save_case(draft, tmp_path / "draft.xlsx")
    assert read_case_workbook(tmp_path / "draft.xlsx", allow_mistakes=True) == draft
    with pytest.raises(InputError, match="'Distances', cell B13"):
        load_case(tmp_path / "draft.xlsx")


def test_a_project_is_also_a_case(tmp_path, mashhad, mashhad_plan):
    save_project(Project(case=mashhad, plan=mashhad_plan), tmp_path / "year.freshroute")
    assert load_case(tmp_path / "year.freshroute") == mashhad
