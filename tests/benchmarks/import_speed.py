"""Times the import of 200,000 order lines into the 150-customer sample. The target is 10 s.

python -m tests.benchmarks.import_speed
"""

import random
import sys
import tempfile
import time
from dataclasses import replace
from datetime import date, datetime, timedelta
from pathlib import Path

from openpyxl import Workbook

from freshroute.files.importing import import_demand
from freshroute.files.storage import load_case
from freshroute.locations import SAMPLES
from freshroute.model.data.calendar import make_periods
from tests.spreadsheets import text

LINES = 200_000
TARGET_SECONDS = 10
FIRST_DAY = date(2027, 1, 4)


def write_files(folder, case):
    rng, start = random.Random(0), datetime.combine(FIRST_DAY, datetime.min.time())
    header = ["Order no", "Customer", "Delivery date", "Product", "Quantity", "Price"]
    rows = [
        [
            f"SO{n}",
            rng.choice(case.customers).name,
            start + timedelta(minutes=rng.randrange(84 * 1440)),
            "Milk",
            rng.randint(1, 60),
            2.5,
        ]
        for n in range(LINES)
    ]
    book = Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in (header, *rows):
        sheet.append(row)
    book.save(folder / "orders.xlsx")
    typed = ([*row[:2], f"{row[2]:%d.%m.%Y %H:%M}", row[3], f"{row[4]},00", "2,50"] for row in rows)
    text(folder / "orders.csv", [header, *typed], ";")
    return sum(row[4] for row in rows)


def main():
    case = replace(load_case(SAMPLES / "factory.json"), periods=make_periods(FIRST_DAY, "week", 12))
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        expected = write_files(Path(folder), case)
        for path in sorted(Path(folder).iterdir()):
            wall, cpu = time.perf_counter(), time.process_time()
            result = import_demand(case, path)
            wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
            right = sum(sum(customer.demand) for customer in result.case.customers) == expected
            print(f"{path.name}: {wall:.1f} s, {cpu:.1f} s of CPU, total {'right' if right else 'WRONG'}")
            missed |= wall > TARGET_SECONDS or not right
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
