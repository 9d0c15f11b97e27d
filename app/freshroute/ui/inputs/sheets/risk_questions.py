"""The risk fields as a planner is asked for them. The case workbook and the reference keep the paper's terms."""

from dataclasses import replace
from typing import Any

from freshroute.model.data.fields import Field
from freshroute.text.translation import marked

_WORDS: dict[str, dict[str, Any]] = {
    "attitude": {
        "label": marked("Plan for bad luck or good?"),
        "help": marked("With an uncertain production CO2 limit or unit cost. The page Risk sets this too."),
        "choices": (
            ("cautious", marked("Worse than likely")),
            ("optimistic", marked("Better than likely")),
            ("auto", marked("Decide for each value")),
        ),
    },
    "confidence": {
        "label": marked("How far on the safe side?"),
        "help": marked("From 0 to 1: from likely to worst for bad luck, and from best to likely for good luck."),
    },
    "pessimism": {
        "label": marked("Do costs tend to run high?"),
        "help": marked("0 if they tend to their low values, 1 if to their high ones, 0.5 if to neither."),
    },
    "worst_case_weight": {
        "label": marked("How much to guard against high costs?"),
        "help": marked("0 plans for expected costs, 1 for the high ones."),
    },
    "co2_penalty": {
        "label": marked("What would too much CO2 cost?"),
        "help": marked("Charged on production CO2 above the low value of its limit."),
    },
    "margin_penalty": {
        "label": marked("How much to avoid selling at a loss?"),
        "help": marked("Charged on the loss per unit on the dearest leg when the unit cost is high."),
    },
}


def as_asked(table: str, field: Field) -> Field:
    return replace(field, **_WORDS.get(field.name, {})) if table == "risk" else field
