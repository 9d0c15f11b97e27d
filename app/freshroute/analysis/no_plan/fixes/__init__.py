"""The search for the least change that gives a plan."""
