"""Colours, icons and the user's own formats."""
