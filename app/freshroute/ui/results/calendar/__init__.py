"""The calendar of vehicles against days."""
