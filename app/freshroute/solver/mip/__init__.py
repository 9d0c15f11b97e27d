"""The mixed-integer models, solved by OR-Tools."""
