"""CO2 inventories and municipal maps for any region of Brazil, from published fuel sales.

Names are imported on first use, so that the command line starts at once.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from regionco2.version import VERSION as __version__

if TYPE_CHECKING:
    from regionco2.api.compare import compare
    from regionco2.api.inventory import Inventory
    from regionco2.api.national import balance, cane, reconcile, reference, write_reference
    from regionco2.api.regional import check, explain, fetch, open_run, read, regions, run
    from regionco2.api.scenario import scenario
    from regionco2.messages.errors import InputError

_MODULES = {
    "api.regional": ["check", "explain", "fetch", "open_run", "read", "regions", "run"],
    "api.compare": ["compare"],
    "api.scenario": ["scenario"],
    "api.inventory": ["Inventory"],
    "api.national": ["balance", "cane", "reconcile", "reference", "write_reference"],
    "messages.errors": ["InputError"],
}
__all__ = ["__version__", *(name for names in _MODULES.values() for name in names)]


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"regionco2.{module}"), name)
    raise AttributeError(f"module 'regionco2' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
