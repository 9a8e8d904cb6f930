"""Allocation tables: find the most specific rule for a fuel, category, year and place."""

import itertools
from functools import cache
from typing import NamedTuple

import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.factors.fuels import blend_parts, parts_of
from regionco2.messages.message import Message, joined
from regionco2.sources.schema import ANY
from regionco2.sources.shares import RULE_KEY, normalise_allocation

BUNDLED_TABLES = {"pinto1999": "pinto1999_shares.csv", "categories": "category_shares.csv"}


class Rule(NamedTuple):
    """The table that a rule is in, and its (sector, share, source) entries."""

    table: str
    shares: tuple[tuple[str, float, str], ...]


class Rules:
    """The rules of several tables. For one key, the table given last stands."""

    def __init__(self, tables: list[pd.DataFrame]) -> None:
        self._rules: dict[tuple, Rule] = {}
        for table in tables:
            of_table: dict[tuple, Rule] = {}
            for row in table.itertuples():
                key = tuple(getattr(row, name) for name in RULE_KEY)
                cited = Message("{source}, row {row}", source=row.source, row=row.row) if row.row else ""
                entry = (row.sector, row.share, joined([cited, row.reason], ": "))
                of_table[key] = Rule(row.source, (*of_table.get(key, Rule("", ())).shares, entry))
            self._rules |= of_table
        self.fuels, self.categories, self.years, self.ufs, self.codes = (
            {key[position] for key in self._rules} for position in range(len(RULE_KEY))
        )
        self.names = list(dict.fromkeys(rule.table for rule in self._rules.values()))
        self._named = {key[:3] for key in self._rules}
        self._scopes = {(fuel, *scope) for fuel, _, *scope in self._rules}

    def __bool__(self) -> bool:
        return bool(self._rules)

    @property
    def mapped_categories(self) -> set[str]:
        """The categories that these rules, or the bundled ones, allocate."""
        return self.categories | category_rules().categories

    def find(self, fuel: str, category_key: str, year: int, uf: str, ibge_code: int) -> Rule | None:
        """Return the rule that names the most; in a tie, place beats year, year category, and category fuel."""
        keys = [
            (rule_fuel, category, rule_year, *place)
            for place, rule_year, category, rule_fuel in itertools.product(
                _places(uf, ibge_code), (year, 0), (category_key, ANY), (*_names_of(fuel), ANY)
            )
        ]
        found = [key for key in keys if key in self._rules]
        return self._rules[max(found, key=_specificity)] if found else None

    def names_fuel(self, fuel: str) -> bool:
        """Say whether some rule names this fuel itself."""
        return bool(self.fuels & set(_names_of(fuel)))

    def names_category(self, fuel: str, category_key: str, year: int | None = None) -> bool:
        """Say whether some rule names this category itself, for this fuel and year or for any."""
        years = self.years if year is None else (year, 0)
        return any(
            (name, category_key, rule_year) in self._named for name in (*_names_of(fuel), ANY) for rule_year in years
        )

    def has_rule(self, fuel: str, category_key: str, year: int) -> bool:
        """Say whether some rule, for whatever place, takes this category."""
        return self.names_category(fuel, category_key, year) or self.names_category(fuel, ANY, year)

    def covers(self, fuel: str, year: int, uf: str, ibge_code: int) -> bool:
        """Say whether some rule, of whatever category, applies to this fuel, year and place."""
        scopes = itertools.product((*_names_of(fuel), ANY), (year, 0), _places(uf, ibge_code))
        return any((rule_fuel, rule_year, *place) in self._scopes for rule_fuel, rule_year, place in scopes)


def _places(uf: str, ibge_code: int) -> tuple[tuple[str, int], ...]:
    return (("", ibge_code), (uf, 0), ("", 0)) if ibge_code else ((uf, 0), ("", 0))


def _names_of(fuel: str) -> tuple[str, ...]:
    """A rule for a blend serves its pure parts, and one for the fossil part serves the blend."""
    return (fuel, parts_of(fuel)[0], *(blend for blend, parts in blend_parts().items() if fuel in parts))


def _specificity(key: tuple) -> int:
    fuel, category, year, uf, ibge_code = key
    return (fuel != ANY) + (category != ANY) + bool(year) + bool(uf) + 2 * bool(ibge_code)


@cache
def bundled_table(name: str) -> pd.DataFrame:
    """Return a bundled allocation table."""
    return normalise_allocation(read_bundled("regionco2.regional.allocation", BUNDLED_TABLES[name]), name)


@cache
def category_rules() -> Rules:
    """Return the bundled rules for ANP's categories: our assumptions, each with its reason."""
    return Rules([bundled_table("categories")])
