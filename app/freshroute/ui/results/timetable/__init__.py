"""A period's trips against the clock."""
