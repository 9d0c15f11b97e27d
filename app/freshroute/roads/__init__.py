"""Real roads and street addresses from an OpenStreetMap extract, with no internet."""
