from dataclasses import replace

import pytest

from freshroute.model.data.by_product import ByProduct
from freshroute.model.validation.first_days import lacking_at_first, opening_stock_doubts
from tests.small_dairy import DAIRY, with_row

RIPENING = with_row(DAIRY, "products", 0, shelf_life=9, ready_after=2)  # 30 crates are wanted each day


def stocked(case, milk):
    return replace(case, plant=replace(case.plant, opening_stock=ByProduct({"Milk": milk})))


@pytest.mark.parametrize(("milk", "lack"), [(60, [(0, 30)]), ((0, 50), [(1, 10)]), ((30, 30), [])])
def test_stock_must_be_ripe_and_last_until_the_first_lot_is(milk, lack):
    assert [found[1:] for found in lacking_at_first(stocked(RIPENING, milk))] == lack


def test_a_line_that_stands_still_at_first_needs_stock_too():
    idle = with_row(DAIRY, "lines", 0, hours=(0, 8, 8, 8, 8, 8, 8))
    assert [found[1:] for found in lacking_at_first(idle)] == [(0, 30)]
    assert lacking_at_first(DAIRY) == []


def test_the_doubt_says_what_to_type():
    (doubt,) = opening_stock_doubts(RIPENING)
    assert doubt.message.endswith("type stock that is old enough as 0 + 30")
