"""The page on which the planner sets an attitude to risk, and sees what a plan risks."""
