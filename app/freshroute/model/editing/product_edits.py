"""Keeps what is held by product with its product: demand, stock, lots and the goods of each stop."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from freshroute.model.data.by_product import ByProduct, Row
from freshroute.model.data.case import Case
from freshroute.model.data.plan import Plan, Route, Stop
from freshroute.model.data.project import Project
from freshroute.model.editing.life_in_days import with_lives_renamed

Renames = Mapping[str, str | None]  # old name to new name, or to None once it is gone


def has_stock_by_product(case: Case) -> bool:
    """Whether one number for each site is too little to say what it has in stock."""
    return bool(case.other_products or case.product.shelf_life) or any(
        isinstance(stock, tuple | Mapping)
        for site in case.sites
        for stock in (site.opening_stock, getattr(site, "safety_stock", 0.0))
    )


def parts_of(case: Case, value: Any) -> dict[str, Any]:
    """By the product's name, without those that are left out."""
    return dict(value) if isinstance(value, Mapping) else {case.product.name: value}


def from_parts(case: Case, parts: Mapping[str, Any], nothing: Any = 0.0) -> Any:
    """The form in which a case keeps a value. The part of an unknown product stays, as a mistake to be mended."""
    if not case.other_products and parts.keys() - {case.product.name}:
        return ByProduct(parts)
    value = case.by_product({case.product.name: nothing, **parts})
    return value if isinstance(nothing, tuple) else value or nothing


def each_row(rows: Any, change: Callable[[Row], Row]) -> Any:
    """Changes a row of numbers, or that of each product."""
    return ByProduct((name, change(row)) for name, row in rows.items()) if isinstance(rows, Mapping) else change(rows)


def demand_array(case: Case) -> NDArray[np.float64]:
    """By customer, product and period. A draft's row of another length is cut or padded."""
    periods, index = len(case.periods), {product.name: at for at, product in enumerate(case.products)}
    demand = np.zeros((len(case.customers), len(case.products), periods))
    for row, customer in enumerate(case.customers):
        for name, values in parts_of(case, customer.demand).items():
            if name in index:
                demand[row, index[name], : len(values)] = values[:periods]
    return demand


def following_products(project: Project, before: Case, renames: Renames) -> Project:
    """`project` has its new products already, and everything else as it was `before`."""
    case, nothing = project.case, (0.0,) * len(before.periods)

    def moved(value: Any, empty: Any = 0.0) -> Any:
        parts = ((renames.get(name, name), part) for name, part in parts_of(before, value).items())
        return from_parts(case, {name: part for name, part in parts if name is not None}, empty)

    customers = tuple(
        replace(
            c, demand=moved(c.demand, nothing), opening_stock=moved(c.opening_stock), safety_stock=moved(c.safety_stock)
        )
        for c in case.customers
    )
    plant = replace(case.plant, opening_stock=moved(case.plant.opening_stock))
    case = with_lives_renamed(replace(case, plant=plant, customers=customers), renames)
    return replace(project, case=case, plan=project.plan and _plan_following(project.plan, before, case, renames))


def _plan_following(plan: Plan, before: Case, case: Case, renames: Renames) -> Plan:
    lots = {renames.get(product.name, product.name): plan.lots_of(before, product) for product in before.products}
    rows = {product.name: lots.get(product.name, (0.0,) * len(case.periods)) for product in case.products}

    def route_following(route: Route) -> Route:
        stops: list[Stop] = []
        reloaded = False
        for stop in route.stops:
            named = ((renames.get(line.product, line.product), line) for line in plan.goods_of(before, stop))
            goods = tuple(line._replace(product=name) for name, line in named if name is not None)
            reloaded |= stop.after_reload
            if goods:
                plain = not case.other_products and not any(line.age for line in goods)
                quantity = sum(line.quantity for line in goods)
                stops.append(Stop(stop.customer, quantity, () if plain else goods, reloaded and bool(stops)))
                reloaded = False
        return replace(route, stops=tuple(stops))

    routes = tuple(new for old in plan.routes if (new := route_following(old)).stops or not old.stops)
    product = (renames.get(plan.product, plan.product) or "") if not case.other_products else ""
    return replace(plan, routes=routes, product=product, production=ByProduct()).with_lots(case, rows)
