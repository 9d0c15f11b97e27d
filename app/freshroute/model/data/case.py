"""The inputs of a planning run, as immutable values. They may hold mistakes: `validation` finds those."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import numpy as np

from freshroute.model.data.by_product import ByProduct, Row
from freshroute.model.data.fields import Kind, declare, fields_of
from freshroute.model.data.fuzzy import ZERO, Fuzzy
from freshroute.model.data.period import Period
from freshroute.model.data.policies import Co2Limits, Risk, Rules
from freshroute.model.data.products import Line, Product
from freshroute.model.data.roads import Roads
from freshroute.model.data.sites import Customer, Plant
from freshroute.model.data.trucks import Truck
from freshroute.text.translation import marked

Amount = TypeVar("Amount")
Matrix = tuple[tuple[float, ...], ...]


@dataclass(frozen=True, kw_only=True)
class Case:
    """Everything that a plan is made for. Site 0 is the plant; site i is customer i - 1."""

    name: str = declare(Kind.TEXT, marked("Case name"), "", help=marked("Shown on reports."))
    currency: str = declare(Kind.TEXT, marked("Currency"), "", help=marked("A label for money, such as EUR."))
    unit: str = declare(Kind.TEXT, marked("Unit"), "", help=marked("A label for quantities, such as crates."))
    source: str = declare(Kind.TEXT, marked("Source"), "", help=marked("Where the figures come from."))
    notes: str = declare(Kind.TEXT, marked("Notes"), "", help=marked("Anything worth remembering."))
    assumed: tuple[str, ...] = ()
    periods: tuple[Period, ...]
    product: Product = field(default_factory=Product)  # the first of `products`
    other_products: tuple[Product, ...] = ()
    lines: tuple[Line, ...] = ()
    plant: Plant = field(default_factory=Plant)
    customers: tuple[Customer, ...]
    trucks: tuple[Truck, ...]
    distances: Matrix | None = None
    road_factor: float = declare(
        Kind.NUMBER,
        marked("Road factor"),
        1.3,
        positive=True,
        help=marked("Without a distance table, roads are taken to be this much longer than a straight line."),
    )
    travel_hours: Matrix | None = None
    roads: Roads | None = None
    co2_limits: Co2Limits = field(default_factory=Co2Limits)
    rules: Rules = field(default_factory=Rules)
    risk: Risk = field(default_factory=Risk)

    @property
    def sites(self) -> tuple[Plant | Customer, ...]:
        return (self.plant, *self.customers)

    @property
    def products(self) -> tuple[Product, ...]:
        return (self.product, *self.other_products)

    def with_rows(self, table: str, rows: Any) -> "Case":
        """With other rows in one of the `ROW_TABLES`, and nothing else changed."""
        if table == "products":
            return replace(self, product=rows[0], other_products=tuple(rows[1:]))
        return replace(self, **{table: rows})

    def value_for(self, product: Product, value: Amount | Mapping[str, Amount], nothing: Amount) -> Amount:
        """A product's part of a value that may be by product. A plain value is that of the first product."""
        if isinstance(value, Mapping):
            return value.get(product.name, nothing)
        return value if product.name == self.product.name else nothing

    def by_product(self, values: Mapping[str, Amount]) -> Amount | Mapping[str, Amount]:
        """The form in which a value for every product is kept: plain for one product, else without the zeros."""
        if not self.other_products:
            return values[self.product.name]
        return ByProduct(
            (name, value) for name, value in values.items() if (any(value) if isinstance(value, tuple) else value)
        )

    def demand_of(self, customer: Customer, product: Product) -> Row:
        return self.value_for(product, customer.demand, (0.0,) * len(self.periods))

    def room_wanted(self, customer: Customer) -> Row:
        """By period, the room that the demand for all products takes."""
        if not self.other_products and self.product.size == 1:
            return self.demand_of(customer, self.product)
        return tuple(
            np.dot([p.size for p in self.products], [self.demand_of(customer, p) for p in self.products]).tolist()
        )

    def opening_of(self, site: Plant | Customer, product: Product) -> Row:
        """By age: first what was made in the period before the first. A customer that orders keeps none."""
        stock: Any = self.value_for(product, site.opening_stock, 0.0)
        if isinstance(site, Customer) and site.as_ordered:
            return (0.0,)
        return tuple(stock) if isinstance(stock, tuple | list) else (stock,)

    def safety_of(self, customer: Customer, product: Product) -> float:
        return 0.0 if customer.as_ordered else self.value_for(product, customer.safety_stock, 0.0)

    def storage_of(self, site: Plant | Customer) -> float | None:
        return None if isinstance(site, Customer) and site.as_ordered else site.storage

    def unit_cost_of(self, product: Product) -> Fuzzy:
        return product.unit_cost or self.plant.unit_cost

    def setup_cost_of(self, product: Product) -> Fuzzy:
        return product.setup_cost or self.plant.setup_cost

    def can_make(self, product: Product, period: int) -> bool:
        """Not while the plant or the product's line stands still."""
        idle = any(line.name == product.line and not any(line.hours[period : period + 1]) for line in self.lines)
        return self.periods[period].production_capacity != 0 and not (idle and product.line_hours(1))

    def trips_each(self, truck: Truck, period: Period) -> int:
        """The most trips of one truck in the period: at most one on each day on which the plant dispatches."""
        if period.days is not None and (self.plant.weekdays is not None or self.plant.holidays):
            return min(truck.trips_each_in(period), sum(map(self.plant.works_on, period.dates)))
        return truck.trips_each_in(period)

    def most_trips(self, truck: Truck, period: Period) -> int:
        return truck.count_in(period) * self.trips_each(truck, period)

    def is_assumed(self, table: str, field_name: str) -> bool:
        """Whether a value is marked as an assumption, by itself or with its whole table."""
        if table == "products" and self.is_assumed("product", field_name):  # as format 1 calls it
            return True
        return table in self.assumed or (f"{table}.{field_name}" if table else field_name) in self.assumed

    def visit_limit(self, demand: float) -> int | None:
        """The most trips that may serve a customer in a period whose demand takes this much room."""
        if self.rules.max_visits == "by_demand":
            return math.ceil(demand / max(truck.capacity for truck in self.trucks))
        return self.rules.max_visits


ROW_TABLES: dict[str, type] = {
    "periods": Period,
    "products": Product,
    "lines": Line,
    "customers": Customer,
    "trucks": Truck,
}
SINGLE_TABLES: dict[str, type] = {
    "plant": Plant,
    "co2_limits": Co2Limits,
    "rules": Rules,
    "risk": Risk,
}
MATRICES = ("distances", "travel_hours")


def format_of(case: Case) -> int:
    """The oldest file format that can hold the case."""
    records = [*(getattr(case, table) for table in SINGLE_TABLES), *case.products, *case.customers, *case.trucks]
    newer = (
        case.other_products
        or case.lines
        or any(isinstance(site.opening_stock, tuple | Mapping) for site in case.sites)
        or any(
            customer.by_weekday or any(change.opened for change in customer.by_period) for customer in case.customers
        )
        or any(truck.by_period or truck.vehicles for truck in case.trucks)
        or any(
            f.since > 1 and getattr(record, f.name) != f.default for record in records for f in fields_of(type(record))
        )
    )
    return 2 if newer else 1


def with_free_setups(case: Case) -> Case:
    case = replace(case, plant=replace(case.plant, setup_cost=ZERO))
    return case.with_rows("products", [replace(product, setup_cost=None) for product in case.products])
