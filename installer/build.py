"""python installer/build.py [OPTIONS]: builds the Windows setup program, or the Linux bundle, into dist/."""

import sys
from pathlib import Path

import bootstrap

if __name__ == "__main__":
    recipe = str(Path(__file__).resolve().parent / "recipe.py")
    sys.exit(bootstrap.run([recipe, *sys.argv[1:]], extra="test", with_search=False))
