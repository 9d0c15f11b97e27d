"""Plans that hold still."""

from dataclasses import replace

import pytest

from freshroute.analysis.repair import deliveries_changed
from freshroute.files.json.cases import case_from_json
from freshroute.model.editing.dispatch_edits import freeze_periods
from freshroute.model.evaluation.evaluator import evaluate
from tests import upsets
from tests.benchmarks.generate import large_dairy
from tests.daily_cases import month_of_days
from tests.random_ranges import plannable_json
from tests.solver.in_process import solved
from tests.solver.small_cases import plain_case

CASES = {"one product": lambda: month_of_days(2027, 3, shops=12), "a range": lambda: large_dairy(24, 12, 3)}


@pytest.fixture(scope="module", params=CASES)
def planned(request):
    case = CASES[request.param]()
    return case, solved(case, 6000).plan


def routes_in(plan, periods):
    return [route for route in plan.routes if route.period in periods]


@pytest.mark.parametrize("upset", [upsets.larger_order, upsets.shop_closes, upsets.van_breaks_down])
def test_few_deliveries_change_and_other_days_keep_their_sheets(planned, upset):
    case, plan = planned
    route = next(route for route in plan.routes[len(plan.routes) // 2 :] if len(route.stops) > 1)
    changed_case = upset(case, route, plan if upset is upsets.van_breaks_down else route.stops[0])
    before = evaluate(changed_case, plan)
    result = solved(changed_case, 30_000, start=plan, least_change=True)
    assert (before.valid, result.evaluation.valid) == (False, True)
    most = 2 * len(route.stops) if upset is upsets.van_breaks_down else 5
    assert deliveries_changed(changed_case, before, result.evaluation).changed <= most
    names = [period.name for period in case.periods]
    struck = names.index(route.period)
    far_off = names[: max(0, struck - 3)] + names[struck + 8 :]
    assert routes_in(result.plan, far_off) == routes_in(plan, far_off)


def test_lots_that_were_made_early_stay():
    case = plain_case([(10,) * 6])
    case = replace(case, customers=(replace(case.customers[0], storage=0),))
    plan = replace(solved(case, 300).plan, production=(30, 0, 0, 25, 5, 0))
    changed_case = upsets.larger_order(case, plan.routes[1], plan.routes[1].stops[0])
    assert solved(changed_case, start=plan, least_change=True).plan.production == (40, 0, 0, 25, 5, 0)


def test_a_plan_that_keeps_every_rule_is_returned_as_it_is(planned):
    case, plan = planned
    mended = solved(case, start=plan, least_change=True).plan
    assert (mended.routes, mended.production) == (plan.routes, plan.production)


def test_frozen_days_that_use_up_goods_which_spoil_at_different_rates():
    case = case_from_json(plannable_json(25, 20, 7))
    plan = freeze_periods(case, solved(case, 4000).plan, 1)
    route = plan.routes[-1]
    changed_case = upsets.shop_closes(case, route, route.stops[0])
    assert solved(changed_case, 20_000, start=plan, least_change=True).evaluation.valid
