"""python installer/start.py [ARGUMENTS]: sets everything up, then runs `freshroute` with the arguments."""

import sys

import bootstrap

if __name__ == "__main__":
    sys.exit(bootstrap.run("freshroute", sys.argv[1:]))
