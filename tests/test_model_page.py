import json
import re
from pathlib import Path

import freshroute
from freshroute.locations import DOCS
from tests.benchmarks.paper_tables import ROUTES


def test_the_map_of_equations_names_code_that_exists():
    page = (DOCS / "reference/model.md").read_text(encoding="utf-8")
    places = re.findall(r"`([\w/]+\.py)`(?:: `(\w+)`)?", page)
    assert len(places) > 25
    for file, name in places:
        assert re.search(rf"\b{name}\b", (Path(freshroute.__file__).parent / file).read_text(encoding="utf-8")), name


def test_table_9_is_copied_faithfully(shared, mashhad):
    published = json.loads((shared / "cases" / "mashhad_published_routes.json").read_text(encoding="utf-8"))["routes"]
    assert published == [
        {"period": period.name, "customers": [mashhad.customers[number - 1].name for number in route]}
        for period, driven in zip(mashhad.periods, ROUTES, strict=True)
        for route in driven
    ]
