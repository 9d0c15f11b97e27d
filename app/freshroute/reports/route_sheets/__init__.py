"""Route sheets: pages drawn with Qt, for a printer or a PDF. Lengths are in points."""
