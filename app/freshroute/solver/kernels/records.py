"""The memory of the search. Kernels name it `w`, a site `c`, a period `t`, a route `r` and a truck type `k`."""

from typing import NamedTuple

from freshroute.solver.data.instance import Table, record

EPSILON = 1e-7
NEVER = 1e30  # the cost of what cannot be done; finite, so that sums stay numbers

# --- The current solution. A `violation` is how far rules are broken that the search may not pass even at a price.
# `km` is the leg into the stop; `leaving` and `latest` (arrival) assume the earliest departure.
# A route's stops end with one at the plant.
STOP = record("quantity km leaving latest score", "site")
BEST_STOP = record("quantity", "site")
# A route is one load. The loads of a truck's day are chained by `before` and `after` (-1 at the ends). The first bears
# the day's figures, and is `counted` (as its type plus 1) in the fleet. All have its `day_km`, its `busy` hours (those
# other than waiting) and its `timing`: waiting, lateness, idle hours and lost freshness, which guides insertion.
# `start` is when the load leaves, at the earliest departure. `reach` is its longest leg between customers.
ROUTE = record(
    "load weight km reach cost empty_room_cost overload violation co2 carrying "
    "day_cost day_violation day_km timing busy start delay",
    "period truck length before after counted journalled unsynced stale seen",
)
# One customer in one period. `known_route` is one of its routes or -1; `route_sum` adds up all of them.
CELL = record("delivered fresh short unserved", "visits route_sum known_route")
# One customer over all periods. What it leaves `unserved` counts `pressure` times, which grows while that lasts.
ACCOUNT = record("cost violation unserved pressure opening_fresh", "touched taken")
# `open` lets the period produce, and `need` is the stock that later periods call for. Shipping one more unit costs the
# plant `price` and emits `co2_each`; `rent` comes on top while goods are scarce.
LOT = record(
    "shipped need least made stock best_made price co2_each rent capacity_rent fresh plant_fresh", "open scarce_later"
)
TOTALS = record(
    "trip_cost empty_room_cost stock_cost plant_cost idle_worker_cost plant_co2 violation co2 carrying "
    "opening_fresh fresh"
)

# --- What steers the search.
# Limits that it may pass at a price, as rows of `limits`. Demand goes unserved only where no truck can take it.
OVERLOAD, PLANT, TRANSPORT_CO2, FRESHNESS, UNSERVED = LIMITS = range(5)
LIMIT = record("excess saved price cheapest dearest", "kept")
PRICES = record("freshness_weight freshness_floor stop_freshness violation co2 co2_rent waste change")
# What the case calls for. A period has `slots` routes; less than `least_amount` of goods does not count.
# `rationed` goods are scarce and may be short. With `by_distance`, a route's best place is its shortest detour.
# With `particular`, some stop has a weight, a paid hour, a barred truck, its own margin, or a place to keep.
NEEDS = record(
    "least_amount typical_drop typical_density unit_trip_cost dearest_shortage",
    "slots timed priced_time fresh_matters margin_matters free_setups weighed reloads particular "
    "rationed cleaner_earlier shares_room by_distance",
)
TUNING = record(
    "worker_steps room_credit price_step kept_share schedule_share relink_share rechain_share whole_share "
    "removed_stops removed_customers longest_string refit_hope",
    "nearby first_period open_periods",  # moves begin in so many periods from the first
)
PROGRESS = record("current best", "iteration scans", unsigned="random_bits")

# --- The move under way.
MOVE = record("opening_share split_bias", "favoured_period favoured_truck only_favoured building")
COUNTS = record("", "journalled touched unsynced taken sharers")  # the lengths of the workspace's lists
TALLY = record("toll", "slots_used insertions offers levels labels")  # those of one period, and its charge on a visit
TAKEN = record("quantity key", "site")
# A place for a customer on a route; `route` -1 stands for `copies` new trips of the type, or
# for a new load in a truck's day between the loads `before` and `after`.
INSERTION = record("cost per_unit room score", "route position truck copies used before after")
OFFER = INSERTION  # only its cost, room and score are used
LABEL = record("stock cost merit quantity", "parent")
# A route that `takes` some of the stop at `position` of the `giver`'s route, which can spare `most`.
SHARER = record("takes most", "route giver position")
LEG = record("arrival leaving waited waiting closes waiting_cost lateness_cost worth score loaded waited_to_load")


class Workspace(NamedTuple):
    # The instance, which never changes.
    rules: Table
    production: Table
    clock: Table
    sites: Table
    terms: Table
    details: Table
    periods: Table
    trucks: Table
    admits: Table
    km: Table
    km_into: Table  # transposed, so that both directions of a site read along a row
    hours: Table
    hours_into: Table
    near: Table
    # The current solution. Period t owns `slots` routes from t * slots.
    routes: Table
    stops: Table
    spare_trips: Table
    cells: Table
    accounts: Table
    lots: Table
    totals: Table
    # What steers the search.
    limits: Table
    prices: Table
    needs: Table
    tuning: Table
    progress: Table
    # What a move changed, for undoing it.
    both_totals: Table  # row 0 is `totals` itself, and row 1 what they were before the move
    saved_routes: Table
    saved_stops: Table
    journal: Table
    touched: Table
    # The best solution, and the routes that have changed since.
    best_routes: Table
    best_stops: Table
    unsynced: Table
    # The move under way.
    move: Table
    counts: Table
    tallies: Table
    taken: Table
    nearby: Table
    legs: Table
    insertions: Table
    offers: Table
    levels: Table
    labels: Table
    sharers: Table
    batches: Table
