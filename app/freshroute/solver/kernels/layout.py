"""The memory of the search. Kernels name it `w`, a site `c`, a period `t`, a route `r` and a truck type `k`."""

from typing import NamedTuple

from freshroute.solver.problem import Table, record

EPSILON = 1e-7
NEVER = 1e30  # the cost of what cannot be done; finite, so that sums stay numbers

# Limits that the search may pass at a price, as rows of `Workspace.limits`.
OVERLOAD, PLANT, DRIVEN_CO2, FRESHNESS = range(4)
LIMIT = record("excess saved price cheapest dearest", "kept")

# `km` is the leg into the stop; `leaving` and `latest` (arrival) assume the earliest departure.
# A route's stops end with one at the plant.
STOP = record("quantity km leaving latest score", "site")
# `timing` is waiting and lateness plus lost freshness, which guides insertion but is not part of `cost`.
# `unused` is the share of its driving cost that carries empty room.
ROUTE = record(
    "load km cost unused timing overload broken co2 carrying departure",
    "period truck length journalled unsynced stale seen",
)
# One customer in one period. `known_route` is one of its routes or -1; `route_sum` adds up all of them.
CELL = record("delivered fresh", "visits route_sum known_route")
ACCOUNT = record("cost broken opening_fresh", "touched taken")
# `open` lets the period produce; `price` is the plant's cost of shipping one more unit; `top` bounds the used slots.
LOT = record("shipped need made best_made price fresh plant_fresh toll", "open top spots offers levels labels")
# A place for a customer on a route; `route` -1 stands for `copies` new trips of the type.
SPOT = record("cost per_unit room score", "route position truck copies used")
OFFER = SPOT  # only its cost, room and score are used
LABEL = record("stock cost merit quantity", "parent")
TAKEN = record("quantity key", "site")
LEG = record("arrival waited waiting closes waiting_cost lateness_cost worth score")
_TOTALS = "trip_cost unused stock_cost plant_cost idle_workers broken co2 carrying opening_fresh fresh"
TOTALS = record(_TOTALS)
STATE = record(
    f"{_TOTALS} current best "
    # The goal and its prices. `guide` is what a stop's freshness is worth; `crumb` is the least amount that counts.
    "freshness_weight freshness_floor guide broken_price crumb typical_drop co2_price waste_price "
    # Settings of the run.
    "worker_steps room_credit price_step kept_share schedule_share relink_share whole_share "
    "removed_stops removed_customers longest_string "
    # Settings of the move.
    "opening_share split_bias",
    "favoured_period favoured_truck only_favoured building "
    # What the case needs.
    "slots nearby timed priced_time fresh_matters margin_matters free_setups "
    # Counters, and the lengths of the workspace's lists.
    "chance iteration scans journalled touched unsynced taken",
)


class Workspace(NamedTuple):
    # The problem, which never changes.
    rules: Table
    sites: Table
    terms: Table
    periods: Table
    trucks: Table
    km: Table
    km_into: Table  # transposed, so that both directions of a site read along a row
    hours: Table
    near: Table
    # The current plan. Period t owns `slots` routes from t * slots.
    state: Table
    limits: Table
    spare_trips: Table
    routes: Table
    stops: Table
    cells: Table
    accounts: Table
    lots: Table
    # What a move changed, for undoing it.
    saved_totals: Table
    saved_routes: Table
    saved_stops: Table
    journal: Table
    touched: Table
    # The best plan, and the routes that have changed since.
    best_routes: Table
    best_stops: Table
    unsynced: Table
    # Scratch.
    taken: Table
    legs: Table
    spots: Table
    offers: Table
    levels: Table
    labels: Table
    batches: Table
