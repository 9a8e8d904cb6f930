"""A check that plugin authors call from their own tests."""

import ast
import inspect
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import ModuleType

import pluggy

from regionco2.config.resolve import resolve_region
from regionco2.inputs.parse import check_reading, read_settled
from regionco2.messages.errors import InputError, near_matches
from regionco2.messages.message import Message, joined
from regionco2.sources import hooks
from regionco2.sources.host import OFFERED_TYPES, Host, plugin_host
from regionco2.sources.schema import SCHEMAS
from regionco2.tables import SourceFile, open_files

_STRANGERS = [b"", b"\x89PNG\r\n\x1a\n\0\0", b"a,b\n1,2\n", b"<html>Not found</html>", b"[]"]
_LEFT_OVER = ("sheet_unread", "figures_unread", "meaning_unread", "rows_add_up")
_ALLOWED_IMPORTS = ("regionco2.plugin",)


def check_plugin(plugin: ModuleType, samples: "Iterable[str | os.PathLike[str]]" = ()) -> None:
    """Raise ``AssertionError``, listing every fault, unless a plugin keeps the contract.

    Its hooks must be valid, its regions' names must be free, and it may import only ``regionco2.plugin``. Exactly one
    of its adapters, and no other plugin's, must claim each sample, whatever its name. That adapter must read it into
    the schemas, the same way twice, leave nothing with a meaning neither read nor ignored, and raise nothing but
    ``InputError`` when the sample is cut short.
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
            faults += [f"{file.name}: " + fault for fault in _sample_faults(host, plugin, file)]
    if faults := [*faults, *host.faults.values()]:
        heading = Message("{plugin} breaks the plugin contract:", plugin=plugin.__name__)
        raise AssertionError(joined([heading, *faults], "\n"))


def _import_faults(plugin: ModuleType) -> Iterator[str]:
    module_file = Path(inspect.getfile(plugin))
    for path in module_file.parent.rglob("*.py") if module_file.stem == "__init__" else [module_file]:
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                for name in (prefix + alias.name for alias in node.names):
                    if name.split(".")[0] == "regionco2" and not name.startswith(_ALLOWED_IMPORTS):
                        yield Message(
                            "{file} imports {name}, which is not in regionco2.plugin", file=path.name, name=name
                        )


def _installed_as(plugin: ModuleType) -> str:
    """Return the name under which a plugin is installed, or ""."""
    installed = plugin_host().manager.list_name_plugin()
    return next((name for name, module in installed if getattr(module, "__name__", "") == plugin.__name__), "")


def _offer_faults(host: Host, plugin: ModuleType) -> Iterator[str]:
    offers = {hook: [item for _, item in host.offers(hook)] for hook in OFFERED_TYPES}
    if not any(offers.values()):
        yield Message("it offers nothing: mark its hooks with @hookimpl")
    yield from (faults := list(host.offer_faults(plugin.__name__)))
    yield from plugin_host().region_clashes(offers["regionco2_regions"], _installed_as(plugin))
    for hook, items in offers.items():
        names = [str(item.name) for item in items if hasattr(item, "name")]
        if len(set(names)) < len(names):
            yield Message("{hook} returns one name twice", hook=hook)
    for region in [] if faults else host.regions().values():
        try:
            if region.path and not len(resolve_region(region.path).region.shares):
                fault = Message('the region "{name}" has no municipalities: list them in {file}')
                yield fault.format(name=region.name, file=region.path.name)
        except InputError as error:
            yield Message('the region "{name}": {reason}', name=region.name, reason=error.message)
    for content in _STRANGERS:
        if claim := host.adapter_for(SourceFile("stranger.csv", content)):
            fault = Message('"{adapter}" claims a file that is not its own: {content}')
            yield fault.format(adapter=claim[1].name, content=repr(content))


def _sample_faults(host: Host, plugin: ModuleType, sample: SourceFile) -> Iterator[str]:
    file = SourceFile("renamed-sample", sample.content)
    try:
        claim, installed = host.adapter_for(file), plugin_host().adapter_for(file)
        if claim is None:
            yield Message("no adapter recognises it by its content")
            return
        adapter = claim[1]
        if installed and installed[0] != _installed_as(plugin) and (adapter.generic or not installed[1].generic):
            fault = Message('"{adapter}" of the plugin {plugin} claims it too')
            yield fault.format(adapter=installed[1].name, plugin=installed[0])
        yield from _column_faults(adapter.read(SourceFile(file.name, file.content)))
        readings = [read_settled(SourceFile(file.name, file.content), adapter, strict=False) for _ in range(2)]
        (found,) = readings[0].findings
        for left_over in found["message"][found["code"].isin(_LEFT_OVER)]:
            yield Message("read this, or pass over it with ignore(): {finding}", finding=left_over)
        first, second = (check_reading(reading, file.name) for reading in readings)
    except Exception as error:
        yield f"{type(error).__name__}: {str(error).replace(file.name, sample.name)}"
        return
    if not all(table.equals(second[name]) for name, table in first.items()):
        yield Message("two readings of it differ")
    for length in (len(file.content) // 3, len(file.content) - 3):
        cut = SourceFile("cut", file.content[:length])
        try:
            if adapter.recognise(cut):
                check_reading(adapter.read(cut), cut.name)
        except InputError:
            pass
        except Exception as error:
            fault = Message("cut short, it raises {type} in place of InputError: {text}")
            yield fault.format(type=type(error).__name__, text=str(error))


def _column_faults(reading: hooks.Reading) -> Iterator[str]:
    """A misspelt optional column would silently take its default."""
    fault = Message('its {table} has the column "{column}", which is not read.{hint}')
    for name, schema in SCHEMAS.items():
        table = getattr(reading, name)
        for column in [] if table is None else table.columns.difference([*schema, "source", "row"]):
            yield fault.format(table=name, column=column, hint=near_matches(column, schema))
