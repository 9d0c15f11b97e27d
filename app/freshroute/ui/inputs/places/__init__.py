"""Giving the plant and the customers their coordinates."""
