"""The truck that roads must be open to, as one table of distances serves the whole fleet."""

from collections.abc import Sequence

from freshroute.model.data.roads import TruckSize
from freshroute.model.data.trucks import Truck

_USUAL_TONNES = 12.0
# Up to a payload in kg: the permitted weight of the refrigerated vehicle that usually carries it.
_TONNES_BY_PAYLOAD = ((1500, 3.5), (3500, 7.5), (6500, 12.0), (10_500, 18.0), (16_000, 26.0))
_METRES_BY_TONNES = ((3.5, 2.8), (7.5, 3.3), (12.0, 3.5), (26.0, 3.8))
_HEAVIEST, _TALLEST = 40.0, 4.0


def largest_truck(trucks: Sequence[Truck]) -> TruckSize:
    """The greatest weight and height. What a type does not give is guessed from its payload."""
    sizes = [_size_of(truck) for truck in trucks if truck.count or truck.by_period] or [_size_of(None)]
    return TruckSize(max(size.tonnes for size in sizes), max(size.metres for size in sizes))


def is_guessed(trucks: Sequence[Truck]) -> bool:
    return not trucks or any(None in (truck.gross_weight, truck.height) for truck in trucks)


def _size_of(truck: Truck | None) -> TruckSize:
    tonnes = _USUAL_TONNES
    if truck and truck.gross_weight:
        tonnes = truck.gross_weight
    elif truck and truck.max_weight:
        tonnes = next((gross for payload, gross in _TONNES_BY_PAYLOAD if truck.max_weight <= payload), _HEAVIEST)
    usual_metres = next((metres for most, metres in _METRES_BY_TONNES if tonnes <= most), _TALLEST)
    return TruckSize(tonnes, (truck and truck.height) or usual_metres)
