from dataclasses import replace

import openpyxl
import pytest

from freshroute.model.data.policies import Co2Limits
from freshroute.model.data.project import Project
from freshroute.ui.state.document import Document
from freshroute.ui.studies.risk.page import RiskPage
from tests.analysis.risk.test_interval import by_cost, script_solver
from tests.analysis.risk.test_paper_formulation import TRIANGLES, small_case


@pytest.fixture
def show(qtbot):
    def show(document):
        page = RiskPage(None, document)
        qtbot.addWidget(page)
        page.show()
        return page

    return show


@pytest.fixture
def compared(qtbot, show, monkeypatch):
    hopeful, careful = (small_case(TRIANGLES[0], attitude, 0.3) for attitude in ("optimistic", "cautious"))
    script_solver(monkeypatch, by_cost(hopeful)[0], by_cost(careful)[0])
    page = show(Document(Project(case=careful)))
    page.plans.controls.start.click()
    qtbot.waitUntil(lambda: page.plans.sentence.text().startswith("Caution costs"))
    return page


def figures(page):
    table = page.plans.table.contents
    return {table.columns[0].text(row): [column.text(row) for column in table.columns[1:]] for row in table.rows}


def test_a_plan_shows_its_range_limits_and_safety_margin(show, planned_document):
    shown, evaluation = figures(show(planned_document)), planned_document.evaluation
    assert shown["Worst-case cost"] == [f"{evaluation.worst_case_cost:,.0f}"]
    assert shown["Production CO2 allowed"] == ["13,750 kg"]
    assert shown["Safety margin on the CO2 limit"] == [f"{(14500 - evaluation.production_co2) / 1500:.1%}"]


def test_the_controls_edit_the_case_and_follow_undo(qtbot, show, planned_document):
    page = show(planned_document)
    page.controls.margin.slider.setValue(100)
    assert (planned_document.case.risk.attitude, planned_document.case.risk.confidence) == ("cautious", 1)
    page.controls.weight.slider.setValue(0)
    page.controls.margin.slider.setValue(-20)
    risk = planned_document.case.risk
    assert (risk.attitude, risk.confidence, risk.worst_case_weight) == ("optimistic", 0.8, 0)
    qtbot.waitUntil(lambda: figures(page)["Production CO2 allowed"] == ["14,800 kg"])
    assert figures(page)["Safety margin asked for"] == ["-20.0%"]
    assert page.plans.sentence.text().startswith("Out of date")
    planned_document.undo_stack.setIndex(0)
    qtbot.waitUntil(lambda: page.controls.margin.slider.value() == 50)
    assert planned_document.undo_stack.count() == 3


def test_showing_the_page_does_not_round_the_settings(show, mashhad):
    case = replace(mashhad, risk=replace(mashhad.risk, confidence=0.333, worst_case_weight=2.5))
    page = show(Document(Project(case=case)))
    assert (page.controls.weight.slider.value(), page.document.case) == (250, case)
    assert not page.stress.start.isEnabled()


def test_a_case_with_no_uncertain_limit_is_not_asked_for_a_safety_margin(qtbot, show, mashhad):
    page = show(Document(Project(case=mashhad)))
    qtbot.waitUntil(page.controls.margin.isVisible)
    case = replace(mashhad, co2_limits=Co2Limits(), product=replace(mashhad.product, sale_price=None))
    page = show(Document(Project(case=case)))
    qtbot.waitUntil(page.controls.weight.isVisible)
    assert not page.controls.margin.isVisible()
    assert not page.plans.controls.start.isVisible()


def test_opening_the_optimistic_plan_takes_its_attitude_in_one_step(qtbot, compared):
    document, before = compared.document, compared.document.project
    assert len(set(figures(compared)["Planning cost"])) == 2
    compared.plans.open_buttons[0].click()
    assert document.case.risk.attitude == "optimistic"
    assert document.evaluation.valid
    assert not document.project.plan_outdated
    qtbot.waitUntil(lambda: len(figures(compared)["Planning cost"]) == 3)
    document.undo_stack.undo()
    assert document.project is before


def test_other_inputs_hide_the_interval(qtbot, compared):
    compared.controls.margin.slider.setValue(90)
    qtbot.waitUntil(compared.plans.empty.isVisible)


def test_the_stress_test_is_shown_exported_and_dropped_with_its_plan(
    qtbot, compared, chosen_files, message_boxes, tmp_path
):
    compared.plans.open_buttons[1].click()
    qtbot.waitUntil(compared.stress.start.isEnabled)
    compared.stress.driving.setValue(100)
    compared.stress.start.click()
    result = compared.stress.result
    assert (result.stress.driving, list(compared.stress.table.contents.rows)) == (1, result.by_stock_outs())
    chosen_files.append(tmp_path / "risk.xlsx")
    message_boxes.answers.append("Close")
    compared.export_stress.click()
    workbook = openpyxl.load_workbook(tmp_path / "risk.xlsx")
    assert {sheet.title: len(sheet._charts) for sheet in workbook} == {
        "Risk": 1,
        "Stress test": 1,
        "Customers at risk": 2,
    }
    assert ("Figure", "Current plan", "Optimistic plan", "Cautious plan") in workbook["Risk"].values
    assert dict(workbook["Stress test"].values)["Mean of the replays"] == pytest.approx(result.mean_cost)
    compared.plans.open_buttons[0].click()
    assert compared.stress.result is None
