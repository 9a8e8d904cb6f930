"""A check that plugin authors call from their own tests."""

import ast
import inspect
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import ModuleType

import pluggy

from regionco2.config.resolve import resolve_region
from regionco2.inputs.parse import check_reading
from regionco2.messages.errors import InputError, near_matches
from regionco2.sources import hooks
from regionco2.sources.host import HOOK_KINDS, Host, plugin_host
from regionco2.sources.schema import ACTIVITY, ALLOCATION, BALANCE, WEIGHTS
from regionco2.tables import SourceFile, open_files

_STRANGERS = [b"", b"\x89PNG\r\n\x1a\n\0\0", b"a,b\n1,2\n", b"<html>Not found</html>", b"[]"]
_ALLOWED_IMPORTS = ("regionco2.plugin",)


def check_plugin(plugin: ModuleType, samples: "Iterable[str | os.PathLike[str]]" = ()) -> None:
    """Raise ``AssertionError``, listing every fault, unless a plugin keeps the contract.

    Its hooks must be valid, its regions' names must be free, and it may import only ``regionco2.plugin``. Exactly one
    of its adapters, and no other plugin's, must claim each sample, whatever its name. That adapter must read it into
    the schemas, the same way twice, and raise nothing but ``InputError`` when the sample is cut short.
    """
    host = Host(pluggy.PluginManager("regionco2"))
    host.manager.add_hookspecs(hooks)
    try:
        host.manager.register(plugin, plugin.__name__)
        host.manager.check_pending()
    except pluggy.PluginValidationError as error:
        raise AssertionError(f"{plugin.__name__}: {error}") from None
    faults = [*_import_faults(plugin), *_offer_faults(host, plugin)]
    for path in samples:
        for file in open_files(Path(path)):
            faults += [f"{file.name}: {fault}" for fault in _sample_faults(host, plugin, file)]
    if faults := [*faults, *host.faults.values()]:
        raise AssertionError("\n".join([f"{plugin.__name__} breaks the plugin contract:", *faults]))


def _import_faults(plugin: ModuleType) -> Iterator[str]:
    own = Path(inspect.getfile(plugin))
    for path in own.parent.rglob("*.py") if own.stem == "__init__" else [own]:
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                for name in (prefix + alias.name for alias in node.names):
                    if name.split(".")[0] == "regionco2" and not name.startswith(_ALLOWED_IMPORTS):
                        yield f"{path.name} imports {name}, which is not in regionco2.plugin"


def _installed_as(plugin: ModuleType) -> str:
    """Return the name under which a plugin is installed, or ""."""
    installed = plugin_host().manager.list_name_plugin()
    return next((name for name, own in installed if getattr(own, "__name__", "") == plugin.__name__), "")


def _offer_faults(host: Host, plugin: ModuleType) -> Iterator[str]:
    offers = {hook: [item for _, item in host.offers(hook)] for hook in HOOK_KINDS}
    if not any(offers.values()):
        yield "it offers nothing: mark its hooks with @hookimpl"
    yield from (faults := list(host.offer_faults(plugin.__name__)))
    yield from plugin_host().region_clashes(offers["regionco2_regions"], _installed_as(plugin))
    for hook, items in offers.items():
        names = [str(item.name) for item in items if hasattr(item, "name")]
        if len(set(names)) < len(names):
            yield f"{hook} returns one name twice"
    for region in [] if faults else host.regions().values():
        try:
            if region.path and not len(resolve_region(region.path).region.shares):
                yield f'the region "{region.name}" has no municipalities: list them in {region.path.name}'
        except InputError as error:
            yield f'the region "{region.name}": {error}'
    for content in _STRANGERS:
        if claim := host.adapter_for(SourceFile("stranger.csv", content)):
            yield f'"{claim[1].name}" claims a file that is not its own: {content!r}'


def _sample_faults(host: Host, plugin: ModuleType, sample: SourceFile) -> Iterator[str]:
    file = SourceFile("renamed-sample", sample.content)
    try:
        claim, installed = host.adapter_for(file), plugin_host().adapter_for(file)
        if claim is None:
            yield "no adapter recognises it by its content"
            return
        adapter = claim[1]
        if installed and installed[0] != _installed_as(plugin) and (adapter.generic or not installed[1].generic):
            yield f'"{installed[1].name}" of the plugin {installed[0]} claims it too'
        readings = [adapter.read(SourceFile(file.name, file.content)) for _ in range(2)]
        yield from _column_faults(readings[0])
        first, second = (check_reading(reading, file.name) for reading in readings)
    except Exception as error:
        yield f"{type(error).__name__}: {str(error).replace(file.name, sample.name)}"
        return
    if not all(table.equals(second[kind]) for kind, table in first.items()):
        yield "two readings of it differ"
    for length in (len(file.content) // 3, len(file.content) - 3):
        cut = SourceFile("cut", file.content[:length])
        try:
            if adapter.recognise(cut):
                check_reading(adapter.read(cut), cut.name)
        except InputError:
            pass
        except Exception as error:
            yield f"cut short, it raises {type(error).__name__} in place of InputError: {error}"


def _column_faults(reading: hooks.Reading) -> Iterator[str]:
    """A misspelt optional column would silently take its default."""
    schemas = {"activity": ACTIVITY, "allocation": ALLOCATION, "weights": WEIGHTS, "balance": BALANCE}
    for kind, schema in schemas.items():
        table = getattr(reading, kind)
        for name in [] if table is None else table.columns.difference([*schema, "source", "row"]):
            yield f'its {kind} has the column "{name}", which is not read.{near_matches(name, schema)}'
