"""Whatever a case, a plan or a project can hold comes back from its file."""

from dataclasses import replace

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from freshroute.files.json.on_disk import write_json
from freshroute.files.json.plans import plan_to_json
from freshroute.files.project_file import load_project, save_project
from freshroute.files.storage import load_plan
from freshroute.model.data.by_product import ByProduct
from freshroute.model.data.case import SINGLE_TABLES, Case
from freshroute.model.data.fields import WEEKDAYS, Kind, fields_of
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.period import Period
from freshroute.model.data.plan import Plan, Route, Stop
from freshroute.model.data.products import Line, Product
from freshroute.model.data.project import Project
from freshroute.model.data.sites import Customer, PeriodChange, Plant, Window
from freshroute.model.data.trucks import FleetChange, Truck, Vehicle
from tests.conftest import DATA


def several(items, least=0, most=3, **more):
    return st.lists(items, min_size=least, max_size=most, **more).map(tuple)


SEEDED = settings(
    max_examples=30, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
TEXTS, NUMBERS = st.text(max_size=8), st.floats(-1e15, 1e15)
BY_KIND = {
    Kind.TEXT: TEXTS,
    Kind.NUMBER: NUMBERS,
    Kind.CLOCK: NUMBERS,
    Kind.INTEGER: st.integers(0, 10**6),
    Kind.FLAG: st.booleans(),
    Kind.FUZZY: st.builds(Fuzzy, NUMBERS, NUMBERS, NUMBERS) | NUMBERS.map(Fuzzy.crisp),
    Kind.WINDOW: st.builds(Window, NUMBERS, NUMBERS),
    Kind.DATE: st.dates(),
    Kind.VISITS: st.integers(0, 9) | st.just("by_demand"),
    Kind.WEEKDAYS: several(st.sampled_from(WEEKDAYS)),
    Kind.DATES: several(st.dates()),
    Kind.NAMES: several(TEXTS),
}


def records(record_type, **others):
    """Drawn from the declared fields, so that a new field is covered at once."""
    values = {}
    for field in fields_of(record_type):
        drawn = st.sampled_from([word for word, _ in field.choices]) if field.choices else BY_KIND[field.kind]
        drawn = drawn | st.none() if field.nullable else drawn
        values[field.name] = drawn if field.required else drawn | st.just(field.default)
    return st.builds(record_type, **values | others)


@st.composite
def cases(draw):
    """They may hold mistakes, as a saved draft does."""
    periods = draw(several(records(Period), 1))
    products = draw(several(records(Product), 1, unique_by=lambda each: each.name))
    names, row = st.sampled_from([period.name for period in periods]), several(NUMBERS, len(periods), len(periods))

    def by_product(value):
        known = st.sampled_from([product.name for product in products])
        return st.dictionaries(known, value, min_size=1).map(ByProduct) if products[1:] else value

    def changes(when):
        change = records(PeriodChange, period=when, opened=st.just(False))
        change = change.map(lambda each: replace(each, window=None) if each.any_time else each)
        return several(change, unique_by=lambda each: each.period)

    stock = by_product(NUMBERS | several(NUMBERS, 2))
    terms = {"by_period": changes(names), "by_weekday": changes(st.sampled_from(WEEKDAYS))}
    amounts = {"demand": by_product(row), "opening_stock": stock, "safety_stock": by_product(NUMBERS)}
    customers = draw(several(records(Customer, **amounts, **terms)))
    fleet = several(st.builds(FleetChange, names, st.integers(0, 9), several(TEXTS)), unique_by=lambda each: each[0])
    trucks = several(records(Truck, by_period=fleet, vehicles=several(st.builds(Vehicle, TEXTS, TEXTS))))
    size = len(customers) + 1
    matrices = st.none() | several(several(NUMBERS, size, size), size, size)
    tables = {table: records(record_type) for table, record_type in SINGLE_TABLES.items()}
    tables |= {"periods": st.just(periods), "customers": st.just(customers), "trucks": trucks}
    tables |= {"plant": records(Plant, opening_stock=stock), "lines": several(records(Line, hours=row))}
    tables |= {"product": st.just(products[0]), "other_products": st.just(products[1:])}
    return draw(records(Case, assumed=several(TEXTS), distances=matrices, travel_hours=matrices, **tables))


ROUTES = st.builds(
    Route,
    period=TEXTS,
    truck=TEXTS,
    stops=several(st.builds(Stop, TEXTS, NUMBERS)),
    departure=st.none() | NUMBERS,
    locked=st.booleans(),
    date=st.none() | st.dates(),
    vehicle=st.none() | TEXTS.filter(bool),
)
PLANS = st.builds(
    Plan,
    production=several(NUMBERS),
    routes=several(ROUTES),
    lower_bound=st.none() | NUMBERS,
    locked_lots=st.frozensets(TEXTS, max_size=2),
    locked_periods=st.frozensets(TEXTS, max_size=2),
)


@SEEDED
@given(plan=PLANS)
def test_any_plan_comes_back(tmp_path, plan):
    write_json(tmp_path / "plan.json", plan_to_json(plan))
    assert load_plan(tmp_path / "plan.json") == plan


@SEEDED
@given(case=cases(), plan=st.none() | PLANS, choices=TEXTS)
def test_any_project_comes_back_with_its_plan_current(tmp_path, case, plan, choices):
    project = Project(case=case, plan=plan, import_choices=choices)
    save_project(project, tmp_path / "year.freshroute")
    assert load_project(tmp_path / "year.freshroute") == project


def test_a_plan_of_format_1_opens_whole():
    stops = (Stop("قوچان", 300), Stop("=SUM(A1)", 199.5))
    totals = {"robust_cost": 1100.5, "expected_cost": 1000, "worst_case_cost": 1400, "freshness": 0.75}
    assert load_plan(DATA / "format_1_plan.json") == Plan(
        production=(1200, 0.5),
        routes=(
            Route(period="Jan", truck="Reefer", departure=6.25, stops=stops, locked=True),
            Route(period="Feb", truck="Van", stops=(Stop("قوچان", 20),)),
        ),
        lower_bound=990.25,
        locked_lots=frozenset({"Feb"}),
        locked_periods=frozenset({"Jan"}),
        stated_totals=tuple(totals.items()),
    )
