"""The repeated and nested entries of a region file: adjustments, described tables and the GPC table."""

import re
from pathlib import Path
from typing import Any

from regionco2.config.section import Section
from regionco2.config.settings import Adjustment, DescribedTable, parse_decimal, parse_years
from regionco2.factors.fuels import find_fuel, why_unknown_fuel
from regionco2.factors.sectors import find_sector, why_unknown_sector
from regionco2.factors.units import find_unit, to_base_unit, why_unknown_unit
from regionco2.geography.registry import resolve_municipality
from regionco2.messages.message import Message

TABLE_FIELDS = (
    "year", "month", "ibge_code", "municipality", "uf", "fuel", "category", "sector", "quantity", "unit", "provider",
    "site", "latitude", "longitude", "extra",
)  # fmt: skip
NOTATION_KEYS = ("NO", "IE", "NE", "C")
_ACTIONS = ("replace", "exclude", "assign", "move")
_GPC_TEXTS = ("compiler", "department", "email", "web_page", "date", "version", "climate", "economy", "regulations")
_GPC_REFERENCE = re.compile(r"(I\.[1-6]|II\.[1-5]|III\.[1-4])\.[1-3]|I\.4\.4|I\.[78]\.1|IV\.[12]|V\.[1-3]")


def require_fuel(section: Section, text: str) -> str:
    """Return the id of a fuel named in a region file."""
    if not find_fuel(text):
        raise section.error(why_unknown_fuel(text))
    return find_fuel(text)


def _require_sector(section: Section, text: str) -> str:
    if not find_sector(text):
        raise section.error(why_unknown_sector(text))
    return find_sector(text)


def read_adjustment(entry: Section, number: int, source: str) -> Adjustment:
    """Read one ``[[adjustments]]`` table of the file named ``source``."""
    needed = ["municipality", "fuel", "year", "reason"]
    entry.allow([*needed, *_ACTIONS], required=needed)
    actions = [action for action in _ACTIONS if action in entry]
    years = entry.parsed("year", parse_years)
    if len(actions) != 1 or len(years) != 1 or not entry.text("reason"):
        raise entry.error(Message("give one year, a reason, and exactly one of replace, exclude, assign and move."))
    fuel = require_fuel(entry, entry.text("fuel"))
    code = resolve_municipality(entry.text("municipality"), entry.where)
    common = (source, number, code, fuel, years[0], actions[0], entry.text("reason"))
    if entry.entries.get("exclude") is True:
        return Adjustment(*common)
    detail = entry.table(actions[0])
    if actions[0] == "move":
        detail.allow(
            ["to", "weight", "quantity", "unit"],
            ["to", *(["quantity", "unit"] * ("quantity" in detail or "unit" in detail))],
        )
        quantity, unit = _amount(detail, fuel) if "quantity" in detail else (None, "")
        return Adjustment(*common, quantity, unit, "", *_destination(detail), detail.text("weight"))
    keys = ["quantity", "unit", *(["sector"] if actions[0] == "assign" else [])]
    detail.allow(keys, required=keys)
    sector = _require_sector(detail, detail.text("sector")) if "sector" in detail else ""
    return Adjustment(*common, *_amount(detail, fuel), sector)


def _amount(detail: Section, fuel: str) -> tuple[float, str]:
    """Return the quantity in its base unit, and that unit."""
    if not (unit := find_unit(detail.text("unit"))):
        raise detail.error(why_unknown_unit(detail.text("unit")))
    multiplier, base = detail.parsed("unit", lambda _: to_base_unit(fuel, unit))
    return detail.number("quantity") * multiplier, base


def _destination(move: Section) -> tuple[str, tuple[tuple[int, float | None], ...]]:
    """Read ``to``: "region", "state", towns, or a table of towns with their shares."""
    if move.entries["to"] in ("region", "state"):
        return move.entries["to"], ()
    if not isinstance(move.entries["to"], dict):
        shares: dict[str, float | None] = dict.fromkeys(move.texts("to"))
    else:
        shares = {town: move.table("to").number(town, 0, 1) for town in move.entries["to"]}
    if not shares or (None not in shares.values() and abs(sum(filter(None, shares.values())) - 1) > 1e-6):
        raise move.error(Message('give to as "region", "state", a list of towns, or towns with shares that sum to 1.'))
    return "", tuple((resolve_municipality(town, move.where), share) for town, share in shares.items())


def read_described_table(entry: Section, path: Path) -> DescribedTable:
    """Read one ``[[tables]]`` table."""
    decimal = entry.parsed("decimal", lambda _: parse_decimal(entry.text("decimal"))) if "decimal" in entry else ""
    if "adapter" in entry:
        entry.allow(["path", "adapter", "decimal"], required=["path"])
        return DescribedTable(path, {}, {}, decimal=decimal, adapter=entry.text("adapter"))
    entry.allow(
        ["path", "adapter", "columns", "values", "sheet", "decimal", "where", "sectors"], required=["path", "columns"]
    )
    columns, values, where, sectors = (entry.table(key) for key in ("columns", "values", "where", "sectors"))
    columns.allow(TABLE_FIELDS)
    values.allow([name for name in TABLE_FIELDS if name not in ("quantity", "month")])
    for name in columns.entries.keys() & values.entries.keys():
        raise entry.error(Message("{name} is both in columns and in values. Keep one.", name=name))
    for name in ("fuel", "unit"):
        if name not in columns and name not in values:
            raise entry.error(Message("nothing gives the {name}. Add it to columns or to values.", name=name))
    return DescribedTable(
        path,
        {name: columns.text(name) for name in columns.entries},
        {name: values.text(name) for name in values.entries},
        entry.text("sheet"),
        decimal,
        {header: tuple(where.texts(header)) for header in where.entries},
        {category: _require_sector(sectors, sectors.text(category)) for category in sectors.entries},
    )


def read_gpc(section: Section) -> dict[str, Any]:
    """Read ``[gpc]``: the compiler's details, the local share of aviation, and notation keys by reference."""
    section.allow([*_GPC_TEXTS, "local_aviation_share", "include_downscaled", "gdp_usd", "notation_keys", "figures"])
    gpc: dict[str, Any] = {key: str(section.entries[key]) for key in _GPC_TEXTS if key in section}
    gpc["include_downscaled"] = section.flag("include_downscaled")
    if "local_aviation_share" in section:
        gpc["local_aviation_share"] = section.number("local_aviation_share", 0, 1)
    if "gdp_usd" in section:
        gpc["gdp_usd"] = section.number("gdp_usd")
    keys = section.table("notation_keys")
    gpc["notation_keys"] = {reference: _notation_key(keys, reference) for reference in keys.entries}
    gpc["figures"] = [_entered_figure(entry) for entry in section.tables("figures")]
    return gpc


def _entered_figure(entry: Section) -> dict[str, Any]:
    keys = ["reference", "year", "co2e_t", "source"]
    entry.allow(keys, required=keys)
    reference, years = entry.text("reference").upper(), entry.parsed("year", parse_years)
    if not _GPC_REFERENCE.fullmatch(reference) or reference == "II.5.3":
        raise entry.error(
            Message('"{reference}" is no GPC reference. Write one such as "III.1.1".', reference=reference)
        )
    if len(years) != 1 or not entry.text("source"):
        raise entry.error(Message("give one year, and the figure's source."))
    # Land can take up more than it emits.
    co2e_t = entry.number("co2e_t", -1e12 if reference == "V.2" else 0)
    return {"reference": reference, "year": years[0], "co2e_t": co2e_t, "source": entry.text("source")}


def _notation_key(keys: Section, reference: str) -> dict[str, str]:
    if not (_GPC_REFERENCE.fullmatch(reference) or re.fullmatch(r"I\.[78]\.[23]", reference)):
        raise keys.error(
            Message(
                '"{reference}" is no GPC reference. Write it in quotes, as in "II.2.1" = {{ ... }}.',
                reference=reference,
            )
        )
    entry = keys.table(reference)
    entry.allow(["key", "explanation"], required=["key", "explanation"])
    if entry.text("key").upper() not in NOTATION_KEYS:
        raise entry.error(Message("key must be one of {choices}.", choices=", ".join(NOTATION_KEYS)))
    return {"key": entry.text("key").upper(), "explanation": entry.text("explanation")}
