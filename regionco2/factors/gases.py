"""CH4 and N2O factors (IPCC 2006, Tier 1) and warming potentials."""

from collections.abc import Iterable
from functools import cache

import numpy as np
import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.factors.fuels import fuels
from regionco2.factors.sectors import sectors
from regionco2.messages.errors import InputError

DEFAULT_GWP = "ar5"
_PACKAGE = "regionco2.factors"
# Used for a fuel in a sector that the IPCC has no table for.
_LAST_RESORT = ("commercial", "stationary")


def warming_potentials(report: str) -> dict[str, float]:
    """Return the 100-year potentials of CH4 and N2O.

    The fossil-methane values are not used: the CO2 factors already count all of a fuel's carbon.
    """
    table = read_bundled(_PACKAGE, "gwp.csv")
    chosen = table[(table["report"] == report.upper()) & table["gas"].isin(["CH4", "N2O"])]
    if chosen.empty:
        raise InputError(f'Unknown --gwp "{report}". Use {", ".join(table["report"].str.lower().unique())}.')
    return dict(zip(chosen["gas"], chosen["gwp100"].tolist(), strict=True))


@cache
def _factors() -> dict[tuple[str, str, str, str], tuple[float, str]]:
    return {
        (row.fuel, row.sector, row.technology, row.gas): (
            row.default_kg_tj,
            row.source + _doubt(row.confidence, row.note),
        )
        for row in read_bundled(_PACKAGE, "non_co2.csv").itertuples()
    }


def _doubt(confidence: str, note: str) -> str:
    return f" ({note})" if confidence == "low" and note else ""


@cache
def _choices() -> dict[str, list[tuple[str, str]]]:
    return {
        row.sector: [(own, kind) for own in row.table_sectors.split("|") for kind in row.technologies.split("|")]
        for row in read_bundled(_PACKAGE, "gas_choices.csv").itertuples()
    }


def gas_factors(pure_fuels: Iterable[str]) -> pd.DataFrame:
    """Return CH4 and N2O [kg/TJ] for each fuel in each sector, with the technology chosen; NaN if there is none."""
    rows = []
    for fuel in sorted(set(pure_fuels)):
        listed = "ethanol" if fuel.endswith("_ethanol") else fuels().at[fuel, "parent"] or fuel
        for sector in sectors().index:
            options = [*_choices().get(sector, [(sector, "stationary")]), _LAST_RESORT]
            own, kind = next((pair for pair in options if (listed, *pair, "CH4") in _factors()), ("", ""))
            (ch4, ch4_source), (n2o, n2o_source) = (
                _factors().get((listed, own, kind, gas), (np.nan, "")) for gas in ("CH4", "N2O")
            )
            technology = f"{kind} (as {own}: our assumption)" if own not in (sector, "") else kind
            rows.append((fuel, sector, ch4, n2o, technology, "; ".join(dict.fromkeys([ch4_source, n2o_source]))))
    columns = ["fuel", "sector", "ch4_kg_per_tj", "n2o_kg_per_tj", "technology", "gas_source"]
    return pd.DataFrame(rows, columns=columns, dtype=object).astype(dict.fromkeys(columns[2:4], "float64"))
