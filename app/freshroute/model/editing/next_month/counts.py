"""Counted stock, by site, product and age."""

from collections.abc import Mapping
from typing import Any

from freshroute.model.data.by_product import Row, Stock
from freshroute.model.data.case import Case
from freshroute.model.data.products import Product
from freshroute.model.evaluation.rules import TOLERANCE

Shelf = tuple[int, int]  # a site and a product


def shelves_of(case: Case) -> list[Shelf]:
    """What there is to count: all at the plant, and at a customer that keeps stock the products that it uses."""
    shelves = [(0, p) for p in range(len(case.products))]
    for site, customer in enumerate(case.customers, 1):
        for p, product in enumerate(() if customer.as_ordered else case.products):
            stocked = case.safety_of(customer, product) or any(case.opening_of(customer, product))
            if not case.other_products or stocked or any(case.demand_of(customer, product)):
                shelves.append((site, p))
    return shelves


def by_age(case: Case, stock: Stock, product: Product) -> Row:
    units: Any = case.value_for(product, stock, 0.0)
    return units if isinstance(units, tuple) else (units,)


def as_stock(case: Case, site: int, batches: Mapping[Shelf, Row]) -> Stock:
    """A site's batches in the form of an opening stock. Only a product with a shelf life keeps its ages."""
    stock: dict[str, float | Row] = {}
    for p, product in enumerate(case.products):
        row = batches.get((site, p), ())
        ages = max((age + 1 for age, units in enumerate(row) if units), default=0)
        stock[product.name] = row[:ages] if product.shelf_life and ages > 1 else float(sum(row))
    return case.by_product(stock)


def with_total(batches: Row, total: float) -> Row:
    """What is missing was sold, oldest first. What is over is taken to be as old as the youngest batch there."""
    counted, left = [], total
    for units in batches:
        counted.append(min(units, left))
        left -= counted[-1]
    counted = counted or [0.0]
    counted[next((age for age, units in enumerate(batches) if units > TOLERANCE), 0)] += left
    return tuple(round(units, 11) for units in counted)
