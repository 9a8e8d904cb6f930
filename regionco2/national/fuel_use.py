"""The nation's fossil fuel by year, fuel and use, in the detail of the balance's open matrix."""

from functools import cache

import numpy as np
import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.factors.balance_terms import accounts
from regionco2.factors.sectors import NON_ENERGY
from regionco2.frames import categorical
from regionco2.messages.message import Message
from regionco2.national.flows import family_of

_PACKAGE = "regionco2.national"
COLUMNS = ["year", "fuel", "account", "use", "ktoe", "gwh", "row", "shares_year"]
_PUBLIC_POWER, _SPLIT_ACCOUNTS = "public_power_plants", ["self_producer_power_plants", "energy_sector"]
_ENERGY_USES = dict.fromkeys(["oil_gas_production", "refining", "pipelines"], "energy_sector")
# Self-producers' "other non-renewables" are furnace gases, whose carbon is the coke's. These burn real waste.
_BURN_WASTE = ["cement", "chemicals"]
_EDITIONS = {
    "matrix": Message("EPE, Balanço Energético Nacional, open matrix of {year}"),
    "consolidated": Message("EPE, Balanço Energético Nacional, consolidated balance of {year}"),
}


@cache
def _columns() -> pd.DataFrame:
    """Each fuel of the matrix, and the column of the consolidated balance that holds it."""
    return read_bundled(_PACKAGE, "balance_columns.csv").set_index("fuel")


def _column_of(fuel: pd.Series) -> pd.Series:
    return fuel.map(_columns()["column"]).fillna(fuel)


def detailed(cells: pd.DataFrame, keys: pd.DataFrame, known: pd.DataFrame) -> pd.DataFrame:
    """Return ``COLUMNS`` and ``source`` for the cells of balances.

    A cell with less detail than a matrix takes the shares of the nearest one, given or ``known``: ``shares_year``.
    """
    cells = cells.astype(dict.fromkeys(["fuel", "account", "source"], object)).rename(columns={"energy_ktoe": "ktoe"})
    sector = cells["account"].map(accounts()["sector"])
    cells = cells.assign(
        column=_column_of(cells["fuel"]), ktoe=cells["ktoe"].mask(sector == "power_generation", -cells["ktoe"])
    )
    burnt = ~sector.isin(["", NON_ENERGY]) & (cells["ktoe"] > 0) & cells["column"].isin(_columns()["column"])
    cells = cells[burnt & ((cells["column"] != "other_primary") | cells["account"].isin(_BURN_WASTE))]
    cells = cells.assign(use=cells["account"].replace(_PUBLIC_POWER, "public_power"), gwh=np.nan, shares_year=0)
    keys = keys.astype(dict.fromkeys(["measure", "fuel", "use", "source"], object))
    is_matrix = cells["year"].isin(keys["year"][keys["measure"].isin(_SPLIT_ACCOUNTS)]) & cells["fuel"].isin(
        _columns().index
    )
    matrices = _with_lower_rows(cells[is_matrix], keys)
    models = pd.concat([known[(known["shares_year"] == 0) & ~known["year"].isin(matrices["year"])], matrices])
    return pd.concat([matrices, _by_nearest(cells[~is_matrix], models)], ignore_index=True)[[*COLUMNS, "source"]]


def _with_lower_rows(cells: pd.DataFrame, keys: pd.DataFrame) -> pd.DataFrame:
    """The matrix's lower rows say whose the self-producers' and the energy sector's fuel is."""
    lower = keys[keys["measure"].isin(_SPLIT_ACCOUNTS)].rename(columns={"measure": "account"})
    key = ["year", "fuel", "account"]
    lower = lower.assign(share=lower["value"] / lower.groupby(key)["value"].transform("sum"))
    rows = cells.merge(lower[[*key, "use", "row", "share"]], "left", key, suffixes=("_total", ""))
    generated = keys[keys["measure"] == "public_gwh"].set_index(["year", "fuel"])["value"]
    gwh = generated.reindex(pd.MultiIndex.from_frame(rows[["year", "fuel"]])).to_numpy()
    return rows.assign(
        ktoe=rows["ktoe"] * rows["share"].fillna(1),
        use=rows["use"].fillna(rows["use_total"]),
        row=rows["row"].fillna(rows["row_total"]).astype(int),
        gwh=np.where(rows["account"] == _PUBLIC_POWER, gwh, np.nan),
    )


def _by_nearest(cells: pd.DataFrame, models: pd.DataFrame) -> pd.DataFrame:
    models = models.astype({"fuel": object, "account": object, "use": object})
    models = models.assign(column=_column_of(models["fuel"]))[
        ["year", "fuel", "account", "use", "ktoe", "gwh", "column"]
    ]
    # Of two matrices equally near, the later stands.
    nearest = {
        year: min(set(models["year"]), key=lambda known: (abs(known - year), -known)) for year in set(cells["year"])
    }
    cells = cells.assign(shares_year=cells["year"].map(nearest), cell=np.arange(len(cells)))
    models = models.rename(columns={"year": "shares_year"})
    rows = cells.merge(models, on=["shares_year", "account", "column"], suffixes=("_given", ""))
    rows = rows[(rows["fuel_given"] == rows["column"]) | (rows["fuel_given"] == rows["fuel"])]
    scale = rows["ktoe_given"] / rows.groupby("cell")["ktoe"].transform("sum")
    unmatched, usual = cells[~cells["cell"].isin(rows["cell"])], _columns().query("stands_for_column == 1")
    unmatched = unmatched.assign(fuel=unmatched["fuel"].replace(dict(zip(usual["column"], usual.index, strict=True))))
    return pd.concat([rows.assign(ktoe=rows["ktoe"] * scale, gwh=rows["gwh"] * scale), unmatched])


def national_fuel(cells: pd.DataFrame | None, keys: pd.DataFrame) -> pd.DataFrame:
    """Return the bundled table, with a balance's own figures in its place for each year and fuel that it has.

    Each row also has its ``sector``, its fuel's ``family``, and whether it is a reductant (``process``).
    """
    use = read_bundled(_PACKAGE, "fuel_use.csv")
    editions = {
        key: _EDITIONS[key[1]].format(year=key[0]) for key in set(zip(use["year"], use["edition"], strict=True))
    }
    use["source"] = pd.Series([editions[key] for key in zip(use["year"], use["edition"], strict=True)], dtype=object)
    if cells is not None:
        given = detailed(cells, keys, use)
        old, new = (pd.MultiIndex.from_arrays([rows["year"], _column_of(rows["fuel"])]) for rows in (use, given))
        use = pd.concat([use[~old.isin(new)], given], ignore_index=True)
    use = use[~use["fuel"].isin(["other_renewable", "black_liquor"])]
    fuel = use["fuel"].replace("other_non_renewable", "industrial_waste")
    sectors = accounts()["sector"].to_dict() | _ENERGY_USES | {"public_power": "power_generation"}
    rules = read_bundled(_PACKAGE, "reductants.csv")
    reductants = [(rule.fuel, account) for rule in rules.itertuples() for account in rule.accounts.split("|")]
    return use[COLUMNS].assign(
        fuel=fuel,
        family=family_of(fuel),
        sector=use["use"].map(sectors),
        process=pd.MultiIndex.from_arrays([family_of(fuel), use["account"]]).isin(reductants),
        source=categorical(use["source"].astype(object)),
    )
