"""The plant's sheet for a period: what to make on each line, and what to throw away."""

from freshroute.model.data.products import Product
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.evaluation.rules import TOLERANCE
from freshroute.reports.route_sheets.flow import GAP, PrintedColumn
from freshroute.reports.route_sheets.sheet import Block, Facts, Heading, Sheet, Space, Table, cells
from freshroute.reports.route_sheets.text import BODY, STRONG, isolated
from freshroute.reports.route_sheets.wording import Wording, hours_text
from freshroute.reports.sheet_choice import SheetKind, SheetName

_TITLE = "Production sheet"
_ROOM_TO_WRITE = 24
_PRODUCT = PrintedColumn("Product", "start", stretch=True)


def production_sheet(words: Wording, evaluation: Evaluation, period: int) -> Sheet | None:
    """None if the plant has nothing to do."""
    case, steps = words.case, [(flow.product, flow.steps(0)[period]) for flow in evaluation.flows]
    titles: dict[str | None, str] = {}
    for line, used in zip(case.lines, evaluation.line_hours, strict=True):
        hours = f"{hours_text(used[period])} of {hours_text(line.hours[period])} h" if used[period] else ""
        titles[line.name] = ": ".join(filter(None, (isolated(line.name), hours)))
    titles[None] = "On no line" if case.lines else "To make"
    blocks: list[Block] = []
    for name, title in titles.items():
        lots = [
            (product, step.received) for product, step in steps if product.line == name and step.received > TOLERANCE
        ]
        if lots:
            blocks += [Heading(title), _lots(words, period, lots, name is not None), Space(GAP)]
    old = [
        [
            *cells(STRONG, product.name, words.units(product, round(step.expired, 1))),
            *cells(BODY, *words.batch(product, period - product.shipping_ages.stop + 1)[:1], ""),
        ]
        for product, step in steps
        if step.expired > TOLERANCE
    ]
    if old:
        columns = (
            _PRODUCT,
            PrintedColumn("Quantity"),
            PrintedColumn("Batch, or older"),
            PrintedColumn("Done", "centre", 60),
        )
        blocks += [
            Heading("Throw away after loading: too little life left"),
            Table(columns, old, _ROOM_TO_WRITE),
            Space(GAP),
        ]
    if not blocks:
        return None
    rules = [rule for rule in evaluation.broken if (rule.period, rule.site) == (period, 0)]
    workers = [("Workers", f"{evaluation.lots[period].workers:,}")] if case.plant.units_per_worker else []
    blocks = [*words.broken_rules(rules), *blocks, Facts([*workers, ("Shift leader", ""), ("Signature", "")])]
    return Sheet(
        SheetName(SheetKind.PRODUCTION, _TITLE, case.periods[period].name), _TITLE, words.subtitle(period), blocks
    )


def _lots(words: Wording, period: int, lots: list[tuple[Product, float]], on_line: bool) -> Table:
    columns = (
        _PRODUCT,
        PrintedColumn("Make", width=90),
        *words.batch_columns,
        *[PrintedColumn("With changeover\nh:mm")] * on_line,
        PrintedColumn("Made", "centre", 70),
        PrintedColumn("Initials", "centre", 50),
    )
    rows = [
        [
            *cells(STRONG, product.name, words.units(product, lot)),
            *cells(
                BODY, *words.batch(product, period, year=True), *[hours_text(product.line_hours(lot))] * on_line, "", ""
            ),
        ]
        for product, lot in lots
    ]
    return Table(columns, rows, _ROOM_TO_WRITE)
