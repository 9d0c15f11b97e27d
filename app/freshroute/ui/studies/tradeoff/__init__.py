"""The page on which the planner chooses between cost and freshness."""
