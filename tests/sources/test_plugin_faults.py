"""Faulty, clashing and upgraded third-party plugins."""

import importlib
import re
import sys

import pytest

import regionco2
import regionco2.plugin
from helpers import CAMPINAS, ROOT, found, run, sales
from regionco2 import InputError
from regionco2.config.resolve import resolve_region
from regionco2.conformance import check_plugin
from regionco2.inputs import parse_cache
from regionco2.sources.host import installed_plugins, plugin_host
from regionco2.tables import SourceFile

GARAGE = """
from regionco2.plugin import *
from garage_scale import SCALE

def read(file):
    rows = file.find_table({"litres": ["Garage litres"]}, ["litres"])
    litres = rows.numbers("litres") * SCALE
    return Reading(rows.origin().assign(year=2023, ibge_code=3509502, fuel="diesel_b", unit="l", quantity=litres))

@hookimpl
def regionco2_adapters():
    return [Adapter("garage-log", "", lambda file: file.content.startswith(b"Garage litres"), read)]
"""
LOG = "Garage litres;Note\n7;a\n"


def offering(hook, items):
    return f"from regionco2.plugin import *\n@hookimpl\ndef regionco2_{hook}():\n    return {items}\n"


def raising(error):
    return offering("adapters", "[Adapter('odd', '', fail, fail)]") + f"def fail(file):\n    raise {error}('not mine')"


@pytest.fixture
def install(folder, write, monkeypatch):
    """Install a distribution with one plugin, and forget the loaded ones as a new process would."""
    monkeypatch.setenv("REGIONCO2_CACHE", str(folder / "cache"))
    monkeypatch.setattr(parse_cache, "_SMALLEST_BYTES", 0)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def forget():
        for name in ("stranger", "stranger_copy", "garage_scale"):
            sys.modules.pop(name, None)
        installed_plugins.cache_clear()

    def install_plugin(source=None, version="1"):
        if source:
            write("site/stranger.py", source)
        write("site/stranger.dist-info/METADATA", f"Metadata-Version: 2.1\nName: stranger\nVersion: {version}\n")
        write("site/stranger.dist-info/entry_points.txt", "[regionco2]\nstranger = stranger\n")
        monkeypatch.syspath_prepend(folder / "site")
        forget()

    yield install_plugin
    forget()


@pytest.mark.parametrize("recorded", [True, False])
def test_an_edit_to_a_sibling_module_is_not_hidden_by_the_cache(install, write, recorded):
    log = write("log.csv", LOG)
    if recorded:
        write("site/stranger.dist-info/RECORD", "stranger.py,,\ngarage_scale.py,,\n")
    for source, scale in ((GARAGE, 1), (None, 1000)):
        write("site/garage_scale.py", f"SCALE = {scale}")
        install(source)
        assert regionco2.read(log)["quantity"].tolist() == [7 * scale]


def test_a_parse_is_kept_until_the_plugins_version_changes(install, write):
    write("site/garage_scale.py", "SCALE = 1")
    install(GARAGE)
    regionco2.read(write("log.csv", LOG))
    install()
    assert parse_cache.load(SourceFile("log.csv", LOG.encode())).adapter == "garage-log"
    install(version="2")
    assert parse_cache.load(SourceFile("log.csv", LOG.encode())) is None


@pytest.mark.parametrize("name", ["pcj", "PCJ"])
def test_a_bundled_region_stands_and_the_clash_is_named(install, command, name):
    members = resolve_region("pcj").region.shares.to_dict()
    install(offering("regions", f"[NamedRegion('{name}', 'Mine', shares={{3509502: 1}})]"))
    clash = f'"{name}" is already offered by the plugin "regions"'
    assert resolve_region("pcj").region.shares.to_dict() == members
    assert re.search(f'"stranger".*{clash}', found(run(sales()), "plugin_broken")["message"].item())
    assert clash in command("regions").err
    with pytest.raises(AssertionError, match=clash):
        check_plugin(importlib.import_module("stranger"))


@pytest.mark.parametrize("source", [raising("InputError"), raising("KeyError"), offering("adapters", "1 / 0")])
def test_a_failing_plugin_is_named_alike_on_a_first_and_a_second_run(install, write, source):
    file = write("sales.csv", sales().to_csv(index=False))
    install(source)
    first = run(file)
    install()
    assert first.emissions["quantity"].sum() == pytest.approx(1000)
    assert '"stranger"' in found(first, "plugin_broken")["message"].item()
    assert run(file).checks.equals(first.checks)


def test_a_fault_in_one_run_is_not_reported_in_the_next(install):
    install(offering("adapters", "[Adapter('odd', '', lambda file: b'Odd' in file.content and 1 / 0, None)]"))
    assert len(found(run(sales(note="Odd")), "plugin_broken")) == 1
    assert found(run(sales()), "plugin_broken").empty


def test_a_damaged_file_is_not_blamed_on_a_plugin(install, write):
    install(offering("adapters", "[Adapter('mine', '', lambda file: not file.sheets, None)]"))
    host = plugin_host()
    for name in host.bundled:
        host.manager.unregister(name=name)
    with pytest.raises(InputError, match="cut short or damaged"):
        host.adapter_for(SourceFile("a.xlsx", b"PK\x03\x04cut"))
    assert host.faults == {}


def test_a_regions_path_may_be_text(install, write):
    path = write("mine.toml", f"municipalities = [{CAMPINAS}]")
    install(offering("regions", f"[NamedRegion('mine', 'Mine', path={str(path)!r})]"))
    assert resolve_region("mine").region.shares.to_dict() == {CAMPINAS: 1}
    assert check_plugin(importlib.import_module("stranger")) is None


@pytest.mark.parametrize(
    ("hook", "items", "cause"),
    [
        ("regions", "[NamedRegion('bad', '', shares={1: 1})]", "unknown IBGE codes (1)"),
        ("regions", "[NamedRegion('bad', '', shares={3509502: 2.0})]", "impossible shares (3509502: 2.0)"),
        ("regions", "[NamedRegion('bad', '', path='absent.toml')]", "no file at absent.toml"),
        ("regions", "[NamedRegion('bad', '')]", "needs a path, or shares"),
        ("adapter", "[]", "unknown hook 'regionco2_adapter'"),
        ("adapters", "[('a', '', None, None)]", "must return Adapter objects, not tuple"),
        ("downloads", "['sales.csv']", "must return Download objects, not str"),
    ],
)
def test_a_bad_offer_is_shown_with_its_cause_and_skipped(install, command, hook, items, cause):
    install(offering(hook, items))
    (line,) = (line for line in command("plugins").out.splitlines() if "stranger" in line)
    assert "BROKEN" in line
    assert cause in line
    assert not plugin_host().manager.has_plugin("stranger")
    with pytest.raises(AssertionError, match=re.escape(cause)):
        check_plugin(importlib.import_module("stranger"))


def test_a_copy_clashes_with_the_installed_plugin_though_their_adapters_share_a_name(install, write):
    write("site/garage_scale.py", "SCALE = 1")
    write("site/stranger_copy.py", GARAGE)
    install(GARAGE)
    log = write("log.csv", LOG + "8;a long enough note to leave the header whole when the file is cut\n")
    assert check_plugin(importlib.import_module("stranger"), [log]) is None
    with pytest.raises(AssertionError, match="of the plugin stranger claims it too"):
        check_plugin(importlib.import_module("stranger_copy"), [log])


def test_the_guide_names_the_whole_plugin_api():
    words = set(re.findall(r"\w+", (ROOT / "docs/plugins.md").read_text(encoding="utf-8")))
    assert set(regionco2.plugin.__all__) - words == set()
