"""Every kind of file gives the same cells, and a bad one is refused with its cause."""

import random
import re
import tracemalloc
import zipfile
from contextlib import suppress
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st

from freshroute.files.disk import FileAccessError
from freshroute.files.importing import ImportChoices, import_demand
from freshroute.files.importing.readers.spreadsheet import read_sheets
from freshroute.model.data.problems import InputError
from freshroute.text.cells import Fault
from freshroute.text.numbers import readings
from freshroute.text.times import excel_hours
from tests.spreadsheets import MONTHS, demand_of, read, rewritten, text, wide, with_demand, xlsx

DATA = Path(__file__).parent / "data"
SEEDED = settings(derandomize=True, deadline=None, database=None, phases=[Phase.generate])


def refusal(path):
    with pytest.raises(InputError) as caught:
        read_sheets(path)
    assert str(caught.value).startswith(str(path))
    return str(caught.value)


@pytest.mark.parametrize("name", ["cells.xlsx", "cells.xls", "cells.ods", "cells.xlsb"])
def test_workbooks_saved_by_other_programs(name):
    """B2:J2 hold a text, a number, a date, 8:30, 25:30, =600+2, =1/0, =NA() and ="". The second sheet is hidden."""
    first, second = read_sheets(DATA / name)
    cells = [first.cell(1, column) for column in range(1, 10)]
    assert cells[:3] == ["سرخس", 215.5, date(2027, 1, 31)]
    assert list(map(excel_hours, cells[3:5])) == [8.5, 25.5]
    assert cells[5:] == [602, Fault("#DIV/0!"), Fault("#N/A"), ""]
    assert (first.hidden, second.hidden) == (False, True)


XLSX_DIALECTS = {
    "strict": lambda xml: xml.replace(
        b"http://schemas.openxmlformats.org/spreadsheetml/2006/main", b"http://purl.oclc.org/ooxml/spreadsheetml/main"
    ).replace(
        b"http://schemas.openxmlformats.org/officeDocument/2006/relationships",
        b"http://purl.oclc.org/ooxml/officeDocument/relationships",
    ),
    "dimension too small": lambda xml: re.sub(rb'dimension ref="[^"]*"', b'dimension ref="A1"', xml),
    "dimension too large": lambda xml: re.sub(rb'dimension ref="[^"]*"', b'dimension ref="A1:XFD1048576"', xml),
    "no addresses": lambda xml: re.sub(rb' r="[A-Z]*\d+"', b"", xml),
    "prefixed": lambda xml: (
        re.sub(rb"<(/?)(?=\w)", rb"<\1x:", xml).replace(b"xmlns=", b"xmlns:x=") if b"sheetData" in xml else xml
    ),
    "formatted far corner": lambda xml: xml.replace(
        b"</sheetData>", b'<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'
    ),
}


@pytest.mark.parametrize("dialect", XLSX_DIALECTS)
def test_xlsx_dialects_keep_values_errors_and_uncalculated_formulas_apart(dialect, tmp_path):
    path = xlsx(tmp_path / "in.xlsm", [["a", 1.5], ["#REF!", '=IF(A1<"b",1,2)']])
    (sheet,) = read_sheets(rewritten(path, XLSX_DIALECTS[dialect]))
    assert sheet.rows == [["a", 1.5], [Fault("#REF!"), Fault('=IF(A1<"b",1,2)')]]


def test_zeros_that_stand_in_for_uncalculated_formulas(tmp_path):
    def stored(value):
        path = xlsx(tmp_path / "in.xlsx", [["=1-1", "=2+3"]])
        rewritten(
            path, lambda xml: re.sub(rb"<v ?/>|<v></v>", b"<v>0</v>", xml).replace(b"3</f><v>0", b"3</f><v>" + value)
        )
        return read_sheets(path)[0].rows[0]

    assert stored(b"0") == [Fault("=1-1"), Fault("=2+3")]
    assert stored(b"5") == [0, 5]


@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        *((encoding, "Köln, Süd") for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252", "cp850")),
        *(("mac_roman", "Béziers"), ("cp1256", "كلات"), ("cp1251", "Калат"), ("cp1250", "Łódź"), ("cp932", "東京")),
    ],
)
def test_text_files(encoding, name, separator, tmp_path, mashhad):
    case = replace(mashhad, customers=(replace(mashhad.customers[0], name=name), *mashhad.customers[1:]))
    rows = [["Demand, by month; 2027"], [], *wide(case, shown=lambda value: f"{value:.2f}".replace(".", ","))]
    path = text(tmp_path / "export.xls", rows, separator, encoding)
    assert import_demand(with_demand(case, 7.0), path).case == case


def test_a_guessed_code_page_is_confirmed_before_a_name_enters_the_case(tmp_path, mashhad):
    path = text(tmp_path / "in.csv", [["Customer", "Jan", "Feb"], ["طبس", 1, 2]], encoding="cp1256")
    with pytest.raises(InputError, match="cell A2: the file does not say its encoding"):
        import_demand(mashhad, path, ImportChoices(add_customers=True))
    assert "طبس" in demand_of(import_demand(mashhad, path, ImportChoices(add_customers=True, encoding="cp1256")).case)


@pytest.mark.parametrize(
    "content",
    [
        'sep=;\r\nCustomer;Jan;Feb\r\n="Kalat";1;2\r\n\x1a',
        'Customer, Jan, Feb\r "Kalat", 1, 2\r',
        "<html><table><tr><th rowspan=2>Customer<th colspan=2>2027<tr><th>Jan<th>Feb"
        "<tr><td>Kalat&nbsp;<td>1<td>2</table>",
        '<?xml version="1.0"?><Workbook><Worksheet ss:Name="A"><Table><Row><Cell ss:Index="2">'
        '<Data ss:Type="String">Jan</Data></Cell><Cell><Data ss:Type="DateTime">2027-02-01T00:00:00.000</Data></Cell>'
        '</Row><Row ss:Index="3"><Cell><Data ss:Type="String">Kalat</Data></Cell><Cell><Data ss:Type="Number">1</Data>'
        '</Cell><Cell><Data ss:Type="Number">2</Data></Cell></Row></Table></Worksheet></Workbook>',
    ],
)
def test_exports_of_business_systems(content, tmp_path, mashhad):
    (tmp_path / "in.xls").write_bytes(content.encode())
    assert demand_of(import_demand(mashhad, tmp_path / "in.xls").case)["Kalat"][:2] == (1, 2)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf \r\n;;\r\n", "is empty"),
        (b"%PDF-1.7", "is a PDF"),
        (b'{"format": 1}', "holds JSON"),
        (bytes(range(256)) * 4, "neither a workbook nor a text table"),
        (b'a,"b\n' + b"1,2\n" * 50_000, "closing quote"),
        (b'Customer,Jan\nKalat,"12', "closing quote"),
        (b"," * 20_000, "too large"),
        (b"\n" * 1_100_000, "too large"),
        (b"<table><tr><td colspan=99999999>a</table>", "too large"),
        ((DATA / "cells.xlsx").read_bytes()[:3000], "damaged or incomplete"),
        ((DATA / "cells.xls").read_bytes()[:3000], "damaged or incomplete"),
        ((DATA / "cells.ods").read_bytes()[:3000], "damaged or incomplete"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files_are_refused(content, cause, tmp_path):
    (tmp_path / "in.xlsx").write_bytes(content)
    assert cause in refusal(tmp_path / "in.xlsx")


@pytest.mark.parametrize("name", ["locked.xlsx", "locked.xls", "locked.ods"])
def test_a_password_is_named_and_may_be_retried(name):
    with pytest.raises(FileAccessError, match="protected by a password"):
        read_sheets(DATA / name)


def test_another_kind_of_zip_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "letter.xlsx", "w") as archive:
        archive.writestr("word/document.xml", "<a/>")
    assert "is not a workbook" in refusal(tmp_path / "letter.xlsx")


def test_a_zip_bomb_is_refused_without_unpacking_it(tmp_path):
    path = xlsx(tmp_path / "in.xlsx", [["a"]])
    with (
        zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("b.xml", "w") as part,
    ):
        for _ in range(201):
            part.write(bytes(2**20))
    tracemalloc.start()
    cause = refusal(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "unpacks to 201 MB, and the limit is 200 MB" in cause
    assert peak < 10 * 2**20


def test_a_small_file_that_describes_a_vast_sheet_is_refused(tmp_path):
    far = rewritten(xlsx(tmp_path / "in.xlsx", [[1], [2]]), lambda xml: xml.replace(b'r="A2"', b'r="XFD1048576"'))
    assert "cells from A1 to XFD1048576" in refusal(far)
    (tmp_path / "in.ods").write_bytes((DATA / "cells.ods").read_bytes())
    repeat = b'table:number-rows-repeated="900000"><table:table-cell table:number-columns-repeated="99"/>'
    assert "too large" in refusal(
        rewritten(tmp_path / "in.ods", lambda xml: xml.replace(b'table:style-name="ro1">', repeat, 2))
    )


@pytest.mark.parametrize("name", ["cells.xlsx", "cells.xls", "cells.ods"])
def test_damage_anywhere_gives_cells_or_a_refusal(name, tmp_path):
    rng, refused = random.Random(name), 0

    def damaged(content):
        spot = rng.randrange(len(content) + 1)
        return content[:spot] + rng.randbytes(2) + content[spot + rng.choice([2, 2, 40]) :]

    for attempt in range(30):
        path = tmp_path / name
        path.write_bytes((DATA / name).read_bytes())
        if attempt % 2 and name != "cells.xls":
            rewritten(path, lambda xml: damaged(xml) if b"215.5" in xml else xml)
        else:
            path.write_bytes(damaged(path.read_bytes()))
        try:
            assert read_sheets(path)
        except InputError:
            refused += 1
    assert refused


@SEEDED
@given(st.integers(0, 10**11), st.sampled_from([(",", "."), (".", ","), (" ", ","), ("'", "."), ("", ",")]))
def test_any_formatted_number_reads_back(cents, marks):
    written = f"{cents / 100:,.2f}".translate(dict(zip(map(ord, ",."), marks, strict=True)))
    assert not readings(written).ambiguous
    assert readings(written).given(None) == cents / 100


WORDS = [
    "Customer",
    "Kalat",
    "Khvaf",
    "Mashhad",
    "Total",
    "Qty",
    "Date",
    "Product",
    "Year",
    "From",
    "To",
    "km",
    "Window",
    "Lat",
]
CELLS = st.one_of(
    st.sampled_from(
        [*WORDS, *MONTHS[:3], "", "", 1, 2, 2027, "1,234", "01/02/2027", "29 Feb", "8:00-9:00", Fault("#N/A")]
    ),
    st.floats() | st.dates() | st.times() | st.text(max_size=6),
)


@settings(SEEDED, max_examples=150)
@given(st.lists(st.lists(CELLS, max_size=5), min_size=1, max_size=5))
def test_any_sheet_gives_questions_or_a_sound_case(mashhad, rows):
    for subject in ("demand", "customers", "distances"):
        with suppress(InputError):
            reading = read(mashhad, rows, subject)
            assert reading.questions or (reading.summary and all(min(c.demand) >= 0 for c in reading.case.customers))


def test_an_xlsb_sheet_is_measured_and_may_be_cut_short(tmp_path):
    def changed(change):
        (tmp_path / "in.xlsb").write_bytes((DATA / "cells.xlsb").read_bytes())
        return rewritten(tmp_path / "in.xlsb", lambda part: change(part) if part[:2] == b"\x81\x01" else part)

    far_cell = b"\x00\x04" + (1_000_000).to_bytes(4, "little") + b"\x05\x10" + (9000).to_bytes(16, "little")
    assert "is too large" in refusal(changed(lambda part: part + far_cell))
    assert "is damaged" in refusal(changed(lambda part: part + b"\x05\x10\x00"))
