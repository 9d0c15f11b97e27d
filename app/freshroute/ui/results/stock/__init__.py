"""Production and stock over the periods."""
