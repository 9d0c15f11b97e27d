"""Solves one case file and compares it with a known cost.

python -m tests.benchmarks.one_case sample_data/mashhad.json 32150778.39 --seconds 10
"""

from pathlib import Path

from freshroute.solver import prepare
from tests.benchmarks.run import run_case, run_parser

if __name__ == "__main__":
    parser = run_parser(__doc__)
    parser.add_argument("case", type=Path)
    parser.add_argument("known", type=float)
    options = parser.parse_args()
    prepare()
    raise SystemExit(not run_case(options.case, options.known, options)[1])
