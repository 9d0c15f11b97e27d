"""The changes that the search tries."""
