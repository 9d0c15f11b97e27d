import math
from dataclasses import replace

import pytest

from freshroute.analysis.studies.factors import checked_values, factor_named, factors_of, spread_values, suggested_range
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.policies import Co2Limits
from freshroute.model.data.problems import InputError
from freshroute.model.data.sites import PeriodChange
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.validation.mistakes import case_problems
from tests.random_cases import random_case
from tests.study_cases import TWO_SHOPS, with_customers


def at(case, name, value):
    return factor_named(case, name).case_at(value)


@pytest.mark.parametrize("seed", range(12))
def test_the_present_value_changes_nothing_and_the_suggested_ones_give_valid_cases(seed):
    case = random_case(seed)
    for factor in factors_of(case):
        assert factor.present is None or factor.case_at(factor.present) == case, factor.name
        if not factor.idle:
            for value in checked_values(factor, spread_values(factor, *suggested_range(factor, None), 3)):
                assert not case_problems(factor.case_at(value)), factor.name


def test_scaled_demand_stays_whole_and_keeps_its_total_and_its_zeros():
    case = at(with_customers(TWO_SHOPS, demand=(1.0, 0.0, 1.0, 1.0, 1.0, 1.0)), "demand", 1.2)
    cells = [units for customer in case.customers for units in customer.demand]
    assert sum(cells) == 12
    assert set(cells) == {0, 1, 2}
    assert cells[1] == cells[7] == 0


def test_demand_in_fractions_is_not_rounded():
    case = replace(TWO_SHOPS, product=replace(TWO_SHOPS.product, whole_units=False))
    assert at(case, "demand", 1.25).customers[0].demand == (12.5, 12.5)


def test_fewer_customers_are_the_first_ones_with_their_distances(mashhad):
    case = at(mashhad, "customers", 2)
    assert [customer.name for customer in case.customers] == ["Sarakhs", "Quchan"]
    assert case.distances == ((0, 193, 144), (193, 0, 334), (144, 334, 0))


def test_a_mixed_fleet_grows_in_proportion_and_never_loses_a_truck():
    trucks = tuple(
        replace(TWO_SHOPS.trucks[0], name=name, count=count) for name, count in zip("XYZ", (6, 3, 1), strict=True)
    )
    case = replace(TWO_SHOPS, trucks=trucks)
    fleets = [[truck.count for truck in at(case, "fleet", total).trucks] for total in range(21)]
    assert [sum(fleet) for fleet in fleets] == list(range(21))
    assert fleets[20] == [12, 6, 2]
    assert all(list(counts) == sorted(counts) for counts in zip(*fleets, strict=True))
    assert [truck.count for truck in at(case, "fleet:Y", 5).trucks] == [6, 5, 1]


@pytest.mark.parametrize(
    ("name", "lines"),
    [
        ("unit_cost", {"production"}),
        ("setup_cost", {"setups"}),
        ("worker_cost", {"workers"}),
        ("holding_cost", {"plant_holding", "customer_holding"}),
        ("cost_per_km", {"trips"}),
    ],
)
def test_a_cost_multiplies_its_own_lines_and_no_other(mashhad, mashhad_plan, name, lines):
    before, after = (evaluate(case, mashhad_plan).costs for case in (mashhad, at(mashhad, name, 2)))
    for old, new in zip(before, after, strict=True):
        assert new.cost == pytest.approx([value * (2 if old.key in lines else 1) for value in old.cost])


def test_a_cost_is_also_multiplied_in_the_exceptions():
    case = with_customers(TWO_SHOPS, by_period=(PeriodChange(period="Tue", lateness_cost=Fuzzy(1, 2, 4)),))
    assert at(case, "lateness_cost", 3).customers[1].terms_in("Tue").lateness_cost == (3, 6, 12)


def test_co2_limits_are_set_in_kg_and_an_uncertain_one_keeps_its_shape(mashhad):
    assert at(mashhad, "production_co2", 29_000).co2_limits.production == (26_000, 29_000, 32_000)
    assert at(TWO_SHOPS, "production_co2", 50).co2_limits == Co2Limits(production=Fuzzy.crisp(50))
    assert at(TWO_SHOPS, "transport_co2", 50).co2_limits == Co2Limits(transport=50)
    assert at(TWO_SHOPS, "trip_co2", 50).co2_limits == Co2Limits(per_route=50)


def test_a_suggested_co2_range_lies_around_what_the_plan_emits(mashhad, mashhad_plan):
    evaluation = evaluate(mashhad, mashhad_plan)
    low, high = suggested_range(factor_named(mashhad, "trip_co2"), evaluation)
    assert 0.8 * high < low < max(trip.co2 for trip in evaluation.trips) < high


def test_spread_values_hold_the_present_one_and_no_repeats(mashhad):
    assert spread_values(factor_named(mashhad, "demand"), 1.3, 0.9, 3) == [0.9, 1, 1.1, 1.3]
    assert spread_values(factor_named(mashhad, "fleet"), 7, 9, 5) == [7, 8, 9]


@pytest.mark.parametrize(
    ("name", "values", "cause"),
    [
        ("demnd", [1], "did you mean 'demand'"),
        ("demand", [80], "1.2 means 20% more"),
        ("demand", [-1], "not -1"),
        ("demand", [math.nan], "not nan"),
        ("demand", [], "from 1 to 50 values"),
        ("spoilage", [40], "0.4 means 40%"),
        ("customers", [11], "from 1 to 10, not 11"),
        ("fleet", [2.5], "whole number"),
        ("cost_per_trip", [2], "charges no cost per trip"),
    ],
)
def test_a_study_that_makes_no_sense_is_refused_with_its_cause(mashhad, name, values, cause):
    with pytest.raises(InputError, match=cause):
        checked_values(factor_named(mashhad, name), values)
