"""Distances, times and shapes from Valhalla, which loads only in child processes."""
