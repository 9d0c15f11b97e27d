"""Puts sheets on pages."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QRectF

from freshroute.reports.route_sheets.flow import GAP, MARGIN, Flow
from freshroute.reports.route_sheets.page_map import MapMaker
from freshroute.reports.route_sheets.sheet import (
    BesideMap,
    Block,
    Facts,
    Heading,
    Paragraph,
    PeriodMap,
    Sheet,
    Space,
    Table,
)


def lay_out_sheet(sheet: Sheet, flow: Flow, maps: MapMaker) -> None:
    # A page that comes loose from its sheet must still say whose it is.
    whose = sheet.name.who if sheet.title == sheet.name.title else ""
    flow.start_section(sheet.title, sheet.name.when, sheet.subtitle, whose)
    _lay_out(sheet.blocks, flow, maps)


def _lay_out(blocks: Sequence[Block], flow: Flow, maps: MapMaker, width: float = 0) -> None:
    for block in blocks:
        match block:
            case Heading(text):
                flow.heading(text)
            case Paragraph(text, style):
                flow.paragraph(text, style, width)
            case Facts(boxes):
                flow.facts(boxes)
            case Table(columns, rows, least_height, wraps):
                flow.table(columns, rows, width, least_height, wraps=wraps)
            case Space(height):
                flow.y += height
            case PeriodMap(trips):
                flow.make_room(height := 300 if len(trips) <= 12 else 420)
                flow.add(partial(maps.draw_period, frame=QRectF(MARGIN, flow.y, flow.width, height), trips=trips))
                flow.y += height + GAP
            case BesideMap():
                _beside_map(block, flow, maps)


def _beside_map(block: BesideMap, flow: Flow, maps: MapMaker) -> None:
    # As large as leaves the stops on this page; a long trip needs several pages anyway.
    spare, left = flow.room - 95 - block.below, MARGIN + block.width + GAP
    width = MARGIN + flow.width - left
    height = min(260, spare) if spare >= 160 else min(1.5 * width, 160 + 9 * len(block.trip.visits))
    flow.make_room(height)
    frame, page = QRectF(left, flow.y, width, height), len(flow.pages)
    flow.add(partial(maps.draw_trip, frame=frame, trip=block.trip))
    _lay_out(block.blocks, flow, maps, block.width)
    flow.y = GAP + (max(flow.y, frame.bottom()) if len(flow.pages) == page else flow.y)
