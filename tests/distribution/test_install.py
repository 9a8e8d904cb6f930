import shutil
import tarfile
import zipfile
from pathlib import Path

import pytest
import typer

from helpers import ROOT, sales
from installing import build, call, install, new_environment, try_the_app
from mirror import serving
from regionco2.cli import app

pytestmark = pytest.mark.xdist_group("install")


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """A copy of the sources, so that no build leaves files in the real checkout."""
    copy = tmp_path_factory.mktemp("checkout")
    for name in ("regionco2", "plugins", "regions", "docs/tutorial"):
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, copy)
    git = ["git", "-C", copy, "-c", "user.name=test", "-c", "user.email=test@localhost", "-c", "commit.gpgsign=false"]
    for arguments in (["init"], ["add", "."], ["commit", "-m", "copy"]):
        call(*git, *arguments)
    return copy


@pytest.fixture(scope="module")
def built(checkout, tmp_path_factory):
    return build(checkout, tmp_path_factory.mktemp("dist"))


@pytest.mark.parametrize("way", ["wheel", "git", "editable"])
def test_an_install_runs_the_demo_and_the_app_from_elsewhere(way, checkout, built, folder):
    python = new_environment(folder / "env")
    install(python, *{"wheel": [built[0]], "git": [f"git+{checkout.as_uri()}"], "editable": ["-e", checkout]}[way])
    assert "6,841" in call(python.with_name("regionco2"), "run", "rbpc-1995", "--formats", "csv", cwd=folder).stdout
    assert str(ROOT) not in call(python, "-c", "import regionco2; print(regionco2.__file__)", cwd=folder).stdout
    try_the_app(python.with_name("regionco2"), folder)


def test_a_separate_plugin_reads_a_new_format(built, folder, write):
    python = new_environment(folder / "env")
    log = write("log.csv", "Exercício;Garagem;Litros\n2023;Campinas, SP;1.500\n")
    install(python, built[0])
    assert call(python, "-m", "regionco2", "read", log, check=False).returncode == 2
    install(python, shutil.copytree(ROOT / "tests/distribution/example_plugin", folder / "plugin"))
    assert (
        "2023,3509502,Campinas,SP,diesel_b,,transport_road,1500,l"
        in call(python, "-m", "regionco2", "read", log).stdout
    )


def test_the_wheel_and_sdist_are_whole_and_small(checkout, built):
    tops = {"regionco2": "regionco2", "regions": "regionco2_regions", "plugins": ""}
    sources = [path.relative_to(checkout) for top in tops for path in (checkout / top).rglob("*") if path.is_file()]
    sources = [path for path in sources if "__pycache__" not in path.parts]
    wheel, sdist = built
    with zipfile.ZipFile(wheel) as zipped, tarfile.open(sdist) as tarred:
        in_wheel, in_sdist = set(zipped.namelist()), {name.partition("/")[2] for name in tarred.getnames()}
    assert {Path(tops[path.parts[0]], *path.parts[1:]).as_posix() for path in sources} <= in_wheel
    assert {path.as_posix() for path in sources} <= in_sdist
    assert {"regionco2/py.typed", "regionco2/CREDITS.md"} <= in_wheel
    assert max(wheel.stat().st_size, sdist.stat().st_size) < 15e6


def test_every_command_runs_from_a_read_only_install(built, folder, write, monkeypatch):
    python = new_environment(folder / "env")
    install(python, built[0])
    installed = [path for top in folder.glob("env/lib/*/site-packages/regionco2*") for path in (top, *top.rglob("*"))]
    for path in installed:
        path.chmod(path.stat().st_mode & ~0o222)
    before = {path: path.stat().st_mtime_ns for path in installed}
    sales().to_csv("s.csv", index=False)
    write("b.csv", "year,account,fuel,ktoe\n1995,road,diesel,20000\n")
    write("plan.toml", "end_year = 2000")
    commands = [
        "run --out o --lang pt --formats csv,parquet,json,gpkg,png,html,xlsx,ecrf", "explain o", "read s.csv",
        "check s.csv", "report o --formats html --out r", "allocation o", "compare o o", "scenario o plan.toml",
        "fetch anp-glp", "init mine", "regions", "plugins", "factors", "reference coppe2002", "balance ee2005",
        "reconcile o --balance b.csv", "cane", "carbon lpg --formula C3H8 --lhv 11079",
    ]  # fmt: skip
    assert {line.split()[0] for line in commands} | {"serve"} == set(typer.main.get_command(app).commands)
    with serving() as server:
        monkeypatch.setenv("REGIONCO2_MIRROR", server.url)
        monkeypatch.setenv("REGIONCO2_CACHE", str(folder / "cache"))
        for line in commands:
            printed = call(python.with_name("regionco2"), *line.split(), cwd=folder).stdout
            assert (folder / "r/report.html").exists() if line.startswith("report") else printed, line
    try_the_app(python.with_name("regionco2"), folder)
    # Root may write anywhere, so the dates are the real check.
    assert {path: path.stat().st_mtime_ns for path in installed} == before
    for path in installed:
        path.chmod(path.stat().st_mode | 0o200)
