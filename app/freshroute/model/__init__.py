"""Cases, plans and the one evaluator of plans. No Qt, no solver, no files."""
