"""Runs the kernels' own source in Python, some fifty times slower, for a first plan while they are being compiled.

NumPy's records are slower still, so the source works on plain objects that stand in for the rows that it touches.
"""

from collections.abc import Callable
from functools import cache
from types import FunctionType, SimpleNamespace
from typing import Any

import numpy as np
from numba.core.dispatcher import Dispatcher

from freshroute.solver.data.instance import Table
from freshroute.solver.kernels import annealing
from freshroute.solver.kernels.records import Workspace


def interpreted_run(
    between_customers: Callable[[], None], w: Workspace, afresh: bool, sweep: Table, iterations: int, temperature: float
) -> None:
    """As `annealing.run`. `between_customers` may raise, to end a long sweep."""
    mirrors = {name: _mirror(table) for name, table in w._asdict().items()}
    mirrors["totals"] = mirrors["both_totals"][0]
    customers = _Sweep(sweep.tolist(), between_customers)
    _source_of(annealing.search)(SimpleNamespace(**mirrors), afresh, customers, iterations, float(temperature))
    for name, table in w._asdict().items():
        if isinstance(table, np.ndarray):
            mirrors[name].write_back()
        else:
            for field, value in vars(mirrors[name]).items():
                table[field] = value


def _source_of(kernel: Any) -> FunctionType:
    return FunctionType(kernel.py_func.__code__, _names_in(kernel.py_func.__module__))


@cache
def _names_in(module: str) -> dict[str, Any]:
    """The module's names, with each kernel standing for its source."""
    names = dict(vars(__import__(module, fromlist=["_"])))
    for name, value in names.items():
        if isinstance(value, Dispatcher):
            own = value.py_func.__module__ == module
            names[name] = FunctionType(value.py_func.__code__, names) if own else _source_of(value)
        elif isinstance(value, np.integer):
            names[name] = int(value)
    return names


def _mirror(table: Table) -> Any:
    if not isinstance(table, np.ndarray):
        return SimpleNamespace(**dict(zip(table.dtype.names, table.item(), strict=True)))
    return (_Records if table.dtype.names else _Numbers)(np.asarray(table))


class _Sweep(list[int]):
    def __init__(self, customers: list[int], between: Callable[[], None]) -> None:
        super().__init__(customers)
        self._between = between

    def __getitem__(self, index: Any) -> Any:
        self._between()
        return super().__getitem__(index)


class _Numbers(dict[Any, Any]):
    def __init__(self, table: Table) -> None:
        self._table, self.shape = table, table.shape

    def __len__(self) -> int:
        return int(self.shape[0])

    def __missing__(self, index: Any) -> Any:
        if (min(index) if isinstance(index, tuple) else index) < 0:
            raise IndexError("Compiled kernels do not count from the end.")
        value = self._fetch(index)
        dict.__setitem__(self, index, value)
        return value

    def _fetch(self, index: Any) -> Any:
        return self._table[index].tolist()

    def write_back(self) -> None:
        for index, value in self.items():
            if not isinstance(value, list):  # whole rows are only read
                self._table[index] = value


class _Records(_Numbers):
    def _fetch(self, index: Any) -> Any:
        if len(self.shape) == 2 and not isinstance(index, tuple):
            return _Row(self, index)
        return SimpleNamespace(**dict(zip(self._table.dtype.names, self._table.item(index), strict=True)))

    def __setitem__(self, index: Any, record: SimpleNamespace) -> None:
        vars(self[index]).update(vars(record))

    def write_back(self) -> None:
        for index, record in self.items():
            if isinstance(record, SimpleNamespace):
                self._table[index] = tuple(vars(record).values())


class _Row(dict[int, SimpleNamespace]):
    def __init__(self, records: _Records, row: int) -> None:
        self._records, self._row = records, row

    def __missing__(self, column: int) -> SimpleNamespace:
        return self.setdefault(column, self._records[self._row, column])
