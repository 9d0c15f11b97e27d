"""The cases that come with FreshRoute."""

from pathlib import Path
from typing import NamedTuple

from freshroute.locations import SAMPLES
from freshroute.ui.look.translation import translate


class Sample(NamedTuple):
    title: str
    description: str
    path: Path


def samples() -> list[Sample]:
    return [
        Sample(
            translate("samples", "Mashhad food factory"),
            translate("samples", "10 customers over 12 months, from a published study"),
            SAMPLES / "mashhad.json",
        ),
        Sample(
            translate("samples", "Valley Dairy, from a workbook to real roads"),
            translate("samples", "A made-up month of orders from 45 addresses in Liechtenstein"),
            SAMPLES / "valley_dairy.xlsx",
        ),
        Sample(
            translate("samples", "Made-up dairy, day by day"),
            translate("samples", "5 products for 25 shops over two weeks, with shelf lives, shifts and drivers"),
            SAMPLES / "dairy.json",
        ),
        Sample(
            translate("samples", "Made-up dairy, 150 customers"),
            translate("samples", "One product over 12 weeks; demand and costs are made up"),
            SAMPLES / "factory.json",
        ),
    ]
