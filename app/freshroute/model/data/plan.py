"""The decisions: how much to make, and which trips to drive."""

import datetime
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from freshroute.model.data.by_product import ByProduct, Row, Rows
from freshroute.model.data.case import Case
from freshroute.model.data.products import Product


class Goods(NamedTuple):
    """So much of a product, from the batch that was made `age` periods before it is delivered."""

    product: str
    quantity: float
    age: int = 0


class _Call(NamedTuple):
    customer: str
    quantity: float


class Stop(_Call):
    """Unpacks as (customer, quantity). With `goods`, the quantity is just the sum of their units.

    With `after_reload`, the truck goes back to the plant for a new load before this stop.
    """

    goods: tuple[Goods, ...]
    after_reload: bool

    def __new__(
        cls, customer: str, quantity: float = 0.0, goods: tuple[Goods, ...] = (), after_reload: bool = False
    ) -> "Stop":
        stop = super().__new__(cls, customer, sum(line.quantity for line in goods) if goods else quantity)
        vars(stop).update(goods=goods, after_reload=after_reload)
        return stop

    @classmethod
    def _make(cls, values: Iterable[Any]) -> "Stop":  # type: ignore[override]
        return cls(*values)

    def _replace(self, /, **changes: Any) -> "Stop":
        """A new quantity scales the goods."""
        if "quantity" in changes and "goods" not in changes and self.goods:
            shares = [line.quantity / self.quantity if self.quantity else 1 / len(self.goods) for line in self.goods]
            lines = zip(self.goods, shares, strict=True)
            changes["goods"] = tuple(line._replace(quantity=changes["quantity"] * share) for line, share in lines)
        return Stop(**{"customer": self.customer, "quantity": self.quantity, **vars(self), **changes})

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("a stop cannot be changed")

    def __eq__(self, other: object) -> bool:
        more = getattr(other, "goods", ()), getattr(other, "after_reload", False)
        return super().__eq__(other) is True and (self.goods, self.after_reload) == more

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = _Call.__hash__

    def __repr__(self) -> str:
        more = "".join(f", {name}={value!r}" for name, value in vars(self).items() if value)
        return f"Stop(customer={self.customer!r}, quantity={self.quantity!r}{more})"


@dataclass(frozen=True, slots=True, kw_only=True)
class Route:
    """One truck's day. No `departure` means the plant's earliest. Planning again keeps a `locked` trip as it is."""

    period: str
    truck: str
    stops: tuple[Stop, ...]
    departure: float | None = None
    locked: bool = False
    date: datetime.date | None = None
    vehicle: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Plan:
    """`stated_totals` are what a plan file claimed; only `check_plan` reads them.

    `locked_lots` and `locked_periods` name periods whose production, or production and trips, planning again keeps.
    A plain `production`, and a stop without goods, are of the `product` named, or else of the case's first.
    """

    production: Rows
    routes: tuple[Route, ...] = ()
    lower_bound: float | None = None
    locked_lots: frozenset[str] = frozenset()
    locked_periods: frozenset[str] = frozenset()
    stated_totals: tuple[tuple[str, float], ...] = ()
    product: str = ""

    def lots_of(self, case: Case, product: Product) -> Row:
        nothing = (0.0,) * len(case.periods)
        if isinstance(self.production, Mapping):
            return self.production.get(product.name, nothing)
        return self.production if product.name == (self.product or case.product.name) else nothing

    def goods_of(self, case: Case, stop: Stop) -> tuple[Goods, ...]:
        return stop.goods or (Goods(self.product or case.product.name, stop.quantity),)

    def with_lots(self, case: Case, lots: Mapping[str, Row]) -> "Plan":
        """With other lots for some products, by name."""
        merged = {product.name: lots.get(product.name, self.lots_of(case, product)) for product in case.products}
        return replace(self, production=ByProduct(merged) if case.other_products else merged[case.product.name])

    @property
    def has_locks(self) -> bool:
        return bool(self.locked_lots or self.locked_periods) or any(route.locked for route in self.routes)

    def keeps_route(self, route: Route) -> bool:
        return route.locked or route.period in self.locked_periods

    def keeps_lot(self, period: str) -> bool:
        return period in self.locked_lots or period in self.locked_periods
