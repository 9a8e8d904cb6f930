"""Read a scenario plan: growth, measures and a target."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from regionco2.config.entries import require_fuel
from regionco2.config.section import Section
from regionco2.config.settings import parse_years
from regionco2.factors.fuels import blend_parts, find_fuel, fuels, parts_of
from regionco2.factors.sectors import sector_choice
from regionco2.geography.registry import resolve_municipality
from regionco2.messages.errors import InputError, any_of
from regionco2.messages.message import Message
from regionco2.tables.years import year_in

KINDS = ("save", "switch", "blend")
DEFAULT = "default"
_OWN_KEYS = {"save": [], "switch": ["to", "energy_ratio"], "blend": ["keep"]}
_MOST_GROWTH, _MOST_MEASURES = 0.5, 50


@dataclass(frozen=True)
class Measure:
    """``share`` [0-1] is reached in ``full``, in a straight line from nothing in ``start``. Years of 0 are defaults."""

    name: str
    kind: str
    fuel: str
    share: float
    sector: str = ""
    towns: tuple[int, ...] = ()
    start: int = 0
    full: int = 0
    to: str = ""
    energy_ratio: float = 1.0
    keeps_energy: bool = False
    source: str = ""


@dataclass(frozen=True)
class Plan:
    """``growth`` is a fraction a year, by fuel, sector, group or ``DEFAULT``; ``grid_factors`` are t CO2 per MWh."""

    where: str
    name: str = ""
    note: str = ""
    base_year: int = 0
    end_year: int = 0
    growth: Mapping[str, float] = field(default_factory=dict)
    grid_factors: Mapping[int, float] = field(default_factory=dict)
    target_year: int = 0
    reduction: float | None = None
    measures: tuple[Measure, ...] = ()


def read_plan(top: Section) -> Plan:
    top.allow(["name", "note", "base_year", "end_year", "growth", "grid_factors", "target", "measures"])
    target, grid = top.table("target"), top.table("grid_factors")
    target.allow(["year", "reduction"], required=["reduction"] * bool(target.entries))
    for key in grid.entries:
        if not year_in(key):
            raise grid.error(Message('"{key}" is not a year. Write t CO2 per MWh by year, as in 2005 = 0.03.', key=key))
    measures = tuple(map(_measure, top.tables("measures")))
    if len(measures) > _MOST_MEASURES:
        raise top.error(Message("a plan takes up to {most} measures. Join some.", most=_MOST_MEASURES))
    for at, measure in enumerate(measures):
        if measure.name in (earlier.name for earlier in measures[:at]):
            raise top.error(Message('two measures are called "{name}". Rename one.', name=measure.name))
    return Plan(
        top.where,
        top.text("name"),
        top.text("note"),
        _year(top, "base_year"),
        _year(top, "end_year"),
        _growth(top.table("growth")),
        {year_in(key): grid.number(key, 0, 2) for key in grid.entries},
        _year(target, "year"),
        target.number("reduction", 0, 1) if target.entries else None,
        measures,
    )


def _year(section: Section, key: str) -> int:
    years = section.parsed(key, parse_years) if key in section else (0,)
    if len(years) > 1:
        raise section.error(Message("{key} must be one year.", key=key))
    return years[0]


def _growth(section: Section) -> dict[str, float]:
    rates: dict[str, float] = {}
    for key in section.entries:
        try:
            choice = key if key == DEFAULT else find_fuel(key) or sector_choice(key)
        except InputError:
            raise section.error(
                Message('"{key}" is no fuel, sector or group. Use one of those, or default.', key=key)
            ) from None
        rate = section.number(key, -_MOST_GROWTH, _MOST_GROWTH)
        if rates.setdefault(choice, rate) != rate:
            raise section.error(Message("{key} is given twice, under two names. Keep one.", key=key))
    return rates


def _measure(entry: Section) -> Measure:
    if name := entry.text("name"):
        entry = Section(Message('{where} ("{name}")', where=entry.where, name=name), entry.entries)
    kind = entry.text("kind").lower()
    if kind not in KINDS or not name:
        raise entry.error(Message("give a name, and a kind: {kinds}.", kinds=list(KINDS)))
    common = ["name", "kind", "share", "fuel", "sector", "municipality", "start", "full", "source"]
    entry.allow(
        [*common, *_OWN_KEYS[kind]],
        ["share", *["fuel"] * (kind != "save"), *["to", "energy_ratio"] * (kind == "switch")],
    )
    fuel, to = (require_fuel(entry, entry.text(key)) if key in entry else "" for key in ("fuel", "to"))
    if kind == "blend":
        fuel = next((blend for blend in blend_parts() if fuel in (blend, parts_of(blend)[0])), "")
        if not fuel or entry.text("keep", "volume") not in ("volume", "energy"):
            raise entry.error(
                Message("a blend is of {fuels}, and may keep volume or energy.", fuels=any_of(blend_parts()))
            )
    if to and (to == fuel or fuels().at[to, "use"] == "non_energy"):
        raise entry.error(Message("to must be another fuel that is burnt, or electricity."))
    return Measure(
        name,
        kind,
        fuel,
        entry.number("share", 0, 1),
        entry.parsed("sector", lambda _: sector_choice(entry.text("sector"))) if "sector" in entry else "",
        tuple(resolve_municipality(town, entry.where) for town in entry.texts("municipality")),
        _year(entry, "start"),
        _year(entry, "full"),
        to,
        entry.number("energy_ratio", 0, 10) if to else 1.0,
        entry.text("keep") == "energy",
        entry.text("source"),
    )
