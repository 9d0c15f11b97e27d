from dataclasses import replace
from urllib.parse import parse_qs, urlsplit

import numpy as np
import pytest
import segno
from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from freshroute.model.data.problems import InputError
from freshroute.model.evaluation.evaluator import evaluate
from freshroute.reports.navigation import gpx_of, navigation_links
from freshroute.reports.route_sheets.qr_code import draw_qr_code
from tests.report_helpers import one_trip, pixels, ring_of_shops, without_coordinates


def test_links_hold_every_stop_in_order_and_part_at_a_reload(mashhad):
    case = ring_of_shops(mashhad, 14)
    (route,) = (plan := one_trip(case)).routes
    stops = tuple(stop._replace(after_reload=position == 11) for position, stop in enumerate(route.stops))
    links = navigation_links(case, evaluate(case, replace(plan, routes=(replace(route, stops=stops),))).trips[0])
    assert [link[:2] for link in links] == [(1, 6), (7, 11), (12, 14)]
    queries = [parse_qs(urlsplit(link.url).query) for link in links]
    places = [place for query in queries for place in (*query["waypoints"][0].split("|"), *query["destination"])]
    assert places == [f"{shop.latitude:.5f},{shop.longitude:.5f}" for shop in case.customers]


def test_without_coordinates_there_is_no_code_and_gpx_says_why(mashhad):
    case = without_coordinates(mashhad)
    trips = evaluate(case, one_trip(case, 1)).trips
    assert navigation_links(case, trips[0]) == []
    with pytest.raises(InputError, match=f"needs the coordinates of Mashhad, {case.customers[0].name}"):
        gpx_of(case, trips)


def test_a_code_is_drawn_module_for_module(qapp):
    modules = np.array(segno.make_qr("a link", error="L", mask=2).matrix, bool)
    image = QImage(4 * len(modules), 4 * len(modules), QImage.Format.Format_RGB32)
    image.fill("white")
    with QPainter(image) as painter:
        draw_qr_code(painter, QRectF(image.rect()), "a link")
    assert ((pixels(image)[2::4, 2::4, 0] == 0) == modules).all()
