"""python installer/run_tests.py [PYTEST ARGUMENTS]: sets everything up, then runs pytest in the checkout."""

import sys

import bootstrap

if __name__ == "__main__":
    sys.exit(bootstrap.run(["-P", "-m", "pytest", *sys.argv[1:]], extra="test", in_checkout=True))
