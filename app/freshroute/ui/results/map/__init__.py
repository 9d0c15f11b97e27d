"""Routes and sites on the map."""
