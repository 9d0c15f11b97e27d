"""How long each report takes to write, in CPU time, for a made-up plan that visits every customer in every period.

python -m tests.benchmarks.reports_speed ../shared/benchmarks/factory/factory-400x12.json
"""

import sys
import tempfile
import time
from pathlib import Path

from freshroute.files.storage import load_case
from freshroute.reports.export import export_plan
from tests.ui.results.made_up_plan import sweep_plan

REPORTS = (
    ("Route sheets, one period", ".pdf", [0]),
    ("Route sheets, all periods", ".pdf", None),
    ("Workbook", ".xlsx", None),
    ("Map, all periods", ".html", None),
)


def main(case_path):
    case = load_case(case_path)
    plan = sweep_plan(case)
    print(f"{len(case.customers):,} customers, {len(case.periods)} periods, {len(plan.routes):,} trips")
    with tempfile.TemporaryDirectory() as folder:
        for label, suffix, periods in REPORTS:
            path, start = Path(folder, "report" + suffix), time.process_time()
            export_plan(case, plan, path, periods=periods)
            print(f"{label:<28}{time.process_time() - start:6.1f} s {path.stat().st_size / 1e6:6.1f} MB")


if __name__ == "__main__":
    main(sys.argv[1])
