"""Properties that hold on every sheet."""

import json
import random
from dataclasses import replace
from pathlib import Path

import pytest

from freshroute.files.project_file import load_project, project_from_json, project_to_json
from freshroute.files.storage import load_case
from freshroute.locations import SAMPLES
from freshroute.model.data.case import ROW_TABLES, SINGLE_TABLES, Case
from freshroute.model.data.fields import fields_of
from freshroute.model.data.project import Project
from freshroute.model.validation.mistakes import plan_problems
from freshroute.ui.inputs.catalogue import topics
from tests.ui.inputs.driving import paste

TEXTS = [
    "",
    "0",
    "7",
    "2.5",
    "-3",
    "1e9",
    "08:30",
    "9-17",
    "closed",
    "yes",
    "1/2/3",
    "3/2/1",
    "2027-03-01",
    "کلات",
    "Jan",
]


def tabs():
    return [tab for topic in topics() for tab in topic.tabs]


def editable_cells(sheet):
    cells = ((row, column) for row in range(len(sheet.row_names)) for column in range(len(sheet.headings)))
    return [cell for cell in cells if sheet.field(*cell)]


def test_every_declared_field_has_a_cell():
    dairy = load_case(SAMPLES / "dairy.json")
    numbered = [replace(customer, number=str(n)) for n, customer in enumerate(dairy.customers)]
    dairy = replace(dairy, product=replace(dairy.product, number="A1"), customers=tuple(numbered))
    sheets = [tab.make_sheet(dairy) for tab in tabs() if tab.suits(dairy)]
    shown = {sheet.source(*cell) for sheet in sheets for cell in editable_cells(sheet)}
    tables = {"": Case, **ROW_TABLES, **SINGLE_TABLES}
    assert {(table, field.name) for table, record in tables.items() for field in fields_of(record)} <= shown


def test_every_cell_reads_back_its_own_text(mashhad):
    for tab in tabs():
        sheet = tab.make_sheet(mashhad)
        for cell in editable_cells(sheet):
            assert sheet.parsed(sheet.field(*cell), sheet.typed(*cell)) == sheet.value(*cell), (tab.key, cell)


def random_edit(chance, table):
    rows, columns, commands, sheet = (
        table.model.rowCount(),
        table.model.columnCount(),
        table.commands,
        table.model.sheet,
    )
    if not rows or not columns:
        return
    top, left = chance.randrange(rows), chance.randrange(columns)
    table.view.select_block(top, left, top + chance.randrange(3), left + chance.randrange(2))
    edits = [lambda: commands.enter(top, left, chance.choice(TEXTS))] * 4
    edits += [
        commands.clear,
        commands.fill_down,
        commands.fill_right,
        commands.cut,
        lambda: paste(chance.choice(TEXTS)),
    ]
    edits += [lambda: commands.mark_assumed(chance.random() < 0.5)]
    edits += [commands.insert_rows, commands.delete_rows] * 3 * sheet.grows
    edits += [lambda: commands.sort(descending=chance.random() < 0.5)] * 2 * (sheet.table in ("customers", "trucks"))
    chance.choice(edits)()


@pytest.mark.parametrize("seed", range(5))
def test_any_edits_stay_consistent_can_be_saved_and_are_undone(window, mashhad, mashhad_plan, seed):
    chance, document, inputs = random.Random(seed), window.document, window.inputs
    stored = Path(__file__).parents[3] / "data" / "format_2.freshroute"
    document.load(Project(case=mashhad, plan=mashhad_plan) if seed < 3 else load_project(stored))
    history = [document.project]
    keys = [tab.key for tab in tabs()] + ["customers", "periods"] * 3
    for _ in range(80):
        random_edit(chance, inputs.show(chance.choice(keys)))
        if document.undo_stack.index() == len(history):
            history.append(document.project)
            assert not plan_problems(document.case, document.plan)
            assert None not in inputs.places_of(document.problems + document.doubts)
            reopened = project_from_json(json.loads(json.dumps(project_to_json(document.project))))
            assert (reopened.case, reopened.plan_outdated) == (document.case, document.project.plan_outdated)
    assert len(history) > 25
    for earlier in reversed(history[:-1]):
        document.undo_stack.undo()
        assert document.project == earlier
    document.undo_stack.setIndex(len(history) - 1)
    assert document.project == history[-1]
