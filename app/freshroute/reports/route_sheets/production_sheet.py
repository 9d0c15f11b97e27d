"""The plant's sheet for a period: what to make on each line, and what to throw away."""

from freshroute.model.data.period import shown_name
from freshroute.model.data.products import Product
from freshroute.model.evaluation.results import Evaluation
from freshroute.model.evaluation.rules import TOLERANCE
from freshroute.reports.route_sheets.flow import GAP, PrintedColumn
from freshroute.reports.route_sheets.sheet import Block, Facts, Heading, Sheet, Space, Table, cells
from freshroute.reports.route_sheets.text import BODY, STRONG, isolated
from freshroute.reports.route_sheets.wording import Wording, hours_text
from freshroute.reports.sheet_choice import SheetKind, SheetName
from freshroute.text.translation import figure, marked, tr

_TITLE = marked("Production sheet")
_ROOM_TO_WRITE = 24


def production_sheet(words: Wording, evaluation: Evaluation, period: int) -> Sheet | None:
    """None if the plant has nothing to do."""
    case, steps = words.case, [(flow.product, flow.steps(0)[period]) for flow in evaluation.flows]
    titles: dict[str | None, str] = {}
    for line, used in zip(case.lines, evaluation.line_hours, strict=True):
        hours, most = hours_text(used[period]), hours_text(line.hours[period])
        title = tr("{line}: {hours} of {most} h", line=isolated(line.name), hours=hours, most=most)
        titles[line.name] = title if used[period] else isolated(line.name)
    titles[None] = tr("On no line") if case.lines else tr("To make")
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
            PrintedColumn(tr("Product"), "start", stretch=True),
            PrintedColumn(tr("Quantity")),
            PrintedColumn(tr("Batch, or older")),
            PrintedColumn(tr("Done"), "centre", 60),
        )
        blocks += [
            Heading(tr("Throw away after loading: too little life left")),
            Table(columns, old, _ROOM_TO_WRITE),
            Space(GAP),
        ]
    if not blocks:
        return None
    rules = [rule for rule in evaluation.broken if (rule.period, rule.site) == (period, 0)]
    workers = [(tr("Workers"), figure(evaluation.lots[period].workers))] if case.plant.units_per_worker else []
    blocks = [*words.broken_rules(rules), *blocks, Facts([*workers, (tr("Shift leader"), ""), (tr("Signature"), "")])]
    sheet_name = SheetName(SheetKind.PRODUCTION, _TITLE, case.periods[period].name)
    return Sheet(sheet_name, tr(_TITLE), shown_name(case.periods[period]), words.subtitle(period), blocks)


def _lots(words: Wording, period: int, lots: list[tuple[Product, float]], on_line: bool) -> Table:
    columns = (
        PrintedColumn(tr("Product"), "start", stretch=True),
        PrintedColumn(tr("Make"), width=90),
        *words.batch_columns,
        *[PrintedColumn(tr("With changeover\nh:mm"))] * on_line,
        PrintedColumn(tr("Made"), "centre", 70),
        PrintedColumn(tr("Initials"), "centre", 50),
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
