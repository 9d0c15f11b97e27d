"""The import dialog."""

from freshroute.ui.importing.start import run_import

__all__ = ["run_import"]
