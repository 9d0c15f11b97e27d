"""Makes a large extract out of copies of a small one, laid side by side.

It rewrites the file's protocol buffers, as passing 50 million nodes through Python one by one would take far too long.
"""

import math
import zlib

_ID_STEP = 10**10
_NANO = 10**9


def write_tiled(source, target, least_bytes, step_degrees):
    """The original stays where it is, in the middle of its copies. Gives the number of tiles."""
    header, *blocks = _blocks(source.read_bytes())
    count = math.ceil(least_bytes / sum(len(zlib.compress(block, 1)) for block in blocks))
    side = math.ceil(count**0.5)
    shifts = sorted(
        ((row - side // 2, column - side // 2) for row in range(side) for column in range(side)),
        key=lambda shift: max(map(abs, shift)),
    )[:count]
    groups = [(dict(fields)[1], _fields(group)) for fields in map(_fields, blocks) for n, group in fields if n == 2]
    with target.open("wb") as file:
        file.write(_blob(b"OSMHeader", b"".join(_field(n, value) for n, value in _fields(header) if n != 1)))
        for kind, prepare in ((2, _dense_nodes), (3, _ways), (4, _relations)):
            makers = [
                (strings, prepare([item for _, item in group])) for strings, group in groups if group[0][0] == kind
            ]
            for tile, shift in enumerate(shifts):
                north, east = (
                    round(steps * size * _NANO) % 2**64 for steps, size in zip(shift, step_degrees, strict=True)
                )
                for strings, make in makers:
                    if group := make(tile * _ID_STEP):
                        block = _field(1, strings) + _field(2, group) + _field(19, north) + _field(20, east)
                        file.write(_blob(b"OSMData", block))
    return count


def _dense_nodes(items):
    (_, ids), *others = _fields(items[0])
    first, end = _varint_at(ids, 0)
    rest = b"".join(_field(*other) for other in others)
    return lambda shift: _field(2, _field(1, _varint(first + 2 * shift) + ids[end:]) + rest)


def _ways(items):
    ways = []
    for way in (dict(_fields(item)) for item in items):
        if refs := way.get(8):
            first, end = _varint_at(refs, 0)
            ways.append((way[1], b"".join(_field(n, way[n]) for n in (2, 3, 4) if n in way), first, refs[end:]))
    return lambda shift: b"".join(
        _field(3, _field(1, number + shift) + tags + _field(8, _varint(first + 2 * shift) + refs))
        for number, tags, first, refs in ways
    )


def _relations(items):
    return lambda shift: b"" if shift else b"".join(_field(4, item) for item in items)


def _blocks(content):
    position = 0
    while position < len(content):
        start = position + 4 + int.from_bytes(content[position : position + 4], "big")
        position, head = start, dict(_fields(content[position + 4 : start]))
        position += head[3]
        yield zlib.decompress(dict(_fields(content[start:position]))[3])


def _blob(kind, block):
    blob = _field(2, len(block)) + _field(3, zlib.compress(block, 1))
    head = _field(1, kind) + _field(3, len(blob))
    return len(head).to_bytes(4, "big") + head + blob


def _fields(message):
    fields, position = [], 0
    while position < len(message):
        key, position = _varint_at(message, position)
        value, position = _varint_at(message, position)
        if key & 7 == 2:
            value, position = message[position : position + value], position + value
        fields.append((key >> 3, value))
    return fields


def _field(number, value):
    if isinstance(value, int):
        return _varint(number << 3) + _varint(value)
    return _varint(number << 3 | 2) + _varint(len(value)) + value


def _varint(value):
    signs = bytearray()
    while value > 127:
        signs.append(value & 127 | 128)
        value >>= 7
    signs.append(value)
    return bytes(signs)


def _varint_at(content, position):
    value = shift = 0
    while content[position] > 127:
        value, shift, position = value | (content[position] & 127) << shift, shift + 7, position + 1
    return value | content[position] << shift, position + 1
