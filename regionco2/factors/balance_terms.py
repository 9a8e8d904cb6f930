"""The accounts and fuels of an energy balance."""

from functools import cache

import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.factors.fuels import find_fuel, fuel_name
from regionco2.factors.sets import FactorSet
from regionco2.factors.vocabulary import by_squashed_spelling
from regionco2.text import squash


@cache
def accounts() -> pd.DataFrame:
    """Return ``kind`` and ``sector`` by ``account``, in the balance's order.

    A transformation centre is "closed" if its carbon should come out again, and "emitting" if it burns some.
    """
    return read_bundled("regionco2.factors", "balance_accounts.csv").set_index("account")


def accounts_of(*roles: str) -> list[str]:
    """Return the accounts that play any of these roles in the balance."""
    return list(accounts().index[accounts()["kind"].isin(roles)])


@cache
def balance_fuels() -> pd.DataFrame:
    """Return ``fuel_group``, ``primary`` and the ``factor_fuel`` whose factors apply, by ``fuel``."""
    table = read_bundled("regionco2.factors", "balance_fuels.csv").set_index("fuel")
    return table.assign(factor_fuel=table["factor_fuel"].where(table["factor_fuel"] != "", table.index))


@cache
def _ids() -> tuple[dict[str, str], dict[str, str]]:
    return by_squashed_spelling(accounts()), by_squashed_spelling(balance_fuels())


def find_account(text: str) -> str:
    """Return the id of an account, or ""."""
    return _ids()[0].get(squash(text), "")


def find_balance_fuel(text: str) -> str:
    """Return the id of a balance's fuel, or "". A balance has no blends: its "gasolina" is the fossil part."""
    fuel = _ids()[1].get(squash(text)) or find_fuel(text)
    return fuel if fuel in balance_fuels().index else ""


def balance_fuel_name(fuel: str, language_code: str = "en") -> str:
    """Return the name of a fuel, or of a balance's mixed column, for people."""
    return balance_fuels()[f"name_{language_code}"].get(fuel) or fuel_name(fuel, language_code)


def factor_fuel(factor_set: FactorSet, fuel: str, year: int) -> str:
    """Return the fuel whose factors apply: itself if the set publishes them, else its stand-in."""
    carbon = factor_set.find(fuel, ["carbon_tc_tj", "co2_kg_tj"], year)
    is_published = carbon is not None and not factor_set.is_borrowed(carbon) and carbon.confidence != "assumption"
    return fuel if is_published else balance_fuels().at[fuel, "factor_fuel"]
