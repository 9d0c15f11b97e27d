"""Printing and exporting a plan."""
