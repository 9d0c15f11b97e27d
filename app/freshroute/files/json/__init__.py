"""Cases, plans and scenarios as JSON."""
