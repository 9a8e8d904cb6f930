"""Wording that the terminal, the maps, the report and the workbook share."""

from collections.abc import Iterable
from dataclasses import dataclass

import pandas as pd

from regionco2.factors.fuels import fuel_name
from regionco2.language import Language
from regionco2.regional.result import Result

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
        return self.language.number(None if tonnes is None else tonnes / self.divisor, self.decimals)

    def with_unit(self, tonnes: float | None) -> str:
        return self(tonnes) if tonnes is None else f"{self(tonnes)} {self.unit}"


def region_name(result: Result, language: Language) -> str:
    """Return the region's name; only the country's is translated."""
    return language("Brazil") if result.region.is_brazil and result.region.name == "Brazil" else result.region.name


def fuel_list(fuels: Iterable[str], language: Language) -> str:
    """Return fuel names in a sentence's case."""
    names = (fuel_name(fuel, language.code) for fuel in fuels)
    return ", ".join(name if name.isupper() else name[0].lower() + name[1:] for name in names)


def basis_word(bases: Iterable[str], language: Language) -> str:
    """Say whether figures are reported, downscaled or both."""
    kinds = set(bases)
    if kinds == {"downscaled"}:
        return language("downscaled")
    return language("partly downscaled") if "downscaled" in kinds else language("reported")


def method_words(methods: Iterable[str], language: Language) -> str:
    """Name allocation methods; a user's table keeps its file name."""
    known = {
        "given": language("given"),
        "class": language("consumer class"),
        "categories": language("sales categories (our assumption)"),
        "calibrated": language("calibrated"),
        "national": language("national shares"),
        "bunker": language("international share"),
        "non_energy": language("not burnt"),
        "unallocated": language("unallocated"),
    }
    return ", ".join(known.get(method, method) for method in sorted(set(methods)))


def fuels_by_size(rows: pd.DataFrame) -> list[str]:
    """Return the fuels in a table of totals: most fossil CO2 first, then most energy."""
    sums = rows.groupby("fuel")[["co2_fossil_t", "energy_tj"]].sum()
    return list(sums.sort_values(["co2_fossil_t", "energy_tj"], ascending=False).index)
