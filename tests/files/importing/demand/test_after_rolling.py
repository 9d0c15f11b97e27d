from dataclasses import replace

import pytest

from freshroute import ImportChoices, import_demand, load_case, save_case
from freshroute.cli import main
from freshroute.files.project_file import save_project
from freshroute.model.data.project import Project
from freshroute.model.editing.case_edits import remove_rows, update_rows
from freshroute.model.editing.next_month.estimated_demand import estimates_after_edit
from freshroute.model.editing.next_month.roll_forward import roll_forward, usually_added
from tests.daily_cases import month_of_days, write_orders
from tests.renaming import rename_row


def orders(row, day):
    """The last shop has left, the others order on some days only, and nobody on the first and the last ones."""
    return 0.0 if row == 5 or (row + day.day) % 3 == 0 or not 1 < day.day < 27 else float(row + day.day)


def rolled_into(month, rule="repeat"):
    case = month_of_days(2027, month - 1)
    days = len(case.periods)
    return roll_forward(Project(case=case), days, [0.0] * 7, usually_added(case, days), rule)


@pytest.mark.parametrize("mode", ["replace", "add"])
@pytest.mark.parametrize("rule", ["repeat", "average", "none"])
@pytest.mark.parametrize("month", [2, 3, 4])
def test_rolling_and_importing_is_entering_the_month_anew(tmp_path, month, rule, mode):
    anew = month_of_days(2027, month, orders)
    file = write_orders(tmp_path / "orders.csv", anew)
    assert import_demand(rolled_into(month, rule).case, file, ImportChoices(mode=mode)).case == anew


@pytest.mark.parametrize("name", ["april.freshroute", "april.xlsx"])
def test_so_it_is_from_a_saved_file_on_the_command_line(tmp_path, capsys, name):
    anew, project, out = month_of_days(2027, 4, orders), rolled_into(4), tmp_path / "out.json"
    save_case(project.case, tmp_path / name) if name.endswith("xlsx") else save_project(project, tmp_path / name)
    file = write_orders(tmp_path / "orders.csv", anew)
    assert main(["import-demand", str(tmp_path / name), str(file), "--out", str(out)]) == 0
    assert load_case(out) == anew
    pairs = (zip(a.demand, b.demand, strict=True) for a, b in zip(project.case.customers, anew.customers, strict=True))
    stale = sum(old for row in pairs for old, new in row if not new)
    assert f"does not mention was cleared: {stale:,.0f} crates for 6 customers" in capsys.readouterr().out


def test_a_week_of_orders_leaves_the_later_estimates_and_says_so(tmp_path):
    case, week = rolled_into(4).case, month_of_days(2027, 4, lambda row, day: orders(row, day) * (day.day <= 7))
    file = write_orders(tmp_path / "week.csv", week)
    result = import_demand(case, file)
    for before, read, after in zip(case.customers, week.customers, result.case.customers, strict=True):
        assert after.demand == (before.demand[0], *read.demand[1:7], *before.demand[7:])
    assert any(note.startswith("Estimated demand stays") for note in result.notes)
    assert import_demand(case, file, ImportChoices(mode="replace-estimates")).case == week


def test_a_correction_changes_only_its_own_lines(tmp_path):
    month = import_demand(rolled_into(4).case, write_orders(tmp_path / "month.csv", month_of_days(2027, 4))).case
    lines = {(0, 2): 5.0, (1, 9): 6.0}
    file = write_orders(tmp_path / "fix.csv", month_of_days(2027, 4, lambda row, day: lines.get((row, day.day), 0)))
    expected = month_of_days(
        2027, 4, lambda row, day: lines.get((row, day.day), month.customers[row].demand[day.day - 1])
    )
    assert import_demand(month, file).case == expected


def test_a_typed_figure_survives_and_marks_follow_renamed_and_removed_rows(tmp_path):
    project = rolled_into(4)
    typed = (*project.case.customers[5].demand[:8], 77.0, *project.case.customers[5].demand[9:])
    for edit in (
        lambda p: update_rows(p, "customers", {5: {"demand": typed}}),
        lambda p: rename_row(p, "customers", 4, "Corner shop"),
        lambda p: rename_row(p, "periods", 0, "First"),
        lambda p: remove_rows(p, "customers", [0]),
    ):
        project = Project(case=estimates_after_edit(project.case, edit(project).case))
    anew = month_of_days(2027, 4, orders)
    file = write_orders(tmp_path / "orders.csv", replace(anew, customers=anew.customers[1:4]))
    case = import_demand(project.case, file).case
    assert [sum(shop.demand) for shop in case.customers] == [*(sum(shop.demand) for shop in anew.customers[1:4]), 0, 77]
    assert case.assumed == ()
