import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPolygonF

from freshroute.files.places import Area
from freshroute.reports.map.outlines import world_outlines


@pytest.mark.parametrize(
    ("latitude", "longitude", "dry"),
    [
        pytest.param(36.3, 59.6, True, id="far inland"),
        pytest.param(51.5, -0.3, True, id="London"),
        pytest.param(66.5, -177, True, id="Siberia past the date line"),
        pytest.param(55, 3, False, id="North Sea"),
        pytest.param(42, 50.5, False, id="Caspian Sea"),
        pytest.param(43.5, -87, False, id="Lake Michigan"),
    ],
)
def test_land_stays_land_when_cut_or_thinned(latitude, longitude, dry):
    def within(rings):
        polygons = (QPolygonF([QPointF(*point) for point in ring.tolist()]) for ring in rings)
        return sum(p.containsPoint(QPointF(longitude, latitude), Qt.FillRule.OddEvenFill) for p in polygons) % 2 == 1

    area = Area(latitude - 1, longitude - 1, latitude + 1, longitude + 1)
    for outlines in (world_outlines().cut_to(area, 0.01), world_outlines().focused_on(area, 0.01, 2)):
        assert (within(outlines.land) and not within(outlines.lakes)) == dry
