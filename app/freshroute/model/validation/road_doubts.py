"""Sites whose place or whose distances the map has left in doubt."""

from collections.abc import Iterator

from freshroute.model.data.case import Case
from freshroute.model.data.problems import Problem
from freshroute.model.data.roads import NO_WAY, Placing, point_of
from freshroute.text.translation import marked, tr

_SHOWN = {
    "house": marked("placed at {place}"),
    "street": marked("placed on {place}"),
    "postcode": marked("placed in the middle of the postcode {place}"),
    "town": marked("placed in the middle of {place}"),
}


def doubtful_placings(case: Case) -> dict[int, Placing]:
    if case.roads is None:
        return {}
    placings = enumerate(zip(case.sites, case.roads.placings_of(case.sites), strict=True))
    return {
        index: placing if placing.address == site.address else placing._replace(doubt=marked("its address has changed"))
        for index, (site, placing) in placings
        if placing and (placing.doubt or placing.address != site.address)
    }


def doubt_text(placing: Placing) -> str:
    """A case keeps its doubts in English."""
    return tr(placing.doubt)


def _trouble_text(trouble: str, estimated: bool) -> str:
    return tr("{trouble}; its distances are estimates", trouble=tr(trouble)) if estimated else tr(trouble)


def where_placed(placing: Placing) -> str:
    first = placing.matches[0] if placing.matches else None
    return tr(_SHOWN[first.precision], place=first.label) if first else tr("not found")


def unmeasured_sites(case: Case) -> list[int]:
    """Those that were added or moved since the roads were measured."""
    if case.roads is None or not case.roads.sites:
        return []
    rows = case.roads.rows_of(case.sites)
    return [index for index, site in enumerate(case.sites) if rows[index] is None and point_of(site)]


def road_troubles(case: Case) -> dict[int, str]:
    if case.roads is None or not any(site.trouble for site in case.roads.sites):
        return {}
    roads, lengths = case.roads, case.roads.legs()[0]
    return {
        site: _trouble_text(roads.sites[row].trouble, lengths[row, row] == NO_WAY)
        for site, row in enumerate(roads.rows_of(case.sites))
        if row is not None and roads.sites[row].trouble
    }


def road_doubts(case: Case) -> Iterator[Problem]:
    for site, placing in doubtful_placings(case).items():
        yield _at(case, site, "address", f"{where_placed(placing)}: {doubt_text(placing)}")
    for site, trouble in road_troubles(case).items():
        yield _at(case, site, "latitude", trouble)
    for site in unmeasured_sites(case):
        yield _at(
            case, site, "latitude", tr("is new or has moved, so its distances have not been measured on the roads")
        )


def _at(case: Case, site: int, field: str, cause: str) -> Problem:
    if site:
        return Problem(cause, "customers", site - 1, field, row_name=case.customers[site - 1].name)
    return Problem(cause, "plant", field=field)
