import sys

import numpy as np
import pytest
from numba.core.dispatcher import Dispatcher

from tests.solver.small_cases import plain_case, searched


@pytest.fixture
def plain(monkeypatch):
    """Python cannot call compiled kernels one by one, so this runs their source. `plain.name` is any kernel."""
    searched(plain_case([(1,)]), iterations=1)  # the whole search must be compiled before its parts are swapped
    kernels = type("Kernels", (), {})
    for name, module in list(sys.modules.items()):
        if name.startswith("freshroute.solver.kernels."):
            for attribute, value in list(vars(module).items()):
                if isinstance(value, Dispatcher):
                    monkeypatch.setattr(module, attribute, value.py_func)
                    setattr(kernels, attribute, value.py_func)
    with np.errstate(all="ignore"):  # compiled code wraps round and divides by 0 in silence too
        yield kernels
