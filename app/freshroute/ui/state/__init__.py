"""The open project, and what all pages know of it."""
