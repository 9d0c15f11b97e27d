from concurrent.futures import CancelledError

import pytest

from freshroute.model.data.problems import InputError
from freshroute.roads.regions import download
from freshroute.roads.regions.download import downloads_folder, fetch, offer_for
from freshroute.roads.work import Watch
from tests.made_up_map import at, case_at

SITES = case_at([at(0, 0), at(9, 0)]).sites
FILE = "/sea/valley-latest.osm.pbf"


def test_the_smallest_map_with_all_sites_is_offered_with_its_size_before_any_of_it_is_fetched(map_server):
    offer = offer_for(SITES, Watch())
    assert (offer.name, offer.size) == ("Valley", len(map_server.content))
    assert ("GET", FILE, None) not in map_server.requests
    assert offer_for(SITES[:1], Watch()).name == "Talheim"
    with pytest.raises(InputError, match="No single map holds"):
        offer_for(case_at([at(2000, 0)]).sites, Watch())


def test_sites_that_could_be_anywhere_cause_no_request(map_server):
    with pytest.raises(InputError, match="no telling which map"):
        offer_for(case_at(["Xyzzy"]).sites, Watch())
    assert map_server.requests == []


@pytest.mark.parametrize("resumes", [True, False])
def test_a_download_that_breaks_off_goes_on_and_is_then_not_fetched_again(map_server, resumes):
    offer, map_server.breaks_after, map_server.resumes = offer_for(SITES, Watch()), 500, resumes
    with pytest.raises(InputError, match="Try again"):
        fetch(offer, Watch())
    assert not list(downloads_folder().glob("*.pbf"))
    path = fetch(offer, Watch())
    assert path.read_bytes() == map_server.content
    assert fetch(offer, Watch()) == path
    assert map_server.requests[-2:] == [("GET", FILE, None), ("GET", FILE, "bytes=500-")]
    assert list(downloads_folder().iterdir()) == [path]


def test_a_damaged_download_is_thrown_away(map_server):
    offer = offer_for(SITES, Watch())
    map_server.content = map_server.content[::-1]
    with pytest.raises(InputError, match="arrived damaged"):
        fetch(offer, Watch())
    assert not list(downloads_folder().iterdir())


def test_half_of_an_older_map_is_not_continued(map_server):
    with pytest.raises(CancelledError):
        fetch(offer_for(SITES, Watch())._replace(checksum="0" * 32), Watch(should_stop=lambda: True))
    path = fetch(offer_for(SITES, Watch()), Watch())
    assert map_server.requests[-1] == ("GET", FILE, None)
    assert list(downloads_folder().iterdir()) == [path]


def test_a_log_in_page_in_place_of_the_list_is_explained(map_server):
    map_server.index = "<html>Please log in</html>"
    with pytest.raises(InputError, match="did not answer with its list of maps"):
        offer_for(SITES, Watch())


def test_a_continent_is_passed_over_for_the_region_of_most_sites(map_server, monkeypatch):
    sites = case_at([at(0, 0), at(9, 0), at(100, 0)]).sites
    assert offer_for(sites, Watch()).name == "Sea"
    monkeypatch.setattr(download, "MOST_BYTES", len(map_server.content))
    offer = offer_for(sites, Watch())
    assert (offer.name, offer.sites_outside) == ("Valley", 1)
