from dataclasses import replace
from datetime import date

from freshroute.model.comparison.orders import order_changes
from freshroute.model.data.by_product import ByProduct
from freshroute.model.data.calendar import make_periods
from freshroute.model.data.sites import Customer
from tests.small_dairy import DAIRY, with_row


def test_a_new_customer_had_no_orders_and_the_earliest_change_comes_first():
    later = with_row(DAIRY, "customers", 1, demand=ByProduct({"Milk": (10, 10, 0, 10, 10, 10, 10)}))
    inn = Customer(name="Inn", demand=ByProduct({"Cheese": (0, 3, 0, 0, 0, 0, 0)}))
    later = replace(later, customers=(inn, *later.customers), distances=None)
    assert order_changes(DAIRY, later) == [(1, 0, "Cheese", 0, 3), (2, 2, "Milk", 10, 0)]


def test_a_new_name_and_new_periods_change_no_order():
    assert order_changes(DAIRY, with_row(DAIRY, "customers", 1, name="Store")) == []
    assert (
        order_changes(
            DAIRY, replace(DAIRY, periods=make_periods(date(2027, 4, 1), "day", 7), customers=DAIRY.customers[:1])
        )
        == []
    )
