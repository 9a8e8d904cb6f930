"""Shares, changes and ratios: the few operations behind the reports' many tables."""

import numpy as np
import pandas as pd

from regionco2.factors.units import GJ_PER_MWH, gj_per_toe


def shares(parts: "pd.Series | pd.DataFrame") -> "pd.Series | pd.DataFrame":
    """Return each part as a fraction of the sum; for a DataFrame, of its row's sum."""
    if isinstance(parts, pd.Series):
        return parts / parts.sum()
    return parts.div(parts.sum(axis=1, skipna=False), axis=0)


def change(by_year: "pd.Series | pd.DataFrame", start: int, end: int) -> "float | pd.Series":
    """Return the relative change [fraction] between two years; NaN on a zero base."""
    return by_year.replace(0, np.nan).loc[start] ** -1 * by_year.loc[end] - 1


def changes(by_year: "pd.Series | pd.DataFrame") -> "pd.Series | pd.DataFrame":
    """Return each year's relative change from the one before it."""
    return (by_year / by_year.shift().replace(0, np.nan) - 1).iloc[1:]


def index_numbers(by_year: "pd.Series | pd.DataFrame", base_year: int) -> "pd.Series | pd.DataFrame":
    """Return a series with the base year at 100."""
    return 100 * by_year / by_year.replace(0, np.nan).loc[base_year]


def yearly_growth(by_year: "pd.Series | pd.DataFrame", start: int, end: int) -> "float | pd.Series":
    """Return the compound growth [fraction a year] between two years."""
    return (1 + change(by_year, start, end)) ** (1 / (end - start)) - 1


def ratios(table: pd.DataFrame, numerators: list[str], denominators: list[str]) -> pd.DataFrame:
    """Return a column "a_per_b" for each pair of different columns; NaN on a zero denominator."""
    pairs = [(above, below) for above in numerators for below in denominators if above != below]
    return pd.DataFrame(
        {f"{above}_per_{below}": table[above] / table[below].replace(0, np.nan) for above, below in pairs}
    )


def import_dependence(production: "float | pd.Series", net_imports: "float | pd.Series") -> "float | pd.Series":
    """Return net imports over supply [fraction]. COPPE (2002), Table 6."""
    return net_imports / (production + net_imports)


def standard_toe(old_toe: float, of_electricity: float, toe_gcal: float = 10.8, toe_per_mwh: float = 0.29) -> float:
    """Restate a supply from BEN's old convention in standard toe, with electricity at its physical energy.

    ``of_electricity`` is the hydropower and imported electricity within it. COPPE (2002), Annex IV divides by 1.08
    where it should multiply.
    """
    return (old_toe - of_electricity) * toe_gcal / 10 + of_electricity * GJ_PER_MWH / gj_per_toe() / toe_per_mwh
