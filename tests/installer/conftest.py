import sys
from pathlib import Path

# The scripts in installer/ import the packages beside them.
sys.path.append(str(Path(__file__).resolve().parents[2] / "installer"))
