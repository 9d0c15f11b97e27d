"""python installer/run_tests.py [PYTEST ARGUMENTS]: sets everything up, then runs pytest in the checkout."""

import os
import sys

import bootstrap

# Many tests start solver processes of their own, so more than two at a time gains little.
_SIDE_BY_SIDE = ["--numprocesses=2", "--dist=loadfile"]

if __name__ == "__main__":
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each of those processes would compile all that it imports
    sys.exit(bootstrap.run(["-P", "-m", "pytest", *_SIDE_BY_SIDE, *sys.argv[1:]], extra="test", in_checkout=True))
