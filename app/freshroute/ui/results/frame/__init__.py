"""What surrounds every result page."""
