"""The import dialogs."""

from freshroute.ui.importing.start import run_import, run_workbook_import

__all__ = ["run_import", "run_workbook_import"]
