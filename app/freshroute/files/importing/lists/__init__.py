"""Imports the short lists of a factory's workbook: its plant, products, vehicles and stock."""
