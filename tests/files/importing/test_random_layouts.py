"""However a known case is laid out, the import gives that case or asks. It never gives another."""

import os
import random
from collections import Counter
from dataclasses import replace
from itertools import product as combinations
from pathlib import Path

import pytest

from freshroute.files.importing.workbook.whole_case import read_workbook
from freshroute.model.editing.product_edits import demand_array
from tests.random_layouts import demand_sheets, known_case, workbook_sheets
from tests.spreadsheets import as_read, read

ROUNDS = int(os.environ.get("FRESHROUTE_LAYOUTS", "60"))


def outcome_in_a_case(seed, clean):
    rng = random.Random(seed)
    case = known_case(rng)
    nothing = case.by_product({product.name: (0.0,) * len(case.periods) for product in case.products})
    empty = replace(case, customers=tuple(replace(customer, demand=nothing) for customer in case.customers))
    reading = read(empty, demand_sheets(rng, case, clean))
    if reading.questions:
        return "asked" if all(question.flags for question in reading.questions[:50]) else "asked with no way out"
    return "right" if demand_array(reading.case).tolist() == demand_array(case).tolist() else "wrong"


def outcome_as_a_new_case(seed, clean):
    rng = random.Random(seed)
    known = known_case(rng)
    attempt = read_workbook(Path("book.xlsx"), sheets=as_read(workbook_sheets(rng, known, clean)))
    if attempt.questions:
        return "asked" if all(question.flags for _, question in attempt.questions[:50]) else "asked with no way out"
    case = attempt.case
    lists = (
        {(customer.window, customer.address[:9]) for customer in case.customers},
        {(product.size, product.weight) for product in case.products},
        [(truck.count, truck.capacity) for truck in case.trucks],
    )
    is_right = lists == ({((9, 17), "Mill Lane")}, {(1 / 12, 0.5)}, [(2, 90)]) and by_month(case) == by_month(known)
    return "right" if is_right else "wrong"


def by_month(case):
    """Dated orders give a plan of days, whatever periods the known case has."""
    sums = Counter()
    for customer, product in combinations(case.customers, case.products):
        for period, wanted in zip(case.periods, case.demand_of(customer, product), strict=True):
            sums[customer.name, product.name, period.start and period.start.month] += wanted
    return +sums


@pytest.mark.parametrize("outcome", [outcome_in_a_case, outcome_as_a_new_case])
@pytest.mark.parametrize(("clean", "allowed"), [(True, {"right"}), (False, {"right", "asked"})])
def test_the_import_gives_the_case_or_asks_and_a_clean_file_asks_nothing(outcome, clean, allowed):
    outcomes = {seed: outcome(seed, clean) for seed in range(ROUNDS)}
    assert {seed: found for seed, found in outcomes.items() if found not in allowed} == {}
    assert set(outcomes.values()) == allowed
