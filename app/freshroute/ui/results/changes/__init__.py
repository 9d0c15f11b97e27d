"""What planning, or the planner, changed."""
