"""The user's own activity table: long, or with years across the columns."""

import re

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
    check_unread_columns,
    constant,
    dated_months,
    find_fuel,
    find_unit,
    finding,
    findings_for,
    fold,
    label,
    listing,
    lookup,
    month_in,
    near_matches,
    recode,
    refuse_other_unit,
    row_key,
    short_series,
    stack,
    sum_months,
    unread_sheets,
    year_in,
)

COLUMNS = PLACE_COLUMNS | {
    "year": ["year", "ano", "date", "data", "competência"],
    "month": ["month", "mês"],
    "fuel": ["fuel", "combustível", "produto", "product"],
    "category": ["category", "categoria", "classe", "class", "segmento", "segment"],
    "sector": ["sector", "setor"],
    "quantity": ["quantity", "quantidade", "qtd", "qtde", "amount", "volume", "consumo", "vendas"],
    "unit": ["unit", "unidade", "units", "unidade de medida"],
    "provider": ["provider", "concessionária", "distribuidora", "fornecedor", "mercado", "market"],
    # As `regionco2 read` prints it.
    "level": ["level"],
}
_TEXTS = ["ibge_code", "municipality", "uf", "fuel", "category", "sector", "unit", "provider"]
_UNIT_IN_HEADER = re.compile(r"(.+?)\s*[(\[](.+)[)\]]")
_BALANCE_HEADERS = {"account", "fluxo", "flow", "imports", "importacao"}
_TOWN = ["ibge_code", "municipality"]
_ALL_TOWNS = re.compile(r"(sub ?|grand )?tota(l|is)\b|(soma|sum|todos|all)$")
_RESALE = {"revenda", "suprimento", "resale"}
_RESULT_HEADER = "co2_fossil_t"


def _tables(file: SourceFile) -> list[Table]:
    # "Quantidade (m³)" names the quantity and its unit at once.
    cells = {cell for sheet in file.sheets for row in sheet.head[:20] for cell in row if len(cell) < 60}
    with_unit = [cell for cell in sorted(cells) if _unit_in_header(cell)]
    columns = COLUMNS | {"quantity": [*COLUMNS["quantity"], *with_unit]}
    found = [*file.find_tables(columns, ["fuel", "quantity"]), *file.find_tables(columns, ["fuel", "unit"])]
    found = [table for table in found if not _BALANCE_HEADERS & set(map(fold, table.headers))]
    tables = list({table.source: table for table in reversed(found)}.values())[::-1]
    # A side sheet of prices or sums has some of the headers too.
    return [table for table in tables if not _lacking(table)] or tables


def _lacking(table: Table) -> list[str]:
    has = {
        "unit": "unit" in table or _unit_in_header(table.header_of("quantity")),
        "year": "year" in table or "quantity" not in table,
        "quantity": "quantity" in table or table.year_headers,
    }
    return [name for name, present in has.items() if not present]


def _unit_in_header(header: str) -> str:
    match = _UNIT_IN_HEADER.fullmatch(header)
    return find_unit(match[2]) if match and fold(match[1]) in COLUMNS["quantity"] else ""


def recognise(file: SourceFile) -> bool:
    return bool(_tables(file))


def read(file: SourceFile) -> Reading:
    """Read every sheet that holds such a table. Rows add up."""
    tables = _tables(file)
    rows, resale = _without_resale(stack([_activity(table) for table in tables]))
    findings = [*_repeats(rows), resale, *unread_sheets(file, tables)]
    activity = rows.drop(columns=["month", "other_cells"]).assign(months=12, month_bits=0, months_lacking=0, last_row=0)
    if (is_monthly := (rows["month"] > 0).to_numpy()).any():
        monthly = rows[is_monthly].drop(columns="other_cells")
        findings.append(short_series(monthly, ["category", "sector"]))
        activity = stack([activity[~is_monthly], sum_months(monthly)[activity.columns]])
    return Reading(activity=activity, findings=[*findings, *(found for table in tables for found in table.findings)])


def _activity(table: Table) -> pd.DataFrame:
    _refuse_bad_header(table)
    header = table.header_of("quantity") if "quantity" in table else ""
    table = table.without_sum("quantity") if header else table
    check_unread_columns(table, ["municipality", "uf", "month"], skip=() if header else table.year_headers)
    rows = table.origin().assign(**{name: table.text(name) for name in _TEXTS})
    if "unit" not in table:
        rows["unit"] = constant(_unit_in_header(header), len(rows))
    refuse_other_unit(table, rows["unit"], Message("Correct the one that is wrong."), header)
    rows["trust"] = recode(table.text("level"), lambda level: "none" if level == "unplaced" else "")
    # Two like purchases with their own invoice numbers are no repeat.
    others = {str(at): table.text(at) for at in table.other_columns if header or at not in table.year_headers}
    rows = rows.assign(month=0, other_cells=row_key(pd.DataFrame(others), list(others)) if others else 0)
    if "quantity" in table:
        years = table.years("year")
        rows = rows.assign(year=years, month=_months(table, years), quantity=table.numbers("quantity"))
    else:
        cells = table.melt(list(table.year_headers), blanks=["", "-", "–"])
        years = cells["column"].map(table.year_headers).to_numpy()
        rows = rows.take(cells["position"]).assign(year=years, quantity=cells["value"].to_numpy())
    _refuse_lone_total(table, rows)
    _warn_of_unfilled_towns(table, rows)
    return rows


def _refuse_bad_header(table: Table) -> None:
    if _RESULT_HEADER in table.headers:
        raise InputError(
            Message(
                "{source} holds the results of a run, not sales. Give the files that it was made from.",
                source=table.source,
            )
        )
    for name in _lacking(table):
        near = near_matches(name, table.other_headers.values())
        reason = Message(
            'no column is headed "{english}" or "{portuguese}". Add or rename one.',
            english=name,
            portuguese=COLUMNS[name][1],
        )
        raise InputError(at_row(table.source, table.header_row, reason + near))


def _warn_of_unfilled_towns(table: Table, rows: pd.DataFrame) -> None:
    """People often write a town once, above all its rows. A row with no town is the total of a larger area."""
    named = ((rows["ibge_code"] != "") | (rows["municipality"] != "")).to_numpy()
    if named.all() or not named.any():
        return
    number, key = rows["row"].to_numpy(), row_key(rows, ["uf", "fuel", "year"])
    is_total = np.isin(key, key[named]) & (pd.Series(~named).groupby(key).transform("sum").to_numpy() == 1)
    between = ~named & (number > number[named].min()) & (number < number[named].max()) & (rows["trust"] == "")
    if len(unfilled := np.unique(number[between & ~is_total])):
        reason = Message(
            "no municipality, so each is read as a total of its state or of the region. "
            "If it belongs to the municipality above it, write that on every row."
        )
        message = at_row(table.source, listing(unfilled), reason)
        table.findings.append(finding("warning", "place_empty", message, source=table.source, row=unfilled[0]))


def _refuse_lone_total(table: Table, rows: pd.DataFrame) -> None:
    totals = table.totals
    fuel = recode(totals.text("fuel"), find_fuel)
    if (fuel == "").all():
        return
    parts = _total_key(rows, recode(rows["fuel"], find_fuel), rows["year"].to_numpy())
    texts = pd.DataFrame({name: totals.text(name) for name in _TOWN})
    keys = _total_key(texts, fuel, lookup(totals.text("year"), year_in, np.int16))
    lone = np.zeros(len(keys), dtype=bool)
    # A total is set against the rows that share whatever it states of year and town.
    for (has_year, has_town), alike in keys.groupby([keys["year"] != 0, keys["town"] != ""]):
        stated = ["fuel", *["year"] * bool(has_year), *["town"] * bool(has_town)]
        lone[alike.index] = ~pd.MultiIndex.from_frame(alike[stated]).isin(pd.MultiIndex.from_frame(parts[stated]))
    if (lone := lone & (fuel != "").to_numpy()).any():
        reason = Message(
            'this row says "total", but no other row has its fuel, place and year. Clear that word, and it counts.'
        )
        raise totals.error(int(lone.argmax()), reason)


def _total_key(rows: pd.DataFrame, fuel: pd.Series, years: np.ndarray) -> pd.DataFrame:
    code, name = (
        lookup(rows[column], lambda t: "" if _ALL_TOWNS.match(fold(t)) else fold(t), object) for column in _TOWN
    )
    return pd.DataFrame({"fuel": label(fuel).to_numpy(), "year": years, "town": np.where(code != "", code, name)})


def _without_resale(activity: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    resale = lookup(activity["category"], lambda text: fold(text) in _RESALE, bool)
    resale &= lookup(activity["fuel"], lambda text: find_fuel(text) == "electricity", bool)
    resale &= (activity["sector"] == "").to_numpy()
    rows = activity[resale][["source", "row", "year"]]
    message = Message("{source}, row {row}: resale is not final consumption; left out.").each(rows)
    return activity[~resale], findings_for(rows, "note", "not_consumption", message)


def _months(table: Table, years: np.ndarray) -> np.ndarray:
    if "month" not in table:
        return dated_months(table, years)
    text = table.text("month")
    months = lookup(text, month_in, np.int8)
    if (faulty := (months == 0) & (text != "").to_numpy()).any():
        reason = Message('"{text}" is not a month. Use 1 to 12, or its name.', text=text[faulty].iloc[0])
        raise table.error(int(faulty.argmax()), reason)
    return months


def _repeats(activity: pd.DataFrame) -> list[pd.DataFrame]:
    key = pd.Series(row_key(activity, [*_TEXTS, "year", "month"]), index=activity.index)
    repeated = activity[["quantity", "other_cells"]].assign(key=key).duplicated()
    rows = activity[repeated & (activity["quantity"] != 0)][["source", "row", "year"]]
    message = Message("{source}, row {row} repeats an earlier row. Both count.").each(rows)
    findings = [findings_for(rows, "warning", "repeated_row", message)]
    if activity["source"].nunique() > 1:
        first = label(activity["source"]).groupby(key).transform("first")
        rows = activity.assign(first=first)[~repeated & (first != label(activity["source"]))]
        message = Message(
            "{source}, row {row} has a place, fuel and year of {first}. "
            "Both count: remove one sheet if it revises the other."
        ).each(rows)
        findings.append(findings_for(rows[["source", "row", "year"]], "warning", "repeated_row", message))
    return findings
