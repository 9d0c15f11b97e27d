"""Real roads against their targets. Each run starts from an empty cache of its own.

python -m tests.benchmarks.roads accuracy EXTRACT SHOPS.csv KM.csv
python -m tests.benchmarks.roads addresses EXTRACT [--count 1000]
python -m tests.benchmarks.roads speed EXTRACT [--count 200]
python -m tests.benchmarks.roads cut EXTRACT [--megabytes 500]
"""

import argparse
import csv
import random
import string
import tempfile
import threading
import time
from collections import defaultdict
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from unittest import mock

import numpy as np
import osmium
import psutil

from freshroute.model.data.geography import km_between
from freshroute.roads.addresses.index import AddressIndex
from freshroute.roads.addresses.locating import Locator
from freshroute.roads.regions import store
from freshroute.roads.regions.extract import open_extract
from freshroute.roads.regions.preparing import region_for
from freshroute.roads.updating import update_roads
from freshroute.roads.work import Watch
from tests.benchmarks.tiled_extract import write_tiled
from tests.made_up_map import case_at

RIGHT_KM = 0.1
FORMS = ("{street} {number}, {postcode} {town}", "{number} {street}, {town}", "{street} {number} {postcode} {town}")


@contextmanager
def measured(label):
    """Prints wall time, and the CPU time and the peak of memory of this process and its children together."""
    me, over, peak, steps = psutil.Process(), threading.Event(), [0], {}

    def follow():
        while not over.wait(0.2):
            with suppress(psutil.Error):
                peak[0] = max(peak[0], sum(each.memory_info().rss for each in (me, *me.children(recursive=True))))

    threading.Thread(target=follow, daemon=True).start()
    began, cpu = time.monotonic(), sum(me.cpu_times()[:4])
    yield Watch(lambda _share, step: steps.setdefault(step, time.monotonic() - began))
    over.set()
    time.sleep(0.3)  # for the last child to be counted
    wall, cpu = time.monotonic() - began, sum(me.cpu_times()[:4]) - cpu
    print(f"{label}: {wall:.0f} s, {cpu:.0f} s of CPU, {peak[0] / 1e9:.2f} GB; load {psutil.getloadavg()[0]:.1f}")
    print("  " + "; ".join(f"{step} from {seconds:.0f} s" for step, seconds in steps.items()))


def accuracy(options):
    shops, table = (list(csv.reader(path.read_text(encoding="utf-8").splitlines()))[1:] for path in options.tables)
    case = case_at([(float(shop[1]), float(shop[2])) for shop in shops], gross_weight=12)
    ours = np.array(update_roads(case, options.extract, Watch()).case.distances)
    reference = np.array([row[1:] for row in table], dtype=float)
    gaps = np.abs(ours - reference)[reference > 0] / reference[reference > 0]
    print(
        f"{len(gaps)} legs are off by {np.median(gaps):.2%} (median), {np.percentile(gaps, 95):.2%} (95th percentile)"
    )


def addresses(options):
    houses, chance = _houses(options.extract), random.Random(options.seed)
    region = region_for(open_extract(options.extract), (), Watch())
    with closing(AddressIndex(region.folder / store.ADDRESSES)) as index:
        locator = Locator(index, region.bounds)
        for label, forms, parts in (
            ("A mistake in the street, postcode or town", FORMS, ("street", "postcode", "town")),
            ("A mistake in the street, with no postcode or town", ("{street} {number}",), ("street",)),
            ("A mistake anywhere, the house number too", FORMS, ("street", "number", "postcode", "town")),
        ):
            found = warned = silent = 0
            for house in chance.choices(sorted(houses), k=options.count):
                typed = _mistyped(
                    dict(zip(("street", "number", "postcode", "town"), house, strict=True)), parts, chance
                )
                placing = locator.locate(chance.choice(forms).format(**typed))
                right = any(
                    km_between(point, match.point) < RIGHT_KM
                    for match in placing.matches[:1]
                    for point in houses[house]
                )
                found, warned, silent = (
                    found + right,
                    warned + bool(placing.doubt),
                    silent + (not right and not placing.doubt),
                )
                if options.verbose and not right:
                    print("   ", house, *typed.values(), "->", placing.matches[:1], placing.doubt or "SILENT")
            shares = (count / options.count for count in (found, warned, silent))
            print("{}: {:.1%} found, {:.1%} to check, {:.1%} wrong without a warning".format(label, *shares))


def speed(options):
    points = _street_points(options.extract, options.count + 1, options.seed)
    with measured(f"{options.count:,} sites") as watch:
        case = update_roads(case_at(points[:-1]), options.extract, watch).case
    print(f"  sites named as far from a road or unreachable: {sum(bool(site.trouble) for site in case.roads.sites)}")
    with measured("One more customer") as watch:
        update_roads(replace(case_at(points), roads=case.roads), None, watch)


def cut(options):
    points = _street_points(options.extract, 50, options.seed)
    large = store.regions_folder().with_name("large.osm.pbf")
    tiles = write_tiled(options.extract, large, options.megabytes * 10**6, 1.2 * np.ptp(points, axis=0))
    with measured(f"A city out of {tiles} tiles, {large.stat().st_size / 1e6:.0f} MB, and its 50 sites") as watch:
        case = update_roads(case_at(points), large, watch).case
    print(f"  sites named as far from a road or unreachable: {sum(bool(site.trouble) for site in case.roads.sites)}")


def _houses(extract):
    houses = defaultdict(list)
    reader = osmium.FileProcessor(extract, osmium.osm.NODE | osmium.osm.WAY).with_locations()
    for item in reader.with_filter(osmium.filter.KeyFilter("addr:housenumber")):
        parts = tuple(item.tags.get(f"addr:{key}") for key in ("street", "housenumber", "postcode", "city"))
        nodes = [node for node in ([item] if item.is_node() else item.nodes) if node.location.valid()]
        if all(parts) and nodes:
            houses[parts].append(tuple(np.mean([(node.lat, node.lon) for node in nodes], axis=0)))
    return houses


def _mistyped(address, parts, chance):
    """One sign is dropped, added, replaced or swapped with the next. Longer parts are hit more often."""
    part = chance.choices(parts, [len(address[part]) for part in parts])[0]
    text = address[part]
    while address[part] == text:
        at, sign = (
            chance.randrange(len(text)),
            chance.choice(string.digits if text[0].isdigit() else string.ascii_lowercase),
        )
        swapped = text[at : at + 2][::-1] + text[at + 2 :]
        address[part] = text[:at] + chance.choice((text[at + 1 :], sign + text[at:], sign + text[at + 1 :], swapped))
    return address


def _street_points(extract, count, seed):
    reader = (
        osmium.FileProcessor(extract).with_locations().with_filter(osmium.filter.TagFilter(("highway", "residential")))
    )
    nodes = (way.nodes[len(way.nodes) // 2] for way in reader if way.is_way())
    return random.Random(seed).sample(sorted({(n.lat, n.lon) for n in nodes if n.location.valid()}), count)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("what", choices=("accuracy", "addresses", "speed", "cut"))
    parser.add_argument("extract", type=Path)
    parser.add_argument("tables", type=Path, nargs="*")
    parser.add_argument("--count", type=int)
    parser.add_argument("--megabytes", type=int, default=500)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--verbose", action="store_true")
    options = parser.parse_args()
    options.count = options.count or (1000 if options.what == "addresses" else 200)
    with tempfile.TemporaryDirectory() as folder, mock.patch.object(store, "cache_folder", return_value=Path(folder)):
        globals()[options.what](options)


if __name__ == "__main__":
    main()
