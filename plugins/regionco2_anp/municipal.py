"""ANP's yearly sales by municipality: one file a product, its unit implied by the product."""

import numpy as np
import pandas as pd

from regionco2.plugin import (
    CUT_NAME_MARK,
    InputError,
    Message,
    Reading,
    SourceFile,
    Table,
    at_row,
    code_digits,
    constant,
    find_state,
    finding,
    findings_for,
    listing,
    lookup,
    read_bundled,
    recode,
    row_key,
    stack,
)
from regionco2_anp.common import PUBLISHER, drop_repeats, products, require_fuels, with_series_breaks

_COLUMNS = {
    "year": ["ANO"],
    "uf": ["UF"],
    "product": ["PRODUTO"],
    "ibge_code": ["CÓDIGO IBGE", "COD IBGE"],
    "municipality": ["MUNICÍPIO"],
    "sales": ["VENDAS"],
    "P13": ["P13"],
    "OUTROS": ["OUTROS"],
    "unit": ["UNIDADE", "unit"],
    "month": ["MÊS", "month"],
}
_CONTAINERS = ["P13", "OUTROS"]
_CUT_LENGTH = 22
_NO_FIGURE = ["NA", "N/A", "#N/A", "#N/D"]
_REVISION_TOLERANCE = 0.01


def _tables(file: SourceFile) -> list[Table]:
    return [
        table
        for table in file.find_tables(_COLUMNS, ["ibge_code", "municipality"])
        if "unit" not in table
        and (("P13" in table and "OUTROS" in table) or "sales" in table or ("product" in table and table.year_headers))
    ]


def recognise(file: SourceFile) -> bool:
    return bool(_tables(file))


def read(file: SourceFile) -> Reading:
    tables = _tables(file)
    rows = stack([_sales(table) for table in tables])
    if rows.empty:
        return Reading()
    unknown = rows[rows["quantity"].isna()].drop(columns="ibge_code")
    message = Message("{source}, row {row}: {municipality} has NA for its sales, which are left out.")
    findings = [findings_for(unknown, "warning", "no_figure", message.each(unknown))]
    rows = rows.drop(unknown.index) if len(unknown) else rows
    rows, repeats = _settle_repeats(rows)
    rows = rows.assign(trust=_trust(rows), municipality=recode(rows["municipality"], _mark_if_cut))
    rows["publisher"] = constant(PUBLISHER, len(rows))
    rows, breaks = with_series_breaks(rows, municipal=True)
    return Reading(activity=rows, findings=[*findings, *repeats, *breaks])


def _settle_repeats(rows: pd.DataFrame) -> tuple[pd.DataFrame, list[pd.DataFrame]]:
    """Settle the rows that share a year, product and place: copies, revisions, and the rest, which add up."""
    key = row_key(rows, ["year", "fuel", "category", "uf", "ibge_code", "municipality"])
    shared = pd.Series(key).duplicated(keep=False).to_numpy()
    twins = rows[shared].assign(key=key[shared]).set_axis(np.flatnonzero(shared))
    rows = rows.drop(columns="block")
    if twins.empty:
        return rows, []
    copied, revised = np.zeros((2, len(rows)), dtype=bool)
    findings = []
    if twins["block"].any():
        copied[twins.index] = twins.duplicated(["key", "source", "block", "quantity"])
        old = _replaced(twins[~copied[twins.index]])
        copied[old.index] = old["sales"] == old["new_sales"]
        revised[old.index] = ~copied[old.index]
        findings.append(_revisions(old[revised[old.index]].drop_duplicates(["key", "source", "block"])))
        twins = twins[~(copied | revised)[twins.index]]
    copied[twins.index] = twins.duplicated(["key", "quantity"])
    findings.append(_added(twins[~copied[twins.index]]))
    rows, copies = drop_repeats(rows[~revised], copied[~revised])
    return rows, [copies, *findings]


def _replaced(twins: pd.DataFrame) -> pd.DataFrame:
    """Under a repeated header starts another download. Return the earlier ones' rows, with the figure that stands."""
    twins = twins.assign(sales=twins.groupby(["key", "source", "block"], observed=True)["quantity"].transform("sum"))
    last = twins.groupby(["key", "source"], observed=True)[["block", "row", "sales"]].transform("last")
    return twins.assign(new_row=last["row"], new_sales=last["sales"])[twins["block"] < last["block"]]


def _revisions(old: pd.DataFrame) -> pd.DataFrame:
    """Return a note for each figure that a later download revises, refusing a change of over 1%."""
    if old.empty:
        return pd.DataFrame()
    both_figures = Message(
        "{source}, rows {row} and {new_row}: {fuel:fuel} in {municipality} in {year} is {sales:,.0f} and, "
        "under a repeated header, {new_sales:,.0f} {unit}. {verdict}"
    )
    change = old["new_sales"] - old["sales"]
    conflict = change.abs() > _REVISION_TOLERANCE * np.maximum(old["sales"].abs(), old["new_sales"].abs())
    if conflict.any():
        verdict = Message("They disagree by over 1%. Keep only one of the downloads.")
        raise InputError(both_figures.each(old[conflict].head(1), verdict=verdict).iloc[0])
    message = both_figures.each(old, verdict=Message("They differ by 1% at most; the later stands."))
    notes = old.drop(columns="ibge_code").assign(row=old["new_row"], quantity=change)
    return findings_for(notes, "note", "overlap_revision", message)


def _added(twins: pd.DataFrame) -> pd.DataFrame:
    """Warn of the rows that add to an earlier one of their year, product and place: once for each state."""
    again = twins.assign(first=twins.groupby("key")["row"].transform("first"))[twins.duplicated("key")]
    if again.empty:
        return pd.DataFrame()
    group = row_key(again, ["source", "year", "fuel", "uf"])
    sums = again["quantity"].groupby(group, sort=False).agg(["sum", "size"])
    again = again[~pd.Series(group).duplicated().to_numpy()].assign(quantity=sums["sum"].to_numpy())
    more = sums["size"].to_numpy() - 1
    others = Message("The same holds for {count:,} more row(s) of its state and year.")
    message = Message(
        "{source}, row {row}: {fuel:fuel} in {municipality} in {year} is also in row {first}, with other sales. "
        "Both count: remove one if it revises the other.{others}"
    ).each(again, others=lookup(pd.Series(more), lambda n: " " + others.format(count=n) if n else "", object))
    return findings_for(again.drop(columns="ibge_code"), "warning", "repeated_row", message)


def _sales(table: Table) -> pd.DataFrame:
    """Return a row for each figure, with ``quantity`` in its product's unit [l or kg], or NaN where it is NA."""
    by_container = "P13" in table and "OUTROS" in table
    if not {"product", "year"} & {name for name in _COLUMNS if name in table} and table.titles:
        reason = Message(
            "this looks like ANP's spreadsheet of one product and year, some of which hold the wrong year. "
            "Give ANP's CSV of all years (vendas-anuais-de-...-por-municipio.csv), or use --fetch."
        )
        raise InputError(at_row(table.source, table.header_row, reason))
    for name, header in (("product", "PRODUTO"), ("year", "ANO")):
        if name not in table and not (by_container if name == "product" else table.year_headers):
            reason = Message("ANP's column {header} is missing. Put it back.", header=header)
            raise InputError(at_row(table.source, table.header_row, reason))
    if "month" in table:
        reason = Message(
            "ANP's municipal files have no months, so the unit of this one is unknown. "
            "Add a column UNIDADE with each row's unit."
        )
        raise InputError(at_row(table.source, table.header_row, reason))
    table = table.without_sum("sales", "integer") if "sales" in table else table
    product = table.text("product") if "product" in table else pd.Series(constant("GLP", len(table)))
    fuel, units = require_fuels(table, product), products().set_index("fuel")["municipal_unit"].to_dict()
    rows = table.origin().assign(
        block=table.blocks,
        ibge_code=table.text("ibge_code"),
        municipality=table.text("municipality"),
        uf=recode(table.text("uf"), find_state),
        fuel=fuel,
        unit=recode(fuel, units.__getitem__),
        category=constant("", len(table)),
        breakdown=constant("container" if by_container else "", len(table)),
    )
    table.ignore("GRANDE REGIÃO", "the state gives it")
    table, rows = _without_state_totals(table, rows)
    if by_container:
        grid, years = table.number_grid(_CONTAINERS, "integer", _NO_FIGURE), table.years("year")
        _check_total(table, grid)
        named = enumerate(_CONTAINERS)
        return stack(
            [rows.assign(category=constant(name, len(rows)), year=years, quantity=grid[:, at]) for at, name in named]
        )
    if "sales" in table:
        return rows.assign(year=table.years("year"), quantity=table.numbers("sales", "integer", _NO_FIGURE))
    cells = table.melt(list(table.year_headers), "integer")
    years = cells["column"].map(table.year_headers).to_numpy()
    return rows.take(cells["position"]).assign(year=years, quantity=cells["value"].to_numpy())


def _without_state_totals(table: Table, rows: pd.DataFrame) -> tuple[Table, pd.DataFrame]:
    """A row coded with a state's two digits is a sum that someone added; by its name it would go to the capital."""
    total = lookup(rows["ibge_code"], lambda code: len(code) == 2 and bool(find_state(code)), bool)
    if not total.any():
        return table, rows
    reason = Message(
        "the code is a state's, so the row is left out as a total. If it is a municipality, give its code of 7 digits."
    )
    message = at_row(table.source, listing(table.rows[total]), reason)
    table.findings.append(finding("warning", "total_rows", message, source=table.source, row=table.rows[total][0]))
    return table.select(~total), rows[~total].reset_index(drop=True)


def _check_total(table: Table, grid: np.ndarray) -> None:
    for at in (at for at, header in table.other_headers.items() if header.upper() == "TOTAL"):
        differs = np.abs(table.numbers(at, "integer", ["", *_NO_FIGURE]) - grid.sum(axis=1)) > 1
        if differs.any():
            message = Message(
                "{source}: TOTAL is not P13 plus OUTROS in row {rows}. The parts count.",
                source=table.source,
                rows=listing(table.rows[differs]),
            )
            table.findings.append(finding("warning", "total_gap", message, source=table.source))


def _mark_if_cut(name: str) -> str:
    # A cut that falls on a space leaves one character less.
    return name + CUT_NAME_MARK if len(name) in (_CUT_LENGTH - 1, _CUT_LENGTH) else name


def _is_pseudo_code(text: str) -> bool:
    """ANP files sales with no municipality under the state's number and zeros, sometimes with the state's name."""
    return "0000" in text.replace(".", "") and code_digits(text) > 999_999 and code_digits(text) // 10 % 10_000 == 0


def _trust(rows: pd.DataFrame) -> pd.Categorical:
    """Return what decides each row's place: ``trust.csv`` lists the years whose codes or names are faulty."""
    deciders = ["neighbours", "name", "name_only", "code", "none"]
    trust = np.zeros(len(rows), dtype=np.int8)
    for fault in read_bundled("regionco2_anp", "trust.csv").itertuples():
        applies = rows["year"].between(fault.first_year, fault.last_year)
        applies &= ((rows["fuel"] == fault.fuel) | (fault.fuel == "*")) & ((rows["uf"] == fault.uf) | (fault.uf == "*"))
        trust[applies.to_numpy()] = deciders.index(fault.trust)
    unplaced = (rows["municipality"] == "*").to_numpy() | lookup(rows["ibge_code"], _is_pseudo_code, bool)
    trust[unplaced] = deciders.index("none")
    return pd.Categorical.from_codes(trust, deciders)
