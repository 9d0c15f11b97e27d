"""Asks what becomes of orders for days on which they cannot be delivered."""

from PySide6.QtWidgets import QWidget

from freshroute.model.editing.closed_orders import Order, closed_orders, nearest_delivery, with_orders_moved
from freshroute.text.shown import and_more
from freshroute.ui.look import formats
from freshroute.ui.look.translation import translate
from freshroute.ui.state.document import Document
from freshroute.ui.widgets.messages import ask

_MOST_LISTED = 8


def settle_closed_orders(parent: QWidget, document: Document) -> bool:
    """False if the user would rather not plan after all."""
    project, case = document.project, document.case
    if not (orders := closed_orders(case)):
        return True
    ways: dict[str, dict[Order, int | None]] = {}
    for answer, step in ((translate("planning", "Deliver earlier"), -1), (translate("planning", "Deliver later"), 1)):
        if None not in (targets := {order: nearest_delivery(project, order, step) for order in orders}).values():
            ways[answer] = targets
    ways[translate("planning", "Drop the orders")] = dict.fromkeys(orders)
    listed = (f"•  {formats.isolated(case.customers[row].name)}: {case.periods[at].name}" for row, at in orders)
    lines = [line for line, _ in zip(listed, range(_MOST_LISTED), strict=False)]
    if more := len(orders) - len(lines):
        lines.append(and_more(more))
    text = translate(
        "planning",
        "These orders cannot be delivered, as the customer is closed or no truck goes "
        "out:\n\n{choices}\n\nAn order that is moved joins the one for the customer's nearest "
        "delivery day. Undo takes the change back.",
    )
    answers = [*ways, translate("planning", "Cancel")]
    chosen = answers[ask(parent, translate("planning", "Plan"), text.format(choices="\n".join(lines)), answers)]
    if chosen in ways:
        document.edit(chosen, with_orders_moved(project, ways[chosen]))
    return chosen in ways
