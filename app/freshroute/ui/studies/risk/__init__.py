"""The page on which the planner says how safe a plan must be, and sees what a plan risks."""
