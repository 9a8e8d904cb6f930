"""Wording that the terminal, the maps, the report and the workbook share."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from math import isclose
from typing import Any

import pandas as pd

from regionco2.analyses.intervals import KNOWN_SECTOR
from regionco2.geography.registry import census_people, describe
from regionco2.messages.message import Message
from regionco2.outputs.text.language import Language
from regionco2.regional.row import bases, status_of
from regionco2.results.result import Result

MESH_CREDIT = "IBGE, Malha Municipal 2022"
_T_PER_GG = 1000


@dataclass(frozen=True)
class Scale:
    """The unit that suits a total: tonnes, or Gg (thousand tonnes) from a million tonnes up."""

    language: Language
    unit: str
    divisor: float
    decimals: int

    @classmethod
    def suiting(cls, tonnes: float | None, language: Language) -> "Scale":
        size = abs(tonnes or 0)
        if size >= 1e6:
            return cls(language, "Gg", _T_PER_GG, 0)
        return cls(language, "t", 1, 0 if size >= 1000 or size == 0 else 1 if size >= 100 else 2 if size >= 1 else 4)

    def __call__(self, tonnes: float | None) -> str:
        if tonnes and 1e-6 < tonnes / self.divisor < 0.5 and self.divisor > 1:
            return "< 1"
        return self.language.number(None if tonnes is None else tonnes / self.divisor, self.decimals)

    def signed(self, tonnes: float) -> str:
        return "+" * bool(round(tonnes / self.divisor, self.decimals) > 0) + self(tonnes)

    @property
    def long_unit(self) -> str:
        return self.language("Gg (thousand tonnes)") if self.unit == "Gg" else self.language("tonnes")

    def with_unit(self, tonnes: float | None) -> str:
        return self(tonnes) if tonnes is None else f"{self(tonnes)} {self.unit}"


def region_name(result: Result, language: Language) -> str:
    """Return the region's name; one that the user gave is not translated."""
    region = result.region
    if not region.is_named:
        people = census_people()[region.shares.index] * region.shares
        largest, others = describe(people.idxmax()), len(people) - 1
        return language("{town} and {count:,} more municipalities", town=largest, count=others) if others else largest
    return language("Brazil") if region.is_brazil and region.name == "Brazil" else language.say(region.name)


def mesh_credit(result: Result) -> str:
    """Name the boundaries that the run used: the user's file, or the bundled mesh."""
    mesh = result.settings.boundary.mesh or result.region.mesh
    return mesh.name if mesh else MESH_CREDIT


def fuel_list(fuels: Iterable[str], language: Language) -> str:
    """Return fuel names in a sentence's case."""
    return ", ".join(lower_first(language.name("fuel", fuel)) for fuel in fuels)


def lower_first(name: str) -> str:
    return name if name.isupper() else name[:1].lower() + name[1:]


def shortfalls(figures: Mapping[str, Any], towns: int, language: Language) -> list[tuple[str, str]]:
    """Return a heading and a sentence for each way in which a year covers less than it seems to."""
    notes = []
    if part := figures["part_year_fuels"]:
        text = language("Fewer than twelve months of: {fuels}.", fuels=fuel_list(part, language))
        notes.append((language("Part year"), text))
    for name, heading in (("fuel", language("No fuel data")), ("electricity", language("No electricity data"))):
        if count := figures[f"municipalities_without_{name}"]:
            notes.append((heading, towns_left_out(count, towns, language)))
    return notes


def towns_left_out(count: int, towns: int, language: Language) -> str:
    return language("In {count:,} of {total:,} municipalities, which the totals leave out.", count=count, total=towns)


def shortfall_lines(figures: Mapping[str, Any], towns: int, language: Language) -> list[str]:
    return [f"{heading}: {text[0].lower()}{text[1:]}" for heading, text in shortfalls(figures, towns, language)]


def by_area_sentence(figures: Mapping[str, Any], scale: Scale, language: Language) -> str:
    by_area = scale.with_unit(figures["co2_fossil_by_area_t"])
    return language("Cut municipalities count by their people. By area, the total is {value}.", value=by_area)


def gpc_omission(figures: Mapping[str, Any], language: Language, scale: Scale | None = None) -> str:
    """Say what the GPC's BASIC total leaves out of the inventory, or ""."""
    exported, whole = (figures[f"gpc_basic_energy_{name}co2e_t"] or 0 for name in ("", "with_downscaled_"))
    left_out = [
        (
            Message("The GPC total leaves out {value} CO2e that is downscaled, estimated or confidential."),
            0 if isclose(exported, whole) else whole - exported,
        ),
        (
            Message("Jet fuel for flights that leave, {value} CO2e, is scope 3 in the GPC, and outside BASIC."),
            figures["gpc_aviation_moved_to_scope3_co2e_t"],
        ),
        (
            Message("Generation for the grid, {value} CO2e, is outside BASIC, since scope 2 holds it."),
            figures["gpc_grid_generation_co2e_t"],
        ),
        (
            Message(
                "Another {value} CO2e, of flights or of generation for the grid, is neither exported nor in BASIC."
            ),
            figures["gpc_left_out_beyond_basic_co2e_t"],
        ),
    ]
    shown = scale.with_unit if scale else lambda tonnes: f"{language.digits(tonnes, 3)} t"
    return " ".join(language.say(text.format(value=shown(tonnes))) for text, tonnes in left_out if tonnes)


def sector_word(rows: pd.DataFrame, language: Language) -> str:
    """Say how rows came by their sectors: a reported quantity seldom has a reported sector."""
    known = rows["allocation"].isin(KNOWN_SECTOR)
    return language("given") if known.all() else language("partly modelled") if known.any() else language("modelled")


def basis_word(rows: pd.DataFrame, language: Language) -> str:
    """Say whether rows are reported, downscaled or estimated, wholly or partly."""
    return language.name(
        "status", str(status_of({basis: (rows["basis"] == basis).any() for basis in bases().index})) or "reported"
    )


def estimate_lines(figures: Mapping[str, Any], scale: Scale, language: Language) -> list[tuple[str, str]]:
    """Return a heading and a sentence on estimates, reductants and large sites, where there are any."""
    lines, total_t = [], figures["co2_fossil_t"]
    if estimated_t := figures["by_basis"]["estimated"]:
        text = language(
            "{value}, or {share} of the total, is the national balance placed by a key. Its range is our assumption.",
            value=scale.with_unit(estimated_t),
            share=language.percent(estimated_t / total_t),
        )
        if unplaced_t := figures["estimated_unplaced_co2_t"]:
            text += " " + language("Of that, {value} has no municipality.", value=scale.with_unit(unplaced_t))
        lines.append((language("Estimated"), text))
    if process_t := figures["process_co2_t"]:
        text = language(
            "{value} from coke and coal that reduce ore, outside the total.", value=scale.with_unit(process_t)
        )
        lines.append((language("Reductants"), text))
    if figures["by_site"]:
        largest = [f"{name} ({scale.with_unit(co2_t)})" for name, co2_t in list(figures["by_site"].items())[:3]]
        lines.append((language("Largest sites"), "; ".join(largest) + "."))
        lines.append((language("Without large sites and aviation"), scale.with_unit(figures["local_co2_t"]) + "."))
    return lines


def downscaled_fuels(rows: pd.DataFrame, language: Language) -> str:
    """Name the fuels that have a downscaled row, or ""."""
    modelled = rows["basis"] == "downscaled"
    if len(rows) and modelled.all():
        return language("all fuels")
    return fuel_list(sorted(rows["fuel"][modelled].unique()), language)


def methods_used(figures: Mapping[str, Any], language: Language) -> str:
    """Name each allocation method with its fuels, and the share of any fuel that it took in part."""
    by_method: dict[str, list[str]] = {}
    for fuel, shares in figures["allocation_shares"].items():
        for method, share in shares.items():
            by_method.setdefault(method, []).append(
                fuel_list([fuel], language) + f" {language.percent(share)}" * (share < 1)
            )
    return "; ".join(
        f"{language.name('method', method)} ({', '.join(names)})" for method, names in sorted(by_method.items())
    )


def citations(sources: Iterable[str], language: Language) -> str:
    """Join sources, each once."""
    return "; ".join(dict.fromkeys(language.say(source) for source in sources if source))


def fuels_by_size(rows: pd.DataFrame) -> list[str]:
    """Return the fuels in a table of totals: most fossil CO2 first, then most energy."""
    sums = rows.groupby("fuel")[["co2_fossil_t", "energy_tj"]].sum()
    return list(sums.sort_values(["co2_fossil_t", "energy_tj"], ascending=False).index)
