"""Where the shipped data and the user's caches lie."""

from pathlib import Path

from platformdirs import user_cache_path

PACKAGE = Path(__file__).resolve().parent


def _shipped(name: str) -> Path:
    """A checkout keeps the data at its top; a wheel carries it inside the package."""
    checkout = PACKAGE.parent.parent
    return checkout / name if PACKAGE.parent.name == "app" and (checkout / name).is_dir() else PACKAGE / name


RESOURCES = _shipped("resources")
SAMPLES = _shipped("sample_data")
SAMPLE_MAP = SAMPLES / "liechtenstein.osm.pbf"
DOCS = _shipped("docs")


def cache_folder() -> Path:
    return user_cache_path("FreshRoute", appauthor=False)
