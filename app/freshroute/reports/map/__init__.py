"""The route map, and what printed maps share with it."""
