"""Putting one customer back: where, when and with how much."""
