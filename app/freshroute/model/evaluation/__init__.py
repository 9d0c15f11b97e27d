"""The one evaluator of plans, and the rules that it checks."""
