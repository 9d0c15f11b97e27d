"""Which sheet is on which page. A field that the model gains lands on one of them without a change here."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Literal

from freshroute.model.data.case import SINGLE_TABLES, Case
from freshroute.model.data.fields import Kind, fields_of
from freshroute.model.data.products import Product
from freshroute.model.data.sites import Customer
from freshroute.ui.inputs.sheets.by_period import DemandSheet, ExceptionSheet, OpeningSheet
from freshroute.ui.inputs.sheets.records import RecordSheet
from freshroute.ui.inputs.sheets.settings import Setting, SettingsSheet
from freshroute.ui.inputs.sheets.sheet import InputSheet
from freshroute.ui.inputs.sheets.site_table import SiteTableSheet
from freshroute.ui.look.translation import translate

Tool = Literal[
    "places", "calendar", "import demand", "import customers", "import distances", "distances", "travel_hours"
]


@dataclass(frozen=True, slots=True)
class Tab:
    key: str
    title: str
    hint: str
    make_sheet: Callable[[Case], InputSheet]
    tools: tuple[Tool, ...] = ()


@dataclass(frozen=True, slots=True)
class Topic:
    title: str
    icon: str
    tabs: tuple[Tab, ...]


def topics() -> list[Topic]:
    """In the order in which a new case is filled in."""
    costs = [field.name for field in fields_of(Customer) if field.kind is Kind.FUZZY]
    windows = ["window", "service_hours"]
    others = [field.name for field in fields_of(Customer) if field.name not in (*costs, *windows)]
    customers = Tab(
        "customers",
        translate("pages", "Customers"),
        translate("pages", "Where the trucks go. Type a town in place of the latitude to fill in the coordinates."),
        partial(RecordSheet, table="customers", names=others),
        ("import customers", "places"),
    )
    periods = Tab(
        "periods",
        translate("pages", "Periods"),
        translate("pages", "The months, weeks or days of the plan, and what the plant can make in each."),
        partial(RecordSheet, table="periods"),
        ("calendar",),
    )
    demand = Tab(
        "demand",
        translate("pages", "Demand"),
        translate("pages", "How much each customer uses in each period, in {unit}."),
        DemandSheet,
        ("import demand",),
    )
    trucks = Tab(
        "trucks",
        translate("pages", "Trucks"),
        translate("pages", "A row for each type of truck."),
        partial(RecordSheet, table="trucks"),
    )
    return [
        Topic(translate("pages", "Plant"), "factory", _plant_tabs()),
        Topic(periods.title, "calendar-month-outline", (periods,)),
        Topic(customers.title, "store-outline", (customers,)),
        Topic(demand.title, "package-variant-closed", (demand,)),
        Topic(translate("pages", "Distances"), "map-marker-distance", _distance_tabs()),
        Topic(translate("pages", "Delivery windows"), "clock-outline", _window_tabs(windows)),
        Topic(trucks.title, "truck-outline", (trucks,)),
        Topic(translate("pages", "Costs"), "cash-multiple", _cost_tabs(costs)),
        Topic(translate("pages", "Limits"), "speedometer", _limit_tabs()),
    ]


def pages_with_assumptions(case: Case) -> list[str]:
    if not case.assumed:
        return []
    return [topic.title for topic in topics() if any(tab.make_sheet(case).has_assumptions() for tab in topic.tabs)]


def _settings_tab(key: str, title: str, hint: str, *tools: Tool) -> Tab:
    tables = {**SINGLE_TABLES, "product": Product, "": Case}
    settings = [(table, field) for table, record_type in tables.items() for field in fields_of(record_type)]
    return Tab(key, title, hint, partial(SettingsSheet, settings=[s for s in settings if _tab_of(s) == key]), tools)


def _tab_of(setting: Setting) -> str:
    table, field = setting
    if table == "product" and field.since > 1:
        return ""
    if field.advanced:
        return "advanced"
    if table == "plant" and field.kind is Kind.FUZZY:
        return "plant costs"
    if not table:
        return "about" if field.kind is Kind.TEXT else "estimates"
    return table


def _plant_tabs() -> tuple[Tab, ...]:
    plant = translate("pages", "Where the product is made and stored, and when the trucks leave.")
    product = translate("pages", "How fast the product spoils, and what it sells for.")
    about = translate("pages", "The labels that tables and reports use.")
    return (
        _settings_tab("plant", translate("pages", "Plant"), plant, "places"),
        _settings_tab("product", translate("pages", "Product"), product),
        _settings_tab("about", translate("pages", "Name and units"), about),
    )


def _distance_tabs() -> tuple[Tab, ...]:
    distances = translate(
        "pages", "Kilometres from each row to each column. Grey figures are estimated from the coordinates."
    )
    hours = translate(
        "pages", "Hours from each row to each column, if you know them. Grey figures are distance divided by speed."
    )
    estimates = translate("pages", "How distances are estimated from coordinates.")
    return (
        Tab(
            "distances",
            translate("pages", "Distances"),
            distances,
            partial(SiteTableSheet, name="distances"),
            ("import distances", "distances"),
        ),
        Tab(
            "travel_hours",
            translate("pages", "Travel times"),
            hours,
            partial(SiteTableSheet, name="travel_hours"),
            ("travel_hours",),
        ),
        _settings_tab("estimates", translate("pages", "Estimates"), estimates),
    )


def _window_tabs(names: Sequence[str]) -> tuple[Tab, ...]:
    usual = translate("pages", "When each customer takes deliveries. An early truck waits; a late one is charged.")
    by_period = translate(
        "pages", "Type another window (08:00-12:00), “any time” or “closed”. Grey cells are as usual."
    )
    return (
        Tab("windows", translate("pages", "Usual"), usual, partial(RecordSheet, table="customers", names=names)),
        Tab("closures", translate("pages", "By period and closures"), by_period, OpeningSheet),
    )


def _cost_tabs(names: Sequence[str]) -> tuple[Tab, ...]:
    hint = translate("pages", "Give the likely cost. If you are unsure of it, add how low and how high it could be.")
    by_period = translate("pages", "Type a cost for one period, or low / likely / high. Grey cells are as usual.")
    waiting, lateness = (partial(ExceptionSheet, name=name) for name in ("waiting_cost", "lateness_cost"))
    return (
        _settings_tab("plant costs", translate("pages", "At the plant"), hint),
        Tab(
            "customer costs",
            translate("pages", "At the customers"),
            hint,
            partial(RecordSheet, table="customers", names=names),
        ),
        Tab("waiting by period", translate("pages", "Waiting by period"), by_period, waiting),
        Tab("lateness by period", translate("pages", "Lateness by period"), by_period, lateness),
    )


def _limit_tabs() -> tuple[Tab, ...]:
    rules = translate("pages", "What every plan must keep to.")
    co2 = translate("pages", "Leave a limit empty if there is none.")
    advanced = translate("pages", "How uncertain costs and limits are weighed. The defaults suit most factories.")
    return (
        _settings_tab("rules", translate("pages", "Rules"), rules),
        _settings_tab("co2_limits", translate("pages", "CO2"), co2),
        _settings_tab("advanced", translate("pages", "Advanced"), advanced),
    )
