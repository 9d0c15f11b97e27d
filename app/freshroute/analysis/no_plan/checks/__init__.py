"""Arithmetic that proves that a case has no plan."""
