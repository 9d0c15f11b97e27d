"""Tries every part of the roads on a corner of the sample map, for the self-test."""

from contextlib import closing

from freshroute.files.places import Area
from freshroute.locations import SAMPLE_MAP
from freshroute.model.data.roads import MeasuredSite, Roads, TruckSize
from freshroute.roads.addresses.index import AddressIndex
from freshroute.roads.addresses.locating import Locator
from freshroute.roads.regions import store
from freshroute.roads.regions.extract import open_extract
from freshroute.roads.regions.preparing import prepare
from freshroute.roads.routing.measuring import measure_legs
from freshroute.roads.work import Watch

_VADUZ = Area(47.13, 9.50, 47.15, 9.53)
_ADDRESSES = ("Äulestrasse 56, Vaduz", "Landstrasse 60, Vaduz")
_PLAUSIBLE_KM = (0.8, 3.0)


def try_roads() -> str:
    """Raises an error that says what does not work."""
    region = prepare(open_extract(SAMPLE_MAP), _VADUZ, Watch())
    try:
        with closing(AddressIndex(region.folder / store.ADDRESSES)) as index:
            placings = [Locator(index, region.bounds).locate(address) for address in _ADDRESSES]
        if doubts := [f"{placing.address}: {placing.doubt}" for placing in placings if placing.doubt]:
            raise RuntimeError(doubts[0])
        sites = [MeasuredSite(placing.address, placing.matches[0].point) for placing in placings]
        km = measure_legs(region, TruckSize(3.5, 2.8), sites, Roads(), Watch())[1][0, 0, 1] / 100
    finally:
        store.discard(region.folder)
    if not _PLAUSIBLE_KM[0] < km < _PLAUSIBLE_KM[1]:
        raise RuntimeError(f"the way across Vaduz came out as {km} km")
    return f"a map prepared, two addresses found, and {km:.1f} km of road between them"
