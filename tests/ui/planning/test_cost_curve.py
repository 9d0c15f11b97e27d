import pytest
from PySide6.QtCore import QSettings

from freshroute.ui.look import theme
from freshroute.ui.planning.choices import UNTIL_SETTLED, TimeLimit
from freshroute.ui.planning.cost_curve import cost_range
from freshroute.ui.planning.run import Run
from tests.ui.results.driving import pixels_like


def test_plan_runs_until_it_stops_improving_and_draws_its_cost(qtbot, planner, script, finish, mashhad_plan):
    planner.start()
    script.find(mashhad_plan)
    qtbot.waitUntil(lambda: planner.strip.title.text() == "Best so far: 32,150,778")
    planner.strip.curve.setFixedWidth(300)
    assert pixels_like(planner.strip.curve.grab(), theme.colour("accent").name()) > 5
    assert (script.settings.until_settled, script.settings.time_limit) == (True, 600)
    finish()
    assert not planner.strip.isVisible()


def test_a_limit_chosen_in_an_earlier_release_stays(desk):
    QSettings().setValue("planning/time_limit", "30")
    assert TimeLimit(desk).value == 30


def test_repairs_and_the_run_after_them_stay_short(planned_document):
    project = planned_document.project
    runs = (
        Run(project, "cost", UNTIL_SETTLED, planned_document.evaluation),
        Run(project, "cost", UNTIL_SETTLED, aside=True),
    )
    assert [(run.time_limit, run.until_settled) for run in runs] == [(10, False), (60, True)]


@pytest.mark.parametrize(
    ("points", "now", "shown"),
    [
        ([(0, 900)], 5, (900, 900)),
        ([(0, 900), (0.5, 400), (1, 110), (4, 104), (9, 100)], 10, (100, 110)),
        ([(0, 900), (8, 110), (9, 104), (9.5, 100)], 10, (100, 110)),
        ([(0, 900), (0.1, 400), (0.2, 101), (0.3, 100)], 60, (100, 101)),
    ],
)
def test_the_first_costs_do_not_flatten_the_curve(points, now, shown):
    assert cost_range(points, now) == shown
