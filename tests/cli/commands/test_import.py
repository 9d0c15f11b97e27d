import argparse
from dataclasses import replace

import pytest

from freshroute.cli.commands import import_customers, import_demand, import_distances
from freshroute.files.project_file import load_project, save_project
from freshroute.files.storage import load_case, save_case
from freshroute.locations import SAMPLES
from freshroute.model.data.problems import InputError
from freshroute.model.data.project import Project
from tests.spreadsheets import DEMAND_FILES, demand_of, text, xlsx

CASE = SAMPLES / "mashhad.json"


def run(command, *words):
    parser = argparse.ArgumentParser()
    command.add_arguments(parser)
    return command.run(parser.parse_args(list(map(str, words))))


def test_every_doubt_stops_the_command_until_its_flag_is_given(tmp_path, capsys):
    rows = [
        ["Item", "Shop", "Day", "Sold"],
        ["Milk", "Kallat", "01/02/2027", "1.200"],
        ["Milk", "Tabas", "01/02/2027", 1],
    ]
    rows += [
        ["Milk", "Kalat", "01/02/2027", -200],
        ["Milk", "Kalat", "01/02/2026", 5],
        ["Ayran", "Kalat", "01/02/2027", 9],
    ]
    source, out = xlsx(tmp_path / "in.xlsx", {"Notes": [["x"]], "Orders": rows}), tmp_path / "new.json"
    answers = [
        ("--product", "Milk"),
        ("--decimal", "comma"),
        ("--dates", "day-first"),
        ("--year", "2027"),
        ("--match", "Kallat=Kalat"),
        ("--skip", "unknown"),
        ("--sum", "negative"),
    ]
    given = ["--sheet", "Orders", "--header-row", 1, "--column", "Sold=quantity", "--mode", "add"]
    for flag, answer in answers:
        with pytest.raises(InputError, match=rf"sheet 'Orders', cell [A-D]\d.*{flag}"):
            run(import_demand, CASE, source, "--out", out, *given)
        assert not out.exists()
        given += [flag, answer]
    assert run(import_demand, CASE, source, "--out", out, *given) == 0
    assert demand_of(load_case(out))["Kalat"][:3] == (145, 1000, 219)
    assert "Customers not in the file" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("refuse_formula_without_value", "sheet 'Demand', cell C2: the formula '=600+2' was never calculated"),
        ("refuse_misspelt_customer", "cell A9: the case has no customer 'Sabzewar'; did you mean 'Sabzevar'?"),
        ("refuse_text_in_cell", "sheet 'Demand', cell F8: the text 'tbc' is not a number"),
    ],
)
def test_the_example_files_that_are_refused(name, cause, tmp_path):
    with pytest.raises(InputError) as caught:
        run(import_demand, CASE, DEMAND_FILES / f"{name}.xlsx", "--out", tmp_path / "new.json")
    assert cause in str(caught.value)
    assert not list(tmp_path.iterdir())


def test_a_case_is_built_in_steps(tmp_path, mashhad, capsys):
    draft, out = tmp_path / "draft.json", tmp_path / "case.xlsx"
    run(import_customers, CASE, text(tmp_path / "c.csv", [["Name", "Window"], ["Tabas", "8-12"]]), "--out", draft)
    assert "Before planning" in capsys.readouterr().out
    run(import_demand, draft, text(tmp_path / "d.csv", [["Customer", "Jan"], ["Tabas", 5]]), "--out", draft)
    legs = [["Tabas", site.name, 400] for site in mashhad.sites]
    run(import_distances, draft, text(tmp_path / "k.csv", legs), "--out", out)
    case = load_case(out)
    assert (case.customers[-1].demand[0], case.customers[-1].window, case.distances[0][-1]) == (5, (8, 12), 400)


def test_a_project_keeps_its_plan_marked_as_out_of_date(tmp_path, mashhad, mashhad_plan):
    path = tmp_path / "year.freshroute"
    save_project(Project(case=mashhad, plan=mashhad_plan), path)
    run(import_demand, path, text(tmp_path / "d.csv", [["Customer", "Jan"], ["Kalat", 5]]), "--out", path)
    assert load_project(path).plan.routes == mashhad_plan.routes
    assert load_project(path).plan_outdated


def test_the_source_is_never_overwritten_and_a_wrong_case_is_refused(tmp_path, mashhad):
    source = xlsx(tmp_path / "in.xlsx", [["Customer", "Jan"], ["Kalat", 5]])
    with pytest.raises(InputError, match="is the file being imported"):
        run(import_demand, CASE, source, "--out", source)
    save_case(replace(mashhad, road_factor=-1.0), tmp_path / "bad.json")
    with pytest.raises(InputError, match="road_factor"):
        run(import_demand, tmp_path / "bad.json", source, "--out", tmp_path / "new.json")
