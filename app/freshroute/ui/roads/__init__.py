"""Choosing a map, and settling the addresses that it leaves in doubt."""
