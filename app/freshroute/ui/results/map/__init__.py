"""The page with a period's routes on the map."""
