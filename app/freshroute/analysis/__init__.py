"""Explanations and comparisons, built on the solver."""
