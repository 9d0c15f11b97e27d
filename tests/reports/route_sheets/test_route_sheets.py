import re
from dataclasses import replace

import pytest

from freshroute.model.data.plan import Route, Stop
from freshroute.model.editing.plan_edits import set_lot
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.reports.map.palette import trip_colour
from freshroute.reports.route_sheets.document import RouteSheets
from freshroute.reports.route_sheets.text import BODY, Typesetter, isolated
from freshroute.text.shown import amount, clock
from tests.report_helpers import (
    AWKWARD_NAMES,
    Pdf,
    count_colour,
    one_trip,
    renamed,
    ring_of_shops,
    without_coordinates,
)

pytestmark = pytest.mark.usefixtures("qapp")
WATER = "#dde9f1"


def sheets(case, plan, periods=(0,), **options):
    return Pdf(RouteSheets(case=case, evaluation=evaluate(case, plan), periods=periods, **options).pdf())


def assert_margins_are_blank(pdf):
    for page in range(len(pdf.pages)):
        picture = pdf.picture(page)
        assert picture[30:-30, 30:-30].min() < 100
        picture[30:-30, 30:-30] = 255
        assert picture.min() == 255


@pytest.fixture(scope="module")
def february(qapp, mashhad, mashhad_plan):
    return sheets(mashhad, mashhad_plan, [1])


def test_a_period_has_an_overview_and_a_numbered_page_for_each_trip(february):
    assert len(february.pages) == 7
    assert "Dispatch overview" in february.pages[0]
    for number, page in enumerate(february.pages, 1):
        assert f"Page {number} of 7" in page
        assert "Feb" in page
        assert (f"Trip {number - 1} of 6" in page) == (number > 1)
        assert "OUT OF DATE" not in page
        assert "NOT VALID" not in page
    assert_margins_are_blank(february)


def test_the_overview_gives_production_trips_and_loads(february):
    overview = february.pages[0]
    assert "To produce 2,541" in overview
    assert "Workers 51" in overview
    assert "6 Truck 05:30 Nishapur (8), Sabzevar (184), Bardaskan (157), Gonabad (91) 17:50 440 88% 802" in overview
    assert "Total 2,541 2,722" in overview


def test_the_overview_map_draws_every_trip_in_its_colour(february):
    picture = february.picture(0, scale=2)
    assert all(count_colour(picture, trip_colour(number)) > 150 for number in range(1, 7))
    assert count_colour(picture, trip_colour(7)) == 0
    assert "GeoNames" in february.pages[0]


def test_a_trip_sheet_loads_in_reverse_and_lists_each_stop_as_evaluated(february, mashhad, mashhad_plan):
    page, trip = february.pages[6], evaluate(mashhad, mashhad_plan).trips_in(1)[5]
    assert "Departure 05:30 Return 17:50" in page
    assert "4 Gonabad 91 3 Bardaskan 157 2 Sabzevar 184 1 Nishapur 8 Total 440" in page
    for number, visit in enumerate(trip.visits, 1):
        window = f"{clock(visit.window.opens)}– {clock(visit.window.closes)}"
        unloading = f"0:{round(visit.unloading * 60):02}"
        figures = " ".join(map(amount, (visit.quantity, visit.load_left, visit.km)))
        assert f"{number} {visit.customer} {window} {clock(visit.arrival)} – {unloading} {clock(visit.leaving)}" in page
        assert f"{clock(visit.leaving)} {figures}" in page
    assert "Actual time Signature" in page
    assert "Back at Mashhad 17:50 284" in page


def test_an_inland_trip_sheet_uses_no_colour_and_its_map_is_drawn(february):
    picture = february.picture(6)
    assert (picture.max(axis=2) - picture.min(axis=2)).max() < 10
    assert count_colour(picture[150:390, 275:550], "black", 90) > 400
    assert "Kāshmar" in february.pages[6]


def test_a_map_by_the_sea_shows_water_and_land_across_the_date_line(mashhad):
    taveuni = replace(mashhad.customers[0], latitude=-16.77, longitude=-179.97)
    plant = replace(mashhad.plant, latitude=-18.14, longitude=178.44)
    case = replace(mashhad, plant=plant, customers=(taveuni,), distances=None)
    pdf = sheets(case, one_trip(case))
    frame = pdf.picture(1)[200:400, 275:550]
    assert count_colour(frame, WATER, 4) > 20_000
    assert count_colour(frame, "white", 4) > 3_000
    assert re.search(r"\b(20|50) km", pdf.pages[1])


def test_waiting_lateness_and_the_next_day_are_shown(mashhad):
    assert "07:45 0:15 0:01 08:01" in sheets(mashhad, one_trip(mashhad, 1, departure=5)).pages[1]
    page = sheets(mashhad, one_trip(mashhad, 1, departure=22)).pages[1]
    assert "00:45 +1 late 12:45" in page
    assert "+1 after a time means the next day" in page


def test_a_period_without_trips_has_a_page_only_if_something_is_made(mashhad):
    assert "Nothing to print" in sheets(mashhad, one_trip(mashhad), [2]).pages[0]
    (page,) = sheets(mashhad, set_lot(one_trip(mashhad), 3, 40), [2, 3, 4]).pages
    assert "No trips in this period" in page
    assert "Demand not met" in page


def test_a_trip_with_no_stops_and_a_site_on_top_of_the_plant_still_print(mashhad):
    case = renamed(mashhad, ["Next door"], latitude=mashhad.plant.latitude, longitude=mashhad.plant.longitude)
    routes = [Route(period="Jan", truck="Truck", stops=stops) for stops in ((), (Stop("Next door", 5),))]
    pages = sheets(case, replace(one_trip(case), routes=tuple(routes))).pages
    assert "trip 1: has no stops" in pages[1]
    assert "1 Next door 5" in pages[2]


@pytest.mark.parametrize(("paper", "size"), [("A4", (595, 842)), ("Letter", (612, 792))])
def test_forty_stops_run_over_pages_that_repeat_their_headers(mashhad, paper, size):
    case = ring_of_shops(mashhad, 40)
    pdf = sheets(case, one_trip(case), paper=paper)
    assert pdf.size() == size
    trip_pages = [page for page in pdf.pages if "Trip 1 of 1" in page]
    assert len(trip_pages) >= 3
    assert all("(continued)" in page for page in trip_pages[1:])
    stops = [re.findall(r"(\d+) Shop-(\d+) any time", page) for page in trip_pages]
    assert [(int(stop), int(shop)) for page in stops for stop, shop in page] == [(n, n) for n in range(1, 41)]
    assert all("Actual time Signature" in page for page, found in zip(trip_pages, stops, strict=True) if found)
    assert_margins_are_blank(pdf)


def test_ten_stops_fit_on_one_page(mashhad):
    assert len(sheets(mashhad, one_trip(mashhad, 10)).pages) == 2


def test_names_addresses_and_notes_are_printed_as_typed(mashhad):
    case = renamed(mashhad, AWKWARD_NAMES, address="<i>1 Mill Lane</i>", notes="Ring &amp; wait\nBack\x00gate")
    page = sheets(case, one_trip(case, 5)).pages[1]
    for name in AWKWARD_NAMES[:3]:
        assert f"{name} <i>1 Mill Lane</i> Ring &amp; wait Back gate" in page


def test_very_long_text_wraps_and_loses_nothing(mashhad):
    words = [f"word{number}" for number in range(900)]
    case = renamed(replace(mashhad, name="Long " * 80), ["W" * 150], notes=" ".join(words))
    pdf = sheets(case, one_trip(case, 2))
    assert re.findall(r"word\d+", " ".join(pdf.pages)) == words
    assert "W" * 150 + "word0" in "".join(pdf.pages).replace(" ", "")
    assert_margins_are_blank(pdf)


def test_a_right_to_left_name_keeps_its_side_and_leaves_its_neighbours_in_order():
    typesetter = Typesetter()
    assert typesetter.line("مشهد", BODY).indent(100, "start") > 50
    assert typesetter.line("Mashhad", BODY).indent(100, "start") == 0
    text = f"{isolated('مشهد')} (5), {isolated('قوچان')} (7)"
    line = typesetter.line(text, BODY).line
    places = [line.cursorToX(text.index(letter))[0] for letter in "ش5چ7"]
    assert places == sorted(places)


def test_every_page_of_a_doubtful_plan_says_so(mashhad, mashhad_plan):
    assert all("OUT OF DATE" in page for page in sheets(mashhad, mashhad_plan, outdated=True).pages)
    small_trucks = replace(mashhad, trucks=(replace(mashhad.trucks[0], capacity=400),))
    pages = sheets(small_trucks, mashhad_plan).pages
    assert all("NOT VALID" in page for page in pages)
    assert ["carries 439, but the truck holds 400" in page for page in pages] == [True, False, True, False]


def test_maps_without_coordinates_are_labelled_schematic(mashhad, mashhad_plan):
    for page in sheets(without_coordinates(mashhad), mashhad_plan).pages:
        assert "Schematic layout" in page
        assert "GeoNames" not in page


def test_progress_rises_and_the_work_can_be_abandoned(mashhad, mashhad_plan):
    job = RouteSheets(case=mashhad, evaluation=evaluate(mashhad, mashhad_plan), periods=[0, 1])
    shares = []

    def stop_half_way(share):
        shares.append(share)
        if share > 0.5:
            raise TimeoutError

    with pytest.raises(TimeoutError):
        job.pdf(stop_half_way)
    assert shares == sorted(shares)
    assert len(shares) > 9
