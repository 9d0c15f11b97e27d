"""Pages that set two plans side by side."""
