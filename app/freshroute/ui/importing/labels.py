"""The import dialog's words for what is imported, what columns hold and what was chosen."""

from freshroute.files.importing.choices import IGNORE, ImportChoices, Subject
from freshroute.files.importing.customers.layout import AMOUNTS, COSTS
from freshroute.model.data.fields import fields_of
from freshroute.model.data.sites import Customer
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
        }
    elif subject == "distances":
        labels = {
            "from": translate("import", "From"),
            "to": translate("import", "To"),
            "distance": translate("import", "Distance"),
            "duration": translate("import", "Travel time"),
        }
    else:
        labels = _customer_labels()
    return labels | {IGNORE: translate("import", "Not read")}


def _customer_labels() -> dict[str, str]:
    fields = {field.name: field_text(field.label) for field in fields_of(Customer)}
    labels = {name: fields[name] for name in ("name", "latitude", "longitude")}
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
    for cost in COSTS:
        labels[cost] = fields[cost]
        labels[f"{cost}_low"] = translate("import", "{0}, low").format(fields[cost])
        labels[f"{cost}_high"] = translate("import", "{0}, high").format(fields[cost])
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
        "negative": translate("import", "negative quantities are subtracted"),
        "repeated": translate("import", "repeated rows are added up"),
    }
    given = [words[choice] for choice in (choices.dates, choices.decimal, choices.measure, *choices.sum) if choice]
    given += [str(choice) for choice in (choices.period, choices.year, choices.encoding) if choice]
    given += [translate("import", "unknown products are added")] * bool(choices.add_products)
    given += [f"{name} → {target}" for name, target in list(choices.matches.items())[:8] if target]
    return translate("import", "Your answers: {0}.").format("; ".join(given)) if given else ""
