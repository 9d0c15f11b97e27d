import csv
from dataclasses import replace
from datetime import date

import pytest

from freshroute.analysis.no_plan import explain, least_shortage, quick_reasons
from freshroute.analysis.no_plan.checks.quick import asked_by
from freshroute.analysis.no_plan.levers import Lever
from freshroute.analysis.no_plan.limits import changed_case, lifted
from freshroute.files.storage import load_case, load_plan
from freshroute.model.data.sites import Window
from freshroute.model.data.trucks import FleetChange
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.rules import Rule
from freshroute.model.validation.mistakes import case_problems
from freshroute.solver.data.settings import RunSettings
from tests.analysis.no_plan.tight_cases import having
from tests.small_dairy import DAIRY, with_row


def milk(**fields):
    return with_row(DAIRY, "products", 0, **fields)


def farm(case=DAIRY, **fields):
    return with_row(case, "customers", 0, **fields)


LORRY = replace(DAIRY.trucks[0], name="Lorry")
NO_PLAN = [
    (milk(ready_after=2, life_on_delivery=2), Rule.TOO_OLD, "Milk keeps for only 3 days", "from 3 to 4 days for Milk"),
    (milk(ready_after=1), Rule.NOT_READY, "ready only after 1 day", "from 1 to 0 days for Milk"),
    (having(DAIRY, "rules", minimum_drop=12), Rule.MINIMUM_DROP, "Shop has ordered only 10", "from 12 to 10"),
    (milk(size=120), Rule.LOAD, "one unit of Milk takes up 120, and Van holds only 100", "to 120 crates for Van"),
    (having(milk(weight=900), "trucks", max_weight=800), Rule.WEIGHT, "Milk weighs 900 kg", "to 900 kg for Van"),
    (having(milk(weight=50), "trucks", max_weight=400), Rule.WEIGHT, "at least 1,500 kg", "to 750 kg for Van"),
    (milk(minimum_lot=100), Rule.LINE_HOURS, "smallest lot of 100 crates of Milk takes 10 h on Filler", "to 10 hours"),
    (having(DAIRY, "lines", hours=(2,) * 7), Rule.LINE_HOURS, "3 h on Filler, which has 2 h", "hours for Filler in"),
    (having(milk(minimum_lot=70), "periods", production_capacity=60), Rule.MINIMUM_LOT, "capacity of 60", "70 to 60"),
    (farm(weekdays=("Mon", "Sat")), Rule.CLOSED, "only on Mon and Sat, and Milk keeps for 3 days", "Add Thu to the"),
    (with_row(DAIRY, "customers", 1, holidays=(date(2027, 3, 3),)), Rule.CLOSED, "Shop has ordered 10", "Shop in Wed"),
    (having(DAIRY, "plant", weekdays=("Mon", "Tue", "Wed", "Thu", "Fri", "Sat")), Rule.FLEET, "sends out no", "on Sun"),
    (having(DAIRY, "plant", holidays=(date(2027, 3, 2),)), Rule.FLEET, "no truck in Tue", "the holiday 2027-03-02"),
    (having(DAIRY, "trucks", by_period=(FleetChange("Tue 2 Mar 2027", 0),)), Rule.FLEET, "off the road", "in Tue"),
    (having(DAIRY, "trucks", max_shift=3), Rule.SHIFT, "at least 4 h, and the longest shift of Van", "to 4 hours"),
    (having(DAIRY, "trucks", max_driving=3.5), Rule.DRIVING, "at least 4 h at the wheel", "from 3.5 to 4 hours"),
    (having(farm(window=Window(0, 1)), "rules", max_lateness=0.5), Rule.LATENESS, "more than 0.5 h", "to 1 hour"),
    (
        farm(replace(DAIRY, trucks=(*DAIRY.trucks, replace(LORRY, count=0))), trucks=("Lorry",)),
        Rule.ACCESS,
        "only trucks of the type Lorry may call there, and there is none",
        "Let trucks of the type Van call at Farm",
    ),
    (having(farm(storage=20), "rules", storage="after_delivery"), Rule.STORAGE, "needs 30 crates", "from 20 to 30"),
]


@pytest.mark.parametrize(("case", "rule", "words", "fix"), NO_PLAN)
def test_the_reason_names_what_is_in_the_way_and_its_change_removes_it(case, rule, words, fix):
    assert not case_problems(case)
    reason = quick_reasons(case)[0]
    assert words in reason.sentence
    assert fix in reason.fix
    assert reason.rule is rule
    mended = changed_case(case, asked_by([reason]))
    assert not case_problems(mended)
    assert reason.sentence not in map(str, quick_reasons(mended))
    for lever in Lever:
        assert not case_problems(changed_case(case, lifted(case, None, lever)))


def test_reloads_count_towards_what_the_fleet_carries():
    small = having(DAIRY, "trucks", count=1, capacity=25)
    assert [reason.rule for reason in quick_reasons(small)] == [Rule.FLEET]
    assert not quick_reasons(having(small, "trucks", reloads=1))


def test_a_gap_as_long_as_the_shelf_life_is_no_reason():
    assert not quick_reasons(farm(weekdays=("Mon", "Thu", "Sun")))


@pytest.mark.parametrize("suite", ["exact-products", "exact-days", "dairy"])
def test_no_reason_is_given_for_a_case_that_has_a_plan(shared, suite):
    folder = shared / "benchmarks" / suite
    with (folder / "best_known.csv").open(encoding="utf-8") as file:
        names = [row[0] for row in list(csv.reader(file))[1:] if row[1] != "infeasible"]
    assert names
    for name in names:
        case = load_case(folder / f"{name}.json")
        assert not quick_reasons(case), name
        for path in (folder / "plans").glob(f"{name}.*json"):
            plan = load_plan(path)
            for locked in range(1, len(case.periods) + 1):
                start = replace(plan, locked_periods=frozenset(period.name for period in case.periods[:locked]))
                assert not quick_reasons(case, start), name


@pytest.mark.parametrize(
    ("case", "fix"),
    [
        (farm(weekdays=("Mon", "Sat")), "to the delivery days of Farm"),
        (having(DAIRY, "trucks", max_shift=3), "Raise the longest shift from 3 to 4 hours for Van."),
        (having(DAIRY, "lines", hours=(2,) * 7), "for Filler"),
    ],
)
def test_the_least_change_is_tested_with_a_plan(case, fix):
    found = explain(case, time_limit=120)
    assert not found.failure
    assert fix in found.fixes[0].sentence
    for change in found.fixes:
        assert evaluate(change.apply(case)[0], change.plan).valid


def test_the_least_shortage_names_the_product():
    settings = RunSettings(time_limit=120, iteration_limit=4000, workers=1)
    found = least_shortage(farm(weekdays=("Mon", "Sat")), settings)
    assert "40 crates of Milk" in found.label
