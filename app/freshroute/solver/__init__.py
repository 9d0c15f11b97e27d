"""Case in, plans out."""
