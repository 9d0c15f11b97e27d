"""FreshRoute plans production, deliveries and truck routes for a perishable product.

The names in `__all__` are the public API. Every module under this package is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from freshroute._api import *  # noqa: F403

__all__ = [  # noqa: F405
    "BrokenRule",
    "ByProduct",
    "Case",
    "Co2Limits",
    "Customer",
    "Evaluation",
    "FleetChange",
    "Fuzzy",
    "Goods",
    "ImportChoices",
    "InputError",
    "Line",
    "Period",
    "PeriodChange",
    "Plan",
    "Plant",
    "Product",
    "Progress",
    "Risk",
    "Route",
    "Rules",
    "SolveResult",
    "Status",
    "Stop",
    "Truck",
    "Vehicle",
    "Window",
    "check_plan",
    "explain",
    "export_plan",
    "find_front",
    "import_demand",
    "load_case",
    "load_plan",
    "run_sweep",
    "save_case",
    "save_plan",
    "solve",
    "solve_for",
]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Loads the API on first use, so that the window and the solver's processes start without it."""
        if name not in __all__:
            raise AttributeError(f"module 'freshroute' has no attribute '{name}'")
        return getattr(import_module("freshroute._api"), name)

    def __dir__() -> list[str]:
        return __all__
