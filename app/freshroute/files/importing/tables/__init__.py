"""Finds tables on a sheet, and what their columns and names stand for."""
