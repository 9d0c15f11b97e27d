"""Carries a plan over to a case whose periods, customers, products or truck types were renamed or removed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from freshroute.model.data.by_product import ByProduct
from freshroute.model.data.case import Case
from freshroute.model.data.period import Period
from freshroute.model.data.plan import Plan, Route, Stop
from freshroute.model.data.products import Product
from freshroute.model.data.sites import Customer
from freshroute.model.data.trucks import Truck

_NewName = Callable[[str], str | None]  # None for what is gone
_Named = Period | Customer | Truck | Product


def fit_plan(plan: Plan, made_for: Case, case: Case) -> Plan:
    """Follow what was renamed and leave out what was removed. The bound held for the old inputs only."""
    periods, products = new_names(made_for.periods, case.periods), new_names(made_for.products, case.products)
    if len(made_for.products) == len(case.products) == 1:
        products = {made_for.product.name: case.product.name}
    lots = {}
    for product in made_for.products:
        made = dict(zip((periods.get(p.name) for p in made_for.periods), plan.lots_of(made_for, product), strict=True))
        if product.name in products:
            lots[products[product.name]] = tuple(made.get(period.name, 0.0) for period in case.periods)
    customers, trucks = new_names(made_for.customers, case.customers), new_names(made_for.trucks, case.trucks)
    plain = plan.product or made_for.product.name
    plan = renamed_plan(replace(plan, product=plain), periods.get, customers.get, trucks.get, products.get)
    product_name = "" if plan.product == case.product.name and not case.other_products else plan.product
    plan = replace(plan, production=ByProduct(), product=product_name).with_lots(case, lots)
    routes = tuple(_still_dispatched(route, case) for route in plan.routes if route.stops)
    return replace(plan, routes=routes, lower_bound=None, stated_totals=())


def renamed_plan(
    plan: Plan, periods: _NewName = str, customers: _NewName = str, trucks: _NewName = str, products: _NewName = str
) -> Plan:
    """A trip goes with its period, its type of truck or its last customer, and a stop with its last product."""
    plain = plan.product and products(plan.product)
    routes = []
    for route in plan.routes:
        period, truck = periods(route.period), trucks(route.truck)
        stops = _renamed_stops(route.stops, customers, products, plain is not None)
        if period is not None and truck is not None and (stops or not route.stops):
            renamed = replace(route, period=period, truck=truck, stops=stops)
            routes.append(route if renamed == route else renamed)  # the selection follows a trip by its identity
    lots, whole = (
        frozenset(name for name in map(periods, locked) if name is not None)
        for locked in (plan.locked_lots, plan.locked_periods)
    )
    production = plan.production
    if isinstance(production, Mapping):
        production = ByProduct((name, row) for old, row in production.items() if (name := products(old)) is not None)
    elif plain is None:
        production = (0.0,) * len(production)
    plan = replace(plan, production=production, product=plain or "")
    return replace(plan, routes=tuple(routes), locked_lots=lots, locked_periods=whole)


def _renamed_stops(
    stops: Sequence[Stop], customers: _NewName, products: _NewName, keep_plain: bool
) -> tuple[Stop, ...]:
    kept: list[Stop] = []
    reload_due = False
    for stop in stops:
        reload_due = reload_due or stop.after_reload
        goods = stop.goods
        if products is not str:
            goods = tuple(line._replace(product=new) for line in goods if (new := products(line.product)) is not None)
        if (name := customers(stop.customer)) is not None and (goods if stop.goods else keep_plain):
            kept.append(Stop(name, stop.quantity, goods, reload_due and bool(kept)))
            reload_due = False
    return tuple(kept)


def _still_dispatched(route: Route, case: Case) -> Route:
    """Without a date that its period no longer has, or a vehicle that its type no longer lists."""
    if route.date and route.date not in next(p.dates or [route.date] for p in case.periods if p.name == route.period):
        route = replace(route, date=None)
    listed = (vehicle.name for truck in case.trucks if truck.name == route.truck for vehicle in truck.vehicles)
    return route if route.vehicle is None or route.vehicle in listed else replace(route, vehicle=None)


def new_names(before: Sequence[_Named], after: Sequence[_Named]) -> dict[str, str]:
    """Old name to new, for the rows that stay. One was renamed if it is gone and a new one equals it in all else."""
    old_names, names = {row.name for row in before}, {row.name for row in after}
    newcomers = [row for row in after if row.name not in old_names]
    found = {}
    for row in before:
        if row.name in names:
            found[row.name] = row.name
        elif twin := next((new for new in newcomers if replace(row, name=new.name) == new), None):
            newcomers.remove(twin)
            found[row.name] = twin.name
    return found
