"""Changes to cases, plans and projects."""
