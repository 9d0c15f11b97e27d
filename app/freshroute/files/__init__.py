"""Project files, workbooks and imports."""
