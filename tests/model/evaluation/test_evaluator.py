from dataclasses import replace

import pytest

from freshroute.files.json.cases import case_from_json, case_to_json
from freshroute.files.json.plans import plan_to_json
from freshroute.model.data.plan import Plan, Route, Stop
from freshroute.model.data.problems import InputError
from freshroute.model.evaluation.evaluator import check_plan, evaluate
from freshroute.model.evaluation.rules import Rule
from tests.random_cases import random_case, random_case_json, random_plan
from tests.random_ranges import format_2_json, random_range_plan

BOOKING = {Rule.DATE, Rule.VEHICLE}
FIGURES = (
    "robust_cost",
    "expected_cost",
    "worst_case_cost",
    "freshness",
    "site_freshness",
    "volume_freshness",
    "production_co2",
    "transport_co2",
    "shortage",
    "waste",
)


def test_the_reference_plan_is_valid_at_its_known_cost(mashhad, mashhad_plan):
    evaluation = evaluate(mashhad, mashhad_plan)
    assert evaluation.broken == ()
    assert evaluation.robust_cost == pytest.approx(32_150_778.39, abs=0.01)


def test_a_small_plan_worked_out_on_paper():
    case = case_from_json(
        {
            "periods": [{"name": "A", "speed_factor": 0.5}, {"name": "B"}],
            "product": {"spoilage_rate": 0.5, "fresh_hours": 1},
            "plant": {
                "unit_cost": [1, 2, 5],
                "setup_cost": 100,
                "worker_cost": 7,
                "units_per_worker": 30,
                "earliest_departure": 6,
            },
            "customers": [
                {
                    "name": "Shop",
                    "demand": [20, 10],
                    "opening_stock": 8,
                    "window": [9, 10],
                    "holding_cost": 1,
                    "waiting_cost": 10,
                    "service_hours": 0.25,
                }
            ],
            "trucks": [
                {"name": "Van", "count": 1, "capacity": 50, "speed": 60, "unloading_rate": 80, "cost_per_km": 1}
            ],
            "distances": [[0, 60], [30, 0]],
        }
    )
    result = evaluate(
        case, Plan(production=(40, 0), routes=(Route(period="A", truck="Van", stops=(Stop("Shop", 40),)),))
    )
    (trip,) = result.trips
    assert (trip.visits[0].arrival, trip.visits[0].waiting, trip.visits[0].leaving) == (8, 1, 9.75)
    assert trip.return_time == 10.75
    assert [(step.spoiled, step.closing) for step in result.stock[1]] == [(4, 24), (12, 2)]
    assert result.expected_cost == 40 * 2.5 + 100 + 2 * 7 + 26 + 90 + 10
    assert result.volume_freshness == pytest.approx((4 * 0.5 + 16 * 0.5 + 10 * 0.25) / 30)
    assert result.valid


def test_agrees_with_the_referee_on_random_plans(referee):
    seen = set()
    for case_of, plan_of, seeds in ((random_case_json, random_plan, 1500), (format_2_json, random_range_plan, 600)):
        for seed in range(seeds):
            data = case_of(seed)
            case = case_from_json(data)
            plan = plan_of(case, seed)
            ours, theirs = evaluate(case, plan), referee(data, plan_to_json(plan))
            has_site_freshness = not case.other_products and not case.product.shelf_life
            names = [name for name in FIGURES if name != "site_freshness" or has_site_freshness]
            assert {n: getattr(ours, n) for n in names} == pytest.approx({n: theirs[n] for n in names}), seed
            # The referee names every trip of an overbooked day and every batch that runs out, and we name each once.
            booked = [text for text in theirs["broken"] if text[:4].isdigit()]
            run_out = [text for text in theirs["broken"] if text.endswith("ships more than it has")]
            expected = len(theirs["broken"]) - len(booked) - len(run_out) + len(set(run_out))
            assert sum(broken.rule not in BOOKING for broken in ours.broken) == expected, seed
            rules = {broken.rule for broken in ours.broken}
            assert bool(rules & BOOKING) <= bool(booked) <= bool(rules & {*BOOKING, Rule.FLEET}), seed
            seen |= rules
    assert seen == set(Rule) - {Rule.STATED_TOTAL}


def test_distances_from_coordinates_agree_with_the_referee(referee, mashhad, mashhad_plan):
    case = replace(mashhad, distances=None, road_factor=1.2)
    verdict = referee(case_to_json(case), plan_to_json(mashhad_plan))
    assert evaluate(case, mashhad_plan).robust_cost == pytest.approx(verdict["robust_cost"], rel=1e-12)


def test_check_reports_misstated_totals_and_bounds(mashhad, mashhad_plan):
    plan = replace(mashhad_plan, stated_totals=(("robust_cost", 1.0),), lower_bound=4e7)
    assert [broken.rule for broken in check_plan(mashhad, plan).broken] == [Rule.STATED_TOTAL] * 2


def test_a_plan_for_another_case_is_refused(mashhad_plan):
    with pytest.raises(InputError, match="the case has no period 'Jan'"):
        evaluate(random_case(1), mashhad_plan)


def month_of_days(**customer):
    days = [f"2027-03-{day:02}" for day in range(1, 29)]
    case = case_from_json(
        {
            "periods": [{"name": day, "start": day, "end": day} for day in days],
            "plant": {"unit_cost": 1, "holding_cost": 2},
            "customers": [{"name": "Shop", "demand": [10] * 28, **customer}],
            "trucks": [
                {"name": "Van", "count": 1, "trips_per_period": 2, "capacity": 50, "speed": 60, "cost_per_km": 1}
            ],
            "distances": [[0, 5], [5, 0]],
        }
    )
    routes = tuple(Route(period=day, truck="Van", stops=(Stop("Shop", 10),)) for day in days)
    return case, Plan(production=(10,) * 28, routes=routes)


def with_first_delivery(plan, quantity):
    return replace(plan, routes=(replace(plan.routes[0], stops=(Stop("Shop", quantity),)), *plan.routes[1:]))


def test_a_truck_drives_one_trip_a_day():
    case, plan = month_of_days()
    twice = replace(plan, production=(20, *plan.production[1:]), routes=(plan.routes[0], *plan.routes))
    assert [str(broken) for broken in evaluate(case, twice).broken] == [
        "2027-03-01: 2 trips by Van, but the limit is 1, as a truck drives one trip a day"
    ]
    undated = replace(case, periods=tuple(replace(period, start=None, end=None) for period in case.periods))
    assert evaluate(undated, twice).valid


def test_shipping_more_than_there_is_earns_nothing_and_is_one_broken_rule():
    case, plan = month_of_days()
    raised = evaluate(case, with_first_delivery(plan, 40))
    assert raised.robust_cost == evaluate(case, plan).robust_cost
    assert raised.shortage == 0
    assert [str(broken) for broken in raised.broken] == ["2027-03-01: the plant ships 30 more than it has"]


def test_a_surplus_that_stays_for_weeks_is_one_cause():
    case, plan = month_of_days(storage=5)
    raised = evaluate(case, replace(with_first_delivery(plan, 40), production=(40, *plan.production[1:])))
    assert len(raised.broken) == 28
    assert [str(cause) for cause in raised.causes] == [
        "2027-03-01: Shop holds 30, but has room for 5 (also in 27 later periods)"
    ]
