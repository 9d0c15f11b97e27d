"""Makes a case an instance: costs at their robust prices, no limit as infinity, and locks already taken out."""

import math
from collections.abc import Sequence
from dataclasses import replace
from statistics import fmean

import numpy as np

from freshroute.model.data.case import Case
from freshroute.model.data.fields import or_unlimited
from freshroute.model.data.plan import Plan
from freshroute.model.data.products import Product
from freshroute.model.data.site_tables import straight_km
from freshroute.model.evaluation.evaluator import deliveries_of
from freshroute.model.evaluation.results import Trip
from freshroute.model.evaluation.stock import demand_table, opening_table
from freshroute.model.evaluation.timetable import drive_all
from freshroute.solver.data.instance import (
    CLOCK,
    DETAIL,
    NO_VISIT_LIMIT,
    PERIOD,
    PRODUCT,
    PRODUCTION,
    RULES,
    SITE,
    TERM,
    TRUCK,
    Instance,
    ProductRange,
    Table,
    blank,
    blank_record,
)
from freshroute.solver.data.solution import locked_routes


def instance_of(case: Case, start: Plan | None = None) -> Instance:
    locked = () if start is None else drive_all(case, replace(start, routes=locked_routes(start)))
    goods = _range(case, start, locked)
    product = case.product if goods.plain else _loosest_product(case)
    km, terms, trucks = _distances(case), _terms(case), _trucks(case, product, goods)
    instance = Instance(
        rules=_rules(case, product, goods),
        production=_production(case),
        clock=_clock(case, terms, trucks),
        sites=_sites(case, product),
        terms=terms,
        details=blank(terms.shape, DETAIL),
        periods=_periods(case, product),
        trucks=trucks,
        admits=np.array([[True] * len(trucks), *([c.admits(truck) for truck in case.trucks] for c in case.customers)]),
        fleet=np.array(
            [[case.most_trips(truck, period) for truck in case.trucks] for period in case.periods], np.int64
        ),
        km=km,
        hours=km if case.travel_hours is None else np.array(case.travel_hours, float),
        goods=goods,
        waste_is_free=any((p.keep < 1 or not goods.plain) and case.unit_cost_of(p).high == 0 for p in case.products),
    )
    _fill_in_stock(instance)
    truck_of = {truck.name: index for index, truck in enumerate(case.trucks)}
    for trip in locked:
        _take_out_trip(instance, trip, truck_of[trip.truck])
    for index, period in enumerate(case.periods if start else ()):
        if not math.isnan(room := goods.products.room @ goods.locked_lots[:, index]):
            instance.periods[index].least = instance.periods[index].most = room
        if start and period.name in start.locked_periods:
            instance.fleet[index] = instance.terms.visits[:, index] = 0
    return instance


def is_plain(case: Case) -> bool:
    """Whether it has one product that the kernels can plan as it is."""
    product = case.product
    special = product.shelf_life, product.transit_loss, product.minimum_lot, product.line, product.size != 1
    spoiling_costs = product.disposal_cost > 0 and product.keep < 1
    by_age = any(len(case.opening_of(site, product)) > 1 for site in case.sites)
    return not (
        case.other_products or any(special) or spoiling_costs or by_age or any(c.as_ordered for c in case.customers)
    )


def _loosest_product(case: Case) -> Product:
    """Stands for all of them in the tables of room."""
    spoilage, fresh_hours = min(p.spoilage_rate for p in case.products), fmean(p.fresh_hours for p in case.products)
    return Product(spoilage_rate=spoilage, fresh_hours=fresh_hours, whole_units=False)


def _range(case: Case, start: Plan | None, locked: Sequence[Trip]) -> ProductRange:
    products, price, lines = blank(len(case.products), PRODUCT), case.risk.price, [line.name for line in case.lines]
    for row, product in zip(products, case.products, strict=True):
        cost, sale_price = case.unit_cost_of(product), or_unlimited(product.sale_price)
        row.room, row.weight, row.keep, row.whole = product.size, product.weight, product.keep, product.whole_units
        row.unit_cost, row.setup_cost = price(cost), price(case.setup_cost_of(product))
        row.disposal, row.loss = product.disposal_cost, product.transit_loss
        row.shortage, row.fresh_hours = or_unlimited(product.shortage_cost), product.fresh_hours
        row.minimum_lot, row.changeover = product.rounded_up(product.minimum_lot), product.changeover_hours
        row.hours_each = 1 / or_unlimited(product.line_rate)
        row.headroom, row.margin = sale_price - case.risk.assumed_cost(cost) + 1e-9, sale_price - cost.high
        row.life, row.ready, row.oldest = (
            product.shelf_life or 0,
            product.shipping_ages.start,
            product.shipping_ages.stop - 1,
        )
        row.line = -1 if product.line is None else lines.index(product.line)
    locked_lots = np.full((len(products), len(case.periods)), np.nan)
    if start is not None:
        kept = [start.keeps_lot(period.name) for period in case.periods]
        locked_lots[:, kept] = np.array([start.lots_of(case, product) for product in case.products])[:, kept]
    return ProductRange(
        products=products,
        demand=np.array([demand_table(case, product) for product in case.products]),
        safety=np.array([[0.0, *(case.safety_of(c, product) for c in case.customers)] for product in case.products]),
        opening=[opening_table(case, product) for product in case.products],
        locked=deliveries_of(case, locked),
        locked_lots=locked_lots,
        line_hours=np.array([line.hours for line in case.lines], float).reshape(-1, len(case.periods)),
        storage=np.array([or_unlimited(case.storage_of(site)) for site in case.sites]),
        ordering=np.array([False, *(customer.as_ordered for customer in case.customers)]),
        after_delivery=case.rules.storage == "after_delivery",
        plain=is_plain(case),
    )


def _fill_in_stock(instance: Instance) -> None:
    """With several products only the demand that must be met counts, and storage is left open."""
    goods, sites, terms = instance.goods, instance.sites, instance.terms
    counted = goods.products.room[:, None] * (goods.plain | ~goods.optional)
    counted[:, 0] = goods.products.room
    sites.opening = (counted * [table.sum(axis=1) for table in goods.opening]).sum(axis=0)
    sites.safety, sites.storage = (counted * goods.safety).sum(axis=0), goods.storage if goods.plain else math.inf
    terms.demand = np.einsum("ps,pst->st", counted, goods.demand)
    terms.ceiling[1:] = sites.storage[1:, None] - terms.demand[1:] * goods.after_delivery
    terms.holding_ahead[1:] = instance.holding_ahead()[1:]
    if goods.plain and goods.optional.any():
        instance.details.optional[goods.optional[0]], instance.details.shortage = math.inf, instance.rules.shortage
    instance.details.density = (goods.products.weight / goods.products.room).min()


def _distances(case: Case) -> Table:
    if case.distances is not None:
        return np.array(case.distances, float)
    return straight_km(case.sites, case.sites) * case.road_factor


def _rules(case: Case, product: Product, goods: ProductRange) -> Table:
    rules, products = blank_record(RULES), goods.products
    rules.keep, rules.fade, rules.whole, rules.fresh_hours = product.keep, 1, product.whole_units, product.fresh_hours
    rules.least_drop, rules.shortage = product.rounded_up(case.rules.minimum_drop), or_unlimited(product.shortage_cost)
    rules.transport_co2_limit = or_unlimited(case.co2_limits.transport)
    rules.margin = (products.margin / products.room).max()
    rules.margin_penalty = case.risk.margin_penalty if np.isfinite(products.margin).any() else 0
    rules.locked_carrying, rules.by_site = -math.inf, case.rules.freshness == "site"
    rules.total_demand = products.room @ goods.demand.sum(axis=(1, 2))
    return rules


def _production(case: Case) -> Table:
    plant, risk, co2, production = case.plant, case.risk, case.co2_limits.production, blank_record(PRODUCTION)
    production.unit_cost = risk.price(case.unit_cost_of(case.product))
    production.setup_cost = risk.price(case.setup_cost_of(case.product))
    production.worker_cost = risk.price(plant.worker_cost) if plant.units_per_worker else 0
    production.per_worker, production.co2_penalty = plant.units_per_worker or 1, risk.co2_penalty
    production.co2_limit, production.co2_free = (risk.allowance(co2), co2.low) if co2 else (math.inf, math.inf)
    return production


def _clock(case: Case, terms: Table, trucks: Table) -> Table:
    plant, clock = case.plant, blank_record(CLOCK)
    clock.earliest_departure, clock.latest_departure = plant.earliest_departure, or_unlimited(plant.latest_departure)
    clock.latest_return, clock.grace = or_unlimited(plant.latest_return), case.rules.grace
    limited = np.isfinite([trucks.max_shift, trucks.max_driving, trucks.break_after]).any()
    clock.day_rules = limited or trucks.reloads.any() or trucks.per_hour.any()
    may_wait, may_be_late = terms.opens > plant.earliest_departure, np.isfinite(terms.closes)
    late_costs = clock.grace > 0 and (may_be_late & (terms.lateness > 0)).any()
    clock.priced = (may_wait & (terms.waiting > 0)).any() or late_costs or trucks.per_hour.any()
    deadlines = plant.latest_return is not None or (clock.grace < math.inf and may_be_late.any())
    clock.timed = clock.priced or clock.day_rules or deadlines
    return clock


def _sites(case: Case, product: Product) -> Table:
    sites = blank(len(case.sites), SITE)
    sites.holding, sites.keep, sites.leg_factor = (
        [case.risk.price(site.holding_cost) for site in case.sites],
        product.keep,
        1,
    )
    sites.service[1:] = [customer.service_hours for customer in case.customers]
    return sites


def _terms(case: Case) -> Table:
    horizon, price = len(case.periods), case.risk.price
    no_score = 1.0 if case.rules.freshness == "site" else 0.0
    rows = [(0.0, 0.0, math.inf, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0)] * horizon
    for customer in case.customers:
        for period, demand in zip(case.periods, case.room_wanted(customer), strict=True):
            window, waiting, lateness, closed = customer.terms_in(period)
            opens, closes = window or (0.0, math.inf)
            visits = 0 if closed else int(min(or_unlimited(case.visit_limit(demand)), NO_VISIT_LIMIT))
            rows.append((0.0, opens, closes, price(waiting), price(lateness), 0.0, 0.0, no_score, 0.0, visits))
    return np.array(rows, TERM).reshape(-1, horizon).view(np.recarray)


def _periods(case: Case, product: Product) -> Table:
    periods = blank(len(case.periods), PERIOD)
    periods.least = [product.rounded_up(period.production_minimum) for period in case.periods]
    periods.most = [product.rounded_down(or_unlimited(period.production_capacity)) for period in case.periods]
    periods.co2 = [period.co2_per_unit for period in case.periods]
    periods.pace = [1 / period.speed_factor for period in case.periods]
    return periods


def _trucks(case: Case, product: Product, goods: ProductRange) -> Table:
    trucks, products = blank(len(case.trucks), TRUCK), goods.products
    headroom, lightest = (products.headroom / products.room).max(), (products.weight / products.room).min()
    for row, truck in zip(trucks, case.trucks, strict=True):
        row.max_weight = or_unlimited(truck.max_weight)
        row.capacity = product.rounded_down(min(truck.capacity, row.max_weight / lightest if lightest else math.inf))
        row.pace = 1 / or_unlimited(truck.speed) if case.travel_hours is None else 1
        row.unloading = 1 / or_unlimited(truck.unloading_rate)
        row.per_km, row.per_trip, row.per_hour = truck.cost_per_km, truck.cost_per_trip, truck.cost_per_hour
        row.co2, row.carrying = truck.co2_per_km, truck.cost_per_km / truck.capacity
        row.longest_trip = (or_unlimited(case.co2_limits.per_route) + 1e-9) / row.co2 if row.co2 else math.inf
        row.longest_leg = headroom / row.carrying if row.carrying else math.copysign(math.inf, headroom)
        row.reloads, row.reload_hours = truck.reloads, truck.reload_hours
        row.max_shift, row.max_driving = or_unlimited(truck.max_shift), or_unlimited(truck.max_driving)
        row.break_after, row.break_hours = or_unlimited(truck.break_after), truck.break_hours
    return trucks


def _take_out_trip(instance: Instance, trip: Trip, truck: int) -> None:
    rules = instance.rules
    instance.fleet[trip.period, truck] = max(0, instance.fleet[trip.period, truck] - 1)
    instance.periods[trip.period].locked += trip.load
    rules.transport_co2_limit -= trip.co2
    rules.locked_cost += trip.cost
    for visit in trip.visits:
        term = instance.terms[visit.site, trip.period]
        term.locked += visit.quantity
        term.visits = max(0, term.visits - 1)
        if rules.by_site:
            term.locked_score = min(term.locked_score, visit.speed_score)
        else:
            term.locked_score += visit.quantity * visit.speed_score
        rules.locked_cost += term.waiting * visit.waiting + term.lateness * visit.lateness
        rules.locked_carrying = max(rules.locked_carrying, instance.trucks[truck].carrying * visit.km)
