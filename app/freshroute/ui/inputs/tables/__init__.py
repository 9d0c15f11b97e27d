"""The spreadsheet-like table that shows any sheet."""
