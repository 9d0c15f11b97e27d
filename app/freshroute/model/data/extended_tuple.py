"""Lets a released named tuple gain fields, and still unpack as it did."""

from typing import Any, Self


class ExtendedTuple(tuple[Any, ...]):
    """List it before the named tuple, and declare the new fields with their defaults. They are given by keyword."""

    _fields: tuple[str, ...]

    def __new__(cls, *values: Any, **named: Any) -> Self:
        released = {name: named.pop(name) for name in cls._fields[len(values) :] if name in named}
        made = super().__new__(cls, *values, **released)
        vars(made).update(named)
        return made

    def _replace(self, /, **changes: Any) -> Self:
        return type(self)(**dict(zip(self._fields, self, strict=True)) | vars(self) | changes)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a {type(self).__name__} cannot be changed")

    def __eq__(self, other: object) -> bool:
        return super().__eq__(other) is True and vars(self) == getattr(other, "__dict__", vars(self))

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = tuple.__hash__
