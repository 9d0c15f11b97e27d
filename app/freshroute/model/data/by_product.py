"""Values that differ by product. With one product they stay plain, as a number or a row of numbers."""

from collections.abc import ItemsView, Iterable, Iterator, Mapping, ValuesView
from typing import Any, TypeVar

Value = TypeVar("Value", covariant=True)
Row = tuple[float, ...]


class ByProduct(Mapping[str, Value]):
    """An immutable mapping from product names. A product that is left out has 0."""

    def __init__(self, values: Mapping[str, Value] | Iterable[tuple[str, Value]] = ()) -> None:
        self._values = dict(values)

    def __getitem__(self, name: str) -> Value:
        return self._values[name]

    # Mapping's own versions of these go through __getitem__, which is several times slower.
    def get(self, name: str, default: Any = None, /) -> Any:
        return self._values.get(name, default)

    def items(self) -> ItemsView[str, Value]:
        return self._values.items()

    def values(self) -> ValuesView[Value]:
        return self._values.values()

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __eq__(self, other: object) -> bool:
        return self._values == (other._values if isinstance(other, ByProduct) else other)

    def __hash__(self) -> int:
        return hash(frozenset(self._values.items()))

    def __repr__(self) -> str:
        return f"ByProduct({self._values!r})"


Rows = Row | Mapping[str, Row]  # a number for each period
Levels = float | Mapping[str, float]
Stock = float | Row | Mapping[str, float | Row]  # a row is by age, the newest first
