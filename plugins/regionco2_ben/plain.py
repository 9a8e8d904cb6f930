"""A balance that users type: a row for each cell, or a row for each fuel with accounts across."""

import numpy as np
import pandas as pd

from regionco2.plugin import (
    PLACE_COLUMNS,
    InputError,
    Message,
    Reading,
    SourceFile,
    Table,
    at_row,
    find_account,
    find_balance_fuel,
    findings_for,
    fold,
    ktoe_per,
    listing,
    lookup,
)
from regionco2_ben.consolidated import with_aviation_fuels

_COLUMNS = {
    "year": ["year", "ano"],
    "fuel": ["fuel", "combustível", "fonte"],
    "account": ["account", "conta", "flow", "fluxo", "grupo"],
    "value": ["ktoe", "energy_ktoe", "value_ktoe", "ktep", "value", "valor", "quantity", "quantidade"],
    "unit": ["unit", "unidade"],
    "place": [*PLACE_COLUMNS["municipality"], "ibge_code", "código IBGE"],
}
_OUTFLOWS = ["exports", "bunkers", "non_utilised", "reinjection", "losses"]
_POWER_PLANTS = ["public_power_plants", "self_producer_power_plants"]
_KEY_ACCOUNTS = {"production", "imports", "reductant"}
_ROWS_NAMED = 5


def _account_columns(table: Table) -> dict[int, tuple[str, str]]:
    """Return the account and the unit of each column headed like "imports", "imports_ktoe" or "Importação (TJ)"."""
    columns = {}
    for at, header in table.other_headers.items():
        name, _, unit = fold(header).rpartition(" ")
        name, unit = (name, unit) if ktoe_per(unit) > 0 else (header, "")
        if find_account(name):
            columns[at] = find_account(name), unit
    return columns


def _tables(file: SourceFile) -> list[Table]:
    """A table with places is one of sales, whatever its other columns."""
    tables = [table for table in file.find_tables(_COLUMNS, ["year", "fuel"]) if "place" not in table]
    return [
        table
        for table in tables
        if ("account" in table and "value" in table and _names_accounts(table))
        or _KEY_ACCOUNTS & {account for account, _ in _account_columns(table).values()}
    ]


def _names_accounts(table: Table) -> bool:
    """ "Grupo" and "Conta" head other things too."""
    is_plain = fold(table.header_of("account")) not in ("grupo", "conta")
    return is_plain or any(map(find_account, table.peek("account").cat.categories))


def recognise(file: SourceFile) -> bool:
    return bool(_tables(file))


def read(file: SourceFile) -> Reading:
    tables = _tables(file)
    cells = with_aviation_fuels(_in_bens_signs(pd.concat(map(_cells, tables), ignore_index=True), tables[0]))
    return Reading(balance=cells, findings=[_repeats(cells)])


def _cells(table: Table) -> pd.DataFrame:
    """Return a row for each figure. Its ``unit`` is the one that it was read in, for the titles to be set against."""
    rows = table.origin().assign(year=table.years("year"), fuel=table.text("fuel").astype(object))
    rows["unit"] = lookup(table.text("unit"), lambda unit: unit or "ktoe", object)
    ktoe_per_unit = lookup(table.text("unit"), lambda unit: ktoe_per(unit or "ktoe"), float)
    if np.isnan(ktoe_per_unit).any():
        reason = Message("the unit is not one of energy. Use ktoe, toe, TJ or GWh.")
        raise table.error(int(np.isnan(ktoe_per_unit).argmax()), reason)
    if "account" in table and "value" in table:
        cells = rows.assign(
            account=table.text("account").astype(object), energy_ktoe=table.numbers("value") * ktoe_per_unit
        )
    else:
        cells = _wide(table, rows, ktoe_per_unit)
    return cells[~cells["fuel"].map(lambda fuel: "total" in fold(fuel)).astype(bool)]


def _repeats(cells: pd.DataFrame) -> pd.DataFrame:
    again = cells[cells.duplicated(["year", "account", "fuel"]) & (cells["energy_ktoe"] != 0)].drop_duplicates("row")
    message = Message(
        "{source}, row {row}: {fuel} in {year} repeats an account of an earlier row. "
        "Both count: remove one if it is a copy."
    ).each(again)
    return findings_for(again.drop(columns="fuel"), "warning", "repeated_row", message)


def _wide(table: Table, rows: pd.DataFrame, ktoe_per_unit: np.ndarray) -> pd.DataFrame:
    columns = _account_columns(table)
    for at in table.other_headers.keys() - columns.keys():
        aside = fold(table.headers[at]).startswith(("source", "note", "nota", "obs", "apparent", "consumo aparente"))
        if table.has_figures(at) and not aside:
            reason = Message('unknown account "{account}". Rename or remove it.', account=table.headers[at])
            raise InputError(at_row(table.source, table.header_row, reason))
    cells = table.melt(list(columns), blanks=["", "-"])
    ktoe_per_header_unit = cells["column"].map({at: ktoe_per(unit) for at, (_, unit) in columns.items()})
    energy = cells["value"] * ktoe_per_header_unit.fillna(pd.Series(ktoe_per_unit[cells["position"]]))
    account = cells["column"].map({at: account for at, (account, _) in columns.items()})
    rows = rows.take(cells["position"]).reset_index(drop=True)
    units = cells["column"].map({at: unit for at, (_, unit) in columns.items()})
    return rows.assign(account=account, energy_ktoe=energy, unit=units.where(units != "", rows["unit"]))


def _refuse_mixed_signs(cells: pd.DataFrame, accounts: Message, table: Table) -> None:
    """One sign is flipped for the whole account, so an outflow of the other sign would count as an import."""
    positive, negative = cells["row"][cells["energy_ktoe"] > 0], cells["row"][cells["energy_ktoe"] < 0]
    if len(positive) and len(negative):
        raise InputError(
            Message(
                "{source}: {accounts} are positive in {positive} and negative in {negative}. "
                "Give them all one sign: positive as in the IPCC worksheet, or negative as in BEN.",
                source=table.source,
                accounts=accounts,
                positive=_rows(positive),
                negative=_rows(negative),
            )
        )


def _rows(numbers: pd.Series) -> str:
    rows = sorted(set(numbers))
    return (Message("rows {rows}") if len(rows) > 1 else Message("row {rows}")).format(rows=listing(rows, _ROWS_NAMED))


def _in_bens_signs(cells: pd.DataFrame, table: Table) -> pd.DataFrame:
    """BEN's exports and stock builds are negative, and the IPCC worksheet's positive. Exports tell them apart."""
    account = cells["account"].map(find_account)
    outflow, stock = account.isin(_OUTFLOWS), account == "stock_change"
    _refuse_mixed_signs(cells[account == "exports"], Message("exports"), table)
    _refuse_mixed_signs(cells[account == "bunkers"], Message("bunkers"), table)
    abroad = cells[account.isin(["exports", "bunkers"])]
    if cells["energy_ktoe"][stock].any():
        # The stock change takes its convention from both, so they must agree.
        _refuse_mixed_signs(abroad, Message("exports and bunkers"), table)
    leaving = abroad["energy_ktoe"].sum()
    if leaving == 0 and cells["energy_ktoe"][stock].any():
        raise InputError(
            Message(
                "{source}: the sign of the stock change is ambiguous, since no exports show the table's convention. "
                "Fold it into imports: add what was drawn from stock, and take off what was stocked.",
                source=table.source,
            )
        )
    energy = cells["energy_ktoe"].mask(stock & (leaving > 0), -cells["energy_ktoe"])
    positive = cells["energy_ktoe"].groupby(account).transform("sum") > 0
    # A power plant makes nothing but electricity, so any other figure is an input, whatever its sign.
    burnt = account.isin(_POWER_PLANTS) & (cells["fuel"].map(find_balance_fuel) != "electricity")
    return cells.assign(energy_ktoe=energy.mask(outflow & positive, -energy).mask(burnt, -energy.abs()))
