from dataclasses import replace

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtWidgets import QApplication

from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.sites import Window
from freshroute.ui.inputs.tables.model import MARK_ROLE
from freshroute.ui.widgets.clipboard import block_text, text_block
from tests.ui.inputs.driving import cell, current, paste, press, type_keys


def demand(window, customer):
    return window.document.case.customers[customer].demand


def names(window):
    return [customer.name for customer in window.document.case.customers]


def test_typing_moves_on_as_in_excel_and_each_cell_is_one_undo(window):
    table = window.inputs.show("demand", (0, 0))
    type_keys("1,500\n7\t8")
    press("Right")
    type_keys("9")
    press("Up")
    assert current(table) == (0, 2)
    type_keys("555")
    press("Esc", "Left", "F2")
    type_keys("0")
    press("Left")
    type_keys("1\n")
    assert (demand(window, 0)[:3], demand(window, 1)[:3]) == ((1500, 60210, 0), (7, 8, 9))
    press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z", "Ctrl+Y")
    assert (demand(window, 0)[:3], demand(window, 1)[:3]) == ((1500, 602, 0), (7, 8, 0))
    press("Ctrl+Down", "Ctrl+Shift+Right")
    assert table.view.selected() == ([9], list(range(1, 12)))


def test_text_that_is_no_number_is_handed_back_with_the_cause(window, mashhad):
    table = window.inputs.show("demand", (1, 2))
    type_keys("12x\n")
    assert "Quchan, Mar: '12x' is not a number" in table.notice.text()
    assert (QApplication.focusWidget().text(), current(table)) == ("12x", (1, 2))
    assert window.document.case == mashhad
    type_keys("12\n")
    assert demand(window, 1)[2] == 12
    assert table.notice.isHidden()


def test_a_block_goes_to_excel_and_back_in_the_users_locale(window):
    QLocale.setDefault(QLocale("de_DE"))
    table = window.inputs.show("demand", (0, 0))
    paste("1.200\t2,5\r\n\t4\r\n")
    assert (demand(window, 0)[:2], demand(window, 1)[:2]) == ((1200, 2.5), (0, 4))
    assert cell(table, 0, 0) == "1.200"
    press("Ctrl+C")
    assert QApplication.clipboard().text() == "1200\t2,5\r\n0\t4\r\n"
    press("Ctrl+Shift+C")
    assert QApplication.clipboard().text() == "\tJan\tFeb\r\nSarakhs\t1200\t2,5\r\nQuchan\t0\t4\r\n"
    press("Ctrl+Z", "Ctrl+V")
    assert (demand(window, 0)[:3], demand(window, 1)[:2]) == ((1200, 2.5, 0), (0, 4))


@pytest.mark.parametrize(
    ("text", "cause"), [("1\t2\n3\tmany", "Quchan, Feb: 'many'"), ("1\n" * 11, "there is room for 10 by 12")]
)
def test_a_paste_that_does_not_fit_changes_nothing(window, mashhad, text, cause):
    table = window.inputs.show("demand", (0, 0))
    paste(text)
    assert cause in table.notice.text()
    assert window.document.case == mashhad


def test_pasted_customers_are_added_and_their_text_stays_text(window):
    table = window.inputs.show("customers")
    table.view.select_block(10, 0)
    paste('Customer\tLatitude\tLongitude\r\n=SUM(A1)\t36.1\t59.1\r\n"<b>""فریمان""</b>"\t35.7\t59.85\r\n')
    assert names(window)[9:] == ["Khvaf", "=SUM(A1)", '<b>"فریمان"</b>']
    assert not window.document.problems
    press("Ctrl+C")
    html = QApplication.clipboard().mimeData().html()
    assert '\\@"\' sdnum="1033;0;@">=SUM(A1)<' in html
    assert "<b>" not in html
    press("Ctrl+Z")
    assert len(names(window)) == 10


def test_a_large_paste_goes_through_the_background_task(window):
    table = window.inputs.show("customers")
    table.view.select_block(10, 0)
    paste("".join(f"Shop {n}\t{36 + n / 1000}\t59\n" for n in range(200)))
    assert len(window.document.case.distances) == 211
    assert not window.document.problems


def test_filling_and_clearing_touch_only_the_rows_that_the_filter_shows(window, mashhad):
    table = window.inputs.show("demand")
    press("Ctrl+F")
    type_keys("AN\n")
    assert [table.model.headerData(row, Qt.Orientation.Vertical) for row in (0, 1)] == ["Quchan", "Bardaskan"]
    press("Shift+Down", "Ctrl+D", "Ctrl+Z", "Ctrl+Y")
    assert [demand(window, row)[0] for row in (1, 2, 8)] == [204, 220, 204]
    press("Ctrl+A", "Del")
    assert [sum(demand(window, row)) for row in (1, 2, 8)] == [0, sum(mashhad.customers[2].demand), 0]


def test_find_goes_to_each_matching_cell(window):
    table = window.inputs.show("demand")
    press("Ctrl+F")
    type_keys("487\n")
    found = [(table.model.sheet_row(current(table)[0]), current(table)[1])]
    press("F3")
    found.append((table.model.sheet_row(current(table)[0]), current(table)[1]))
    assert found == [(6, 4), (8, 0)]


def test_sorting_inserting_and_deleting_keep_the_other_tables_in_step(window):
    distances = window.inputs.show("distances")

    def from_plant(column):
        distances.catch_up()
        return cell(distances, 0, column)

    table = window.inputs.show("customers", (0, 0))
    table.commands.sort(descending=False)
    assert names(window)[:2] == ["Bardaskan", "Dargaz"]
    assert from_plant(1) == "281"
    press("Ctrl+-")
    assert (names(window)[0], from_plant(1), demand(window, 0)[0]) == ("Dargaz", "279", 207)
    press("Ctrl++")
    assert (names(window)[0], from_plant(1), from_plant(2)) == ("Customer 10", "?", "279")
    window.inputs.show("distances", (0, 1))
    type_keys("55\n")
    assert cell(distances, 1, 0) == "55"


def test_a_bad_cell_is_marked_and_plan_jumps_to_it(window, qtbot):
    table = window.inputs.show("customer costs", (2, 0))
    type_keys("999\n")
    qtbot.waitUntil(lambda: cell(table, 2, 0, MARK_ROLE) is not None)
    assert "order low, likely, high" in cell(table, 2, 0, Qt.ItemDataRole.ToolTipRole)
    window.inputs.show("periods", (3, 1))
    type_keys("-1\n")
    window.inputs.show("trucks")
    press("F5")
    assert not window.planner.running
    assert (
        window.problems.list.item(0).text() == "Periods › Apr, Production capacity (units): must be at least 0, not -1"
    )
    assert (window.navigation.page.topic.title, current(window.navigation.page.table)) == ("Periods", (3, 1))
    press("F8")
    assert table.isVisible()
    assert current(table) == (2, 0)


def test_low_and_high_follow_a_certain_cost_until_they_are_typed(window):
    window.inputs.show("plant costs", (2, 1))
    type_keys("1000\t")
    assert window.document.case.plant.setup_cost == Fuzzy(1000, 1000, 1000)
    type_keys("1500\n")
    window.inputs.show("plant costs", (2, 1))
    type_keys("1100\n")
    assert window.document.case.plant.setup_cost == Fuzzy(1000, 1100, 1500)


def test_windows_and_closures_differ_by_period(window, mashhad):
    window.inputs.show("closures", (0, 0))
    type_keys("closed\t6:30-9\tany time\n")
    terms = [window.document.case.customers[0].terms_in(month) for month in ("Jan", "Feb", "Mar", "Apr")]
    assert [(t.closed, t.window) for t in terms] == [
        (True, (8, 12)),
        (False, Window(6.5, 9)),
        (False, None),
        (False, (8, 12)),
    ]
    press("Ctrl+A", "Del")
    assert window.document.case == mashhad


def test_a_flag_is_switched_with_space_and_a_choice_by_its_first_letter(window):
    window.inputs.show("rules", (3, 0))
    press("Space")
    window.inputs.show("rules", (0, 0))
    type_keys("a\n")
    assert (window.document.case.rules.hard_windows, window.document.case.rules.storage) == (True, "after_delivery")


def test_assumptions_are_marked_until_a_figure_is_typed(window):
    table = window.inputs.show("co2_limits", (1, 1))
    assert "assumption" in cell(table, 1, 1, Qt.ItemDataRole.ToolTipRole)
    type_keys("25000\n")
    assert cell(table, 1, 1, Qt.ItemDataRole.BackgroundRole) is None
    assert cell(table, 0, 1, Qt.ItemDataRole.BackgroundRole) is not None


def test_typing_over_an_estimate_makes_a_table_of_distances(window, mashhad):
    window.document.edit_case("Estimate", replace(mashhad, distances=None))
    table = window.inputs.show("distances", (0, 1))
    estimate = cell(table, 0, 2)
    type_keys("193\n")
    assert window.document.case.distances[0][1] == 193
    assert cell(table, 0, 2) == estimate


def test_a_customer_chosen_in_one_table_is_chosen_everywhere(window):
    window.inputs.show("demand", (0, 0))
    press("Down", "Down")
    assert window.results.selection.site == 3
    assert [current(window.inputs.show(key))[0] for key in ("windows", "distances", "trucks")] == [2, 3, 0]
    window.results.selection.select_site(7)
    assert current(window.inputs.show("demand"))[0] == 6


@pytest.mark.parametrize("block", [[["a\tb", 'say "hi"'], ["two\nlines", ""]], [["1"], [""], ["3"]]])
def test_awkward_text_survives_the_clipboard(block):
    assert text_block(block_text(block)) == block


def test_a_pair_of_coordinates_and_hours_are_taken_as_people_type_them(window):
    window.inputs.show("customers", (0, 1))
    paste("36.54, 61.16\r\n37,1\r\n")
    window.inputs.show("plant", (2, 0))
    type_keys("36.3, 59.6\n")
    case = window.document.case
    assert [(site.latitude, site.longitude) for site in case.sites[:2]] == [(36.3, 59.6), (36.54, 61.16)]
    assert case.customers[1].latitude == 37.1
    window.inputs.show("windows", (0, 0))
    paste("9-5\t\t10 min\r\n7.30 - 12.00\t\t0:10\r\n7am-10am\t\t0.25\r\n")
    assert [(c.window, c.service_hours) for c in window.document.case.customers[:3]] == [
        ((9, 17), 1 / 6),
        ((7.5, 12), 1 / 6),
        ((7, 10), 0.25),
    ]
