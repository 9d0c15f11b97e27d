"""However a known case is laid out, the import gives that case or asks. It never gives another."""

import os
import random
from dataclasses import replace

import pytest

from freshroute.model.editing.product_edits import demand_array
from tests.random_layouts import demand_sheets, known_case
from tests.spreadsheets import read

ROUNDS = int(os.environ.get("FRESHROUTE_LAYOUTS", "100"))


def outcome(seed, clean):
    rng = random.Random(seed)
    case = known_case(rng)
    nothing = case.by_product({product.name: (0.0,) * len(case.periods) for product in case.products})
    empty = replace(case, customers=tuple(replace(customer, demand=nothing) for customer in case.customers))
    reading = read(empty, demand_sheets(rng, case, clean))
    if reading.questions:
        return "asked" if all(question.flags for question in reading.questions[:50]) else "asked with no way out"
    return "right" if demand_array(reading.case).tolist() == demand_array(case).tolist() else "wrong"


@pytest.mark.parametrize(("clean", "allowed"), [(True, {"right"}), (False, {"right", "asked"})])
def test_the_import_gives_the_case_or_asks_and_a_clean_file_asks_nothing(clean, allowed):
    outcomes = {seed: outcome(seed, clean) for seed in range(ROUNDS)}
    assert {seed: found for seed, found in outcomes.items() if found not in allowed} == {}
    assert set(outcomes.values()) == allowed
