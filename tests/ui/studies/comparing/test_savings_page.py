from dataclasses import replace

import pytest
from openpyxl import load_workbook

from freshroute.analysis.studies.usual_practice import NoUsualPracticeError
from freshroute.model.data.policies import Co2Limits
from freshroute.model.data.project import Project
from freshroute.ui.state.document import Document
from freshroute.ui.studies.comparing import savings_page
from freshroute.ui.studies.comparing.savings_page import SavingsPage
from tests.study_cases import DAY_BY_DAY, TWO_SHOPS, all_at_once, with_customers


@pytest.fixture
def page(qtbot, monkeypatch):
    monkeypatch.setattr(savings_page, "usual_practice", lambda *_, **__: DAY_BY_DAY)
    page = SavingsPage(None, Document(Project(case=TWO_SHOPS, plan=all_at_once())))
    qtbot.addWidget(page)
    page.show()
    yield page
    page.shut_down()


def work_out(qtbot, page):
    page.controls.start.click()
    qtbot.waitUntil(page.verdict.isVisible)


def test_the_saving_is_stated_broken_down_and_exported(qtbot, page, tmp_path, chosen_files, message_boxes):
    work_out(qtbot, page)
    assert page.verdict.text() == "Your plan saves 115 EUR (39.7%) against the usual practice."
    assert page.view.cost.figure.text() == "-115 EUR"
    assert [row.cost.change for row in page.view.chart.costs] == [0, -100, 10, -25]
    chosen_files.append(tmp_path / "savings.xlsx")
    message_boxes.answers.append("Close")
    page.export_comparison.click()
    assert load_workbook(tmp_path / "savings.xlsx")["Summary"]["D5"].value == -115


def test_the_saving_follows_a_new_plan_but_not_new_inputs(qtbot, page):
    work_out(qtbot, page)
    page.document.edit_plan("Worse", replace(DAY_BY_DAY, production=(50, 0)))
    qtbot.waitUntil(lambda: "costs 110 EUR (37.9%) more" in page.verdict.text())
    page.document.edit_case("More", with_customers(TWO_SHOPS, demand=(11, 11)))
    qtbot.waitUntil(lambda: page.empty.title.text() == "The inputs have changed")
    assert not page.verdict.isVisible()
    assert not page.export_comparison.isEnabled()


def test_a_limit_that_the_usual_practice_breaks_is_named(qtbot, page):
    page.document.load(Project(case=replace(TWO_SHOPS, co2_limits=Co2Limits(transport=60)), plan=all_at_once()))
    work_out(qtbot, page)
    assert "keeps rules that the usual practice breaks" in page.verdict.text()
    assert "over the limit of 60" in page.view.warnings.text()


def test_an_impossible_usual_practice_is_explained(qtbot, page, monkeypatch):
    def fail(*_, **__):
        raise NoUsualPracticeError("Tue is too much.")

    monkeypatch.setattr(savings_page, "usual_practice", fail)
    page.controls.start.click()
    qtbot.waitUntil(lambda: page.empty.hint.text() == "Tue is too much.")


def test_without_a_plan_it_offers_to_plan(qtbot, page):
    page.document.load(Project(case=TWO_SHOPS))
    qtbot.waitUntil(page.empty.button.isVisible)
    assert not page.controls.start.isEnabled()
