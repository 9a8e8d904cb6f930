"""What each screen shows."""

import json
from collections.abc import Iterator
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import pandas as pd
import shapely

import regionco2
from regionco2.analyses.summary import as_shown
from regionco2.factors.fuels import blend_parts, fuels
from regionco2.geography.boundaries import load_mesh
from regionco2.geography.registry import describe
from regionco2.inputs.fetching import data_sets
from regionco2.inputs.survey import Survey, survey_cache, survey_file
from regionco2.messages.message import Message, joined, named
from regionco2.outputs.text.difference import difference_tables, difference_title
from regionco2.outputs.text.digest import affected_co2, digest
from regionco2.outputs.text.language import Language
from regionco2.outputs.write import FILE_NAMES
from regionco2.text import year_spans
from regionco2.web import entries, forms, members
from regionco2.web.project import Project

FORMAT_TITLES = {
    "xlsx": Message("Workbook"),
    "docx": Message("Report, to edit in Word"),
    "html": Message("Report, as one page"),
    "png": Message("Map"),
    "svg": Message("Maps and charts, as SVG"),
    "pdf": Message("Maps and charts, as PDF"),
    "towns": Message("A page for each municipality"),
    "ecrf": Message("GPC workbook (eCRF)"),
    "gpkg": Message("Layers for GIS"),
    "csv": Message("Every row, as CSV"),
    "parquet": Message("Every row, as Parquet"),
    "json": Message("Totals, as JSON"),
}
_MOST_MEMBERS_LISTED = 300


@cache
def base_map() -> bytes:
    """Return every municipality as GeoJSON, coarse enough for a browser."""
    mesh = load_mesh(coarse=True)
    shapes = shapely.to_geojson(shapely.transform(mesh.to_numpy(), lambda points: points.round(3)))
    features = (
        f'{{"type":"Feature","id":{code},"properties":{json.dumps({"name": describe(code)})},"geometry":{shape}}}'
        for code, shape in zip(mesh.index, shapes, strict=True)
    )
    return f'{{"type":"FeatureCollection","features":[{",".join(features)}]}}'.encode()


def region_screen(project: Project, text: str) -> dict[str, Any]:
    region, (towns, regions) = project.region(), members.find(text)
    shares = region.shares.to_dict() if region else {}
    outline = region.outline.simplify(0.001).__geo_interface__ if region and region.outline is not None else None
    listed = sorted(shares, key=describe)[:_MOST_MEMBERS_LISTED]
    return {
        "text": text,
        "towns": towns,
        "regions": regions,
        "members": [(code, describe(code), shares[code]) for code in listed],
        "count": len(shares),
        "drawn": {"shares": shares, "outline": outline},
        "warnings": list(region.findings["message"][region.findings["severity"] == "warning"]) if region else [],
    }


def data_files(project: Project) -> list[Path]:
    """Return the files that the region file lists, and those that wait in ``data`` because they cannot be read."""
    settings = project.given().settings
    waiting = sorted(path for path in project.folder.glob("data/[!.]*") if path.is_file() and not path.is_symlink())
    return list(dict.fromkeys([*settings.data, *settings.prefer, *(table.path for table in settings.tables), *waiting]))


@lru_cache(maxsize=1)
def _public(_state: tuple[Any, ...]) -> tuple[Survey, list[dict[str, Any]]]:
    return survey_cache(), data_sets()


def data_screen(project: Project, cache_state: tuple[Any, ...]) -> dict[str, Any]:
    settings, (public, sets) = project.given().settings, _public(cache_state)
    region = project.region()
    used = {*settings.data, *settings.prefer, *(table.path for table in settings.tables)}
    surveys = {path: survey_file(path, settings.tables, settings.decimal, region) for path in data_files(project)}
    uses_public = settings.fetch or not used
    covered = [survey.covered for path, survey in surveys.items() if path in used] + [public.covered] * uses_public
    document = project.document().unwrap()
    plan = document.get("plan", {})
    return {
        "coverage": list(_coverage(pd.concat([Survey().covered, *covered]), settings.coverage)),
        "uses_public": uses_public,
        "sets": sets,
        "files": [(path.name, survey, path in used, forms.columns(survey.header)) for path, survey in surveys.items()],
        "entries": {kind: entries.entries_of(project, kind) for kind in (*entries.TABLE_FILES, *entries.LISTS)},
        "plan": plan | plan.get("growth", {}) | plan.get("target", {}),
        "town_names": sorted(map(describe, region.shares.index)) if region else [],
        "preferred": {path.name for path in settings.prefer},
        "forms": forms,
    }


def _coverage(covered: pd.DataFrame, coverage: str) -> Iterator[tuple[str, str, bool]]:
    """Yield each fuel that is expected or at hand, what there is of it, and whether that is nothing."""
    expected = fuels()["expected"]
    for fuel in fuels().index[(expected != "") | fuels().index.isin([*covered["fuel"], *blend_parts()])]:
        rows = covered[covered["fuel"] == fuel].astype({"is_whole": bool, "in_towns": bool})
        in_towns = set(rows["year"][rows["in_towns"] & rows["is_whole"]])
        kinds = [
            (Message("{years}, by municipality"), in_towns),
            (Message("{years}, as a total to spread"), set(rows["year"][rows["is_whole"]]) - in_towns),
            (Message("{years}, some months"), set(rows["year"]) - set(rows["year"][rows["is_whole"]])),
        ]
        held = joined((text.format(years=year_spans(years)) for text, years in kinds if years), "; ")
        is_estimated = coverage == "full" and expected[fuel] == "balance" and fuels().at[fuel, "origin"] == "fossil"
        if not held and is_estimated:
            held = Message("estimated from the national balance")
        if held or not any(fuel in parts for parts in blend_parts().values()):
            yield named("fuel", fuel), held or Message("missing"), not held


def result_screen(folder: Path, language: Language) -> dict[str, Any]:
    inventory = regionco2.open_run(folder)
    result, checks = inventory.result, inventory.checks[inventory.checks["severity"] == "warning"]
    total_t = as_shown(inventory.summary()["years"][str(result.last_year)])["co2_fossil_t"]
    return {
        "year": result.last_year,
        "total": language("no data") if total_t is None else f"{language.digits(total_t, 3)} t",
        "warnings": [
            (
                language.name("finding", first.code),
                affected_co2(first.co2_at_stake_t, first.years),
                list(checks["message"][checks["code"] == first.code].unique()),
            )
            for first in digest(checks).itertuples()
        ],
        "formats": [(name, title, (folder / FILE_NAMES[name]).exists()) for name, title in FORMAT_TITLES.items()],
        "has_report": (folder / FILE_NAMES["html"]).exists(),
    }


def comparison_screen(a: Path, b: Path, language: Language) -> dict[str, Any]:
    difference = regionco2.compare(a, b).difference
    tables = list(difference_tables(difference, language))
    return {
        "heading": difference_title(difference, language),
        "sides": (a.name, b.name),
        "tables": tables,
        "notes": difference.notes,
    }
