"""The current solution: its routes, times, stock, freshness and totals."""
