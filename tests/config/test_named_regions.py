import io
import json
import zipfile
from collections import Counter
from pathlib import Path

import geopandas
import pandas as pd
import pytest
import shapely

import regionco2
from helpers import CAMPINAS, DIESEL, DIESEL_T_PER_L, LIMEIRA, PAULINIA, found, only_year, run, sales, summed
from mirror import serving
from regionco2 import InputError
from regionco2.analyses.trend import trend
from regionco2.config.resolve import resolve_region
from regionco2.geography.history import ancestors

HORTOLANDIA, SUMARE = 3519071, 3552403


def members(region):
    return resolve_region(region).region.shares


def test_each_kind_has_ibges_count():
    listed = [region for region in regionco2.regions() if region["kind"] != "other"]
    towns = pd.DataFrame(listed).groupby("kind")["municipalities"].sum()
    assert {kind: (count, towns[kind]) for kind, count in Counter(region["kind"] for region in listed).items()} == {
        "metro": (81, 1379), "ride": (3, 56), "agglomeration": (3, 44), "urban_concentration": (185, 660),
        "immediate": (510, 5571), "intermediate": (133, 5571), "microregion": (558, 5570), "mesoregion": (137, 5570),
        "arrangement": (294, 953), "semiarid": (1, 1477), "legal_amazon": (1, 773), "matopiba": (1, 337),
        "biome": (6, 6321),
    }  # fmt: skip


def test_search_needs_no_accents(command):
    (region,) = json.loads(command("regions", "sao luis", "--kind", "immediate", "--json").out)[:1]
    assert len(members(region["name"])) == region["municipalities"]
    assert "semiarid" in command("regions", "SEMIARIDO").out


@pytest.mark.parametrize(
    ("name", "count"),
    [("Campinas", 1), ("intermediate:Campinas", 87), ("immediate-campinas-sp", 18), ("Amazônia Legal", 773),
     ("Região Metropolitana de Campinas", 20)],
)  # fmt: skip
def test_names(name, count):
    assert len(members(name)) == count


def test_a_name_of_several_kinds_is_refused_with_the_choices():
    with pytest.raises(InputError, match=r"immediate-volta-redonda-barra-mansa-rj.*intermediate-volta"):
        members("Volta Redonda - Barra Mansa")


def test_a_region_from_regions(write):
    text = (
        'regions = ["rm-campinas", "immediate-campinas-sp"]\nmunicipalities = ["Santos, SP"]\ndrop = ["Paulínia, SP"]\n'
    )
    expected = {*members("rm-campinas").index, *members("immediate-campinas-sp").index, 3548500} - {PAULINIA}
    assert members(write("r.toml", text)).to_dict() == dict.fromkeys(expected, 1)
    with pytest.raises(InputError, match="cannot be dropped"):
        members(write("r.toml", 'regions = ["rm-campinas"]\ndrop = ["Santos, SP"]\n'))


def test_the_parts_of_a_kind_sum_to_the_state(command, sample):
    assert command("run", "MG", "--data", sample(DIESEL), "--by", "intermediate", "--formats", "json").code == 0
    parts, stored = pd.read_csv("out/mg/comparison.csv"), regionco2.open_run("out/mg")
    assert (len(parts), parts["co2_fossil_t"].sum()) == (13, pytest.approx(only_year(stored)["co2_fossil_t"]))
    assert [path.name for path in Path("out/mg").iterdir() if path.is_dir()] == ["trace"]
    assert only_year(stored.parts[parts["part"][0]])["co2_fossil_t"] == pytest.approx(parts["co2_fossil_t"][0])


@pytest.mark.parametrize(("by", "count"), [("municipality", 645), ("metro", None), ("biome", 2)])
def test_what_no_part_holds_has_a_row(by, count):
    table = run(
        sales({}, {"ibge_code": 3507209}, {"ibge_code": "", "uf": "SP", "level": "unplaced"}), by=by
    ).result.parts
    assert table["co2_fossil_t"].sum() == pytest.approx(3000 * DIESEL_T_PER_L, rel=1e-3)
    assert count is None or (table["municipalities"] > 0).sum() == count


def test_a_column_of_a_list(write):
    listed = write("l.csv", "município,sub-bacia,share\nCampinas,A,0.25\nCampinas,B,0.5\nLimeira,B,1\n")
    inventory = run(sales({}, {"ibge_code": LIMEIRA}), region=listed, by="sub-bacia")
    assert {name: summed(part, "ibge_code") for name, part in inventory.parts.items()} == {
        "A": {CAMPINAS: pytest.approx(250)}, "B": pytest.approx({CAMPINAS: 500, LIMEIRA: 1000}),
    }  # fmt: skip
    assert summed(inventory, "ibge_code")[CAMPINAS] == pytest.approx(750)


def test_fetched_basins_are_named(folder, monkeypatch):
    geopandas.GeoDataFrame({"nm_macroRH": ["Paraná"]}, geometry=[shapely.box(-48, -24, -46, -22)], crs=4674).to_file(
        "b.shp"
    )
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for path in folder.glob("b.*"):
            archive.write(path, path.name)
    with serving() as server:
        server.files["macro_RH.zip"] = content.getvalue()
        monkeypatch.setenv("REGIONCO2_MIRROR", server.url)
        monkeypatch.setenv("REGIONCO2_CACHE", str(folder / "cache"))
        regionco2.fetch("basins-macro")
    assert members("basins-macro-parana")[CAMPINAS] == 1


def test_every_new_town_has_parents_that_existed():
    assert ancestors(1991)["ibge_code"].nunique() == 1080
    assert not set(ancestors(1991)["parent_code"]) & set(ancestors(1991)["ibge_code"])


def test_a_split_is_a_break_unless_it_is_shared():
    # Hortolândia left Sumaré in 1993. In 2022 they had 236,641 and 279,545 people.
    table = sales({"year": 1992, "quantity": 516_186}, {"year": 1993, "quantity": 279_545},
                  {"year": 1993, "ibge_code": HORTOLANDIA, "quantity": 236_641}, ibge_code=SUMARE)  # fmt: skip
    plain = run(table, region=SUMARE, year="1992-1993")
    assert (trend(plain.result).breaks, trend(plain.result).change) == ([1993], None)
    assert (
        "--split-parents" in found(run(table, region=HORTOLANDIA, year="1992-1993"), "parent_outside")["message"].item()
    )
    for town, litres in ((SUMARE, 279_545), (HORTOLANDIA, 236_641)):
        shared = run(table, region=town, year="1992-1993", split_parents=True)
        assert summed(shared, ["year", "basis"]) == pytest.approx(
            {(1992, "downscaled"): litres, (1993, "reported"): litres}
        )
