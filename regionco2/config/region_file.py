"""Read a region file (TOML)."""

import re
import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from regionco2.config.entries import read_adjustment, read_described_table, read_gpc, require_fuel
from regionco2.config.plan import read_plan
from regionco2.config.section import Section
from regionco2.config.settings import Settings, parse_coverage, parse_decimal, parse_grid, parse_rule, parse_years
from regionco2.factors.fuels import blend_parts, parts_of
from regionco2.factors.sets import FACTOR_SETS
from regionco2.geography.region import BoundaryOptions
from regionco2.geography.registry import describe, resolve_municipality
from regionco2.messages.errors import InputError, any_of
from regionco2.messages.message import Message
from regionco2.tables import SourceFile
from regionco2.tables.years import year_in
from regionco2.version import FORMAT_VERSION

REGION_FILE_NAME = "region.toml"
_KEYS = (
    "name", "municipalities", "boundary", "year", "factors", "data", "allocation", "weight", "gwp", "decimal", "rule",
    "layer", "boundaries", "density", "density_column", "bunkers", "blends", "stored_carbon", "grid_factors", "tables",
    "adjustments", "gpc", "cane", "description", "format_version", "prefer", "fetch", "years", "coverage",
    "regions", "drop", "grid", "split_parents", "by", "plan",
)  # fmt: skip
_TOML_POSITION = re.compile(r"line (\d+), column (\d+)")
_CURLY_QUOTES = "“”‘’"


@dataclass(frozen=True)
class RegionFile:
    """What a region file says. ``shares`` override those of ``extent``, a polygon or list file, if there is one."""

    name: str
    shares: dict[int, float]
    extent: Any
    settings: Settings
    regions: tuple[str, ...] = ()
    dropped: tuple[int, ...] = ()
    by: str = ""
    is_named: bool = True
    kind: str = ""


def read_region_file(file: SourceFile, path: Path) -> RegionFile:
    """Read the file at ``path``. The paths inside it are relative to its folder."""
    top, folder = Section(str(path), read_toml(file, path)), path.parent
    top.allow(_KEYS)
    if "format_version" in top and top.number("format_version") > FORMAT_VERSION:
        raise top.error(Message("it is in a newer format. Upgrade regionco2."))
    read_plan(top.table("plan"))
    listed = top.entries.get("municipalities")
    list_file = isinstance(listed, str) and _path(folder, listed).is_file()
    if not listed and "boundary" not in top and not top.texts("regions"):
        raise top.error(Message('no municipalities. Add municipalities = ["Campinas, SP"] or boundary = "basin.gpkg".'))
    if list_file and "boundary" in top:
        raise top.error(
            Message("give a boundary or a list file, not both. Shares that override a boundary go in the file itself.")
        )
    if "regions" in top and "boundary" in top:
        raise top.error(Message("give a boundary or named regions, not both."))
    extent = _optional_path(top, "municipalities" if list_file else "boundary", folder)
    only_towns = Message("{where}, drop (which takes only municipalities)", where=top.where)
    default_name = folder.resolve().name if path.name == REGION_FILE_NAME else path.stem
    return RegionFile(
        top.text("name") or default_name,
        {} if list_file else _shares(top),
        extent,
        _settings(top, folder, path.name),
        tuple(top.texts("regions")),
        tuple(resolve_municipality(town, only_towns) for town in top.texts("drop")),
        top.text("by"),
        bool(top.text("name")),
    )


def read_toml(file: SourceFile, path: Path) -> dict[str, Any]:
    if file.kind != "text":
        raise InputError(Message("{path}: this is not a text file. Save the region file as plain text.", path=path))
    text = file.text.replace("\r\n", "\n").replace("\r", "\n").replace("\u00a0", " ")
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(_why_not_toml(file, path, error)) from None


def _why_not_toml(file: SourceFile, path: Path, error: Exception) -> Message:
    if any(quote in file.text for quote in _CURLY_QUOTES):
        cure = Message('Use straight quotes (").')
    else:
        cure = Message(
            "Put text in quotes, write 0.5 with a point and paths with /. Give each key once, and close every bracket."
        )
    # tomllib speaks only English, and gives the position nowhere but in its text.
    if position := _TOML_POSITION.search(str(error)):
        line, column = map(int, position.groups())
        return Message(
            "{path}: not valid TOML at line {line}, column {column}. {cure}",
            path=path,
            line=line,
            column=column,
            cure=cure,
        )
    return Message("{path}: not valid TOML. {cure}", path=path, cure=cure)


def _path(folder: Path, text: str) -> Path:
    return folder / Path(text.replace("\\", "/").replace("\0", "")).expanduser()


def _optional_path(section: Section, key: str, folder: Path) -> Path | None:
    return _path(folder, section.text(key)) if section.text(key) else None


def _shares(top: Section) -> dict[int, float]:
    shares: dict[int, float] = {}
    for number, item in enumerate(top.items("municipalities"), start=1):
        entry = Section(
            Message("{where}, municipality number {number}", where=top.where, number=number),
            item if isinstance(item, dict) else {"name": item},
        )
        entry.allow(["name", "code", "ibge_code", "share"])
        codes = {
            resolve_municipality(str(value), entry.where) for key, value in entry.entries.items() if key != "share"
        }
        if len(codes) != 1:
            raise entry.error(Message('it must name one municipality, as in { name = "Limeira, SP", share = 0.5 }.'))
        code, share = codes.pop(), entry.number("share", 0, 1) if "share" in entry else 1.0
        if shares.setdefault(code, share) != share:
            raise entry.error(Message("{town} is listed twice, with different shares. Keep one.", town=describe(code)))
    return shares


def _settings(top: Section, folder: Path, file_name: str) -> Settings:
    defaults, years = Settings(), top.parsed("year", parse_years) if "year" in top else ()
    return Settings(
        years=years,
        file_years=years,
        prefer=tuple(_path(folder, text) for text in top.texts("prefer")),
        fetch=top.flag("fetch"),
        split_parents=top.flag("split_parents"),
        grid_km=top.parsed("grid", parse_grid) if "grid" in top else 0.0,
        coverage=top.parsed("coverage", lambda _: parse_coverage(top.text("coverage")))
        if "coverage" in top
        else "sales",
        by_year=_by_year(top.table("years"), folder),
        **_yearly(top, folder),
        data=tuple(_path(folder, text) for text in top.texts("data")),
        tables=tuple(read_described_table(entry, _path(folder, entry.text("path"))) for entry in top.tables("tables")),
        gwp=top.text("gwp", defaults.gwp),
        decimal=top.parsed("decimal", lambda _: parse_decimal(top.text("decimal"))) if "decimal" in top else "",
        bunkers=_by_pure_fuel(top.table("bunkers")),
        stored_carbon=_by_pure_fuel(top.table("stored_carbon")),
        grid_factors=_grid_factors(top),
        adjustments=tuple(
            read_adjustment(entry, number, file_name) for number, entry in enumerate(top.tables("adjustments"), 1)
        ),
        gpc=read_gpc(top.table("gpc")),
        cane=top.table("cane").entries,
        plan=top.table("plan").entries,
        boundary=BoundaryOptions(
            rule=top.parsed("rule", lambda _: parse_rule(top.text("rule"))) if "rule" in top else "area",
            mesh=_optional_path(top, "boundaries", folder),
            density=_optional_path(top, "density", folder),
            density_column=top.text("density_column"),
            layer=top.text("layer"),
        ),
    )


def _yearly(section: Section, folder: Path) -> dict[str, Any]:
    """Return those of the settings that can differ by year which a table gives."""
    allocation = section.text("allocation")
    settings = {
        "factors": _factors(section.text("factors"), folder),
        "allocation": str(_path(folder, allocation)) if Path(allocation).suffix else allocation,
        "weight": section.text("weight"),
        "blends": _blends(section.table("blends")),
    }
    return {name: value for name, value in settings.items() if value}


def _by_year(years: Section, folder: Path) -> dict[int, dict[str, Any]]:
    by_year: dict[int, dict[str, Any]] = {}
    for key in years.entries:
        years.table(key).allow(["factors", "allocation", "weight", "blends"])
        for year in years.parsed(key, lambda _: parse_years(key)):  # noqa: B023
            if year in by_year:
                raise years.error(Message("{year} is given twice. Keep one table for it.", year=year))
            by_year[year] = _yearly(years.table(key), folder)
    return by_year


def _factors(spec: str, folder: Path) -> str:
    base, plus, rest = spec.partition("+")
    if base.lower() in FACTOR_SETS:
        return f"{base}+{_path(folder, rest)}" if plus else base
    return str(_path(folder, spec)) if Path(spec).suffix else spec


def _fractions_by_fuel(section: Section, name: Callable[[str], str]) -> dict[str, float]:
    fractions: dict[str, float] = {}
    for key in section.entries:
        fuel, fraction = name(require_fuel(section, key)), section.number(key, 0, 1)
        if fractions.setdefault(fuel, fraction) != fraction:
            raise section.error(
                Message("{key} is a second name for {fuel:fuel}, with another value. Keep one.", key=key, fuel=fuel)
            )
    return fractions


def _by_pure_fuel(section: Section) -> dict[str, float]:
    return _fractions_by_fuel(section, lambda fuel: parts_of(fuel)[0])


def _blends(section: Section) -> dict[str, float]:
    blends = _fractions_by_fuel(section, str)
    for fuel in blends.keys() - blend_parts().keys():
        raise section.error(
            Message("{fuel:fuel} is not a blend. Use {choices}.", fuel=fuel, choices=any_of(blend_parts()))
        )
    return blends


def _grid_factors(top: Section) -> dict[int, float]:
    if not isinstance(top.entries.get("grid_factors", {}), dict):
        return {0: top.number("grid_factors", 0, 2)}
    section = top.table("grid_factors")
    for key in section.entries:
        if not year_in(key):
            raise section.error(
                Message('"{key}" is not a year. Write t CO2 per MWh by year, as in 2005 = 0.03.', key=key)
            )
    return {year_in(key): section.number(key, 0, 2) for key in section.entries}
