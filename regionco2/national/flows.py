"""From the cells of an energy balance to the input columns of the reference approach."""

import pandas as pd

from regionco2.bundled import read_bundled
from regionco2.factors.balance_terms import accounts, balance_fuels
from regionco2.factors.fuels import fuels
from regionco2.factors.units import gj_per_toe
from regionco2.messages.findings import finding
from regionco2.messages.message import Message

_PACKAGE = "regionco2.national"
SUPPLY_COLUMNS = ["production_ktoe", "imports_ktoe", "exports_ktoe", "bunkers_ktoe", "stock_change_ktoe"]
FLOW_COLUMNS = [*SUPPLY_COLUMNS, "non_energy_ktoe", "reductant_tj"]
REPORTS = ("coppe2002", "mcti2020")
_PRODUCTION = ["production", "non_utilised", "reinjection"]
_STANDARD_TOE_GCAL = 10


def as_matrix(cells: pd.DataFrame, value: str) -> pd.DataFrame:
    """Return (year, fuel) by every account, with 0 for an absent cell."""
    matrix = cells.pivot_table(value, ["year", "fuel"], "account", "sum", observed=True)
    return matrix.reindex(columns=accounts().index.drop("subtotal")).astype(float).fillna(0.0)


def split_mixed_fuels(cells: pd.DataFrame) -> pd.DataFrame:
    """Give a fuel of its own to each part of a mixed column that one account identifies, such as wood for kilns."""
    cells, moved = cells.copy(), []
    for rule in read_bundled(_PACKAGE, "splits.csv").itertuples():
        chosen = (cells["fuel"] == rule.fuel) & (cells["account"] == rule.account)
        cells.loc[chosen, "fuel"] = rule.part
        if rule.moves_production:
            made = cells[chosen].assign(account="production", energy_ktoe=cells["energy_ktoe"][chosen].abs())
            moved += [made, made.assign(fuel=rule.fuel, energy_ktoe=-made["energy_ktoe"])]
    cells = pd.concat([cells, *(rows for rows in moved if len(rows))], ignore_index=True)
    return cells.assign(fuel=cells["fuel"].replace("firewood", "firewood_direct"))


def counted_cells(cells: pd.DataFrame) -> tuple[pd.DataFrame, list[pd.DataFrame]]:
    """Return the cells of the fuels that hold carbon, with mixed fuels split, and findings on what is left out."""
    cells = split_mixed_fuels(cells)
    group, primary = (cells["fuel"].map(balance_fuels()[name]) for name in ("fuel_group", "primary"))
    has_carbon = ~group.isin(["uncounted", "no_carbon"])
    made = has_carbon & ~primary.astype(bool) & cells["account"].isin(_PRODUCTION)
    findings = []
    for fuel in cells["fuel"][made & (cells["account"] == "production") & (cells["energy_ktoe"] != 0)].unique():
        message = Message(
            "The production of {fuel:fuel} is left out: its carbon is in the primary fuel it is made from.", fuel=fuel
        )
        findings.append(finding("warning", "secondary_production", message, fuel=fuel))
    for fuel in cells["fuel"][group == "uncounted"].unique():
        message = Message("{fuel:fuel} is in no total: {reason}.", fuel=fuel, reason=balance_fuels().at[fuel, "reason"])
        findings.append(finding("note", "uncounted", message, fuel=fuel))
    return cells.assign(energy_ktoe=cells["energy_ktoe"].mask(made, 0.0))[has_carbon], findings


def flows_of_balance(counted: pd.DataFrame) -> pd.DataFrame:
    """Return ``FLOW_COLUMNS`` by year and fuel, in the worksheet's signs: exports and a stock build are positive.

    Gas that is flared or reinjected is taken off production (MCTI 2020, equation 3).
    """
    matrix = as_matrix(counted, "energy_ktoe")
    flows = pd.DataFrame(
        {
            "production_ktoe": matrix[_PRODUCTION].sum(axis=1),
            "imports_ktoe": matrix["imports"] + matrix["gross_supply"],
            "exports_ktoe": -matrix["exports"],
            "bunkers_ktoe": -matrix["bunkers"],
            "stock_change_ktoe": -matrix["stock_change"],
            "non_energy_ktoe": matrix["non_energy"],
            "reductant_tj": matrix["reductant"] * gj_per_toe(),
        }
    )
    return (flows + 0.0).reset_index().assign(tj_per_ktoe=gj_per_toe(), lacks="")


def flows_of_report(name: str) -> pd.DataFrame:
    """Return a report's printed inputs. COPPE's toe is the old one: 10.8 Gcal of higher heating value."""
    table = read_bundled(_PACKAGE, f"{name}.csv")
    ratio = table["toe_gcal"] / _STANDARD_TOE_GCAL * table["lhv_hhv_ratio"] if "toe_gcal" in table else 1.0
    flows = table.reindex(columns=FLOW_COLUMNS).fillna(0.0)
    return flows.assign(
        year=table["year"], fuel=table["fuel"], tj_per_ktoe=gj_per_toe() * ratio, lacks=table.get("lacks", "")
    )


def family_of(fuel: pd.Series) -> pd.Series:
    """Return the broader fuel that a grade belongs to, such as steam_coal for lignite."""
    parent = fuel.map(fuels()["parent"]).fillna("")
    return parent.where(parent != "", fuel)


def metals_reductants(cells: pd.DataFrame) -> pd.Series:
    """Return, in TJ by year and fuel, the coke and coal that the metals industries use. Our assumption."""
    rules = read_bundled(_PACKAGE, "reductants.csv")
    pairs = [(row.fuel, account) for row in rules.itertuples() for account in row.accounts.split("|")]
    chosen = pd.MultiIndex.from_arrays([family_of(cells["fuel"]), cells["account"]]).isin(pairs)
    return cells[chosen].groupby(["year", "fuel"])["energy_ktoe"].sum() * gj_per_toe()


def with_reductants(flows: pd.DataFrame, reductant_tj: pd.Series) -> pd.DataFrame:
    """Put reductants (TJ by year and fuel) in place of those in ``flows``. A fuel with no row gets one."""
    given = reductant_tj[reductant_tj.index.get_level_values("year").isin(flows["year"]) & (reductant_tj != 0)]
    merged = flows.drop(columns="reductant_tj").merge(
        given.rename("reductant_tj").reset_index(), how="outer", validate="1:1"
    )
    return merged.fillna(dict.fromkeys(FLOW_COLUMNS, 0.0) | {"tj_per_ktoe": gj_per_toe(), "lacks": ""})
