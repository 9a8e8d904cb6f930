"""Load the plugins and ask them what they offer."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from importlib import metadata
from numbers import Integral, Real
from typing import Any

import pandas as pd
import pluggy

from regionco2.geography.registry import municipalities
from regionco2.messages.errors import InputError, all_of, listing, near_matches
from regionco2.messages.findings import finding
from regionco2.messages.message import Message, joined
from regionco2.sources import hooks
from regionco2.sources.hooks import Adapter, Download, NamedRegion
from regionco2.tables import SourceFile
from regionco2.text import squash

ENTRY_POINT_GROUP = "regionco2"
OFFERED_TYPES: dict[str, type] = {
    "regionco2_adapters": Adapter,
    "regionco2_downloads": Download,
    "regionco2_regions": NamedRegion,
}


@dataclass(eq=False)
class Host:
    """The loaded plugins. One that fails is named in ``faults`` and skipped.

    Attributes
    ----------
    bundled
        The plugins that come with regionco2.
    failed_recognitions
        How many times a ``recognise`` has raised.
    """

    manager: pluggy.PluginManager
    distributions: dict[str, metadata.Distribution | None] = field(default_factory=dict)
    faults: dict[str, str] = field(default_factory=dict)
    bundled: set[str] = field(default_factory=set)
    failed_recognitions: int = 0

    def offers(self, hook: str, only: str = "") -> Iterator[tuple[str, Any]]:
        """Yield each plugin's name with each thing that it returns from a hook. ``only`` names one plugin to ask."""
        for implementation in getattr(self.manager.hook, hook).get_hookimpls():
            if only and implementation.plugin_name != only:
                continue
            try:
                offered = list(implementation.function() or ())
            except Exception as error:
                self.faults[implementation.plugin_name] = f"{hook}: " + describe_exception(error)
            else:
                yield from ((implementation.plugin_name, item) for item in offered)

    def adapters(self) -> list[tuple[str, Adapter]]:
        """Return every adapter with its plugin's name."""
        return [(plugin, item) for plugin, item in self.offers("regionco2_adapters") if isinstance(item, Adapter)]

    def regions(self) -> dict[str, NamedRegion]:
        """Return the regions offered by name."""
        return {item.name: item for _, item in self.offers("regionco2_regions") if isinstance(item, NamedRegion)}

    def offer_faults(self, plugin: str) -> Iterator[str]:
        """Yield what is wrong with the things that a plugin offers, each with its cure."""
        for hook, expected in OFFERED_TYPES.items():
            items = [item for _, item in self.offers(hook, plugin)]
            if wrong := [type(item).__name__ for item in items if not isinstance(item, expected)]:
                yield Message(
                    "{hook} must return {type} objects, not {other}", hook=hook, type=expected.__name__, other=wrong[0]
                )
            elif not all(isinstance(item.name, str) for item in items):
                yield Message("{hook} must give each {type} a name as text", hook=hook, type=expected.__name__)
            elif expected is NamedRegion:
                yield from filter(None, map(_region_fault, items))

    def region_clashes(self, regions: list[Any], plugin: str) -> Iterator[str]:
        """Yield a fault for each of a plugin's regions whose name another plugin has taken."""
        names = [item.name for item in regions if isinstance(item, NamedRegion) and isinstance(item.name, str)]
        if not names:
            return
        # Compared as the user's text is: "PCJ" and "pcj" are one name.
        taken = {squash(item.name): other for other, item in self.offers("regionco2_regions") if other != plugin}
        for name in names:
            if other := taken.get(squash(name)):
                clash = Message('the region "{name}" is already offered by the plugin "{plugin}": give it another name')
                yield clash.format(name=name, plugin=other)

    def adapter_named(self, name: str, file: SourceFile) -> tuple[str, Adapter]:
        """Return the adapter that the user chose for a file, with its plugin's name."""
        adapters = {adapter.name: (plugin, adapter) for plugin, adapter in self.adapters()}
        if name not in adapters:
            message = Message('No adapter is named "{name}".{hint} `regionco2 plugins` lists them.')
            raise InputError(message.format(name=name, hint=near_matches(name, adapters)))
        if not self._claims(*adapters[name], file):
            message = Message('{file} is not in the layout of the adapter "{name}". Check the file, or name another.')
            raise InputError(message.format(file=file.name, name=name))
        return adapters[name]

    def adapter_for(self, file: SourceFile) -> tuple[str, Adapter] | None:
        """Return the one adapter that recognises a file, with its plugin's name."""
        for generic in (False, True):
            claims = [pair for pair in self.adapters() if pair[1].generic == generic and self._claims(*pair, file)]
            if len(claims) > 1:
                claimant = Message('"{adapter}" (plugin {plugin})')
                names = all_of(claimant.format(adapter=adapter.name, plugin=plugin) for plugin, adapter in claims)
                clash = Message(
                    "{file} is claimed by {adapters}. Choose one: adapter = NAME under [[tables]], or read --adapter."
                )
                raise InputError(clash.format(file=file.name, adapters=names))
            if claims:
                return claims[0]
        return None

    def _claims(self, plugin: str, adapter: Adapter, file: SourceFile) -> bool:
        try:
            return bool(adapter.recognise(file))
        except Exception as error:
            if isinstance(error, InputError):
                if plugin in self.bundled:
                    raise
                _require_readable(file)
            self.failed_recognitions += 1
            self.faults[plugin] = f"{adapter.name}: " + describe_exception(error)
            return False

    def findings(self) -> list[pd.DataFrame]:
        """Return a warning for each broken plugin."""
        broken = Message('The plugin "{plugin}" is broken and was skipped: {fault}')
        return [
            finding("warning", "plugin_broken", broken.format(plugin=name, fault=fault))
            for name, fault in sorted(self.faults.items())
        ]


def describe_exception(error: BaseException) -> str:
    """Return "KeyError: 'year'". An exception that was raised with a message keeps it."""
    has_message = len(error.args) == 1 and isinstance(error.args[0], Message)
    return Message("{type}: {text}", type=type(error).__name__, text=error.args[0] if has_message else str(error))


def _require_readable(file: SourceFile) -> None:
    """Raise the file's own ``InputError``, so that no plugin is blamed for a damaged file."""
    for sheet in file.sheets:
        _ = sheet.head


def _region_fault(region: NamedRegion) -> str:
    name, shares = region.name, region.shares
    if region.path:
        fault = Message('the region "{name}" has no file at {path}: ship the file with the plugin')
        return "" if region.path.is_file() else fault.format(name=name, path=region.path)
    if not isinstance(shares, Mapping) or not shares:
        return Message('the region "{name}" needs a path, or shares above 0 and up to 1 by IBGE code', name=name)
    known = municipalities().index
    if codes := [repr(code) for code in shares if not (isinstance(code, Integral) and code in known)]:
        fault = Message(
            'the region "{name}" has unknown IBGE codes ({codes}): give today\'s 7-digit codes, as integers'
        )
        return fault.format(name=name, codes=listing(codes))
    wrong = [f"{code}: {share!r}" for code, share in shares.items() if not _is_share(share)]
    fault = Message('the region "{name}" has impossible shares ({shares}): give numbers above 0 and up to 1')
    return fault.format(name=name, shares=listing(wrong)) if wrong else ""


def _is_share(value: object) -> bool:
    return isinstance(value, Real) and 0 < float(value) <= 1


def plugin_host() -> Host:
    """Return a host for one run. Plugins load once for the process, but what goes wrong later stays with the run."""
    return replace(installed_plugins(), faults=dict(installed_plugins().faults))


@cache
def installed_plugins() -> Host:
    host = Host(pluggy.PluginManager("regionco2"))
    host.manager.add_hookspecs(hooks)
    entries = list(metadata.entry_points(group=ENTRY_POINT_GROUP))
    ours = {dist for dist in {entry.dist for entry in entries} if dist and dist.name == "regionco2"}
    # Bundled plugins load first, so that their names and their regions' names stand.
    for entry in sorted(entries, key=lambda entry: (entry.dist not in ours, entry.name)):
        name = entry.name if entry.name not in host.distributions else f"{entry.name} ({entry.value})"
        host.distributions[name] = entry.dist
        try:
            host.manager.register(entry.load(), name)
            host.manager.check_pending()
            if entry.dist in ours:
                host.bundled.add(name)
            else:
                _vet(host, name)
        except (Exception, SystemExit) as error:
            host.faults[name] = describe_exception(error)
        if name in host.faults and host.manager.has_plugin(name):
            host.manager.unregister(name=name)
    return host


def _vet(host: Host, plugin: str) -> None:
    """Ask every hook at once, so that a fault is named whichever hooks the command goes on to need."""
    regions = [item for _, item in host.offers("regionco2_regions", plugin)]
    faults = [*host.offer_faults(plugin), *host.region_clashes(regions, plugin)]
    if faults := list(filter(None, [host.faults.get(plugin), *faults])):
        host.faults[plugin] = joined(faults, "; ")
