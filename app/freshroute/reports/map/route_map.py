"""The route map as one folium page that holds everything it needs. resources/map/route_map.js draws it."""

import html
import json
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import folium
import numpy as np
from branca.element import Element, Figure, MacroElement
from folium.template import Template
from xstatic.pkg import leaflet

from freshroute.files.places import Area, towns_in
from freshroute.locations import RESOURCES
from freshroute.model.data.case import Case
from freshroute.model.evaluation.results import Evaluation, Trip
from freshroute.reports.map.outlines import STEPS_PER_DEGREE, Line, world_outlines
from freshroute.reports.map.palette import text_colour_on, trip_colour
from freshroute.reports.map.site_layout import Leg, SiteLayout, curved_legs, lay_out_sites
from freshroute.reports.plan_warnings import plan_warnings
from freshroute.reports.trip_facts import dispatch_words
from freshroute.roads.routing.shapes import shapes_of
from freshroute.roads.streets import CREDIT, Streets, streets_of
from freshroute.roads.streets import STEPS_PER_DEGREE as STREET_STEPS
from freshroute.text.shown import amount, clock
from freshroute.text.translation import figure, plural, tr, with_commas

TILE_SERVER = "https://tile.openstreetmap.org"

_WORLD = Area(-60, -180, 85, 180)


class _Verbatim(Element):
    """folium runs an element's text through Jinja, which would act on `{{ }}` in a name; a variable's is left alone."""

    _template = Template("{{ this.text }}")

    def __init__(self, text: str) -> None:
        super().__init__()
        self.text = text


class _Start(MacroElement):
    _template = Template(
        "{% macro script(this, kwargs) %}freshroute.start({{ this._parent.get_name() }});{% endmacro %}"
    )


class _OfflineMap(folium.Map):
    default_js: list[tuple[str, str]] = []  # noqa: RUF012
    default_css: list[tuple[str, str]] = []  # noqa: RUF012
    glyphicons_css = ""  # names a font on the internet


def route_map_html(
    case: Case,
    evaluation: Evaluation | None,
    period: int | Sequence[int] | None,
    *,
    tiles: bool = False,
    dark: bool = False,
    outdated: bool = False,
    coordinates_only: bool = False,
) -> str:
    """The sites, with the trips of one period; several periods, or None for all, get a switch between them.

    `coordinates_only` gives a real map even when no site has coordinates, for choosing a place by clicking.
    The page offers `freshroute.select(route, site)` and `freshroute.showPeriod(period)`, and on a click calls
    `window.freshrouteClicked({route, site, latitude, longitude})` if there is such a function.
    """
    layout = lay_out_sites(case, coordinates_only=coordinates_only)
    tiles = tiles and not layout.schematic
    periods = range(len(case.periods)) if period is None else [period] if isinstance(period, int) else period
    trips = [trip for index in periods for trip in evaluation.trips_in(index)] if evaluation else []
    shapes = {} if layout.schematic else shapes_of(case, trips)
    streets = None if layout.schematic else streets_of(case.roads)
    plan = {
        "periodLabel": tr("Period"),
        "dark": dark,
        "schematic": layout.schematic,
        "caption": layout.caption,
        "warnings": plan_warnings(evaluation, outdated) if evaluation else [],
        "sites": _sites(case, layout),
        "periods": [_period(case, evaluation, index) for index in periods] if evaluation else [],
        "streets": streets and _streets(streets),
        "shapes": {f"{a} {b}": _steps(line, STREET_STEPS) for (a, b), line in shapes.items()},
        "stepsPerDegree": STREET_STEPS,
    }
    region, vicinity = layout.surroundings(1, least_degrees=4), layout.surroundings(0.1, least_degrees=0.4)
    backdrop = "null" if layout.schematic else _backdrop(region or _WORLD, vicinity or _WORLD)
    chart = _OfflineMap(tiles=None, control_scale=not layout.schematic, font_size="12px", zoom_snap=0.25)
    if tiles:
        credit = '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors'
        folium.TileLayer(TILE_SERVER + "/{z}/{x}/{y}.png", attr=credit, referrer_policy="origin").add_to(chart)
    chart.add_child(_Start())  # type: ignore[no-untyped-call]
    page = chart.get_root()
    assert isinstance(page, Figure)
    page.header.add_child(_Verbatim(_head(case, tiles)))
    page.html.add_child(_Verbatim(_data_block("plan", _json(plan)) + _data_block("backdrop", backdrop)))
    return page.render()


def _head(case: Case, tiles: bool) -> str:
    # The browser itself refuses every request that is not listed here; qrc: is the window's own bridge script.
    images = f"data: {TILE_SERVER}" if tiles else "data:"
    policy = f"default-src 'none'; script-src 'unsafe-inline' qrc:; style-src 'unsafe-inline'; img-src {images}"
    title = html.escape(tr("{case}: route map", case=case.name) if case.name else tr("Route map"))
    return f'<meta http-equiv="Content-Security-Policy" content="{policy}"><title>{title}</title>{_program()}'


@cache
def _program() -> str:
    def joined(suffix: str, *own: str) -> str:
        files = (Path(leaflet.BASE_DIR) / f"leaflet{suffix}", *(RESOURCES / "map" / (name + suffix) for name in own))
        return "\n".join(file.read_text(encoding="utf-8") for file in files)

    styles, scripts = joined(".css", "route_map"), joined(".js", "backdrop", "marks", "streets", "route_map")
    return f"<style>{styles}</style><script>{scripts.replace('//# sourceMappingURL=', '// ')}</script>"


def _json(data: Any) -> str:
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")


def _data_block(name: str, text: str) -> str:
    return f'<script type="application/json" id="{name}">{text}</script>'


def _sites(case: Case, layout: SiteLayout) -> list[dict[str, Any]]:
    details = [
        [tr("Plant"), *filter(None, [case.plant.address])],
        *([customer.address] if customer.address else [] for customer in case.customers),
    ]
    for site in layout.estimated:
        details[site].append(tr("No coordinates: placed by its distances"))
    return [
        {"name": site.name, "at": position and [round(degrees, 5) for degrees in position], "details": lines}
        for site, position, lines in zip(case.sites, layout.positions, details, strict=True)
    ]


def _period(case: Case, evaluation: Evaluation, index: int) -> dict[str, Any]:
    trips = evaluation.trips_in(index)
    drawn = [_trip(case, trip, legs) for trip, legs in zip(trips, curved_legs(trips), strict=True)]
    return {"index": index, "name": case.periods[index].name, "trips": drawn}


def _trip(case: Case, trip: Trip, legs: list[Leg]) -> dict[str, Any]:
    colour = trip_colour(trip.number)
    return {
        "route": trip.route,
        "number": trip.number,
        "truck": " · ".join([trip.truck, *dispatch_words(case, trip)]),
        "path": trip.path,
        "pauses": _pauses(trip),
        "colour": colour,
        "ink": text_colour_on(colour),
        "size": with_commas(
            (
                _quantity(case, trip.load),
                tr("{km} km", km=figure(trip.km, ",.0f")),
                *[plural("{count} load", "{count} loads", len(trip.loads))] * (len(trip.loads) > 1),
            )
        ),
        "title": tr("Trip {number}", number=trip.number),
        "times": tr("{start} to {end}", start=clock(trip.departure), end=clock(trip.return_time)),
        "stops": [(visit.site, _stop(case, trip, number)) for number, visit in enumerate(trip.visits, 1)],
        "bends": [leg.bend for leg in legs],
    }


def _pauses(trip: Trip) -> list[str]:
    reloads = [
        (load.arrival, tr("Reload after stop {first} at {arrival}", first=load.first, arrival=clock(load.arrival)))
        for load in trip.loads[1:]
    ]
    breaks = [(rest.start, tr("Break at {start}", start=clock(rest.start))) for rest in trip.breaks]
    return [text for _, text in sorted([*reloads, *breaks])]


def _stop(case: Case, trip: Trip, stop: int) -> str:
    visit = trip.visits[stop - 1]
    quantity, time = _quantity(case, visit.quantity), clock(visit.arrival)
    if visit.late_by:
        return tr(
            "Trip {number}, stop {stop}: {quantity} at {time}, late",
            number=trip.number,
            stop=stop,
            quantity=quantity,
            time=time,
        )
    return tr(
        "Trip {number}, stop {stop}: {quantity} at {time}", number=trip.number, stop=stop, quantity=quantity, time=time
    )


def _quantity(case: Case, value: float) -> str:
    return f"{amount(value)} {case.unit}".strip()


@lru_cache(maxsize=2)
def _backdrop(region: Area, vicinity: Area) -> str:
    """Detail near the sites and a rough world beyond them, which keeps the page small."""
    outlines = world_outlines().focused_on(region, grain=(region.east - region.west) / 1500, grain_elsewhere=0.7)
    middle = (region.west + region.east) / 2
    world = _WORLD._replace(west=middle - 180, east=middle + 180)
    towns = dict.fromkeys([*towns_in(world, 600), *towns_in(region, 1200), *towns_in(vicinity, 3000)])
    return _json(
        {name: [_steps(line) for line in lines] for name, lines in outlines._asdict().items()}
        | {"stepsPerDegree": STEPS_PER_DEGREE, "towns": [(town.name, town.latitude, town.longitude) for town in towns]}
    )


def _streets(streets: Streets) -> dict[str, Any]:
    names = {name: number for number, name in enumerate(dict.fromkeys(streets.names))}
    steps = np.diff(streets.points, axis=0, prepend=0)
    steps[streets.starts] = streets.points[streets.starts]
    parts = zip(streets.kinds.tolist(), streets.names, np.split(steps, streets.starts[1:]), strict=True)
    lines = [[kind, names[name], *line.ravel().tolist()] for kind, name, line in parts]
    return {
        "lines": lines,
        "names": list(names),
        "bounds": streets.bounds,
        "credit": CREDIT,
        "stepsPerDegree": STREET_STEPS,
    }


def _steps(line: Line, per_degree: int = STEPS_PER_DEGREE) -> list[int]:
    """Whole steps from each point to the next, which are short to write."""
    steps: list[int] = np.diff(np.rint(line * per_degree).astype(int), axis=0, prepend=0).ravel().tolist()
    return steps
