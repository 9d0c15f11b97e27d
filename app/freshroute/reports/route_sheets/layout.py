"""Puts sheets on pages."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QRectF

from freshroute.reports.route_sheets.flow import GAP, MARGIN, Flow
from freshroute.reports.route_sheets.page_map import MapMaker
from freshroute.reports.route_sheets.qr_code import draw_qr_code
from freshroute.reports.route_sheets.sheet import (
    BesideMap,
    Block,
    Facts,
    Heading,
    Paragraph,
    PeriodMap,
    QrCodes,
    Sheet,
    Space,
    Table,
)
from freshroute.reports.route_sheets.text import FAINT, SMALL

_CODE_SIZE, _CODE_STEP = 68, 76  # 24 mm, which a phone reads with ten stops in it
_CODE_HEIGHT, _NOTE_HEIGHT = 88, 40


def lay_out_sheet(sheet: Sheet, flow: Flow, maps: MapMaker) -> None:
    flow.start_section(sheet.title, sheet.when, sheet.subtitle, sheet.whose)
    _lay_out(sheet.blocks, flow, maps)


def _lay_out(blocks: Sequence[Block], flow: Flow, maps: MapMaker, width: float = 0) -> None:
    for block in blocks:
        match block:
            case Heading(text):
                flow.heading(text, width and width + GAP)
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
            case QrCodes():
                _qr_codes(block, flow, width or flow.width)
            case BesideMap():
                _beside_map(block, flow, maps)


def _qr_codes(block: QrCodes, flow: Flow, width: float) -> None:
    in_a_row = int((width + _CODE_STEP - _CODE_SIZE) // _CODE_STEP)
    # As far apart as there is room for, so that a phone picks up the one that it is held over.
    step = min(2 * _CODE_SIZE, (width - _CODE_SIZE) / max(1, min(in_a_row, len(block.codes)) - 1))
    for start in range(0, len(block.codes), in_a_row):
        flow.make_room(_CODE_SIZE + 40)
        if not start:
            flow.paragraph(block.note, FAINT, width)
        top = flow.y + 5
        for place, (caption, text) in enumerate(block.codes[start : start + in_a_row]):
            _qr_code(caption, text, MARGIN + place * step, top, flow)
        flow.y = top + _CODE_SIZE + 14


def _codes_beside(map_frame: QRectF, block: QrCodes, flow: Flow) -> None:
    left = map_frame.right() + _CODE_STEP - _CODE_SIZE
    for place, (caption, text) in enumerate(block.codes):
        _qr_code(caption, text, left, map_frame.top() + place * _CODE_HEIGHT, flow)
    flow.caption(block.note, FAINT, left, map_frame.top() + len(block.codes) * _CODE_HEIGHT, _CODE_SIZE)


def _qr_code(caption: str, text: str, left: float, top: float, flow: Flow) -> None:
    flow.add(partial(draw_qr_code, frame=flow.placed(QRectF(left, top, _CODE_SIZE, _CODE_SIZE)), text=text))
    flow.caption(caption, SMALL, left, top + _CODE_SIZE + 4, _CODE_SIZE)


def _beside_map(block: BesideMap, flow: Flow, maps: MapMaker) -> None:
    # As large as leaves the stops on this page; a long trip needs several pages anyway.
    spare, left = flow.room - 95 - block.below, MARGIN + block.width + GAP
    width = MARGIN + flow.width - left
    height = min(260, spare) if spare >= 160 else min(1.5 * width, 160 + 9 * len(block.trip.visits))
    if block.codes:
        width, height = width - _CODE_STEP, max(height, len(block.codes.codes) * _CODE_HEIGHT + _NOTE_HEIGHT)
    flow.make_room(height)
    frame, page = QRectF(left, flow.y, width, height), len(flow.pages)
    flow.add(partial(maps.draw_trip, frame=flow.placed(frame), trip=block.trip))
    if block.codes:
        _codes_beside(frame, block.codes, flow)
    _lay_out(block.blocks, flow, maps, block.width)
    flow.y = GAP + (max(flow.y, frame.bottom()) if len(flow.pages) == page else flow.y)
