"""Times and zeros as Excel holds and shows them, and the limits on a file's size."""

from datetime import date, time

import pytest
from openpyxl import Workbook, load_workbook
from openpyxl.utils.datetime import CALENDAR_MAC_1904, CALENDAR_WINDOWS_1900

from freshroute import load_case, save_case
from freshroute.files.importing.readers import grid
from freshroute.files.importing.readers.spreadsheet import read_sheets
from freshroute.locations import DOCS
from freshroute.model.data.case import Case
from freshroute.model.data.period import Period
from freshroute.model.data.problems import InputError
from freshroute.model.data.sites import Customer, Window
from freshroute.model.data.trucks import Truck
from freshroute.text.numbers import readings
from freshroute.text.times import clock_time, stated_duration

HOURS = [0, 8.5, 24, 25.5, 48]
EPOCHS = pytest.mark.parametrize("epoch", [CALENDAR_WINDOWS_1900, CALENDAR_MAC_1904], ids=["1900", "1904"])


@EPOCHS
@pytest.mark.parametrize("number_format", ["h:mm", "[h]:mm", "h:mm AM/PM"])
def test_times_keep_their_day(tmp_path, epoch, number_format):
    book = Workbook()
    book.epoch = epoch
    book.active.append([*(hours / 24 for hours in HOURS), 8])
    for cell in book.active[1]:
        cell.number_format = number_format
    book.active.append([date(2027, 1, 31)])
    book.save(tmp_path / "times.xlsx")
    (*times, eight_days), (day, *_) = read_sheets(tmp_path / "times.xlsx")[0].rows
    assert list(map(clock_time, times)) == list(map(stated_duration, times)) == HOURS
    assert (clock_time(eight_days), day) == (None, date(2027, 1, 31))


def test_times_keep_their_day_in_excel_2003_xml(tmp_path):
    moments = ("1899-12-31T08:30", "1900-01-01T00:00", "1900-01-01T01:30", "1904-01-02T01:30")
    cells = "".join(f'<Cell><Data ss:Type="DateTime">{moment}:00.000</Data></Cell>' for moment in moments)
    (tmp_path / "a.xls").write_text(f"<Workbook><Table><Row>{cells}</Row></Table></Workbook>", encoding="utf-8")
    assert list(map(clock_time, read_sheets(tmp_path / "a.xls")[0].rows[0])) == [8.5, 24, 25.5, 25.5]


@EPOCHS
@pytest.mark.parametrize(("typed", "closes"), [(24, 24), (0, 24), (25.5, 25.5)])
def test_a_case_workbook_takes_times_in_excels_own_format(tmp_path, epoch, typed, closes):
    shop = Customer(name="Shop", demand=(5.0,), window=Window(8, 12))
    van, table = Truck(name="Van", count=1, capacity=10, speed=50), ((0.0, 2.0), (2.0, 0.0))
    case = Case(periods=(Period(name="A"),), customers=(shop,), trucks=(van,), distances=table, travel_hours=table)
    save_case(case, path := tmp_path / "case.xlsx")
    book = load_workbook(path)
    book.epoch = epoch
    for heading, hours in (("closes", typed), ("Time at each stop", 0.25)):
        head = next(cell for row in book["Customers"] for cell in row if heading in str(cell.value))
        head.offset(1).value, head.offset(1).number_format = hours / 24, "h:mm"
    for cell in (cell for row in book["Travel times"] for cell in row if cell.value == 0):
        cell.value, cell.number_format = time(0), "h:mm"
    book.save(path)
    read = load_case(path)
    assert (read.customers[0].window, read.customers[0].service_hours) == ((8, closes), 0.25)
    assert read.travel_hours == table


@pytest.mark.parametrize("text", ["-", " -   ", "–", " $-   ", " -   € ", "- kg"])
def test_a_dash_is_zero(text):
    assert readings(text, units=["kg"]) == (0, 0)


@pytest.mark.parametrize(
    ("line", "lines", "cause", "limit"),
    [
        ("a,1\r\n", 2_000_000, "has 2,000,000 lines", "1,048,576"),
        ("1," * 10 + "1\n", 1_000_000, "has 11,000,000 cells", "10,000,000"),
        ("1," * 20_000 + "1\n", 1, "has 20,001 columns in row 1", "16,384"),
        ("a" * 140_000 + ",1\n", 1, "row 1 has a cell that is longer", "131,072"),
    ],
    ids=["lines", "cells", "columns", "characters"],
)
def test_a_large_text_file_is_told_which_limit_of_the_manual_it_passes(tmp_path, line, lines, cause, limit):
    (tmp_path / "a.csv").write_bytes(line.encode() * lines)
    with pytest.raises(InputError, match=f"{cause}.* {limit}") as caught:
        read_sheets(tmp_path / "a.csv")
    assert "stray" not in str(caught.value)
    assert limit in (DOCS / "reference/limits.md").read_text(encoding="utf-8")


def test_a_stray_cell_is_pointed_at():
    with pytest.raises(InputError, match="26,000,000 cells from A1 to Z1000000, and the limit is 10,000,000"):
        grid.require_sane_size(1_000_000, 26)
