"""The bundled regions: a folder with a ``region.toml`` for each."""

import tomllib
from importlib import resources
from pathlib import Path

from regionco2.plugin import NamedRegion, hookimpl


@hookimpl
def regionco2_regions() -> list[NamedRegion]:
    folder = Path(str(resources.files(__name__)))
    return [
        NamedRegion(path.parent.name, tomllib.loads(path.read_text(encoding="utf-8"))["name"], path=path)
        for path in sorted(folder.glob("*/region.toml"))
    ]
