"""The import dialog's words for what is imported, what columns hold and what was chosen."""

from freshroute.files.importing.choices import IGNORE, ImportChoices, Subject
from freshroute.files.importing.customers.layout import AMOUNTS, COSTS
from freshroute.files.importing.lists import plant, products, vehicles
from freshroute.model.data.fields import fields_of
from freshroute.model.data.products import Product
from freshroute.model.data.sites import Customer, Plant
from freshroute.model.data.trucks import Truck
from freshroute.text.shown import amount
from freshroute.text.translation import tr
from freshroute.ui.look.translation import field_text, translate


def title_of(subject: Subject) -> str:
    return {
        "demand": translate("import", "Import demand"),
        "customers": translate("import", "Import customers"),
        "distances": translate("import", "Import distances"),
    }[subject]


def role_labels(subject: Subject) -> dict[str, str]:
    """What a column can hold, in the order of its menu."""
    if subject == "demand":
        labels = {
            "customer": translate("import", "Customer"),
            "period": translate("import", "Period or date"),
            "year": translate("import", "Year"),
            "quantity": translate("import", "Quantity"),
            "product": translate("import", "Product"),
            "unit": translate("import", "Unit"),
            "status": translate("import", "Order status"),
            "number": translate("import", "Customer number"),
            "branch": translate("import", "Town or branch"),
            "article": translate("import", "Article number"),
        }
    elif subject == "distances":
        labels = {
            "from": translate("import", "From"),
            "to": translate("import", "To"),
            "distance": translate("import", "Distance"),
            "duration": translate("import", "Travel time"),
        }
    elif subject == "stock":
        labels = {
            "site": translate("import", "Plant or customer"),
            "product": translate("import", "Product"),
            "quantity": translate("import", "Quantity"),
            "made": translate("import", "Made on"),
            "best_before": translate("import", "Best before"),
        }
    elif subject == "customers":
        labels = _customer_labels()
    else:
        labels = _list_labels(subject)
    return labels | {IGNORE: translate("import", "Not read")}


def _list_labels(subject: Subject) -> dict[str, str]:
    record_type, roles = {
        "plant": (Plant, plant.ROLES),
        "products": (Product, products.ROLES),
        "vehicles": (Truck, vehicles.ROLES),
    }[subject]
    labels = {
        "coordinates": translate("import", "Latitude and longitude"),
        "window": translate("import", "Working hours"),
        "per_room": translate("import", "Units in a crate"),
        "opening_stock": translate("import", "Stock at the plant"),
        "plate": translate("import", "Number plate"),
        "type": translate("import", "Truck type"),
        "driver": translate("import", "Driver"),
        "loads": translate("import", "Loads a day"),
    } | {field.name: field_text(field.label) for field in fields_of(record_type)}
    return {role: labels[role] for role in roles}


def holds_labels() -> dict[str, str]:
    """What a sheet of a workbook can hold."""
    return {
        "plant": translate("import", "The plant"),
        "customers": translate("import", "Customers"),
        "products": translate("import", "Products"),
        "vehicles": translate("import", "Vehicles"),
        "demand": translate("import", "Orders or demand"),
        "stock": translate("import", "Stock"),
        "distances": translate("import", "Distances"),
        IGNORE: translate("import", "Not read"),
    }


def _customer_labels() -> dict[str, str]:
    fields = {field.name: field_text(field.label) for field in fields_of(Customer)}
    labels = {name: fields[name] for name in ("name", "number", "latitude", "longitude")}
    labels |= {
        "coordinates": translate("import", "Latitude and longitude"),
        "window": fields["window"],
        "opens": translate("import", "Window opens"),
        "closes": translate("import", "Window closes"),
    }
    labels |= {
        name: fields[name]
        for name in ("service_hours", *AMOUNTS, "address", "notes", "phone", "weekdays", "as_ordered")
    }
    labels["weekday"] = translate("import", "Tick for one weekday")
    for cost in COSTS:
        labels[cost] = fields[cost]
        labels[f"{cost}_low"] = tr("{fields}, low", fields=fields[cost])
        labels[f"{cost}_high"] = tr("{fields}, high", fields=fields[cost])
    return labels


def answers_given(choices: ImportChoices) -> str:
    """The choices that no box of the dialog shows, so that remembered ones never act unseen."""
    words = {
        "day-first": translate("import", "dates have the day first"),
        "month-first": translate("import", "dates have the month first"),
        "point": translate("import", "decimal point"),
        "comma": translate("import", "decimal comma"),
        "km": translate("import", "figures are km"),
        "hours": translate("import", "times are hours"),
        "minutes": translate("import", "times are minutes"),
        "seconds": translate("import", "times are seconds"),
        "negative": translate("import", "negative quantities are subtracted"),
        "repeated": translate("import", "repeated rows are added up"),
    }
    given = [words[choice] for choice in (choices.dates, choices.decimal, choices.measure, *choices.sum) if choice]
    skipped = {
        "cancelled": translate("import", "cancelled orders are left out"),
        "repeated": translate("import", "repeated lines count once"),
    }
    given += [skipped[what] for what in skipped if what in choices.skip]
    given += [tr("“{value}” counts", value=value) for _, value in choices.count[:8]]
    given += [tr("“{value}” is left out", value=value) for _, value in choices.leave_out[:8]]
    given += [f"{unit} × {amount(factor)}" for unit, factor in choices.units.items()]
    given += [f"{cell} → {text}" for cell, text in list(choices.cells.items())[:8]]
    given += [translate("import", "namesakes are kept apart")] * choices.keep_apart
    given += [translate("import", "times count minutes after midnight")] * (choices.times == "minutes")
    given += [tr("distances are in {distance_unit}", distance_unit=choices.distance_unit)] * bool(choices.distance_unit)
    given += [str(choice) for choice in (choices.period, choices.year, choices.encoding) if choice]
    given += [translate("import", "unknown products are added")] * bool(choices.add_products)
    given += [f"{name} → {target}" for name, target in list(choices.matches.items())[:8] if target]
    return tr("Your answers: {choices}.", choices="; ".join(given)) if given else ""
