"""Trips and stops, and changing them by hand."""
