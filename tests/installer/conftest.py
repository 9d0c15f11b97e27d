import sys
from importlib.util import find_spec
from pathlib import Path

# The scripts in installer/ import the packages beside them.
sys.path.append(str(Path(__file__).resolve().parents[2] / "installer"))

# The setup program's Python has no venv, and never runs these scripts.
collect_ignore_glob = [] if find_spec("venv") else ["test_*.py"]
