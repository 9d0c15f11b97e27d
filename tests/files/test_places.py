import pytest

from freshroute.files.places import Area, find_towns, towns_in


@pytest.mark.parametrize(
    ("typed", "name", "country"),
    [
        ("Mashhad", "Mashhad", "Iran"),
        ("  LODZ ", "Łódź", "Poland"),
        ("torbat-e-jam", "Torbat-e Jām", "Iran"),
        ("München", "Munich", "Germany"),
        ("نيشابور", "Neyshābūr", "Iran"),  # with the Arabic form of a Persian letter
        ("Frankf", "Frankfurt am Main", "Germany"),
        ("Birmingam", "Birmingham", "United Kingdom"),
        ("Paris", "Paris", "France"),
        ("Paris, US", "Paris", "United States"),
        ("London, canada", "London", "Canada"),
        ("Kassel, Hessen", "Kassel", "Germany"),
    ],
)
def test_a_town_is_found_as_people_type_it(typed, name, country):
    assert find_towns(typed)[0][:2] == (name, country)


def test_coordinates_are_those_of_the_town(mashhad):
    town = find_towns("Sarakhs")[0]
    assert town[2:] == pytest.approx((mashhad.customers[0].latitude, mashhad.customers[0].longitude), abs=0.001)


def test_near_towns_come_first():
    assert find_towns("Birmingham", near=(33.7, -84.4))[0].country == "United States"
    assert find_towns("Birmingham", near=(51.5, 0))[0].country == "United Kingdom"


@pytest.mark.parametrize("typed", ["", "  ", ",", "|", "qqqqzzzzxx", "(.*", "\n", "\ud800"])
def test_nonsense_finds_nothing(typed):
    assert find_towns(typed) == []


def test_the_limit_holds():
    assert len(find_towns("San", limit=3)) == 3


def test_an_area_across_the_date_line_gives_towns_on_both_sides_largest_first():
    towns = towns_in(Area(-22, 177, -13, 190), limit=500)
    assert {"Fiji", "Samoa", "Tonga"} <= {town.country for town in towns}
    assert all(177 <= town.longitude <= 190 for town in towns)
    assert towns_in(Area(47, 6, 55, 15), limit=1)[0].name == "Berlin"
