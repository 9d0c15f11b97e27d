"""Dates and vehicles for a plan's routes. Neither changes its cost."""
