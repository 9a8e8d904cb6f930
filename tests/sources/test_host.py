import importlib
import sys
from importlib.metadata import EntryPoint

import pytest

from helpers import ASPHALT, FLEET, GRADES, POPULATION, ROOT, anp, found, run, sales
from regionco2 import InputError
from regionco2.conformance import check_plugin
from regionco2.sources import host

HEAD = "from regionco2.plugin import *\n@hookimpl\ndef regionco2_adapters():\n    return "


@pytest.fixture
def plugin(folder, monkeypatch):
    """Install a plugin, given as source, beside the bundled ones."""
    bundled = list(host.metadata.entry_points(group="regionco2"))

    def install(source):
        (folder / "stranger.py").write_text(source)
        monkeypatch.syspath_prepend(folder)
        entries = [*bundled, EntryPoint("stranger", "stranger", "regionco2")]
        monkeypatch.setattr(host.metadata, "entry_points", lambda group: entries)
        host.installed_plugins.cache_clear()

    yield install
    sys.modules.pop("stranger", None)
    host.installed_plugins.cache_clear()


@pytest.mark.parametrize(
    "source",
    [
        "import no_such_library",
        "def broken(:",
        "raise SystemExit(1)",
        HEAD + "1 / 0",
        HEAD.replace("adapters()", "adapters(unknown)") + "[]",
        HEAD + "[Adapter('odd', '', lambda file: 1 / 0, None)]",
    ],
)
def test_a_broken_plugin_is_named_and_skipped(plugin, source):
    plugin(source)
    inventory = run(sales())
    assert inventory.emissions["quantity"].sum() == pytest.approx(1000)
    assert '"stranger"' in found(inventory, "plugin_broken")["message"].item()


def test_two_plugins_that_claim_one_file_are_both_named(plugin, write):
    plugin(HEAD + "[Adapter('greedy', '', lambda file: True, None)]")
    with pytest.raises(InputError, match=r"anp-municipal.*plugin anp.*greedy.*plugin stranger"):
        run(write("a.csv", anp("2023;SP;ETANOL;3509502;CAMPINAS;5")))


@pytest.mark.parametrize(
    ("name", "samples", "texts"),
    [
        ("allocation", [], ["fuel,category,sector,share\ndiesel,*,rural,0.25\ndiesel,*,transport,0.75\n"]),
        ("anp", [ASPHALT, GRADES, "anp/state_pivot_workbook_2000-2020_resaved.xlsx"], []),
        ("ben", ["energy/ben_matrix_2021.xlsx"], ["year,fuel,production,exports\n2020,crude_oil,100,20\n"]),
        ("electricity", ["energy/epe_monthly_2023_07.xls", "energy/epe_open_data_2024_06.xlsx"], []),
        ("ibge", [POPULATION, "geo/sidra_6579_pop_2025.csv"], []),
        ("regions", [], []),
        ("senatran", [FLEET], []),
        ("table", [], [sales().to_csv(index=False), "ibge_code,population\n3509502,1000\n"]),
    ],
)
def test_the_bundled_plugins_conform(sample, write, name, samples, texts):
    files = [*map(sample, samples), *(write(f"{number}.csv", text) for number, text in enumerate(texts))]
    assert check_plugin(importlib.import_module(f"regionco2_{name}"), files) is None


def test_the_example_plugin_conforms(write, monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "tests/distribution/example_plugin")
    log = write("log.csv", "Exercício;Garagem;Litros\n2023;Campinas, SP;1.500\n")
    assert check_plugin(importlib.import_module("regionco2_garage"), [log]) is None


@pytest.mark.parametrize(
    ("source", "fault"),
    [
        ("import regionco2.pipeline.regional", "not in regionco2.plugin"),
        ("", "offers nothing"),
        (HEAD.replace("adapters", "adaptors") + "[]", "unknown hook"),
        (HEAD + "[Adapter('a', '', lambda file: True, None)]", "not its own"),
        (HEAD + "[Adapter('a', '', lambda file: file.name == 'mine.txt', None)]", "by its content"),
        (HEAD + "[Adapter('a', '', lambda file: file.text == 'mine', lambda file: Reading())]", "no figures"),
    ],
)
def test_the_conformance_check_finds_faults(plugin, write, source, fault):
    plugin(source)
    with pytest.raises(AssertionError, match=fault):
        check_plugin(importlib.import_module("stranger"), [write("mine.txt", "mine")])
