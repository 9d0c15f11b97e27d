"""Stock from period to period, and the rules on it."""

import math
from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from freshroute.model.data.case import Case
from freshroute.model.data.site_tables import Array
from freshroute.model.evaluation.results import Lot, StockStep
from freshroute.model.evaluation.rules import TOLERANCE, BrokenRule, Checkpoint, Rule

Amount = TypeVar("Amount", float, Array)


def lots_of(case: Case, production: Sequence[float]) -> tuple[Lot, ...]:
    per_worker = case.plant.units_per_worker
    return tuple(
        Lot(
            made,
            made > TOLERANCE,
            math.ceil(made / per_worker - TOLERANCE) if per_worker else 0,
            made * period.co2_per_unit,
        )
        for period, made in zip(case.periods, production, strict=True)
    )


def stock_after(keep: float, stock: Amount, received: Amount | float, wanted: Amount | float) -> Amount:
    """A site's stock one period later, or that of many sites; below 0 by what is short."""
    return keep * stock + received - wanted


def just_in_time(keep: float, left: Array, demand: Array, safety: Array) -> Array:
    """By site and period, the deliveries needed if each comes as late as it can. `left` has survived into the first."""
    needs = np.zeros(demand.shape)
    for period, wanted in enumerate(demand.T):
        needs[:, period] = np.maximum(wanted + safety - left, 0)
        left = keep * np.maximum(left - wanted, safety)
    return needs


def stock_steps(case: Case, site: int, received: Sequence[float], wanted: Sequence[float]) -> tuple[StockStep, ...]:
    """Stock never falls below 0: what a site lacks in a period is `short`, and is not owed to the next."""
    keep = case.product.keep
    stock = (case.customers[site - 1] if site else case.plant).opening_stock
    steps = []
    for arriving, leaving in zip(received, wanted, strict=True):
        balance = stock_after(keep, stock, arriving, leaving)
        short, closing = max(0.0, -balance), max(0.0, balance)
        steps.append(StockStep(stock, stock - keep * stock, arriving, leaving, short, closing))
        stock = closing
    return tuple(steps)


def check_plant(case: Case, steps: Sequence[StockStep], found: list[BrokenRule]) -> None:
    here = Checkpoint(case, found, site=0)
    for here.period, (period, step) in enumerate(zip(case.periods, steps, strict=True)):
        here.whole(step.received, "the plant makes {value}, which is not a whole number")
        here.at_most(Rule.PRODUCTION_CAPACITY, step.received, period.production_capacity)
        here.at_least(Rule.PRODUCTION_MINIMUM, step.received, period.production_minimum)
        if step.short > TOLERANCE:
            here.report(Rule.PLANT_STOCK, step.wanted, step.on_hand)
        here.at_most(Rule.PLANT_STORAGE, step.closing, case.plant.storage)


def check_customer(
    case: Case, site: int, steps: Sequence[StockStep], visit_counts: Sequence[int], found: list[BrokenRule]
) -> None:
    customer, here = case.customers[site - 1], Checkpoint(case, found, site=site)
    after_delivery = case.rules.storage == "after_delivery"
    for here.period, (step, visits) in enumerate(zip(steps, visit_counts, strict=True)):
        if visits:
            here.at_most(Rule.VISITS, visits, case.visit_limit(step.wanted))
        here.at_most(Rule.STORAGE, step.on_hand if after_delivery else step.closing, customer.storage)
        here.at_least(Rule.SAFETY_STOCK, step.closing, customer.safety_stock)
        if case.product.shortage_cost is None and step.short > TOLERANCE:
            here.report(Rule.SHORTAGE, step.wanted, step.on_hand)
