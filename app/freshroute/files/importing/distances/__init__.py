"""Imports distances and travel times."""
