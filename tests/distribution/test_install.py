import shutil

import pytest

from helpers import ROOT
from installing import build, call, install, new_environment

pytestmark = pytest.mark.xdist_group("install")


@pytest.fixture(scope="module")
def checkout(tmp_path_factory):
    """A copy of the sources, so that no build leaves files in the real checkout."""
    copy = tmp_path_factory.mktemp("checkout")
    for name in ("regionco2", "plugins", "regions"):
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
def test_an_install_runs_the_demo_from_elsewhere(way, checkout, built, folder):
    python = new_environment(folder / "env")
    install(python, *{"wheel": [built[0]], "git": [f"git+{checkout.as_uri()}"], "editable": ["-e", checkout]}[way])
    assert "6,841" in call(python.with_name("regionco2"), "run", "rbpc-1995", "--formats", "csv", cwd=folder).stdout
    assert str(ROOT) not in call(python, "-c", "import regionco2; print(regionco2.__file__)", cwd=folder).stdout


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
