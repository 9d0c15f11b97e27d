"""Imports demand and orders."""
