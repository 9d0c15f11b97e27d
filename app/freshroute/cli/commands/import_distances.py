"""freshroute import-distances"""

import argparse
from typing import get_args

from freshroute.cli.import_common import add_common_arguments, run_import
from freshroute.files.importing.choices import DistanceUnit, Measure
from freshroute.files.importing.distances.layout import ROLES
from freshroute.text.translation import tr

HELP = tr("Read distances and travel times from a spreadsheet into a copy of a case.")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_common_arguments(parser, ROLES, ("unknown", "negative", "unreadable"))
    parser.add_argument(
        "--measure", choices=get_args(Measure), help=tr("what a matrix holds, or a list's unit of time")
    )
    parser.add_argument(
        "--distance-unit", choices=get_args(DistanceUnit), help=tr("of distances that do not say theirs")
    )


def run(options: argparse.Namespace) -> int:
    return run_import("distances", options)
