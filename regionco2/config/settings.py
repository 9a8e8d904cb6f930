"""The settings of a run, from a region file and from options."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from numbers import Integral
from pathlib import Path
from typing import Any

from regionco2.factors.gases import DEFAULT_GWP
from regionco2.factors.sets import DEFAULT_FACTOR_SET
from regionco2.geography.region import BoundaryOptions
from regionco2.messages.errors import InputError, any_of, near_matches
from regionco2.messages.message import Message
from regionco2.tables.years import FIRST_YEAR, LAST_YEAR

Years = int | str | Iterable[int]
RULES = ("area", "majority", "people")
COVERAGES = ("sales", "full")
ALLOCATION_METHODS = ("auto", "calibrated", "categories", "national", "pinto1999")
_METHOD_ALIASES = {"": "auto", "ben": "national", "anp": "categories", "category": "categories", "pinto": "pinto1999"}
_YEAR_RANGE = re.compile(r"(\d{4})(?:\s*(?:[-–:]|\.\.)\s*(\d{4}))?")


@dataclass(frozen=True)
class Adjustment:
    """Local knowledge of one town's fuel in one year. ``quantity`` is in ``unit``, a base unit; None means all.

    A move goes ``to_area`` ("region" or "state"), or ``to_towns``: codes, each with its share or None.
    """

    source: str
    number: int
    ibge_code: int
    fuel: str
    year: int
    action: str
    reason: str
    quantity: float | None = None
    unit: str = ""
    sector: str = ""
    to_area: str = ""
    to_towns: tuple[tuple[int, float | None], ...] = ()
    weight: str = ""


@dataclass(frozen=True)
class DescribedTable:
    """A file in a layout that no adapter knows: the header of each field, or its one value. Or its ``adapter``."""

    path: Path
    columns: Mapping[str, str]
    values: Mapping[str, str]
    sheet: str = ""
    decimal: str = ""
    where: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    sectors: Mapping[str, str] = field(default_factory=dict)
    adapter: str = ""


@dataclass(frozen=True)
class Settings:
    """Everything that shapes a result, apart from the region itself.

    Attributes
    ----------
    files
        The name and SHA-256 of the files that defined the region.
    bunkers, stored_carbon
        Fractions [0-1] by pure fuel.
    blends
        Biofuel fraction [0-1, by volume] by blend.
    grid_factors
        t CO2 per MWh by year; year 0 stands for every year.
    by_year
        The settings that differ in some years.
    file_years
        The years that the region file names, whatever the run's are.
    """

    years: tuple[int, ...] = ()
    data: tuple[Any, ...] = ()
    tables: tuple[DescribedTable, ...] = ()
    factors: str = DEFAULT_FACTOR_SET
    allocation: str = ""
    weight: str = ""
    gwp: str = DEFAULT_GWP
    decimal: str = ""
    bunkers: Mapping[str, float] = field(default_factory=dict)
    blends: Mapping[str, float] = field(default_factory=dict)
    stored_carbon: Mapping[str, float] = field(default_factory=dict)
    grid_factors: Mapping[int, float] = field(default_factory=dict)
    adjustments: tuple[Adjustment, ...] = ()
    gpc: Mapping[str, Any] = field(default_factory=dict)
    cane: Mapping[str, Any] = field(default_factory=dict)
    boundary: BoundaryOptions = field(default_factory=BoundaryOptions)
    files: tuple[tuple[str, str], ...] = ()
    prefer: tuple[Any, ...] = ()
    fetch: bool = False
    by_year: Mapping[int, Mapping[str, Any]] = field(default_factory=dict)
    file_years: tuple[int, ...] = ()
    coverage: str = "sales"
    split_parents: bool = False
    grid_km: float = 0.0
    plan: Mapping[str, Any] = field(default_factory=dict)

    def in_year(self, year: int) -> "Settings":
        """Return the settings that hold in one year."""
        given = dict(self.by_year.get(year, {}))
        given["blends"] = {**self.blends, **given.get("blends", {})}
        return replace(self, **given, by_year={}, file_years=())

    def overridden(self, **options: Any) -> "Settings":
        """Return the settings with some options of a command, which hold in every year."""
        by_year = {year: {k: v for k, v in given.items() if k not in options} for year, given in self.by_year.items()}
        return replace(self, **options, by_year=by_year)


def parse_years(years: Years) -> tuple[int, ...]:
    """Return the years in ``2023``, ``"1995-2024"``, ``"2010,2020"`` or a list, in order."""
    parts = re.split("[,;]", years) if isinstance(years, str) else years if isinstance(years, Iterable) else [years]
    chosen: set[int] = set()
    for part in parts:
        match = _YEAR_RANGE.fullmatch(str(part).strip()) if isinstance(part, str | Integral) else None
        first, last = (int(match[1]), int(match[2] or match[1])) if match else (0, 0)
        if not FIRST_YEAR <= first <= last <= LAST_YEAR:
            raise InputError(
                Message(
                    '"{part}" is not a year. Give one, such as 2023, or a rising range, such as 1995-2024.', part=part
                )
            )
        chosen.update(range(first, last + 1))
    if not chosen:
        raise InputError(Message("The list of years is empty. Give a year, such as 2023."))
    return tuple(sorted(chosen))


def parse_decimal(text: str) -> str:
    """Return the decimal mark that an option names."""
    marks = {",": ",", "comma": ",", "vírgula": ",", ".": ".", "point": ".", "dot": ".", "ponto": ".", "": ""}
    if text.lower() not in marks:
        raise InputError(Message('Unknown decimal mark "{text}". Use comma or point.', text=text))
    return marks[text.lower()]


def parse_rule(text: str) -> str:
    """Return the boundary rule that an option names."""
    if text.lower() not in RULES:
        raise InputError(
            Message(
                'Unknown rule "{text}". Use {choices}, or give shares in a region file.',
                text=text,
                choices=any_of(RULES),
            )
        )
    return text.lower()


def parse_coverage(text: str) -> str:
    """Return the coverage that an option names."""
    if text.lower() not in COVERAGES:
        raise InputError(Message('Unknown coverage "{text}". Use {choices}.', text=text, choices=any_of(COVERAGES)))
    return text.lower()


def parse_grid(km: Any) -> float:
    """Return the side of a grid's cells [km]."""
    text = str(km).replace(",", ".")
    if not re.fullmatch(r"\d+(\.\d+)?", text) or not 1 <= float(text) <= 500:
        raise InputError(Message('"{text}" is no size for a grid. Give 1 to 500, in km.', text=str(km)))
    return float(text)


def allocation_method(allocation: str) -> str:
    """Return the method that ``--allocation`` names, or "" if it names a file."""
    name = _METHOD_ALIASES.get(allocation.lower(), allocation.lower())
    if name not in ALLOCATION_METHODS and not Path(allocation).is_file():
        raise InputError(
            Message(
                '"{allocation}" is neither an allocation method nor a file.{hint} Use {choices} or the path of a '
                "table.",
                allocation=allocation,
                hint=near_matches(allocation, ALLOCATION_METHODS),
                choices=", ".join(ALLOCATION_METHODS),
            )
        )
    return name if name in ALLOCATION_METHODS else ""
