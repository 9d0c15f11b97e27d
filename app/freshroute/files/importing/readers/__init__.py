"""Opens any kind of spreadsheet as a grid of plain values."""
