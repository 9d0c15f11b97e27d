"""Writes a known case as a planner's file might have it: in a random layout, with random clutter and traps."""

from dataclasses import replace
from datetime import date
from itertools import product as combinations

from freshroute import Case, Customer, Plant, Product, Truck
from freshroute.model.data.calendar import make_periods

SHOPS = ["Harbour Deli", "Linden Market", "Oakfield School", "Tern Cafe", "Wren Bistro", "Yew Tree Inn", "Quay Stores"]
TOWNS = ["Ferrow", "Aldwick", "Brayle", "Corsey"]
PRODUCTS = ["Whole milk", "Kefir", "Butter"]
HEADINGS = {
    "customer": ["Customer", "Kunde", "Ship-to name", "display_name", "Outlet"],
    "date": ["Delivery date", "Date", "Lieferdatum", "due"],
    "product": ["Product", "Item", "Artikel", "Description"],
    "quantity": ["Quantity", "Qty", "Menge", "order_qty"],
}
UNKNOWN_WORDS = ["Zork", "Vlim", "Quon", "Blett", "Frub", "Snee", "Glorp", "Twem"]


def known_case(rng):
    step = rng.choice(["day", "month"])
    periods = make_periods(date(2027, 3, 13 if step == "day" else 1), step, rng.randint(2, 6))
    names = PRODUCTS[: rng.choice([1, 2, 3])]
    case = Case(
        periods=periods,
        customers=(),
        trucks=(Truck(name="Van", count=9, capacity=9000, speed=50),),
        plant=Plant(name="Meadow Creamery"),
    ).with_rows("products", [Product(name=name) for name in names])
    customers = (
        Customer(
            name=name,
            demand=case.by_product({each: tuple(float(rng.randint(1, 40) * 12) for _ in periods) for each in names}),
        )
        for name in rng.sample(SHOPS, rng.randint(3, 7))
    )
    return replace(case, customers=tuple(customers))


def order_lines(rng, case):
    lines = []
    for (at, period), customer, product in combinations(enumerate(case.periods), case.customers, case.products):
        wanted, days = case.demand_of(customer, product)[at], period.dates[12:] or period.dates
        parts = [wanted] if len(days) == 1 or wanted < 36 or rng.random() < 0.5 else [12.0, wanted - 12]
        for day, part in zip(rng.sample(days, len(parts)), parts, strict=True):
            lines.append({"customer": customer.name, "date": day, "product": product.name, "quantity": part})
    return lines


def _clutter(rng):
    """Columns that change nothing, each by its heading."""
    return {
        "Order no": lambda n, line: f"SO{4000 + n}",
        "Cust. no.": lambda n, line: 5100 + SHOPS.index(line["customer"]),
        "Town": lambda n, line: TOWNS[SHOPS.index(line["customer"]) % 4],
        "Postcode": lambda n, line: f"0{4100 + SHOPS.index(line['customer'])}",
        "Price": lambda n, line: 1.15 + PRODUCTS.index(line["product"]),
        "Net value (EUR)": lambda n, line: round(line["quantity"] * 1.15, 2),
        "Sales rep": lambda n, line: rng.choice(["North desk", "South desk"]),
        "Remarks": lambda n, line: rng.choice(["", "", "Ring first", "Back door"]),
        "Weekday": lambda n, line: f"{line['date']:%A}",
        "Status": lambda n, line: "Confirmed",
    }


def _with_stray_kind(rng, lines, heading):
    usual, other = rng.choice([("Order", "Quotation"), ("", "X"), ("A", "Z"), (20, 90), ("fest", "Angebot")])
    strays = [line | {"quantity": line["quantity"] + 1, heading: other} for line in rng.sample(lines, 2)]
    return [line | {heading: usual} for line in lines] + strays


def _with_other_unit(rng, lines, heading):
    own, other = rng.choice([("EA", "CASE"), ("Stk", "Kiste"), ("sgl", "dzn")])
    packed = {rng.randrange(len(lines)) for _ in range(3)}
    return [
        line | ({heading: other, "quantity": line["quantity"] / 12} if n in packed else {heading: own})
        for n, line in enumerate(lines)
    ]


def _with_second_picking(rng, lines, heading):
    lines = [line | {"Order no": 70_000 + n} for n, line in enumerate(lines)]
    return [line | {heading: f"PL{900 + n}"} for n, line in enumerate([*lines, rng.choice(lines)])]


def _with_namesake(rng, lines, heading):
    name = lines[0]["customer"]
    second = [line | {"quantity": 7.0, heading: 5207} for line in lines if line["customer"] == name]
    return [line | {heading: 5100 + SHOPS.index(line["customer"])} for line in lines] + second


def _with_other_figure(rng, lines, heading):
    return [line | {heading: float(rng.randint(1, 999))} for line in lines]


TRAPS = [_with_stray_kind, _with_other_unit, _with_second_picking, _with_namesake, _with_other_figure]


def _as_list(rng, case, clean):
    lines, words = order_lines(rng, case), rng.sample(UNKNOWN_WORDS, len(UNKNOWN_WORDS))
    for heading, cell in rng.sample(sorted(_clutter(rng).items()), rng.randint(0, 5)):
        lines = [line | {heading: cell(n, line)} for n, line in enumerate(lines)]
    for trap in [] if clean else rng.sample(TRAPS, rng.randint(0, 2)):
        lines = trap(rng, lines, words.pop())
    keys = [key for key in lines[0] if key != "product" or case.other_products or rng.random() < 0.5]
    rng.shuffle(keys)
    if rng.random() < 0.5:
        rng.shuffle(lines)
    shown = rng.choice([lambda day: day, date.isoformat, lambda day: f"{day:%d.%m.%Y}"])
    header = [
        key if key not in HEADINGS else rng.choice(HEADINGS[key]) if clean or rng.random() < 0.7 else words.pop()
        for key in keys
    ]
    rows = [[shown(line[key]) if key == "date" else line[key] for key in keys] for line in lines]
    total = sum(line["quantity"] for line in lines)
    foot = [["Total" if key == "customer" else total if key == "quantity" else "" for key in keys]]
    return [header, *rows, *foot * (rng.random() < 0.3)]


def _as_matrix(rng, case, clean):
    labels = rng.choice([[period.start for period in case.periods], [period.name for period in case.periods]])
    extra = rng.sample(["Town", "Cust. no.", "Postcode"], rng.randint(0, 2))
    beside = None if clean or rng.random() < 0.5 else rng.choice(["value", "Zork"])
    header = ["Customer", *extra, *["Product"] * bool(case.other_products)]
    rows = [header + [each for label in labels for each in ([label, beside] if beside else [label])]]
    for customer, product in combinations(case.customers, case.products):
        known = [_clutter(rng)[key](0, {"customer": customer.name}) for key in extra]
        figures = [each for q in case.demand_of(customer, product) for each in ([q, q * 1.85] if beside else [q])]
        rows.append([customer.name, *known, *[product.name] * bool(case.other_products), *figures])
    return rows


def _other_sheets(rng, case, clean):
    names, labels = [customer.name for customer in case.customers], [period.name for period in case.periods]
    prices = [["Customer", *labels], *([name, *(rng.randint(101, 399) / 100 for _ in labels)] for name in names)]
    sheets = {
        "Read me": [["Exported from the order system"], ["Ask the office"]],
        "Contacts": [["Customer", "Phone"], *([name, f"01632 9600{n}"] for n, name in enumerate(names))],
        "Prices" if clean else rng.choice(["Prices", "Sheet3", "Hinnat"]): prices,
        "Stock": [["Customer", "On hand"], *([name, rng.randint(1, 90)] for name in names)],
    }
    return dict(rng.sample(sorted(sheets.items()), rng.randint(0, 3)))


def demand_sheets(rng, case, clean):
    """A clean file has headings that say what they hold, and no line that is not plain demand."""
    rows = rng.choice([_as_list, _as_list, _as_matrix])(rng, case, clean)
    title = [["Meadow Creamery"], ["Printed 12 Feb 2027"], []][: rng.choice([0, 0, 1, 3])]
    sheets = [(rng.choice(["Orders", "Sheet1", "Export"]), title + rows), *_other_sheets(rng, case, clean).items()]
    return dict(rng.sample(sheets, len(sheets)))


def workbook_sheets(rng, case, clean):
    """The orders, with lists of the customers, products and vehicles under names that may say nothing."""
    names = [customer.name for customer in case.customers]
    lists = {
        "Customers": {
            rng.choice(["Customer", "Name", "Kunde"]): names,
            rng.choice(["Street", "Address"]): [f"Mill Lane {SHOPS.index(name) + 1}" for name in names],
            rng.choice(["Opening hours", "Window"]): ["9-5"] * len(names),
        },
        "Products": {
            rng.choice(["Product", "Item", "Artikel"]): [product.name for product in case.products],
            rng.choice(["Units per crate", "Per case"]): [12] * len(case.products),
            rng.choice(["Weight (kg)", "Gewicht"]): [0.5] * len(case.products),
        },
        "Vehicles": {
            rng.choice(["Plate", "Registration"]): ["A 1", "A 2"],
            rng.choice(["Capacity", "Kapazität"]): [90, 90],
        },
    }
    sheets = demand_sheets(rng, case, clean)
    sheets.pop("Contacts", None)
    if case.other_products:  # its stock does not say of which product it is
        sheets.pop("Stock", None)
    for number, (name, columns) in enumerate(lists.items()):
        count = len(next(iter(columns.values())))
        extra = {rng.choice(UNKNOWN_WORDS): [rng.randint(1, 99) for _ in range(count)], "Checked": ["Yes"] * count}
        pairs = [*columns.items(), *rng.sample(sorted(extra.items()), rng.randint(0, 2))]
        rng.shuffle(pairs)
        rows = zip(*([heading, *cells] for heading, cells in pairs), strict=True)
        sheets[rng.choice([name, f"Table{number + 7}"])] = list(map(list, rows))
    return dict(rng.sample(sorted(sheets.items()), len(sheets)))
