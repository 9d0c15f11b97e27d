"""Lines in the encoded polyline format, for whole arrays at once."""

import numpy as np
from numpy.typing import NDArray

_DIGITS = 5  # about a metre
_OFFSET, _BITS, _MORE = 63, 5, 32
_SHIFTS = _BITS * np.arange(7)


def encode(points: NDArray[np.float64]) -> str:
    steps = np.diff(np.rint(points * 10**_DIGITS).astype(np.int64), axis=0, prepend=0).ravel()
    rests = np.where(steps < 0, ~(steps << 1), steps << 1)[:, None] >> _SHIFTS
    signs = rests % _MORE + _MORE * (rests >= _MORE) + _OFFSET
    return str(signs[(rests > 0) | (_SHIFTS == 0)].astype(np.uint8).tobytes().decode("ascii"))


def decode(text: str, digits: int = _DIGITS) -> NDArray[np.float64]:
    """Rows of latitude and longitude."""
    signs = np.frombuffer(text.encode("ascii"), np.uint8).astype(np.int64) - _OFFSET
    ends = np.flatnonzero(signs < _MORE) + 1
    starts = np.concatenate([[0], ends[:-1]])
    places = np.arange(len(signs)) - np.repeat(starts, ends - starts)
    values = np.add.reduceat(signs % _MORE << _BITS * places, starts)
    points: NDArray[np.float64] = np.cumsum(np.where(values & 1, ~(values >> 1), values >> 1).reshape(-1, 2), axis=0)
    return points / 10.0**digits
