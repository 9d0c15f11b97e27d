"""Which sheet is on which page. A field that the model gains lands on one of them without a change here."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

from freshroute.model.data.case import SINGLE_TABLES, Case
from freshroute.model.data.fields import Kind, fields_of
from freshroute.model.data.policies import Co2Limits
from freshroute.model.data.products import Product
from freshroute.model.data.sites import Customer, PeriodChange
from freshroute.model.data.trucks import Truck
from freshroute.model.editing.product_edits import has_stock_by_product
from freshroute.ui.inputs.sheets.by_period import DemandSheet, ExceptionSheet, OpeningSheet, WeekdaySheet
from freshroute.ui.inputs.sheets.fleet import OnTheRoadSheet, VehicleSheet
from freshroute.ui.inputs.sheets.products import LineSheet, OnlyProductSheet, ProductSheet
from freshroute.ui.inputs.sheets.records import RecordSheet
from freshroute.ui.inputs.sheets.risk_questions import as_asked
from freshroute.ui.inputs.sheets.settings import Setting, SettingsSheet
from freshroute.ui.inputs.sheets.sheet import InputSheet
from freshroute.ui.inputs.sheets.site_table import SiteTableSheet
from freshroute.ui.inputs.sheets.stock import StockSheet
from freshroute.ui.look.translation import translate

Tool = Literal[
    "places",
    "calendar",
    "import demand",
    "import customers",
    "import distances",
    "distances",
    "travel_hours",
    "add product",
    "holidays",
    "driving times",
]
_STOCKS = ("opening_stock", "safety_stock")


@dataclass(frozen=True, slots=True)
class Tab:
    key: str
    title: str
    hint: str
    make_sheet: Callable[[Case], InputSheet]
    tools: tuple[Tool, ...] = ()
    suits: Callable[[Case], bool] = lambda _case: True  # otherwise the tab is hidden
    used: Callable[[Case], bool] = lambda _case: True  # otherwise it waits under More


@dataclass(frozen=True, slots=True)
class Topic:
    title: str
    icon: str
    tabs: tuple[Tab, ...]


def topics() -> list[Topic]:
    """In the order in which a new case is filled in."""
    costs = [field.name for field in fields_of(Customer) if field.kind is Kind.FUZZY]
    windows = ["window", "service_hours"]
    days = ["weekdays", "holidays", "trucks"]
    others = [field.name for field in fields_of(Customer) if field.name not in (*costs, *windows, *days)]
    others.insert(others.index("address"), others.pop(others.index("as_ordered")))  # in view without scrolling
    customers = Tab(
        "customers",
        translate("pages", "Customers"),
        translate(
            "pages", "Where the trucks go. Give addresses and press Roads, or type a town in place of the latitude."
        ),
        lambda case: RecordSheet(case, "customers", [name for name in others if not _has_own_tab(case, name)]),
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
        translate("pages", "How much each customer uses or orders in each period."),
        DemandSheet,
        ("import demand",),
    )
    return [
        Topic(translate("pages", "Plant"), "factory", _plant_tabs()),
        Topic(periods.title, "calendar-month-outline", (periods,)),
        Topic(translate("pages", "Products"), "bottle-soda-classic-outline", _product_tabs()),
        Topic(customers.title, "store-outline", (customers,)),
        Topic(demand.title, "package-variant-closed", (demand, *_stock_tabs())),
        Topic(translate("pages", "Distances"), "map-marker-distance", _distance_tabs()),
        Topic(translate("pages", "Delivery windows"), "clock-outline", _window_tabs(windows, days)),
        Topic(translate("pages", "Trucks"), "truck-outline", _truck_tabs()),
        Topic(translate("pages", "Costs"), "cash-multiple", _cost_tabs(costs)),
        Topic(translate("pages", "Limits"), "speedometer", _limit_tabs()),
    ]


def pages_with_assumptions(case: Case) -> dict[str, str]:
    """By a page's title, the key of its first tab that has some."""
    found = {}
    for topic in topics() if case.assumed else ():
        keys = (tab.key for tab in topic.tabs if tab.suits(case) and tab.make_sheet(case).has_assumptions())
        if key := next(keys, None):
            found[topic.title] = key
    return found


def _settings_tab(key: str, title: str, hint: str, *tools: Tool) -> Tab:
    tables = {**SINGLE_TABLES, "": Case}
    settings = [(table, as_asked(table, field)) for table, record in tables.items() for field in fields_of(record)]
    own = [setting for setting in settings if _tab_of(setting) == key]

    def make_sheet(case: Case) -> InputSheet:
        return SettingsSheet(case, [(table, field) for table, field in own if not _has_own_tab(case, field.name)])

    return Tab(key, title, hint, make_sheet, tools)


def _any_set(records: Iterable[object], names: Collection[str]) -> bool:
    """Whether one of these fields has a value other than its default."""
    return any(
        getattr(record, field.name) != field.default
        for record in records
        for field in fields_of(type(record))
        if field.name in names
    )


def _exceptions(case: Case) -> Iterator[PeriodChange]:
    return (change for customer in case.customers for change in customer.by_period)


def _has_own_tab(case: Case, field_name: str) -> bool:
    return field_name in _STOCKS and has_stock_by_product(case)


def _is_advanced(case: Case) -> bool:
    records = [case, *(getattr(case, table) for table in SINGLE_TABLES)]
    return any(_any_set([each], [field.name for field in fields_of(type(each)) if field.advanced]) for each in records)


def _has_several(case: Case) -> bool:
    return bool(case.other_products)


def _tab_of(setting: Setting) -> str:
    table, field = setting
    if field.advanced:
        return "advanced"
    if table == "plant" and field.kind is Kind.FUZZY:
        return "plant costs"
    if not table:
        return "about" if field.kind is Kind.TEXT else "estimates"
    return table


def _plant_tabs() -> tuple[Tab, ...]:
    plant = translate("pages", "Where the product is made and stored, and when the trucks leave.")
    about = translate("pages", "The labels that tables and reports use.")
    return (
        _settings_tab("plant", translate("pages", "Plant"), plant, "places", "holidays"),
        _settings_tab("about", translate("pages", "Name and units"), about),
    )


def _product_tabs() -> tuple[Tab, ...]:
    making = ["minimum_lot", "line", "line_rate", "changeover_hours"]
    costs = [field.name for field in fields_of(Product) if "{currency}" in field.unit]
    others = [field.name for field in fields_of(Product) if field.name not in (*making, *costs)]
    return (
        Tab(
            "product",
            translate("pages", "Product"),
            translate("pages", "How long the product keeps, and what it sells for."),
            partial(OnlyProductSheet, names=[*others, *costs]),
            ("add product",),
            lambda case: not _has_several(case),
        ),
        Tab(
            "products",
            translate("pages", "Products"),
            translate("pages", "A row for each product. Trucks and stores count the room that it takes, in {unit}."),
            partial(ProductSheet, names=others),
            suits=_has_several,
        ),
        Tab(
            "product costs",
            translate("pages", "Prices and costs"),
            translate("pages", "For one unit of the product. An empty unit or setup cost is the plant's."),
            partial(ProductSheet, names=costs),
            suits=_has_several,
        ),
        Tab(
            "making",
            translate("pages", "Making"),
            translate("pages", "Lot sizes, and the line on which a product is made. List the lines first."),
            partial(ProductSheet, names=making),
            used=lambda case: bool(case.lines) or _any_set(case.products, making),
        ),
        Tab(
            "lines",
            translate("pages", "Lines"),
            translate("pages", "Only if a filler or an oven limits what can be made: its hours in each period."),
            LineSheet,
            used=lambda case: bool(case.lines),
        ),
    )


def _stock_tabs() -> tuple[Tab, ...]:
    opening = translate(
        "pages", "Stock before the first period. 30 + 10 is 30 from the last period and 10 a period older."
    )
    safety = translate("pages", "The least stock at the end of every period.")
    tabs = zip(
        _STOCKS,
        (translate("pages", "Opening stock"), translate("pages", "Safety stock")),
        (opening, safety),
        strict=True,
    )
    return tuple(
        Tab(name, title, hint, partial(StockSheet, name=name), (), has_stock_by_product, partial(_keeps, name))
        for name, title, hint in tabs
    )


def _keeps(stock: str, case: Case) -> bool:
    return any(getattr(site, stock, 0) for site in case.sites)


def _truck_tabs() -> tuple[Tab, ...]:
    day = [
        field.name
        for field in fields_of(Truck)
        if field.since > 1 and field.name not in ("max_weight", "cost_per_hour")
    ]
    others = [field.name for field in fields_of(Truck) if field.name not in day]
    return (
        Tab(
            "trucks",
            translate("pages", "Trucks"),
            translate("pages", "A row for each type of truck."),
            partial(RecordSheet, table="trucks", names=others),
        ),
        Tab(
            "shifts",
            translate("pages", "Shifts, breaks and reloads"),
            translate("pages", "What one truck and its driver may do in a day. Type hours as 4.5, 4:30 or 45 min."),
            partial(RecordSheet, table="trucks", names=day),
            ("driving times",),
            used=lambda case: _any_set(case.trucks, day),
        ),
        Tab(
            "vehicles",
            translate("pages", "Vehicles and drivers"),
            translate("pages", "A row for each truck. Name them, and every route gets a vehicle and a driver."),
            VehicleSheet,
        ),
        Tab(
            "off the road",
            translate("pages", "Off the road"),
            translate("pages", "Type how many trucks are left on the road in a period, or untick a named vehicle."),
            OnTheRoadSheet,
        ),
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
            used=lambda case: case.travel_hours is not None,
        ),
        replace(
            _settings_tab("estimates", translate("pages", "Estimates"), estimates),
            used=lambda case: case.distances is None,
        ),
    )


def _window_tabs(names: Sequence[str], days: Sequence[str]) -> tuple[Tab, ...]:
    usual = translate("pages", "When each customer takes deliveries. An early truck waits; a late one is charged.")
    by_period = translate(
        "pages", "Type another window (08:00-12:00), “any time” or “closed”. Grey cells are as usual."
    )
    when = translate(
        "pages", "Type days as Mon-Sat or Tue & Fri, and several dates or truck types with ; between them."
    )
    return (
        Tab("windows", translate("pages", "Usual"), usual, partial(RecordSheet, table="customers", names=names)),
        Tab(
            "delivery days",
            translate("pages", "Days and trucks"),
            when,
            partial(RecordSheet, table="customers", names=days),
        ),
        Tab(
            "by weekday",
            translate("pages", "By weekday"),
            by_period,
            WeekdaySheet,
            used=lambda case: any(customer.by_weekday for customer in case.customers),
        ),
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
        Tab(
            "waiting by period",
            translate("pages", "Waiting by period"),
            by_period,
            waiting,
            used=lambda case: any(change.waiting_cost for change in _exceptions(case)),
        ),
        Tab(
            "lateness by period",
            translate("pages", "Lateness by period"),
            by_period,
            lateness,
            used=lambda case: any(change.lateness_cost for change in _exceptions(case)),
        ),
    )


def _limit_tabs() -> tuple[Tab, ...]:
    rules = translate("pages", "What every plan must keep to.")
    co2 = translate("pages", "Leave a limit empty if there is none.")
    advanced = translate("pages", "How uncertain costs and limits are weighed. The defaults suit most factories.")
    return (
        _settings_tab("rules", translate("pages", "Rules"), rules),
        replace(
            _settings_tab("co2_limits", translate("pages", "CO2"), co2),
            used=lambda case: case.co2_limits != Co2Limits(),
        ),
        replace(_settings_tab("advanced", translate("pages", "Advanced"), advanced), used=_is_advanced),
    )
