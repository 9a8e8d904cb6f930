"""Every command in the READMEs and the tutorial runs. Downloads come from a loopback server."""

import re
import shlex
import shutil

import pytest

import regionco2
from catalogue_pages import pages
from helpers import ROOT, run, sales
from mirror import serving
from regionco2.results.stored import stored_tables


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize(
    "page",
    ["README.md", "README.pt-BR.md", *(f"docs/{name}.md" for name in ("tutorial", "scenarios", "report", "pinto"))],
)
def test_the_commands_run(page, command, folder, monkeypatch):
    shutil.copytree(ROOT / "docs/tutorial", "docs/tutorial")
    lines = [shlex.split(line, comments=True) for block in blocks(page, "sh") for line in block.splitlines()]
    assert lines
    with serving() as server:
        monkeypatch.setenv("REGIONCO2_MIRROR", server.url)
        monkeypatch.setenv("REGIONCO2_CACHE", str(folder / "cache"))
        for program, *arguments in lines:
            if program == "make":
                assert f"\n{arguments[0]}:" in (ROOT / "Makefile").read_text()
            else:
                done = command(*arguments)
                assert (program, done.code) == ("regionco2", 0), done.err
    for block in blocks(page, "python"):
        exec(block, {})


def test_the_region_file_of_the_formats_page(write):
    write("res.csv", "Datetime,MWh\n2023-01-01,5\n")
    sales(fuel="diesel_b", quantity=5e6).to_csv("sales.csv", index=False)
    assert run(region=write("r.toml", blocks("docs/formats.md", "toml")[0])).summary()["municipalities"] == 3


def test_the_plugin_page_shows_the_plugin_that_is_tested():
    assert blocks("docs/plugins.md", "python")[0] in (
        ROOT / "tests/distribution/example_plugin/regionco2_garage.py"
    ).read_text(encoding="utf-8")


def test_the_generated_pages_are_current():
    assert {name: (ROOT / "docs" / name).read_text(encoding="utf-8") for name in pages()} == pages(), "make messages"
    assert not re.search(r"\| (nan)? ?\|$", pages()["findings.md"], re.MULTILINE)


def test_the_trace_page_names_every_table():
    stored = stored_tables(regionco2.run("rbpc-1995").result)
    assert [name for name in stored if f"`{name}`" not in pages()["trace.md"]] == []


def test_the_figure_worked_by_hand():
    by_hand_t = 76_060 * 0.8849 * 0.848 * 0.041868 * 20.2 * 44 / 12
    assert f"| {by_hand_t:,.0f} t CO2 |" in (ROOT / "docs/report.md").read_text(encoding="utf-8")
    inventory = regionco2.run("Campinas, SP", 2023, ROOT / "docs/tutorial/made_up_sales.csv")
    assert inventory.explain(fuel="diesel_oil")["co2_fossil_t"] == pytest.approx(by_hand_t)


def test_the_version_is_one():
    for name in ("CITATION.cff", "README.md", "README.pt-BR.md"):
        assert regionco2.__version__ in (ROOT / name).read_text(encoding="utf-8")
