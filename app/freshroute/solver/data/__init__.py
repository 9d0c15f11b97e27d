"""The solver's view of a case and a plan, and what a run is asked and reports."""
