import sys
import tomllib
from pathlib import Path

from helpers import ROOT
from installing import call


def test_dependencies_are_one_way():
    assert "0 broken" in call(Path(sys.executable).with_name("lint-imports"), "--no-cache", cwd=ROOT).stdout


def test_every_package_is_listed_for_the_wheel():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]["packages"]
    folders = [
        path.parent.relative_to(ROOT) for top in ("regionco2", "plugins") for path in (ROOT / top).rglob("__init__.py")
    ]
    assert {".".join(folder.parts).removeprefix("plugins.") for folder in folders} == set(listed) - {
        "regionco2_regions",
        "regionco2_tutorial",
    }


def test_help_loads_no_heavy_library():
    script = "import sys, regionco2.cli as cli\ntry: cli.main(['run', '--help'])\nfinally: print(*sys.modules)"
    assert not {"pandas", "numpy", "rich", "matplotlib"} & set(call(sys.executable, "-c", script).stdout.split())
