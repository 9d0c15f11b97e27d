"""Made-up cases in which one limit after another binds."""

from dataclasses import replace

from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.policies import Co2Limits
from tests.benchmarks.generate import large_case, large_dairy, uncertain


def may_go_short(case, cost):
    products = [replace(product, shortage_cost=cost) for product in case.products]
    return replace(case, product=products[0], other_products=tuple(products[1:]))


def with_periods(case, **rules):
    """Each rule gives a field's value from the period's number."""
    changed = (replace(p, **{name: rule(t) for name, rule in rules.items()}) for t, p in enumerate(case.periods))
    return replace(case, periods=tuple(changed))


def with_trucks(case, **rules):
    changed = (replace(truck, **{name: rule(truck) for name, rule in rules.items()}) for truck in case.trucks)
    return replace(case, trucks=tuple(changed))


def with_plant(case, **values):
    return replace(case, plant=replace(case.plant, **values))


def variants(case, shortage_cost, km_a_period):
    """Those that suit one product and several alike."""
    periods, short = len(case.periods), may_go_short(case, shortage_cost)
    room = sum(sum(case.room_wanted(customer)) for customer in case.customers) / periods
    dirty = with_periods(case, co2_per_unit=lambda t: 2.0 if t % 2 else 0.5)
    return {
        "loose": case,
        "output": with_periods(short, production_capacity=lambda t: round(0.7 * room)),
        "output-dip": with_periods(short, production_capacity=lambda t: round(room * (0.2 if t % 4 > 1 else 1.3))),
        "making-co2": replace(
            with_periods(short, co2_per_unit=lambda t: 1.0),
            co2_limits=Co2Limits(production=Fuzzy.crisp(0.7 * room * periods)),
        ),
        "dirty-periods": replace(dirty, co2_limits=Co2Limits(production=Fuzzy.crisp(0.9 * room * periods))),
        "fleet": with_trucks(short, count=lambda truck: max(1, truck.count // 3), vehicles=lambda truck: ()),
        "driving-co2": replace(
            with_trucks(short, co2_per_km=lambda truck: 1.0), co2_limits=Co2Limits(transport=km_a_period * periods)
        ),
        "setups": with_plant(case, setup_cost=uncertain(12 * case.plant.setup_cost.likely)),
        "setups-short": with_plant(
            may_go_short(case, 0.6 * shortage_cost), setup_cost=uncertain(6 * case.plant.setup_cost.likely)
        ),
        "cheap-shortage": may_go_short(case, 1.3 * case.plant.unit_cost.likely),
    }


def binding_cases(seed):
    factory, dairy = large_case(40, 8, seed), large_dairy(40, 12, 6, seed)
    short = may_go_short(dairy, 20)
    lines = tuple(replace(line, hours=(2.6,) * len(line.hours)) for line in dairy.lines)
    factories = variants(factory, 10, 900) | {
        "plant-store": with_plant(factory, storage=0, setup_cost=uncertain(6 * factory.plant.setup_cost.likely)),
        "workers": with_plant(factory, worker_cost=uncertain(2000), units_per_worker=1500),
    }
    dairies = variants(dairy, 20, 250) | {
        "lines": replace(short, lines=lines),
        "weight": with_trucks(dairy, max_weight=lambda truck: 600),
    }
    return {f"factory {name}": case for name, case in factories.items()} | {
        f"dairy {name}": case for name, case in dairies.items()
    }
