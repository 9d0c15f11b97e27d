"""A dairy that plans a calendar month of days, entered anew for whichever month is asked for."""

import calendar
from dataclasses import replace
from datetime import date

from freshroute.model.data.calendar import make_periods
from freshroute.model.data.case import Case
from freshroute.model.data.fuzzy import Fuzzy
from freshroute.model.data.products import Product
from freshroute.model.data.sites import Customer, PeriodChange, Plant, Window
from freshroute.model.data.trucks import Truck


def weekly_demand(row, day):
    return 0.0 if day.weekday() == 6 else 10.0 * (row + 1) + day.weekday()


def month_of_days(year, month, demand=weekly_demand, shops=6):
    """Nothing happens on Sundays. The first shop is also closed on Wednesdays, and the second is early on Saturdays."""
    days = make_periods(date(year, month, 1), "day", calendar.monthrange(year, month)[1])
    days = tuple(replace(day, production_capacity={5: 9000.0, 6: 0.0}.get(day.start.weekday(), 2e4)) for day in days)

    def changes(row):
        for day in days:
            if day.start.weekday() == 6 or (row, day.start.weekday()) == (0, 2):
                yield PeriodChange(period=day.name, closed=True)
            elif (row, day.start.weekday()) == (1, 5):
                yield PeriodChange(period=day.name, window=Window(6.0, 9.0))

    return Case(
        name=f"Dairy {calendar.month_name[month]} {year}",
        unit="crates",
        periods=days,
        product=Product(spoilage_rate=0.1),
        plant=Plant(latitude=52.0, longitude=5.0, unit_cost=Fuzzy.crisp(1.0), earliest_departure=6.0),
        customers=tuple(
            Customer(
                name=f"Shop {chr(65 + row % 26)}{row // 26 or ''}",
                latitude=51.8 + row * 7 % 11 / 25,
                longitude=4.8 + row * 5 % 13 / 25,
                demand=tuple(demand(row, day.start) for day in days),
                holding_cost=Fuzzy.crisp(0.1),
                lateness_cost=Fuzzy.crisp(50.0),
                by_period=tuple(changes(row)),
            )
            for row in range(shops)
        ),
        trucks=(Truck(name="Van", count=shops // 2, capacity=1500.0, speed=50.0, cost_per_km=1.0),),
    )


def write_orders(path, case):
    """As an order system lists them: no line where nothing was ordered."""
    lines = [
        f"{customer.name},{period.start},{quantity:g}"
        for customer in case.customers
        for period, quantity in zip(case.periods, customer.demand, strict=True)
        if quantity
    ]
    path.write_text("\n".join(["Customer,Date,Quantity", *lines]), encoding="utf-8")
    return path
