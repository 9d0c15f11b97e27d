"""The embedded map, for the result pages and for placing sites."""
