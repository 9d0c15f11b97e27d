"""What happens to a case after its plan is made. Each takes the case and the stop of the plan that it strikes."""

from collections.abc import Mapping
from dataclasses import replace

from freshroute.model.data.by_product import ByProduct
from freshroute.model.data.sites import PeriodChange
from freshroute.model.data.trucks import FleetChange


def larger_order(case, route, stop, factor=2.0):
    customer, period = _customer(case, stop), _period(case, route)
    return _with_customer(case, replace(customer, demand=_scaled(customer.demand, period, factor)))


def smaller_order(case, route, stop):
    return larger_order(case, route, stop, 0.4)


def shop_closes(case, route, stop):
    """It sells nothing that day."""
    customer = _customer(case, stop)
    others = tuple(change for change in customer.by_period if change.period != route.period)
    closed = (*others, PeriodChange(period=route.period, closed=True))
    demand = _scaled(customer.demand, _period(case, route), 0)
    return _with_customer(case, replace(customer, by_period=closed, demand=demand))


def van_breaks_down(case, route, plan):
    """The day has one truck fewer than the plan drives."""
    driven = sum((other.period, other.truck) == (route.period, route.truck) for other in plan.routes)
    row = [truck.name for truck in case.trucks].index(route.truck)
    truck = case.trucks[row]
    fewer = FleetChange(route.period, (driven - 1) // case.trips_each(truck, case.periods[_period(case, route)]))
    return case.with_rows("trucks", (*case.trucks[:row], replace(truck, by_period=(fewer,)), *case.trucks[row + 1 :]))


def _customer(case, stop):
    return next(customer for customer in case.customers if customer.name == stop.customer)


def _period(case, route):
    return [period.name for period in case.periods].index(route.period)


def _scaled(demand, period, factor):
    if isinstance(demand, Mapping):
        return ByProduct({name: _scaled(row, period, factor) for name, row in demand.items()})
    return (*demand[:period], round(factor * demand[period]), *demand[period + 1 :])


def _with_customer(case, changed):
    return replace(case, customers=tuple(changed if c.name == changed.name else c for c in case.customers))
