"""CO2 inventories and municipal maps for any region of Brazil, from published fuel sales.

Names are imported on first use, so that the command line starts at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from regionco2.version import VERSION as __version__

if TYPE_CHECKING:
    from regionco2.api import check, explain, fetch, read, run
    from regionco2.errors import InputError
    from regionco2.inventory import Inventory
    from regionco2.national_api import balance, cane, reconcile, reference, write_reference

_MODULES = {
    "api": ["check", "explain", "fetch", "read", "run"],
    "errors": ["InputError"],
    "inventory": ["Inventory"],
    "national_api": ["balance", "cane", "reconcile", "reference", "write_reference"],
}
__all__ = [
    "InputError",
    "Inventory",
    "__version__",
    "balance",
    "cane",
    "check",
    "explain",
    "fetch",
    "read",
    "reconcile",
    "reference",
    "run",
    "write_reference",
]


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"regionco2.{module}"), name)
    raise AttributeError(f"module 'regionco2' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
