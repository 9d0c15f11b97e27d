"""Words that import choices are stored by, as a sentence shows them."""

from freshroute.text.translation import tr

_TERMS = {
    "metres": tr("metres"),
    "miles": tr("miles"),
    "hours": tr("hours"),
    "minutes": tr("minutes"),
    "seconds": tr("seconds"),
    "day-first": tr("day-first"),
    "month-first": tr("month-first"),
    "point": tr("decimal point"),
    "comma": tr("decimal comma"),
    "customer": tr("customer"),
    "period": tr("period"),
    "product": tr("product"),
    "quantity": tr("quantity"),
    "row": tr("row"),
    "column": tr("column"),
    "site": tr("site"),
    "line": tr("line"),
    "name": tr("name"),
    "capacity": tr("capacity"),
}


def term(word: str) -> str:
    """Any other is shown as the command line takes it."""
    return _TERMS.get(word, word.replace("_", " "))
