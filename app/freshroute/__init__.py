"""FreshRoute: production, deliveries and truck routes for a perishable product."""
