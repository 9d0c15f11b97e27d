import re
from dataclasses import replace
from datetime import date
from pathlib import Path

import pytest
from PySide6.QtCore import QSizeF

from freshroute import InputError, export_plan
from freshroute.cli import main
from freshroute.files.storage import save_case, save_plan
from freshroute.model.data.period import Period, shown_name
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.reports.route_sheets.content import sheets_of
from freshroute.reports.route_sheets.document import RouteSheets
from freshroute.reports.route_sheets.flow import Flow, PrintedColumn
from freshroute.reports.route_sheets.sheet import cells
from freshroute.reports.route_sheets.text import BODY, Typesetter
from freshroute.reports.sheet_choice import SheetChoice, SheetKind
from freshroute.reports.sheet_language import sheet_language
from freshroute.text.languages import speaking
from freshroute.text.shown import amount
from freshroute.text.shown_dates import day_in_figures, day_text, days_of_month
from freshroute.text.translation import plural
from tests.dairy_days import DAIRY, PLAN
from tests.report_helpers import Pdf, one_trip

pytestmark = pytest.mark.usefixtures("qapp")
ALL = SheetChoice(kinds=tuple(SheetKind))
EXPORT = ["export", "case.json", "plan.json", "--out"]


def laid_out(case, plan, *language, periods=None):
    sheets = RouteSheets(
        case=case,
        evaluation=evaluate(case, plan),
        periods=periods or range(len(case.periods)),
        choice=ALL,
        language=sheet_language(*language),
    )
    return sheets.lay_out(lambda _: None)


def words_of(line):
    return line.layout.text()[line.line.textStart() :][: line.line.textLength()]


def left_edges(page):
    return {words_of(line): place.real for line, place in zip(page.lines, page.places, strict=True)}


@pytest.mark.parametrize(
    ("language", "number", "day", "figures"),
    [
        (["en"], "1,234.5", "Mon 1 Mar 2027", "2027-03-01"),
        (["de"], "1.234,5", "Mo., 1. März 2027", "01.03.2027"),
        (["fr"], "1\u00a0234,5", "lun. 1 mars 2027", "01/03/2027"),
        (["tr"], "1.234,5", "1 Mar 2027 Pzt", "01.03.2027"),
        (["fa"], "۱٬۲۳۴٫۵", "دوشنبه ۱۰ اسفند ۱۴۰۵", "۱۴۰۵/۱۲/۱۰"),
        (["fa", "gregorian"], "۱٬۲۳۴٫۵", "دوشنبه ۱ مارس ۲۰۲۷", "۲۰۲۷/۰۳/۰۱"),
    ],
)
def test_numbers_and_dates_follow_the_language(language, number, day, figures):
    with speaking(sheet_language(*language)):
        assert (amount(1234.5), day_text(date(2027, 3, 1)), day_in_figures(date(2027, 3, 1))) == (number, day, figures)
    assert amount(1234.5) == "1,234.5"


def test_the_names_that_periods_are_given_follow_the_language():
    with speaking(sheet_language("de")):
        shown = [shown_name(Period(name=name)) for name in ("Mar", "October 2027", "Week 9 2027", "Market week")]
    assert shown == ["März", "Oktober 2027", "KW 9 2027", "Market week"]


def test_polish_has_three_plural_forms():
    with speaking(sheet_language("pl")):
        shown = [plural("{count:,} trip", "{count:,} trips", count) for count in (1, 3, 5, 12, 22)]
    assert shown == ["1 trasa", "3 trasy", "5 tras", "12 tras", "22 trasy"]


@pytest.mark.parametrize(
    ("day", "first", "count"), [("2027-03-01", "2027-02-20", 29), ("2025-03-20", "2025-02-19", 30)]
)
def test_a_solar_month_has_its_own_days(day, first, count):
    with speaking(sheet_language("fa")):
        days = days_of_month(date.fromisoformat(day))
    assert (days[0].isoformat(), len(days)) == (first, count)


@pytest.mark.parametrize("language", ["de", "fr", "es", "pl", "tr", "fa"])
def test_no_word_is_cut_short_or_broken(language, mashhad):
    for page in (*laid_out(DAIRY, PLAN, language), *laid_out(mashhad, one_trip(mashhad), language, periods=[0])):
        for line in page.lines:
            end, whole = line.line.textStart() + line.line.textLength(), line.layout.text()
            assert not whole.endswith("…")
            assert not re.fullmatch(r"\w\w", whole[end - 1 : end + 1]), whole


def test_persian_is_mirrored_and_its_week_starts_on_saturday():
    english, persian = (laid_out(DAIRY, PLAN, language) for language in ("en", "fa"))
    first, second = (
        next(edges for edges in map(left_edges, pages) if "Quay" in edges and "Milk" in edges)
        for pages in (english, persian)
    )
    assert first["Stop"] < first["Quay"] < first["Signature"]
    assert second["توقف"] > second["Quay"] > second["امضا"]
    assert "۰۸:۳۰" in second
    month = left_edges(persian[-1])
    assert month["شنبه"] > month["دوشنبه"] > month["جمعه"]


def test_a_broken_rule_is_printed_in_the_sheets_language():
    case = replace(DAIRY, trucks=tuple(replace(truck, capacity=2.5) for truck in DAIRY.trucks))
    text = " ".join(words_of(line) for line in laid_out(case, PLAN, "de")[0].lines)
    assert "UNGÜLTIG" in text
    assert "Regelverstoß: Mo., 1. März 2027, Tour 1: hat 34 geladen, das Fahrzeug fasst aber nur 2,5" in text


@pytest.mark.parametrize("language", ["de", "fa"])
def test_sheets_to_print_again_are_found_in_any_language(language):
    evaluation, periods = evaluate(DAIRY, PLAN), range(len(DAIRY.periods))
    for sheet in sheets_of(DAIRY, evaluation, periods, ALL):
        with speaking(sheet_language(language)):
            (again,) = sheets_of(DAIRY, evaluation, periods, replace(ALL, only=[sheet.name]))
        assert again.name.who == sheet.name.who
        assert again.title != sheet.title


def test_a_table_never_leaves_its_last_row_alone():
    on_last_page = []
    for count in range(15, 45):
        flow = Flow(QSizeF(300, 420), Typesetter(), [])
        flow.start_section("Title", "", "")
        flow.table([PrintedColumn("Name", stretch=True)], [cells(BODY, "row")] * count)
        rows = [
            [p.imag for line, p in zip(page.lines, page.places, strict=True) if words_of(line) == "row"]
            for page in flow.pages
        ]
        assert sum(map(len, rows)) == count
        assert flow.room >= 0
        on_last_page.append(len(rows[-1]))
    assert min(on_last_page) == 2


def test_the_command_line_and_the_api_take_a_language(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    save_case(DAIRY, "case.json")
    save_plan(DAIRY, PLAN, "plan.json")
    assert main([*EXPORT, "out.pdf", "--language", "de-AT", "--vehicle", "V-1"]) == 0
    assert "Datum Mo., 1. März 2027 Fahrer Ada Kennzeichen V-1" in Pdf(Path("out.pdf").read_bytes()).pages[0]
    export_plan(DAIRY, PLAN, "api.pdf", language="Turkish", periods=[0])
    assert "YENİDEN YÜKLEME" in Pdf(Path("api.pdf").read_bytes()).pages[0]
    for flags, error in (
        (["bad.pdf", "--language", "it"], "no sheets in 'it'; choose one of en (English), de (German)"),
        (["bad.pdf", "--language", "de", "--calendar", "solar-hijri"], "is for sheets in Persian"),
        (["bad.xlsx", "--language", "de"], "--language is for sheets to print"),
    ):
        assert main([*EXPORT, *flags]) == 2
        assert error in capsys.readouterr().err
    with pytest.raises(InputError, match="gregorian or solar-hijri"):
        export_plan(DAIRY, PLAN, "bad.pdf", language="fa", calendar="lunar")
    assert not list(tmp_path.glob("bad.*"))
