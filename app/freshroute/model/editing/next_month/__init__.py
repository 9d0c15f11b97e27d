"""Rolling a project forward."""
