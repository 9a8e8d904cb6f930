"""The GPC's references for one year: a row for each fuel, or one notation key."""

import pandas as pd

from regionco2.analyses.gpc import by_reference, notation_keys, references
from regionco2.analyses.summary import summarise_year
from regionco2.factors.fuels import ELECTRICITY
from regionco2.results.result import Result

_SUMS = ["quantity", "energy_tj", "co2_fossil_t", "co2_biogenic_t", "ch4_t", "n2o_t", "co2e_t"]
_GRADES = "HML"


def gpc_rows(result: Result, year: int) -> pd.DataFrame:
    """Return one year's totals under their references, exported or not. A figure known to be partial grades low."""
    rows = by_reference(result.totals[result.totals["year"] == year], result.settings.gpc)
    figures = summarise_year(result, year)
    partial = [*figures["part_year_fuels"], *[ELECTRICITY] * bool(figures["municipalities_without_electricity"])]
    return rows.assign(activity_quality=rows["activity_quality"].mask(rows["fuel"].isin(partial), "L"))


def gpc_table(rows: pd.DataFrame, result: Result) -> pd.DataFrame:
    """Sum the exported rows by reference and fuel, and add the keys. A reference never has both."""

    def worst(grades: pd.Series) -> str:
        return max(grades, key=_GRADES.index)

    def joined(texts: pd.Series) -> str:
        return "; ".join(sorted(set(filter(None, texts.fillna("")))))

    texts = [
        "unit",
        "ipcc",
        "sector",
        "basis",
        "allocation",
        "technology",
        "energy_source",
        "carbon_source",
        "grid_source",
        "gas_source",
    ]
    how = dict.fromkeys(texts, joined) | {
        "activity_quality": worst,
        "factor_quality": worst,
        "oxidised_fraction": "first",
    }
    grouped = rows[rows["exported"]].groupby(["reference", "fuel"])
    figures = grouped[_SUMS].sum(min_count=1).join(grouped.agg(how)).reset_index()
    keys = [(reference, *own) for reference, own in notation_keys(rows, result.settings.gpc).items()]
    table = pd.concat(
        [figures.astype(object), pd.DataFrame(keys, columns=["reference", "key", "explanation"], dtype=object)]
    )
    table = table.astype(dict.fromkeys([*_SUMS, "oxidised_fraction"], float)).fillna(
        dict.fromkeys([*texts, "fuel", "key", "explanation", "activity_quality", "factor_quality"], "")
    )
    return references().drop(columns="source").reset_index().merge(table, on="reference", validate="one_to_many")
