"""The app's forms, declared once: each field's label and kind say how it is shown and how it is read."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from regionco2.config.names import kinds
from regionco2.factors.fuels import fuels
from regionco2.factors.sectors import sectors
from regionco2.factors.sets import FACTOR_SETS
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message, named
from regionco2.outputs.text.language import Language

_NUMBER = re.compile(r"-?\d+(\.\d+)?")


@dataclass(frozen=True)
class Field:
    """``kind`` is text, town, year, number, percent (kept as a fraction), flag or, with ``choices``, choice."""

    name: str
    label: str
    kind: str = "text"
    required: bool = False
    choices: Mapping[str, str] | None = None

    def read(self, text: str) -> Any:
        if self.kind == "flag":
            return bool(text)
        if self.kind not in ("year", "number", "percent"):
            return text
        number = text.removesuffix("%").strip().replace(",", ".")
        if self.kind == "year":
            fault, is_sound = Message("{field}: give a year of four digits."), bool(re.fullmatch(r"\d{4}", number))
        elif self.kind == "percent":
            fault = Message("{field}: give a percentage up to 100.")
            is_sound = bool(_NUMBER.fullmatch(number)) and abs(float(number)) <= 100
        else:
            # "1.200" is 1.2 in one country and 1,200 in another.
            is_unclear = self.name in ("quantity", "co2e_t") and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", number)
            fault = Message(
                "{field}: write the number with no thousands mark, and not with three decimals: 1200, or 1.2."
            )
            is_sound = bool(_NUMBER.fullmatch(number)) and not is_unclear
        if not is_sound:
            raise InputError(fault.format(field=self.label))
        return int(number) if self.kind == "year" else round(float(number) / (100 if self.kind == "percent" else 1), 12)

    def shown(self, value: Any) -> str:
        if isinstance(value, list):
            return ",".join(map(str, value))
        return f"{100 * value:g}" if self.kind == "percent" and isinstance(value, int | float) else str(value)


def read(fields: Sequence[Field], form: Mapping[str, str]) -> dict[str, Any]:
    """Return the values of the fields that were filled in."""
    for field in fields:
        if field.required and not form.get(field.name):
            raise InputError(Message("{name} is missing.", name=field.label))
    return {field.name: field.read(form[field.name]) for field in fields if form.get(field.name)}


_FUELS = {fuel: named("fuel", fuel) for fuel in fuels().index[fuels()["parent"] == ""]}
_SECTORS = {sector: named("sector", sector) for sector in sectors().index}
_UNITS = {unit: unit for unit in ("l", "m3", "kg", "t", "kWh", "MWh", "GJ")}
_TOWN = Field("municipality", Message("Municipality"), "town", True)
_YEAR = Field("year", Message("Year"), "year", True)
_FUEL = Field("fuel", Message("Fuel"), "choice", True, _FUELS)
_SECTOR = Field("sector", Message("Sector"), "choice", False, _SECTORS)
_QUANTITY = Field("quantity", Message("Quantity"), "number", True)
_UNIT = Field("unit", Message("Unit"), "choice", True, _UNITS)
_CATEGORY = Field("category", Message("Category or consumer class"))

SHARE = [Field("town", Message("Municipality"), required=True), Field("share", Message("Share"), "percent", True)]
SITE = [
    Field("site", Message("Site"), required=True), _TOWN, _YEAR, _FUEL, _SECTOR, _QUANTITY, _UNIT,
    Field("latitude", Message("Latitude"), "number"), Field("longitude", Message("Longitude"), "number"),
    Field("extra", Message("Its fuel is not among the distributors' sales"), "flag"),
]  # fmt: skip
_ACTIONS = {
    "assign": Message("Give this quantity to a sector"),
    "replace": Message("Replace the town's figure"),
    "exclude": Message("Take this quantity out"),
    "move": Message("Spread this quantity over the state"),
}
ADJUSTMENT = [
    _TOWN, _YEAR, _FUEL, Field("action", Message("What to do"), "choice", True, _ACTIONS), _QUANTITY, _UNIT, _SECTOR,
    Field("reason", Message("Reason, for the report"), required=True),
]  # fmt: skip
ALLOCATION = [_FUEL, _CATEGORY, *(Field(sector, name + " (%)", "percent") for sector, name in _SECTORS.items())]
GPC_FIGURE = [
    Field("reference", Message("GPC reference, such as III.1.1"), required=True), _YEAR,
    Field("co2e_t", "t CO2e", "number", True), Field("source", Message("Source"), required=True),
]  # fmt: skip
PLAN = [
    Field("base_year", Message("Base year"), "year"),
    Field("end_year", Message("Last year"), "year", True),
    Field("default", Message("Growth a year") + " (%)", "percent"),
    Field("reduction", Message("Target: cut from the base year") + " (%)", "percent"),
]
_KINDS = {
    "save": Message("Use less"),
    "switch": Message("Switch to another fuel"),
    "blend": Message("Change the biofuel in the blend"),
}
MEASURE = [
    Field("name", Message("Name"), required=True),
    Field("kind", Message("What to do"), "choice", True, _KINDS),
    Field("fuel", Message("Fuel"), "choice", False, _FUELS),
    _SECTOR,
    Field("share", Message("Share") + " (%)", "percent", True),
    Field("to", Message("For a switch: the new fuel"), "choice", False, _FUELS),
    Field("energy_ratio", Message("For a switch: new energy per unit of the old"), "number"),
    Field("start", Message("Year in which it starts"), "year"),
    Field("full", Message("Year in which it is whole"), "year"),
]


def settings() -> list[Field]:
    coverages = {"full": Message("Sales and estimated industry"), "sales": Message("Sales alone")}
    rules = {
        "people": Message("By where people live"),
        "area": Message("By area"),
        "majority": Message("Whole, or not at all"),
    }
    parts = {kind: named("kind", kind) for kind in ("municipality", "state", *kinds())}
    return [
        Field("name", Message("Name"), required=True),
        Field("year", Message("Years, such as 2020-2024; empty for the latest")),
        Field("coverage", Message("What to count"), "choice", False, coverages),
        Field("rule", Message("A municipality that the outline cuts"), "choice", False, rules),
        Field("by", Message("Split into parts by"), "choice", False, parts),
        Field("factors", Message("Factors"), "choice", False, {name: name for name in FACTOR_SETS}),
        Field("fetch", Message("Use the public data"), "flag"),
    ]


def columns(header: Sequence[str]) -> list[Field]:
    """For each thing that a row must say: the column that says it, or one value for the whole table."""
    choices, fields = {text: text for text in header}, []
    labels = [
        _YEAR,
        _TOWN,
        _FUEL,
        _UNIT,
        _SECTOR,
        _QUANTITY,
        _CATEGORY,
        Field("uf", "UF"),
        Field("month", Message("Month")),
    ]
    for field in labels:
        label = Message("{field}: its column", field=field.label)
        fields.append(Field(f"column_{field.name}", label, "choice", field is _QUANTITY, choices))
        if field in labels[:5]:
            label = Message("{field}: or one for all rows", field=field.label)
            fields.append(Field(f"value_{field.name}", label, field.kind, False, field.choices))
    marks = {"comma": "1.234,5", "point": "1,234.5"}
    return [*fields, Field("decimal", Message("Numbers are written as"), "choice", False, marks)]


def described(fields: Sequence[Field], entry: Mapping[str, Any], language: Language) -> str:
    """Return a stored entry in a line, by the labels of its form."""
    for action in entry.keys() & _ACTIONS.keys():
        entry = {**entry, "action": action, **(entry[action] if isinstance(entry[action], dict) else {})}
    parts = []
    for field in (field for field in fields if entry.get(field.name, "") != ""):
        text = str(entry[field.name])
        if field.kind in ("number", "percent") and _NUMBER.fullmatch(text):
            text = language.digits(float(text) * (100 if field.kind == "percent" else 1))
        label, text = language.say(field.label), language.say((field.choices or {}).get(text, text))
        parts.append(
            label if field.kind == "flag" else f"{label}: {text}" if field.kind in ("number", "percent") else text
        )
    return " · ".join(parts)
