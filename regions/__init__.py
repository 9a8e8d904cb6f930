"""The bundled regions: a folder with a ``region.toml`` for each, and São Paulo's official groupings."""

import tomllib
from importlib import resources
from pathlib import Path

from regionco2.plugin import NamedRegion, hookimpl, read_bundled


@hookimpl
def regionco2_regions() -> list[NamedRegion]:
    folders = [
        NamedRegion(path.parent.name, tomllib.loads(path.read_text(encoding="utf-8"))["name"], path=path)
        for path in sorted(Path(str(resources.files(__name__))).glob("*/region.toml"))
    ]
    groupings = [
        NamedRegion(row.name, row.title, shares=dict.fromkeys(map(int, row.members.split()), 1.0))
        for row in read_bundled(__name__, "sao_paulo.csv").itertuples()
    ]
    return [*folders, *groupings]
