"""Each part of a case seen as a grid of cells. No widgets here: a sheet reads a case and edits a project."""
