from contextlib import closing

import pytest

from freshroute.model.data.geography import km_between
from freshroute.roads.addresses.index import AddressIndex
from freshroute.roads.addresses.locating import Locator
from freshroute.roads.addresses.parsing import Reading, readings_of
from freshroute.roads.addresses.spelling import street_keys
from freshroute.roads.addresses.towns import placings_by_town
from freshroute.roads.regions import store
from freshroute.roads.regions.extract import open_extract
from freshroute.roads.regions.preparing import region_for
from freshroute.roads.work import Watch
from tests.made_up_map import at, case_at


@pytest.fixture(scope="module")
def locate(valley):
    region = region_for(open_extract(valley), (), Watch())
    with closing(AddressIndex(region.folder / store.ADDRESSES)) as index:
        yield Locator(index, region.bounds).locate


@pytest.mark.parametrize(
    ("address", "place"),
    [
        ("Hauptstrasse 1, 1234 Talheim", (0.1, 0.02)),
        ("Hauptstr. 1, Oberdorf", (8.1, 0.02)),
        ("Hauptstraße 1, 1299", (8.1, 0.02)),
        ("1 Hauptstrasse, Oberdorf, Atlantis", (8.1, 0.02)),
        ("HAUPTSTR.1 CH-1299 OBERDORF", (8.1, 0.02)),
        ("Oberdorf\nHaupt-Strasse Nr. 1", (8.1, 0.02)),
        ("Hauptsrtasse 1, Oberdorf", (8.1, 0.02)),
        ("Hauptstr. 1, Obredorf", (8.1, 0.02)),
        ("Hauptstr. 7, 1929 Oberdorf", (9, 0.02)),
        ("Corner shop, c/o Meier, Hauptstr. 12 A, Talheim", (1, 0.02)),
        ("Hauptstr. 22, Talheim", (1.8, 0.02)),
        ("Muehlenweg 5", (0.2, -1.02)),
        ("Muhlenweg ۵ Talheim", (0.2, -1.02)),
        ("Sankt Annagasse 3, Talheim", (2.02, 0.5)),
    ],
)
def test_a_house_is_found_however_it_is_typed(locate, address, place):
    placing = locate(address)
    assert (placing.matches[0].point, placing.matches[0].precision, placing.doubt) == (at(*place), "house", "")


@pytest.mark.parametrize(
    ("address", "precision", "near", "doubt"),
    [
        ("Hauptstrasse 1", "house", None, "another address fits"),
        ("Hauptstrasse 1, 1234 Oberdorf", "house", None, "another address fits"),
        ("Mühlenweg 5, Elsewhere", "house", (0.2, -1), "town is not on the map"),
        ("Hauptstrasse 14, Talheim", "street", (1, 0), "other house numbers"),
        ("Hauptstrasse 12b, Talheim", "street", (1, 0), ""),
        ("Ring Rd 9, Talheim", "street", (2, 1), "km along the street"),
        ("Inselweg 2", "street", (5.15, -3), ""),
        ("Mühlenweg 5, 1299 Oberdorf", "postcode", (8.5, 0), "not found in this town"),
        ("Nirgendweg 5, Oberdorf", "town", (9, 0.1), "not found in this town"),
    ],
)
def test_anything_less_says_how_sure_it_is(locate, address, precision, near, doubt):
    placing = locate(address)
    assert placing.matches[0].precision == precision
    assert near is None or km_between(placing.matches[0].point, at(*near)) < 0.6
    assert doubt in placing.doubt
    assert bool(doubt) == bool(placing.doubt)


def test_rivals_are_offered_and_nonsense_is_placed_nowhere(locate):
    labels = {match.label for match in locate("Hauptstrasse 1").matches}
    assert labels == {"Hauptstrasse 1, 1234 Talheim", "Hauptstrasse 1, 1299 Oberdorf"}
    for nonsense in ("Nirgendweg 5, Xyzzy", ",,,", "0", "'; DROP TABLE spots; --", "1" * 500, "(", "-"):
        assert not locate(nonsense).matches


@pytest.mark.parametrize(
    ("address", "reading"),
    [
        ("Rua 31 de Janeiro 12, 4000-542 Porto", Reading("Rua 31 de Janeiro", "12", "4000-542", ("Porto",))),
        ("Rua Nova, 1200, Porto", Reading("Rua Nova", "1200", "", ("Porto",))),
        ("Rua Nova 1200, 4000-542 Porto", Reading("Rua Nova", "1200", "4000-542", ("Porto",))),
        ("1200 Main Street, Springfield", Reading("Main Street", "1200", "", ("Springfield",))),
        ("1200 Main St, Springfield, IL 62701", Reading("Main St", "1200", "62701", ("Springfield", "IL"))),
        ("10 High St, Oxford OX1 4AP", Reading("High St", "10", "OX1 4AP", ("Oxford",))),
        ("Kerkstraat 5-7, 1017 GB Amsterdam", Reading("Kerkstraat", "5-7", "1017 GB", ("Amsterdam",))),
        ("12 bis rue Haute 75001 Paris", Reading("rue Haute", "12 bis", "75001", ("Paris",))),
        ("ul. Długa 4/6, 00-238 Warszawa", Reading("ul. Długa", "4/6", "00-238", ("Warszawa",))),
    ],
)
def test_the_forms_of_other_countries_are_read(address, reading):
    assert reading in readings_of(address)


@pytest.mark.parametrize(
    ("short", "long"),
    [
        ("R. Sta. Catarina", "Rua de Santa Catarina"),
        ("N 5th Ave", "North 5 Avenue"),
        ("Bd St-Michel", "Boulevard Saint Michel"),
    ],
)
def test_abbreviations_name_the_same_street(short, long):
    assert street_keys(short)[0] == street_keys(long)[0]


def test_with_no_map_the_town_counts_and_of_namesakes_the_one_by_the_plant():
    def second_place(*places):
        return placings_by_town(case_at(places).sites, [1])[0]

    assert km_between(second_place("1 Mill Rd, Dallas", "Berlin St 5, Paris").matches[0].point, (33.66, -95.56)) < 5
    placing = second_place((49.4, 2.8), "Rue de Berlin 5, 75008 Paris")
    assert km_between(placing.matches[0].point, (48.85, 2.35)) < 5
    assert (placing.matches[0].precision, placing.doubt) == ("town", "placed at the centre of a large town")
    assert second_place((47.1, 9.5), "Weg 1, 9497 Triesenberg").doubt == ""
    assert second_place((47.1, 9.5), "Weg 1, Triesneberg").doubt == "the town was read as Triesenberg"
    assert second_place((47.1, 9.5), "Weg 1, Xyzzyx").matches == ()
