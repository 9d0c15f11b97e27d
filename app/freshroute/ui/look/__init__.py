"""Colours, icons, and figures in the user's own language and formats."""
