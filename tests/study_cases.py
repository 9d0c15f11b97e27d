"""A case small enough to plan by hand, and a sweep of it that needs no solver."""

from dataclasses import replace
from datetime import date

from freshroute.analysis.studies.factors import factor_named
from freshroute.analysis.studies.sweep_results import Outcome, Sweep, SweepPoint
from freshroute.model.data.calendar import make_periods
from freshroute.model.data.case import Case
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.period import Period
from freshroute.model.data.plan import Plan, Route, Stop
from freshroute.model.data.project import Project
from freshroute.model.data.sites import Customer, Plant, Window
from freshroute.model.data.trucks import Truck
from freshroute.model.editing.case_edits import set_periods
from freshroute.model.evaluation.evaluator import evaluate

# The round trip through both shops is 25 km. Cheapest is one setup and one trip: 100 + 40 + 25 + 10 of holding.
TWO_SHOPS = Case(
    name="Two shops",
    currency="EUR",
    periods=(Period(name="Mon", co2_per_unit=1), Period(name="Tue", co2_per_unit=1)),
    plant=Plant(unit_cost=Fuzzy.crisp(1.0), setup_cost=Fuzzy.crisp(100.0), holding_cost=Fuzzy.crisp(5.0)),
    customers=tuple(Customer(name=name, demand=(10.0, 10.0), holding_cost=Fuzzy.crisp(0.5)) for name in "AB"),
    trucks=(Truck(name="Van", count=1, capacity=50, speed=50, cost_per_km=1, co2_per_km=2),),
    distances=((0.0, 10.0, 10.0), (10.0, 0.0, 5.0), (10.0, 5.0, 0.0)),
)


def round_trip(period, each):
    return Route(period=period, truck="Van", stops=(Stop("A", each), Stop("B", each)))


def all_at_once(each=20):
    return Plan(production=(2 * each, 0), routes=(round_trip("Mon", each),))


DAY_BY_DAY = Plan(production=(20, 20), routes=(round_trip("Mon", 10), round_trip("Tue", 10)))


def with_customers(case, **values):
    return replace(case, customers=tuple(replace(customer, **values) for customer in case.customers))


def demand_sweep(case=TWO_SHOPS):
    """Costs 150 and 175, then has no plan."""
    factor = factor_named(case, "demand")
    points = []
    for value in (0.5, 1):
        varied, plan = factor.case_at(value), all_at_once(20 * value)
        points.append(
            SweepPoint(value=value, case=varied, outcome=Outcome.FEASIBLE, plan=plan, evaluation=evaluate(varied, plan))
        )
    points.append(SweepPoint(value=3, case=factor.case_at(3), outcome=Outcome.INFEASIBLE, why="The van is too small."))
    return Sweep(case=case, factor=factor, points=tuple(points), time_limit=5)


def on_days(case, plan):
    """The same on Monday 1 and Tuesday 2 March 2027."""
    project = set_periods(Project(case=case, plan=plan), make_periods(date(2027, 3, 1), "day", 2))
    return project.case, project.plan


# The van reaches A after 12 minutes and B after 18, which is ten seconds after B has closed.
TIGHT_SHOPS = with_customers(TWO_SHOPS, window=Window(0, 0.3 - 10 / 3600))
LATE_SHOPS = with_customers(TWO_SHOPS, window=Window(0, 0.3 - 40 / 3600))  # late enough to show in whole minutes
