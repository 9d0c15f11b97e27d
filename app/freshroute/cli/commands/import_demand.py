"""freshroute import-demand"""

import argparse
from typing import get_args

from freshroute.cli.import_common import add_common_arguments, add_new_customers_flag, run_import
from freshroute.files.importing.choices import DateOrder, Mode, Skippable, Summable
from freshroute.files.importing.demand.roles import ROLES

HELP = "Read demand from a spreadsheet into a copy of a case."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_common_arguments(parser, ROLES, get_args(Skippable))
    add_new_customers_flag(parser)
    add = parser.add_argument
    add("--product", metavar="NAME", help="read only this product, or the one that a file without products is for")
    add("--add-products", action="store_true", help="add every unknown product to the case")
    add("--year", type=int, help="read only this year")
    add("--period", metavar="NAME", help="the period of a file that names none")
    add("--dates", choices=get_args(DateOrder), help="how to read dates such as 03/04/2027")
    add("--sum", choices=get_args(Summable), action="append", help="add these up instead of stopping")
    modes = (
        "replace what the file covers (the default), also clear all demand that rolling forward estimated, "
        "also clear all that the file leaves out, or add to the present demand"
    )
    add("--mode", choices=get_args(Mode), help=modes)


def run(options: argparse.Namespace) -> int:
    return run_import("demand", options)
