"""A check that plugin authors call from their own tests."""

import ast
import inspect
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import ModuleType

import pluggy

from regionco2.config.resolve import resolve_region
from regionco2.errors import InputError
from regionco2.geography.registry import municipalities
from regionco2.pipeline.parse import check_reading
from regionco2.sources import hooks
from regionco2.sources.host import Host, plugin_host
from regionco2.tables import SourceFile, open_files

_STRANGERS = [b"", b"\x89PNG\r\n\x1a\n\0\0", b"a,b\n1,2\n", b"<html>Not found</html>", b"[]"]
_ALLOWED_IMPORTS = ("regionco2.plugin",)


def check_plugin(plugin: ModuleType, samples: "Iterable[str | os.PathLike[str]]" = ()) -> None:
    """Raise ``AssertionError``, listing every fault, unless a plugin keeps the contract.

    Its hooks must be valid and it may import only ``regionco2.plugin``. Exactly one of its adapters, and no other
    plugin's, must claim each sample, whatever its name. That adapter must read it into the schemas, the same way
    twice, and raise nothing but ``InputError`` when the sample is cut short.
    """
    host = Host(pluggy.PluginManager("regionco2"))
    host.manager.add_hookspecs(hooks)
    try:
        host.manager.register(plugin, plugin.__name__)
        host.manager.check_pending()
    except pluggy.PluginValidationError as error:
        raise AssertionError(f"{plugin.__name__}: {error}") from None
    faults = [*_import_faults(plugin), *_offer_faults(host)]
    for path in samples:
        faults += [f"{file.name}: {fault}" for file in open_files(Path(path)) for fault in _sample_faults(host, file)]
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


def _offer_faults(host: Host) -> Iterator[str]:
    kinds = {
        "regionco2_adapters": hooks.Adapter,
        "regionco2_downloads": hooks.Download,
        "regionco2_regions": hooks.NamedRegion,
    }
    offers = {hook: [item for _, item in host.offers(hook)] for hook in kinds}
    if not any(offers.values()):
        yield "it offers nothing: mark its hooks with @hookimpl"
    for hook, items in offers.items():
        if not all(isinstance(item, kinds[hook]) for item in items):
            yield f"{hook} must return {kinds[hook].__name__} objects"
        elif len({item.name for item in items}) < len(items):
            yield f"{hook} returns one name twice"
    for region in host.regions().values():
        known = bool(region.shares) and all(
            code in municipalities().index and 0 < own <= 1 for code, own in (region.shares or {}).items()
        )
        if not (len(resolve_region(region.path).region.shares) if region.path else known):
            yield f'the region "{region.name}" needs a path, or shares above 0 and up to 1 by IBGE code'
    for content in _STRANGERS:
        if claim := host.adapter_for(SourceFile("stranger.csv", content)):
            yield f'"{claim[1].name}" claims a file that is not its own: {content!r}'


def _sample_faults(host: Host, sample: SourceFile) -> Iterator[str]:
    file = SourceFile("renamed", sample.content)
    try:
        claim, installed = host.adapter_for(file), plugin_host().adapter_for(file)
        if claim is None:
            yield "no adapter recognises it by its content"
            return
        adapter = claim[1]
        if installed and installed[1].name != adapter.name and (adapter.generic or not installed[1].generic):
            yield f'"{installed[1].name}" of the plugin {installed[0]} claims it too'
        first, second = (check_reading(adapter.read(SourceFile(file.name, file.content)), file.name) for _ in range(2))
    except Exception as error:
        yield f"{type(error).__name__}: {error}"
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
