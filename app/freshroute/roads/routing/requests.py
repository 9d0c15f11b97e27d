"""What passes between the engine's processes and their parent."""

from typing import NamedTuple

FARTHEST_ROAD_METRES = 1000
ENGINE = "freshroute.roads.routing.engine"


class Access(NamedTuple):
    """`reach` is None if the truck cannot get there and back. It stops `stop_metres` from the site."""

    site: int
    road_metres: float
    reach: int | None
    stop_metres: float


class Block(NamedTuple):
    """The legs from some sites to some others. It costs one search for each site on its shorter side."""

    rows: list[int]
    columns: list[int]

    @property
    def size(self) -> int:
        return len(self.rows) * len(self.columns)

    @property
    def searches(self) -> int:
        return min(len(self.rows), len(self.columns))

    def split(self, count: int) -> list["Block"]:
        count = min(count, self.searches)
        if len(self.rows) <= len(self.columns):
            return [Block(self.rows[start::count], self.columns) for start in range(count)]
        return [Block(self.rows, self.columns[start::count]) for start in range(count)]
