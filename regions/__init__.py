"""The bundled regions: a folder with a ``region.toml`` for each, São Paulo's groupings, and IBGE's."""

import tomllib
from functools import cache
from importlib import resources
from pathlib import Path

from regionco2.plugin import Download, NamedRegion, fold, hookimpl, ibge_regions, read_bundled

# A reported address: it has not been tried live.
_BASINS = (
    "https://geoftp.ibge.gov.br/informacoes_ambientais/estudos_ambientais/bacias_e_divisoes_hidrograficas_do_brasil"
    "/2021/Divisao_Hidrografica_Nacional_DHN250/vetores"
)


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
    return [*folders, *groupings, *_ibge_regions()]


@cache
def _ibge_regions() -> list[NamedRegion]:
    table = ibge_regions()
    codes, shares, regions = table["ibge_code"].to_numpy(), table["share"].fillna(1).to_numpy(), []
    for (kind, title), rows in table.groupby(["kind", "name"], observed=True).indices.items():
        is_alone = kind in ("semiarid", "legal_amazon", "matopiba")
        name = fold(kind if is_alone else f"{kind} {title}").replace(" ", "-")
        regions.append(
            NamedRegion(name, title, None, dict(zip(codes[rows].tolist(), shares[rows].tolist(), strict=True)), kind)
        )
    return regions


@hookimpl
def regionco2_downloads() -> list[Download]:
    return [
        Download(f"basins-{size}", f"{size}_RH.zip", f"{_BASINS}/{size}_RH.zip", names_column=f"nm_{size}RH")
        for size in ("macro", "meso", "micro")
    ]
