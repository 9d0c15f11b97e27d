"""From an address as people type it to a place, with how sure that is."""
