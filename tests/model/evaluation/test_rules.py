from dataclasses import replace

from freshroute.model.data.plan import Plan, Route, Stop
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.rules import Rule
from tests.solver.small_cases import plain_case


def test_a_broken_rule_carries_its_value_and_its_limit():
    case = plain_case([(130,)], trips=1)
    case = replace(case, plant=replace(case.plant, latest_return=0.25))
    routes = (Route(period="P0", truck="Van", stops=(Stop("C0", units),)) for units in (110, 5))
    broken = evaluate(case, Plan(production=(100,), routes=tuple(routes))).broken
    assert [(each.rule, each.value, each.limit) for each in broken] == [
        (Rule.RETURN, 0.4, 0.25),
        (Rule.LOAD, 110, 100),
        (Rule.RETURN, 0.4, 0.25),
        (Rule.FLEET, 2, 1),
        (Rule.PLANT_STOCK, 115, 100),
        (Rule.SHORTAGE, 130, 115),
    ]


def test_a_name_with_braces_stays_as_typed():
    case = plain_case([(1,)])
    case = replace(case, customers=(replace(case.customers[0], name="{limit} & Co"),))
    assert str(evaluate(case, Plan(production=(0,))).broken[0]) == "P0: {limit} & Co is short by 1"
