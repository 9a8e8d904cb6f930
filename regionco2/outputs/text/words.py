"""Wording that the terminal, the maps, the report and the workbook share."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from math import isclose
from typing import Any

import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.factors.fuels import fuel_name
from regionco2.outputs.text.language import Language
from regionco2.results.result import Result

_T_PER_GG = 1000
# A file's name has no mark at its start, so it is all that lies between a known lead-in and its extension.
_FILE_CITED = re.compile(
    r"(?P<lead>\)?(?:[,;:] )?"
    r"(?:fitted to the states' segments and |from our assumed shares and |\w+(?: \d{4})? \((?![^.(]*\)))*)"
    r"(?P<name>(?:(?!: )[^;])+?\.(?i:[ct]sv|txt|xls[xmb]?|ods|parquet|zip|gz|toml|json)\b(?: \[[^\]]*\])?)"
    r"(?:(?P<row>, row \d+)(?P<remark>: [^;]*)?)?"
)
_THOUSANDS = re.compile(r'("[^"]*")|(?<=\d),(?=\d{3}(?!\d))')
_ACTION = re.compile(r"(?:^|(?<=[;,] ))(?:replace|exclude|assign)(?=: )")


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

    @property
    def long_unit(self) -> str:
        return self.language("Gg (thousand tonnes)") if self.unit == "Gg" else self.language("tonnes")

    def with_unit(self, tonnes: float | None) -> str:
        return self(tonnes) if tonnes is None else f"{self(tonnes)} {self.unit}"


def region_name(result: Result, language: Language) -> str:
    """Return the region's name; only the country's is translated."""
    return language("Brazil") if result.region.is_brazil and result.region.name == "Brazil" else result.region.name


def fuel_list(fuels: Iterable[str], language: Language) -> str:
    """Return fuel names in a sentence's case."""
    names = (fuel_name(fuel, language.code) for fuel in fuels)
    return ", ".join(name if name.isupper() else name[0].lower() + name[1:] for name in names)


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
    counts = {"count": language.number(count), "total": language.number(towns)}
    return language("In {count} of {total} municipalities, which the totals leave out.", **counts)


def shortfall_lines(figures: Mapping[str, Any], towns: int, language: Language) -> list[str]:
    return [f"{heading}: {text[0].lower()}{text[1:]}" for heading, text in shortfalls(figures, towns, language)]


def gpc_omission(figures: Mapping[str, Any], language: Language) -> str:
    """Say how much of BASIC the GPC outputs leave out, or ""."""
    exported, whole = (figures[f"gpc_basic_energy_{name}co2e_t"] or 0 for name in ("", "with_downscaled_"))
    if isclose(exported, whole):
        return ""
    return language(
        "The GPC total leaves out {value} t CO2e, downscaled or confidential. --include-downscaled adds the former.",
        value=language.digits(whole - exported, 3),
    )


def finding_message(message: str, language: Language) -> str:
    """Findings stay in English, but a Brazilian reads 311,250 as a decimal: the thousands get a space."""
    return message if language.code == "en" else _THOUSANDS.sub(lambda own: own[1] or "\u00a0", message)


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


def reporting_name(reporting: str, language: Language) -> str:
    names = {
        "scope1": language("scope 1"),
        "scope2": language("electricity (scope 2)"),
        "bunker": language("international bunkers"),
        "non_energy": language("non-energy use"),
    }
    return names[reporting]


def status_names(language: Language) -> dict[str, str]:
    return {
        "reported": language("reported"),
        "downscaled": language("downscaled"),
        "partly downscaled": language("partly downscaled"),
        "no data": language("no data"),
        "not yet existing": language("not yet existing"),
    }


def cited(source: str, language: Language) -> str:
    """Return a citation with its stock phrases in the reader's language. Titles and file names stay as they are."""
    if language.code == "en":
        return source
    pattern, phrases = _phrases(language.code)

    def stock(text: str) -> str:
        return pattern.sub(lambda match: phrases[match[0]], text)

    parts, at = [], 0
    for file in _FILE_CITED.finditer(source):
        parts += [stock(source[at : file.end("lead")]), file["name"], stock(file["row"] or ""), file["remark"] or ""]
        at = file.end()
    return "".join([*parts, stock(source[at:])])


def cited_rows(source: str, language: Language) -> str:
    """Translate "file, row 3", whatever the file is called."""
    name, mark, rows = source.rpartition(", row ")
    return name + cited(mark, language) + rows


def cited_adjustments(source: str, language: Language) -> str:
    """Translate the action in each "action: reason". The reason is the user's own words."""
    if not _ACTION.search(source):
        return cited(source, language)
    return _ACTION.sub(lambda action: cited(action[0], language), source)


@cache
def _phrases(code: str) -> tuple[re.Pattern[str], dict[str, str]]:
    phrases = read_bundled("regionco2.outputs", "citation_phrases.csv").set_index("en")[code].to_dict()
    longest_first = "|".join(map(re.escape, sorted(phrases, key=len, reverse=True)))
    return re.compile(rf"(?<![\w./(-])(?:{longest_first})(?![\w-]|\.\w)|(?<=\()(?:{longest_first})(?=[):])"), phrases


def check_title(code: str, language: Language) -> str:
    """Return what a kind of finding means. A plugin's own code stands for itself."""
    return language.name("finding", code)
