"""Cases, plans and projects, as immutable values."""
