"""What is wrong with a case, and what looks wrong."""
