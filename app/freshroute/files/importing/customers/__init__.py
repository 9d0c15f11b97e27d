"""Imports a list of customers."""
