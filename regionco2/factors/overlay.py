"""Choose a factor set and lay a user's table over it: a column a parameter, or ``parameter`` and ``value``."""

from collections.abc import Iterator
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.factors.conversion import CARBON_PARAMETERS, ENERGY_PARAMETERS
from regionco2.factors.fuels import blend_parts, find_fuel, fuels, why_unknown_fuel
from regionco2.factors.sets import DEFAULT_FACTOR_SET, FACTOR_SETS, FactorSet, Layer, Value
from regionco2.factors.vocabulary import by_squashed_spelling
from regionco2.messages.errors import InputError, any_of, listing, near_matches
from regionco2.messages.message import Message, joined
from regionco2.tables import SourceFile, Table
from regionco2.tables.source import open_file
from regionco2.tables.years import year_in
from regionco2.text import squash

_LIGHTEST_LIQUID_KG_M3 = 100
_RIVALS = (CARBON_PARAMETERS, ENERGY_PARAMETERS)
_COLUMNS = {
    "fuel": ["fuel", "combustível"],
    "year": ["year", "ano"],
    "from_year": ["from_year"],
    "parameter": ["parameter", "parâmetro"],
    "value": ["value", "valor"],
    "source": ["source", "fonte"],
    "note": ["note", "nota"],
    "confidence": ["confidence"],
}


@cache
def parameters() -> pd.DataFrame:
    """Return, by ``parameter``, its ``title`` and the range outside which a value must be in another unit."""
    return read_bundled("regionco2.factors", "parameters.csv").set_index("parameter")


def load_factor_set(spec: "str | Path" = DEFAULT_FACTOR_SET, decimal: str = "") -> FactorSet:
    """Return the set named by ``SET``, ``FILE`` (laid over the default) or ``SET+FILE``."""
    text = str(spec).strip()
    if text.lower() in FACTOR_SETS:
        return FactorSet(text.lower(), text.lower(), {})
    base, plus, rest = text.partition("+")
    base, path = (base.lower(), Path(rest)) if plus and base.lower() in FACTOR_SETS else ("", Path(text))
    if not path.is_file():
        raise InputError(
            Message(
                '"{text}" is neither a factor set nor a file.{hint} Use {choices}, a CSV file, or SET+FILE.',
                text=text,
                hint=near_matches(text, FACTOR_SETS),
                choices=", ".join(FACTOR_SETS),
            )
        )
    file = open_file(path, decimal)
    overlay = _read_overlay(file)
    base = base or DEFAULT_FACTOR_SET
    return FactorSet(f"{base}+{file.name}", base, overlay, ((file.name, file.sha256),), file)


def _read_overlay(file: SourceFile) -> Layer:
    """Return the values in every sheet of a user's table."""
    tables = list(file.find_tables(_COLUMNS, ["fuel"]))
    if not tables:
        raise InputError(
            Message(
                '{file}: a table of factors needs a "fuel" column and any of {parameters}.',
                file=file.name,
                parameters=_known(),
            )
        )
    layer: Layer = {}
    for table in tables:
        _add_values(table, file.name, layer)
    if not layer:
        message = Message("{file}: the table holds no factor. Fill a column among {parameters}.")
        raise InputError(message.format(file=file.name, parameters=_known()))
    return layer


def _add_values(table: Table, file_name: str, layer: Layer) -> None:
    text = {name: table.text(name).tolist() for name in ("fuel", "year", "from_year", "source")}
    for position, name, number in _cells(table):
        fuel = _fuel(table, position, text["fuel"][position])
        parameter = _parameter(table, position, fuel, name, number)
        year, from_year = (_year(table, position, text[column][position]) for column in ("year", "from_year"))
        source = Message("{source}, row {row}", source=table.source, row=table.rows[position])
        source = joined([source, text["source"][position]], ": ")
        value = Value(parameter, number, source, file_name, year or from_year, year or 9999)
        earlier = layer.setdefault((fuel, parameter), [])
        if any(other.from_year == value.from_year for other in earlier):
            raise table.error(
                position,
                Message("{parameter} of {fuel:fuel} is given twice. Keep one row.", parameter=parameter, fuel=fuel),
            )
        _refuse_rival(table, position, layer, fuel, value)
        earlier.append(value)


def _refuse_rival(table: Table, position: int, layer: Layer, fuel: str, value: Value) -> None:
    """Two parameters that say one thing: only the first would be used."""
    for group in (group for group in _RIVALS if value.parameter in group):
        for other in (rival for name in group for rival in layer.get((fuel, name), ())):
            if other.from_year == value.from_year:
                raise table.error(
                    position,
                    Message(
                        "{fuel:fuel} has both {other} and {parameter}. Keep one.",
                        fuel=fuel,
                        other=other.parameter,
                        parameter=value.parameter,
                    ),
                )


def _known() -> str:
    return listing(parameters().index, limit=20)


def _cells(table: Table) -> Iterator[tuple[int, str, float]]:
    if "parameter" in table and "value" in table:
        yield from zip(range(len(table)), table.text("parameter"), table.numbers("value", "fraction"), strict=True)
        return
    for column, header in table.other_headers.items():
        if squash(header) not in by_squashed_spelling(parameters()) and not table.has_figures(column):
            continue
        # Only these two run into the thousands.
        numbers = table.numbers(column, "" if squash(header).startswith(("co2kg", "dens")) else "fraction", [""])
        yield from ((int(position), header, numbers[position]) for position in np.flatnonzero(~np.isnan(numbers)))


def _fuel(table: Table, position: int, text: str) -> str:
    fuel = find_fuel(text)
    if not fuel:
        raise table.error(position, why_unknown_fuel(text))
    if fuel in blend_parts():
        raise table.error(
            position,
            Message('"{text}" is a blend. Give factors for {choices}.', text=text, choices=any_of(blend_parts()[fuel])),
        )
    return fuel


def _parameter(table: Table, position: int, fuel: str, name: str, number: float) -> str:
    parameter = by_squashed_spelling(parameters()).get(squash(name))
    if parameter is None:
        raise table.error(
            position,
            Message(
                'unknown parameter "{name}".{hint} Use {parameters}, or head a column of remarks "note".',
                name=name,
                hint=near_matches(name, parameters().index),
                parameters=_known(),
            ),
        )
    lowest, highest, title = parameters().loc[parameter, ["lowest", "highest", "title"]]
    if parameter == "density_kg_m3" and fuels().at[fuel, "unit"] != "m3":
        lowest = _LIGHTEST_LIQUID_KG_M3
    if not lowest <= number <= highest:
        raise table.error(
            position,
            Message(
                "{number:g} cannot be a {title}. Check the unit: {lowest:g} to {highest:g}.",
                number=number,
                title=title,
                lowest=lowest,
                highest=highest,
            ),
        )
    return parameter


def _year(table: Table, position: int, text: str) -> int:
    if text and not year_in(text):
        raise table.error(
            position, Message('"{text}" is not a year. Give four digits, or leave it empty for every year.', text=text)
        )
    return year_in(text)
