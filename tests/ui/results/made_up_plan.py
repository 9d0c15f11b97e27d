"""A quick, plausible plan for any case with coordinates, so that large cases need no solver."""

import math

from freshroute.model.data.plan import Plan, Route, Stop


def sweep_plan(case, most_stops=7):
    """Each period's demand is delivered in that period, filling trucks in order of bearing from the plant."""
    plant, truck = case.plant, max(case.trucks, key=lambda truck: truck.capacity)
    customers = sorted(
        case.customers, key=lambda c: math.atan2(c.latitude - plant.latitude, c.longitude - plant.longitude)
    )
    place = {c.name: math.hypot(c.latitude - plant.latitude, c.longitude - plant.longitude) for c in customers}
    routes = []
    for index, period in enumerate(case.periods):
        loads = [[]]
        for customer in customers:
            if quantity := min(math.ceil(customer.demand[index]), truck.capacity):
                if len(loads[-1]) == most_stops or sum(stop.quantity for stop in loads[-1]) + quantity > truck.capacity:
                    loads.append([])
                loads[-1].append(Stop(customer.name, quantity))
        for stops in filter(None, loads):
            stops.sort(key=lambda stop: place[stop.customer])
            routes.append(Route(period=period.name, truck=truck.name, stops=tuple(stops)))
    lots = (
        sum(q for route in routes if route.period == period.name for _, q in route.stops) for period in case.periods
    )
    return Plan(production=tuple(lots), routes=tuple(routes))
