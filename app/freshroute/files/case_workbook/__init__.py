"""A whole case as an Excel workbook, both ways."""

from freshroute.files.case_workbook.reading import read_case_workbook
from freshroute.files.case_workbook.writing import write_case_workbook, write_template

__all__ = ["read_case_workbook", "write_case_workbook", "write_template"]
