"""Among plans of equal cost, the one that a planner would drive: nothing made for nobody, and no needless waiting."""

from collections.abc import Sequence
from dataclasses import replace

from freshroute.model.data.case import Case
from freshroute.model.data.fields import or_unlimited
from freshroute.model.data.plan import Plan
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.model.evaluation.results import Evaluation, Trip
from freshroute.model.evaluation.rules import TOLERANCE
from freshroute.model.evaluation.stock import stock_after
from freshroute.solver.data.conversion import is_plain

Priced = tuple[Plan, Evaluation]

_SPARE_HOURS = 0.25  # a delay that saves no money leaves this much before a window closes
_MOST_TRIED_ALONE = 20_000  # customers squared, times periods, as each try evaluates the whole plan


def units_moved(evaluation: Evaluation) -> float:
    """All that is made, and all that is delivered."""
    return round(sum(step.received + step.wanted for step in evaluation.stock[0]), 6)


def without_surplus(case: Case, plan: Plan, evaluation: Evaluation) -> Priced:
    """Cuts the deliveries and lots that no demand or safety stock needs, where that costs nothing."""
    if not is_plain(case):  # its goods are given out by need, and its models settle their own ties
        return plan, evaluation
    best = _no_dearer(case, _with_least_lots(case, plan), (plan, evaluation))
    sites = range(1, len(case.sites))
    cut = _no_dearer(case, _with_least_deliveries(case, *best, sites), best)
    if cut is best and len(sites) ** 2 * len(case.periods) <= _MOST_TRIED_ALONE:
        for site in sites:  # one customer's surplus may be cheaper to keep there than at the plant
            cut = _no_dearer(case, _with_least_deliveries(case, *cut, [site]), cut)
    return cut


def without_waiting(case: Case, plan: Plan, evaluation: Evaluation) -> Priced:
    """Trucks wait at the plant instead of at a closed door. No return moves, and no stop becomes late."""
    routes = tuple(
        replace(route, departure=round(trip.departure + delay, 9))
        if not plan.keeps_route(route) and (delay := _free_delay(case, trip)) > TOLERANCE
        else route
        for route, trip in zip(plan.routes, evaluation.trips, strict=True)
    )
    return _no_dearer(case, replace(plan, routes=routes), (plan, evaluation))


def _no_dearer(case: Case, plan: Plan, known: Priced) -> Priced:
    if plan == known[0]:
        return known
    evaluation, cost = evaluate(case, plan), known[1].robust_cost
    return (plan, evaluation) if evaluation.valid and evaluation.robust_cost <= cost + 1e-10 * max(1, cost) else known


def _free_delay(case: Case, trip: Trip) -> float:
    most, waited = or_unlimited(case.plant.latest_departure) - trip.departure, 0.0
    for visit in trip.visits:
        if visit.window:
            most = min(most, waited + max(visit.waiting, visit.window.closes - _SPARE_HOURS - visit.arrival))
        waited += visit.waiting
    return min(most, waited)


def _with_least_lots(case: Case, plan: Plan) -> Plan:
    shipped = dict.fromkeys((period.name for period in case.periods), 0.0)
    for route in plan.routes:
        shipped[route.period] += sum(stop.quantity for stop in route.stops)
    production, closing = plan.lots_of(case, case.product), [sum(case.opening_of(case.plant, case.product))]
    for made, sent in zip(production, shipped.values(), strict=True):
        closing.append(stock_after(case.product.keep, closing[-1], made, sent))
    spare = _spare(case, closing[1:])
    lots, gone = [], 0.0
    for period, made, most in zip(case.periods, production, spare, strict=True):
        cut = 0.0 if plan.keeps_lot(period.name) else _whole(case, min(most - gone, made - period.production_minimum))
        lots.append(round(made - cut, 9) if cut else made)
        gone = (gone + cut) * case.product.keep
    return replace(plan, production=tuple(lots))


def _with_least_deliveries(case: Case, plan: Plan, evaluation: Evaluation, sites: Sequence[int]) -> Plan:
    """With the lots cut to match."""
    calls: dict[tuple[int, int], list[tuple[int, int]]] = {}
    for trip in evaluation.trips:
        for position, visit in enumerate(() if plan.keeps_route(plan.routes[trip.route]) else trip.visits):
            calls.setdefault((visit.site, trip.period), []).append((trip.route, position))
    quantities: dict[tuple[int, int], float] = {}
    for site in sites:
        safety, gone = case.safety_of(case.customers[site - 1], case.product), 0.0
        for period, most in enumerate(_spare(case, [step.closing - safety for step in evaluation.stock[site]])):
            for row, position in calls.get((site, period), ()):
                quantity = plan.routes[row].stops[position].quantity
                cut = _whole(case, min(most - gone, quantity - case.rules.minimum_drop))
                cut = quantity if most - gone >= quantity - 1e-9 else cut
                if cut or not quantity:
                    quantities[row, position], gone = round(quantity - cut, 9), gone + cut
            gone *= case.product.keep
    if not quantities:
        return plan
    routes = []
    for row, route in enumerate(plan.routes):
        changed = [(stop, quantities.get((row, position))) for position, stop in enumerate(route.stops)]
        stops = tuple(stop if new is None else stop._replace(quantity=new) for stop, new in changed if new != 0)
        if stops:
            routes.append(replace(route, stops=stops))
    return _with_least_lots(case, replace(plan, routes=tuple(routes)))


def _spare(case: Case, above_need: Sequence[float]) -> list[float]:
    """For each period, how much less stock it could end with, without any later period lacking it."""
    keep, spare = case.product.keep, list(above_need)
    for period in reversed(range(len(spare) - 1) if keep else ()):
        spare[period] = min(spare[period], spare[period + 1] / keep)
    return spare


def _whole(case: Case, cut: float) -> float:
    return case.product.rounded_down(cut) if cut > TOLERANCE else 0.0
