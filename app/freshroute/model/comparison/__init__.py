"""What differs between two cases, plans or scenarios."""
