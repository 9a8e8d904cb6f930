"""Every command in the READMEs and the tutorial runs. Downloads come from a loopback server."""

import re
import shlex
import shutil

import pytest

from helpers import ROOT, run, sales
from mirror import serving

PAGES = [*ROOT.glob("README*.md"), *ROOT.glob("docs/*.md")]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)


@pytest.mark.parametrize("page", ["README.md", "README.pt-BR.md", "docs/tutorial.md", "docs/scenarios.md"])
def test_the_commands_run(page, command, folder, monkeypatch):
    shutil.copytree(ROOT / "docs/tutorial", "docs/tutorial")
    lines = [shlex.split(line, comments=True) for block in blocks(page, "sh") for line in block.splitlines()]
    assert lines
    with serving() as server:
        monkeypatch.setenv("REGIONCO2_MIRROR", server.url)
        monkeypatch.setenv("REGIONCO2_CACHE", str(folder / "cache"))
        for program, *arguments in lines:
            if program == "make":
                assert f"make {arguments[0]}" in (ROOT / ".ci/run").read_text()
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


def test_links_lead_to_files():
    links = [(page, link) for page in PAGES for link in re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))]
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []
