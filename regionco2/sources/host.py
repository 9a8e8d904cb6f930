"""Load the plugins and ask them what they offer."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from importlib import metadata
from typing import Any

import pandas as pd
import pluggy

from regionco2.errors import InputError
from regionco2.findings import finding
from regionco2.sources import hooks
from regionco2.sources.hooks import Adapter, NamedRegion
from regionco2.tables import SourceFile

ENTRY_POINT_GROUP = "regionco2"


@dataclass
class Host:
    """The loaded plugins. One that fails is named in ``faults`` and skipped."""

    manager: pluggy.PluginManager
    distributions: dict[str, metadata.Distribution | None] = field(default_factory=dict)
    faults: dict[str, str] = field(default_factory=dict)

    def offers(self, hook: str) -> Iterator[tuple[str, Any]]:
        """Yield each plugin's name with each thing that it returns from a hook."""
        for implementation in getattr(self.manager.hook, hook).get_hookimpls():
            try:
                offered = list(implementation.function() or ())
            except Exception as error:
                self.faults[implementation.plugin_name] = f"{hook}: {type(error).__name__}: {error}"
            else:
                yield from ((implementation.plugin_name, item) for item in offered)

    def adapters(self) -> list[tuple[str, Adapter]]:
        """Return every adapter with its plugin's name."""
        return [(plugin, item) for plugin, item in self.offers("regionco2_adapters") if isinstance(item, Adapter)]

    def regions(self) -> dict[str, NamedRegion]:
        """Return the regions offered by name."""
        return {item.name: item for _, item in self.offers("regionco2_regions") if isinstance(item, NamedRegion)}

    def adapter_for(self, file: SourceFile) -> tuple[str, Adapter] | None:
        """Return the one adapter that recognises a file, with its plugin's name."""
        for generic in (False, True):
            claims = [pair for pair in self.adapters() if pair[1].generic == generic and self._claims(*pair, file)]
            if len(claims) > 1:
                names = " and ".join(f'"{adapter.name}" (plugin {plugin})' for plugin, adapter in claims)
                raise InputError(
                    f"{file.name} is claimed by {names}. Keep one kind of table in the file, or uninstall a plugin."
                )
            if claims:
                return claims[0]
        return None

    def _claims(self, plugin: str, adapter: Adapter, file: SourceFile) -> bool:
        try:
            return bool(adapter.recognise(file))
        except InputError:
            raise
        except Exception as error:
            self.faults[plugin] = f"{adapter.name}: {type(error).__name__}: {error}"
            return False

    def findings(self) -> list[pd.DataFrame]:
        """Return a warning for each broken plugin."""
        return [
            finding("warning", "plugin_broken", f'The plugin "{name}" is broken and was skipped: {fault}')
            for name, fault in sorted(self.faults.items())
        ]


@cache
def plugin_host() -> Host:
    """Return the host, loading the installed plugins on first use."""
    host = Host(pluggy.PluginManager("regionco2"))
    host.manager.add_hookspecs(hooks)
    for entry in sorted(metadata.entry_points(group=ENTRY_POINT_GROUP), key=lambda entry: entry.name):
        name = entry.name if entry.name not in host.distributions else f"{entry.name} ({entry.value})"
        host.distributions[name] = entry.dist
        try:
            host.manager.register(entry.load(), name)
        except (Exception, SystemExit) as error:
            host.faults[name] = f"{type(error).__name__}: {error}"
            if host.manager.has_plugin(name):
                host.manager.unregister(name=name)
    return host
