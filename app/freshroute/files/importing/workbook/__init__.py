"""Makes a whole case from a factory's own workbook."""
