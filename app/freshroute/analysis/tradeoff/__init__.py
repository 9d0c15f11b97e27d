"""Cost against freshness."""
