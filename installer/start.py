"""python installer/start.py [ARGUMENTS]: sets everything up, then runs `freshroute` with the arguments."""

import sys

import bootstrap

if __name__ == "__main__":
    # -P keeps the current folder, which holds the user's files, off the import path.
    sys.exit(bootstrap.run(["-P", "-m", "freshroute", *sys.argv[1:]]))
