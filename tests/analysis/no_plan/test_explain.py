import time
from dataclasses import replace
from datetime import date

import pytest

from freshroute.analysis.no_plan import Explanation, explain, least_shortage, quick_reasons
from freshroute.analysis.no_plan.fixes.mending import Mender
from freshroute.analysis.no_plan.fixes.trials import Trials
from freshroute.files.json.cases import case_to_json
from freshroute.files.json.plans import plan_to_json
from freshroute.model.data.plan import Plan, Route, Stop
from freshroute.model.data.problems import InputError
from freshroute.model.evaluation.evaluator import check_plan
from freshroute.model.evaluation.rules import Rule
from freshroute.solver.data.settings import RunSettings
from freshroute.solver.data.verdict import Verdict
from tests.analysis.no_plan.tight_cases import SMALL, first_result, having, mashhad_variants

AMPLE_SECONDS = 90  # every run below ends by itself long before


def until(enough, case, **options):
    seen = []
    return explain(
        case, time_limit=AMPLE_SECONDS, on_progress=seen.append, should_stop=lambda: enough(seen[-1]), **options
    )


def test_mashhad_with_three_trucks_needs_three_more_and_then_plans(mashhad):
    case = mashhad_variants(mashhad)["3 trucks"]
    found = until(lambda found: found.fixes and found.fixes[0].too_little, case)
    assert str(found).startswith("No plan exists")
    assert "the trucks carry 1,500" in str(found)
    assert "Add 3 trucks (6 in all, 3 more trips a period). With 5 trucks there is still no plan." in str(found)
    assert first_result(*found.fixes[0].apply(case), AMPLE_SECONDS).plan


@pytest.mark.parametrize("variant", ["capacity 1,500", "production CO2 9,000"])
def test_the_referee_passes_the_plan_that_comes_with_a_fix(mashhad, referee, variant):
    case = mashhad_variants(mashhad)[variant]
    fix = until(lambda found: found.fixes, case).fixes[0]
    changed, _ = fix.apply(case)
    assert not referee(case_to_json(changed), plan_to_json(fix.plan))["broken"]
    assert not check_plan(case, fix.plan).valid


def test_one_switch_is_offered_before_the_storage_of_many_customers(mashhad):
    case = mashhad_variants(mashhad)["after delivery"]
    found = until(lambda found: len(found.fixes) > 1, case)
    assert (found.reasons[0].customer, found.reasons[0].period) == ("Sarakhs", "Aug")
    assert found.fixes[0].apply(case)[0] == mashhad
    assert found.fixes[1].sentence.startswith("Raise the storage")
    assert check_plan(found.fixes[1].apply(case)[0], found.fixes[1].plan).valid


def test_a_conflict_that_arithmetic_misses_is_proven_by_the_model():
    # June takes two trips to Farm, 400 km; counted by full loads it would be fewer.
    case = having(SMALL, "co2_limits", transport=450)
    assert not quick_reasons(case)
    found = explain(case, time_limit=AMPLE_SECONDS)
    assert found.proven
    assert Rule.TRANSPORT_CO2 in [reason.rule for reason in found.reasons]
    assert "Raise the transport CO2 limit from 450 to 500 kg. With 499 kg there is still no plan." in str(found)
    assert all(check_plan(fix.apply(case)[0], fix.plan).valid for fix in found.fixes)


def test_only_the_lock_that_is_in_the_way_is_taken_off():
    harmless = Route(period="May", truck="Van", stops=(Stop("Shop", 30),), locked=True)
    wasteful = Route(period="June", truck="Van", stops=(Stop("Shop", 30),), locked=True)
    start = Plan(production=(30, 30), routes=(harmless, wasteful))
    found = until(lambda found: found.fixes and len(found.fixes[0].changes) == 1, SMALL, start=start)
    assert found.headline == "No plan exists that keeps every rule and every lock."
    assert found.fixes[0].sentence == "Unlock trip 1 of June."
    assert [route for route in found.fixes[0].plan.routes if route.locked] == [harmless]


def test_a_case_that_has_a_plan_is_said_to_have_one():
    found = explain(SMALL, time_limit=AMPLE_SECONDS)
    assert not found.proven
    assert not found.reasons
    assert check_plan(SMALL, found.plan).valid
    assert "one exists" in str(found)


def test_a_search_that_finds_nothing_proves_nothing():
    case, published = having(SMALL, "co2_limits", transport=450), []
    june = (Stop("Farm", 100),), (Stop("Shop", 30), Stop("Farm", 50))
    trips = [("May", (Stop("Shop", 30),)), *(("June", stops) for stops in june)]
    plan = Plan(production=(30, 180), routes=tuple(Route(period=at, truck="Van", stops=stops) for at, stops in trips))

    def knows_one_plan(changed, _start, _effort):
        return Verdict(plan if check_plan(changed, plan).valid else None)

    Mender(Trials(case, None, knows_one_plan, time.monotonic() + AMPLE_SECONDS), Explanation(), published.append).run()
    assert not any(found.proven for found in published)
    assert "One may still exist" in str(published[-1])
    assert list(map(str, published[-1].fixes)) == ["Raise the transport CO2 limit from 450 to 500 kg."]


def test_stopping_keeps_the_quick_reasons_and_calls_their_change_untested():
    found = explain(having(SMALL, "trucks", count=1), should_stop=lambda: True)
    assert found.proven
    assert not found.fixes
    assert "not tested" in str(found)
    assert "Add 1 truck" in str(found)


def test_a_case_with_a_mistake_is_refused():
    with pytest.raises(InputError, match="capacity"):
        explain(having(SMALL, "trucks", capacity=-1))


def test_the_least_shortage_is_labelled_and_breaks_only_the_rule_on_shortage():
    case = having(SMALL, "trucks", count=1)
    found = least_shortage(case, RunSettings(time_limit=AMPLE_SECONDS, workers=1))
    assert found.evaluation.shortage == 60  # June's 180, less 20 stored and one load of 100
    assert {broken.rule for broken in check_plan(case, found.plan).broken} == {Rule.SHORTAGE}
    assert found.plan.lower_bound is None
    assert found.label.startswith("Not a valid plan")
    assert "60 crates" in found.label


def test_safety_stock_is_kept_where_using_it_would_not_help():
    farm, shop = SMALL.customers
    case = replace(SMALL, customers=(farm, replace(shop, safety_stock=5, storage=5)))
    found = least_shortage(having(case, "plant", latest_return=3), RunSettings(time_limit=AMPLE_SECONDS, workers=1))
    assert {(broken.rule, broken.site) for broken in found.evaluation.broken} == {(Rule.SHORTAGE, 1)}


def test_no_shortage_plan_is_offered_where_a_shortage_cannot_help():
    assert least_shortage(having(SMALL, "customers", opening_stock=500), RunSettings()) is None


def misplaced(case, *sites):
    swapped = [
        replace(site, latitude=site.longitude, longitude=site.latitude) if index in sites else site
        for index, site in enumerate(case.sites)
    ]
    return replace(case, plant=swapped[0], customers=tuple(swapped[1:]))


@pytest.mark.parametrize("sites", [(3,), (0,), (1, 2)])
def test_swapped_coordinates_are_blamed_and_no_limit_is(mashhad, sites):
    right = replace(mashhad, distances=None, road_factor=1.1)
    case = misplaced(right, *sites)
    found = explain(case, time_limit=AMPLE_SECONDS)
    assert len(found.suspects) == len(sites)
    assert str(found).splitlines()[1] == "Check these inputs first:"
    assert "CO2" not in str(found)
    assert [fix.apply(case)[0] for fix in found.fixes] == [right]


def test_a_demand_with_stray_digits_is_suspected_before_the_fleet(mashhad):
    first = mashhad.customers[0]
    typo = replace(first, demand=(first.demand[0] * 1000, *first.demand[1:]))
    found = explain(replace(mashhad, customers=(typo, *mashhad.customers[1:])), should_stop=lambda: True)
    (suspect,) = found.suspects
    assert first.name in suspect
    assert "times its usual demand" in suspect


def test_each_truck_type_that_would_do_is_offered_with_its_cost():
    van = replace(SMALL.trucks[0], count=1, cost_per_km=1)
    lorry = replace(van, name="Lorry", count=0, capacity=400, cost_per_km=3, cost_per_trip=50)
    bike = replace(van, name="Bike", count=0, capacity=40, speed=1)  # never back in time
    case = having(replace(SMALL, trucks=(lorry, bike, van)), "plant", latest_return=20)
    found = until(lambda found: sum(bool(fix.cost_note) for fix in found.fixes) > 1, case)
    cheaper, dearer = (fix for fix in found.fixes if fix.cost_note)
    assert cheaper.sentence.startswith("Add 1 truck of the type Van")
    assert dearer.sentence == "Add 1 truck of the type Lorry (1 in all, 1 more trip a period, at 50 a trip and 3 a km)."
    for fix in (cheaper, dearer):
        evaluation = check_plan(fix.apply(case)[0], fix.plan)
        assert evaluation.valid
        assert f"costs about {evaluation.robust_cost:,.0f}." in str(fix)
    assert "Bike" not in str(found)


def test_a_second_trip_on_one_day_is_not_counted_on():
    days = [replace(period, start=date(2027, 3, n), end=date(2027, 3, n)) for n, period in enumerate(SMALL.periods, 1)]
    case = having(replace(SMALL, periods=tuple(days)), "trucks", count=1, trips_per_period=2)
    found = until(lambda found: found.fixes, case)
    assert "(1 trip a period, as a truck drives one trip a day)" in str(found)
    assert found.fixes[0].sentence == "Add 1 truck (2 in all, 1 more trip a period)."
