"""Reads demand, customer lists and distances from spreadsheets as people keep them."""

from freshroute.files.importing.choices import ImportChoices
from freshroute.files.importing.importer import ImportResult, import_demand

__all__ = ["ImportChoices", "ImportResult", "import_demand"]
