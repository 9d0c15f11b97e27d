"""Long-lived solver processes that run one short search after another, for the front of cost against freshness."""
