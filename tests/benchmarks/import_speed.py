"""Times the import of 200,000 order lines with 30 products: into the 150-customer sample, and as a new case.

python -m tests.benchmarks.import_speed

The target is 10 s for each.
"""

import random
import sys
import tempfile
import time
from dataclasses import replace
from datetime import date, datetime, timedelta
from functools import partial
from pathlib import Path

from openpyxl import Workbook

from freshroute import Product
from freshroute.files.importing import import_demand
from freshroute.files.importing.workbook.whole_case import read_workbook
from freshroute.files.storage import load_case
from freshroute.locations import SAMPLES
from freshroute.model.data.calendar import make_periods
from freshroute.model.editing.product_edits import demand_array
from tests.spreadsheets import text

LINES = 200_000
PRODUCTS = 30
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
            rng.choice(case.products).name,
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


def sample_with_products():
    case = replace(load_case(SAMPLES / "factory.json"), periods=make_periods(FIRST_DAY, "week", 12))
    case = case.with_rows("products", [Product(name=f"Cheese {n + 1}") for n in range(PRODUCTS)])
    return replace(case, customers=tuple(replace(customer, demand={}) for customer in case.customers))


def main():
    case, missed = sample_with_products(), False
    with tempfile.TemporaryDirectory() as folder:
        expected = write_files(Path(folder), case)
        for path in sorted(Path(folder).iterdir()):
            for way, read in (("into the sample", partial(import_demand, case)), ("as a new case", read_workbook)):
                wall, cpu = time.perf_counter(), time.process_time()
                result = read(path)
                wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
                right = demand_array(result.case).sum() == expected
                print(f"{path.name} {way}: {wall:.1f} s, {cpu:.1f} s of CPU, total {'right' if right else 'WRONG'}")
                missed |= wall > TARGET_SECONDS or not right
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
