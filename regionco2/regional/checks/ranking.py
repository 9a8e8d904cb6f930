"""Order findings by the CO2 that hangs on them."""

from collections.abc import Collection, Mapping

import numpy as np
import pandas as pd

from regionco2.factors.blends import blend_table
from regionco2.factors.conversion import carbon_tc_per_tj, gj_per_unit
from regionco2.factors.fuels import ELECTRICITY, blend_parts, fuels, parts_of
from regionco2.factors.sectors import NON_ENERGY
from regionco2.factors.sets import FactorSet
from regionco2.frames import distinct_rows
from regionco2.geography.region import Region
from regionco2.messages.errors import InputError
from regionco2.regional.emissions.rates import co2_t


def rough_co2_t_per_unit(factor_set: FactorSet, blends: Mapping[str, float], fuel: str, unit: str, year: int) -> float:
    """Return the fossil CO2 [t] in one unit as sold, to rank findings by; NaN if it cannot be worked out."""
    fossil = parts_of(fuel)[0]
    if fuel == ELECTRICITY:
        grid = factor_set.find(fuel, ["co2_t_mwh"], year)
        return grid.value if grid and unit == "MWh" else np.nan
    if fuels().at[fossil, "origin"] != "fossil" or fuels().at[fossil, "use"] == NON_ENERGY:
        return 0.0
    try:
        bio = blend_table([(year, fuel)], blends)["biofuel_fraction"].iloc[0] if fuel in blend_parts() else 0.0
        energy_tj = (1 - bio) * gj_per_unit(factor_set, fossil, unit, year).number / 1000
        return float(co2_t(energy_tj, carbon_tc_per_tj(factor_set, fossil, year).number))
    except InputError:
        return np.nan


def relevant(checks: pd.DataFrame, region: Region, years: Collection[int]) -> pd.DataFrame:
    """Keep the findings that concern the region and the years."""
    in_time = checks["year"].isna() | checks["year"].isin(years)
    # A break matters only to a series that crosses it.
    crossed = (checks["year"] > min(years)) & (checks["year"] <= max(years))
    in_time = in_time.where(checks["code"] != "series_break", crossed)
    in_town = checks["ibge_code"].isna() | checks["ibge_code"].isin(region.members.index)
    in_state = checks["uf"].isin(["", *region.states])
    stateless = (checks["code"] == "unplaced") & (checks["uf"] == "") & (not region.is_brazil)
    return checks[(in_time & in_town & in_state & ~stateless).to_numpy(dtype=bool, na_value=False)]


def ranked(
    checks: pd.DataFrame, factor_set: FactorSet, blends: Mapping[str, float], sales: pd.DataFrame | None = None
) -> pd.DataFrame:
    """Fill ``co2_at_stake_t``, and group by code: warnings first, then the codes and rows with the most CO2.

    With a region's ``sales``, a finding on a larger area puts no more at stake than the region has of that fuel.
    """
    checks = checks.drop_duplicates(ignore_index=True)
    known = (
        checks["quantity"].notna() & checks["year"].notna() & (checks["fuel"] != "") & (checks["unit"] != "")
    ).to_numpy()
    cases, position = distinct_rows(checks[known].astype({"year": int}), ["fuel", "unit", "year"])
    per_unit = np.array([rough_co2_t_per_unit(factor_set, blends, *case) for case in cases.to_numpy()], dtype=float)
    size = checks["quantity"][known].abs()
    if sales is not None and known.any():
        sold = sales["quantity"].groupby([sales["fuel"], sales["year"]], observed=True).sum().abs()
        most = sold.reindex(pd.MultiIndex.from_frame(cases[["fuel", "year"]])).to_numpy()[position]
        size = size.where(checks["ibge_code"][known].notna(), np.fmin(size, most))
    checks.loc[known, "co2_at_stake_t"] = np.round(size * per_unit[position], 3)
    row_t = checks["co2_at_stake_t"].fillna(0)
    code_t = row_t.groupby([checks["severity"], checks["code"]]).transform("sum")
    order = checks.assign(is_note=checks["severity"] != "warning", code_t=-code_t, row_t=-row_t)
    order = order.sort_values(["is_note", "code_t", "code", "row_t", "message"])
    return checks.loc[order.index].reset_index(drop=True)
