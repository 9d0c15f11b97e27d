"""Cases small enough to check by hand, and a short search in this process."""

import math

from freshroute.model.data.case import Case
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.period import Period
from freshroute.model.data.products import Product
from freshroute.model.data.sites import Customer, Plant
from freshroute.model.data.trucks import Truck
from freshroute.solver.data.conversion import instance_of
from freshroute.solver.data.settings import Goal
from freshroute.solver.data.solution import Solution, SolutionTrip
from freshroute.solver.search.annealer import Annealer
from freshroute.solver.search.budget import Budget
from freshroute.solver.search.kernel_search import Search

AMPLE = 600  # seconds; these runs end on a proof, a stop or their iterations


def plain_case(demand, spoilage=0.0, km=10.0, price=1.0, trips=12):
    return Case(
        periods=tuple(Period(name=f"P{number}") for number in range(len(demand[0]))),
        product=Product(spoilage_rate=spoilage),
        plant=Plant(unit_cost=Fuzzy.crisp(price)),
        customers=tuple(Customer(name=f"C{number}", demand=row) for number, row in enumerate(demand)),
        trucks=(Truck(name="Van", count=trips, capacity=100, speed=50, cost_per_km=price),),
        distances=tuple(
            tuple(0.0 if bool(a) == bool(b) else km for b in range(len(demand) + 1)) for a in range(len(demand) + 1)
        ),
    )


def searched(case, goal=None, iterations=1500, start=None):
    search = Search(instance_of(case, start), goal or Goal(), seed=1)
    annealer = Annealer(search, Budget(math.inf, 10**9), lambda: None)
    search.build()
    annealer.cool_for(iterations, 0.5, credit=0.5)
    annealer.mend()
    return search


def on_a_grid(*places, demand=10, capacity=100, trips=3):
    """One period. The plant is at (0, 0), roads run along the grid, and a km costs 1."""
    sites = [(0, 0), *places]
    return Case(
        periods=(Period(name="P0"),),
        customers=tuple(Customer(name=f"C{number}", demand=(demand,)) for number in range(len(places))),
        trucks=(Truck(name="Van", count=trips, capacity=capacity, speed=50, cost_per_km=1),),
        distances=tuple(tuple(float(abs(a[0] - b[0]) + abs(a[1] - b[1])) for b in sites) for a in sites),
    )


def trips_of(*routes, quantity=10.0, truck=0):
    """A solution of one period, from each trip's sites."""
    trips = tuple(SolutionTrip(0, truck, 0.0, sites, (quantity,) * len(sites)) for sites in routes)
    return Solution((quantity * sum(map(len, routes)),), trips)
