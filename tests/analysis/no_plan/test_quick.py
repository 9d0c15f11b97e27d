from dataclasses import replace

import pytest

from freshroute.analysis.no_plan import quick_reasons
from freshroute.analysis.no_plan.checks.quick import asked_by
from freshroute.analysis.no_plan.limits import changed_case, changed_start
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.plan import Plan, Route, Stop
from freshroute.model.data.sites import PeriodChange, Window
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.rules import Rule
from freshroute.model.validation.mistakes import case_problems
from tests.analysis.no_plan.tight_cases import SMALL, case_fitted_to_a_plan, having, mashhad_variants


def with_farm(**fields):
    return replace(SMALL, customers=(replace(SMALL.customers[0], **fields), SMALL.customers[1]))


@pytest.mark.parametrize(
    ("case", "rule", "customer", "words", "fix"),
    [
        (having(SMALL, "trucks", count=1), Rule.FLEET, None, "June needs at least 160 crates", "Add 1 truck (2 in all"),
        (having(SMALL, "trucks", trips_per_period=0), Rule.FLEET, None, "the trucks carry 0", "Add 2 trucks"),
        (having(SMALL, "periods", production_capacity=90), Rule.PRODUCTION_CAPACITY, None, "can make 90", "105 crates"),
        (
            having(having(SMALL, "periods", production_minimum=100), "plant", storage=10),
            Rule.PRODUCTION_MINIMUM,
            None,
            "at least 50 crates that the trucks or the customers cannot take, but it has room for 10",
            "Lower the minimum production from 100 to 60 crates in May",
        ),
        (having(SMALL, "plant", opening_stock=90, storage=5), Rule.PLANT_STORAGE, None, "ends May", "from 5 to 40"),
        (with_farm(opening_stock=35), Rule.STORAGE, "Farm", "has at least 35 crates in May", "from 20 to 35"),
        (with_farm(safety_stock=25), Rule.SAFETY_STOCK, "Farm", "safety stock of 25 crates", "from 20 to 25"),
        (having(SMALL, "rules", max_visits=1), Rule.VISITS, "Farm", "1 visit a period", "from 1 to 2"),
        (having(SMALL, "rules", minimum_drop=40), Rule.MINIMUM_DROP, "Shop", "has room for 30", "from 40 to 30"),
        (
            having(with_farm(window=Window(0, 1.5)), "rules", hard_windows=True),
            Rule.WINDOW,
            "Farm",
            "cannot be there before 02:00, and the delivery window ends at 01:30",
            "from 01:30 to 02:00 at Farm",
        ),
        (having(SMALL, "plant", latest_return=3), Rule.RETURN, "Farm", "before 04:00", "from 03:00 to 04:00"),
        (
            with_farm(by_period=(PeriodChange(period="June", closed=True),)),
            Rule.CLOSED,
            "Farm",
            "Farm needs 150 crates in June and has at most 20 left from before, but it is closed then.",
            "Allow deliveries to Farm in June.",
        ),
        (having(SMALL, "co2_limits", per_route=150), Rule.ROUTE_CO2, "Farm", "at least 200 kg", "to 200 kg"),
        (having(SMALL, "co2_limits", transport=300), Rule.TRANSPORT_CO2, None, "at least 360 kg", "to 360 kg"),
        (
            having(SMALL, "co2_limits", production=Fuzzy(100, 200, 300)),
            Rule.PRODUCTION_CO2,
            None,
            "at least 210 kg of CO2, but the production CO2 limit allows 150 kg",
            "from 200 to 260 kg",
        ),
        (having(SMALL, "product", sale_price=0.4), Rule.MARGIN, "Farm", "costs at least 0.5", "from 0.4 to 0.5"),
    ],
)
def test_each_rule_is_named_with_its_figures_and_a_change_that_answers_it(case, rule, customer, words, fix):
    reasons = quick_reasons(case)
    reason = reasons[0]
    assert (reason.rule, reason.customer) == (rule, customer)
    assert reason.period in ("May", "June")
    assert words in reason.sentence
    assert fix in reason.fix
    changed = changed_case(case, asked_by(reasons))
    assert not case_problems(changed)
    assert reason.sentence not in map(str, quick_reasons(changed))


def test_the_mashhad_variants_are_all_proven_at_once(mashhad):
    rules = [quick_reasons(case)[0].rule for case in mashhad_variants(mashhad).values()]
    assert rules == [Rule.FLEET, Rule.PRODUCTION_CAPACITY, Rule.PRODUCTION_CO2, Rule.STORAGE]
    assert not quick_reasons(mashhad)


def test_a_detour_that_beats_the_direct_leg_is_no_reason():
    case = having(replace(SMALL, distances=((0, 900, 50), (900, 0, 50), (50, 50, 0))), "plant", latest_return=4)
    assert not quick_reasons(case)


def test_demand_that_may_go_unmet_is_no_reason_but_a_safety_stock_is():
    case = having(having(SMALL, "trucks", count=0), "product", shortage_cost=5)
    assert not quick_reasons(case)
    assert quick_reasons(having(case, "customers", safety_stock=1, storage=None))[0].rule is Rule.FLEET


@pytest.mark.parametrize("first", range(0, 400, 100))
def test_no_reason_is_given_for_a_case_that_has_a_plan_however_tight(first):
    for seed in range(first, first + 100):
        case, plan = case_fitted_to_a_plan(seed)
        assert evaluate(case, plan).valid, seed
        assert not quick_reasons(case, plan), seed


def trip(period, customer, quantity, locked=True):
    return Route(period=period, truck="Van", stops=(Stop(customer, quantity),), locked=locked)


@pytest.mark.parametrize(
    ("start", "words", "fix"),
    [
        (
            Plan(production=(0, 0), routes=(trip("June", "Shop", 30, locked=False), trip("June", "Farm", 150))),
            "trip 2 of June: carries 150, but the truck holds 100",
            "Unlock trip 2 of June.",
        ),
        (
            Plan(production=(30, 0), locked_periods=frozenset({"May"})),
            "Shop needs 30 crates in May, but that period is locked",
            "Unlock May.",
        ),
        (
            Plan(production=(10, 0), locked_lots=frozenset({"May"})),
            "May needs 30 crates, but the plant can make 10.",
            "Unlock the production of May.",
        ),
    ],
)
def test_locks_that_leave_no_plan_are_named(start, words, fix):
    (reason,) = quick_reasons(SMALL, start)
    assert words in reason.sentence
    assert reason.fix == fix
    assert not quick_reasons(SMALL, changed_start(SMALL, start, reason.changes))
