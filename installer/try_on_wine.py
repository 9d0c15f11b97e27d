"""python installer/try_on_wine.py [OPTIONS]: builds the Windows setup program, and tries it under Wine."""

import sys
from pathlib import Path

import bootstrap

if __name__ == "__main__":
    trial = str(Path(__file__).resolve().parent / "wine_trial.py")
    sys.exit(bootstrap.run([trial, *sys.argv[1:]], extra="test", with_search=False))
