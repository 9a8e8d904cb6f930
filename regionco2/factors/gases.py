"""CH4 and N2O factors (IPCC 2006, Tier 1) and warming potentials."""

from collections.abc import Iterable
from functools import cache
from itertools import product

import numpy as np
import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.factors.fuels import fuels
from regionco2.factors.sectors import sectors
from regionco2.messages.errors import InputError
from regionco2.messages.message import Message, joined

DEFAULT_GWP = "ar5"
_PACKAGE = "regionco2.factors"
# Used for a fuel in a sector that the IPCC has no table for.
_LAST_RESORT = ("commercial", "stationary")
_TECHNOLOGIES = {
    "stationary": Message("stationary"),
    "mobile": Message("mobile"),
    "off_road": Message("off_road"),
    "oxidation_catalyst": Message("oxidation_catalyst"),
    "cars_brazil": Message("cars_brazil"),
}


def warming_potentials(report: str) -> dict[str, float]:
    """Return the 100-year potentials [t CO2e/t] of CH4 and N2O.

    The fossil-methane values are not used: the CO2 factors already count all of a fuel's carbon.

    References
    ----------
    The IPCC's assessment reports, Working Group I; ``data/gwp.csv`` cites the table of each.
    """
    table = read_bundled(_PACKAGE, "gwp.csv")
    chosen = table[(table["report"] == report.upper()) & table["gas"].isin(["CH4", "N2O"])]
    if chosen.empty:
        raise InputError(
            Message(
                'Unknown --gwp "{report}". Use {choices}.',
                report=report,
                choices=", ".join(table["report"].str.lower().unique()),
            )
        )
    return dict(zip(chosen["gas"], chosen["gwp100"].tolist(), strict=True))


@cache
def _factors() -> dict[tuple[str, str, str, str], tuple[float, str]]:
    return {
        (row.fuel, row.sector, row.technology, row.gas): (row.default_kg_tj, row.source)
        for row in read_bundled(_PACKAGE, "non_co2.csv").itertuples()
    }


@cache
def _choices() -> dict[str, list[tuple[str, str]]]:
    return {
        row.sector: list(product(row.table_sectors.split("|"), row.technologies.split("|")))
        for row in read_bundled(_PACKAGE, "gas_choices.csv").itertuples()
    }


def gas_factors(pure_fuels: Iterable[str]) -> pd.DataFrame:
    """Return CH4 and N2O [kg/TJ] for each fuel in each sector, with the technology chosen; NaN if there is none.

    References
    ----------
    IPCC (2006), Vol. 2, Tables 2.2 to 2.5 (stationary) and 3.2.2 to 3.6.5 (mobile). The choice of technology, in
    ``data/gas_choices.csv``, is our assumption.
    """
    rows = []
    for fuel in sorted(set(pure_fuels)):
        listed = "ethanol" if fuel.endswith("_ethanol") else fuels().at[fuel, "parent"] or fuel
        for sector in sectors().index:
            options = [*_choices().get(sector, [(sector, "stationary")]), _LAST_RESORT]
            table_sector, technology = next(
                (pair for pair in options if (listed, *pair, "CH4") in _factors()), ("", "")
            )
            (ch4, ch4_source), (n2o, n2o_source) = (
                _factors().get((listed, table_sector, technology, gas), (np.nan, "")) for gas in ("CH4", "N2O")
            )
            source = joined(dict.fromkeys([ch4_source, n2o_source]), "; ")
            rows.append((fuel, sector, ch4, n2o, _technology_name(technology, table_sector, sector), source))
    columns = ["fuel", "sector", "ch4_kg_per_tj", "n2o_kg_per_tj", "technology", "gas_source"]
    return pd.DataFrame(rows, columns=columns, dtype=object).astype(dict.fromkeys(columns[2:4], "float64"))


def _technology_name(technology: str, table_sector: str, sector: str) -> str:
    name = _TECHNOLOGIES.get(technology, technology)
    if table_sector in (sector, ""):
        return name
    return Message("{technology} (as {sector:sector}: our assumption)", technology=name, sector=table_sector)
