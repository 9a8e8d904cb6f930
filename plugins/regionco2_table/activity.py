"""The user's own activity table: long, or with years across the columns."""

import re

import numpy as np
import pandas as pd

from regionco2.plugin import (
    PLACE_COLUMNS,
    InputError,
    Reading,
    SourceFile,
    Table,
    constant,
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
    row_key,
    stack,
    sum_months,
    year_in,
)

COLUMNS = PLACE_COLUMNS | {
    "year": ["year", "ano"],
    "month": ["month", "mês"],
    "fuel": ["fuel", "combustível", "produto", "product"],
    "category": ["category", "categoria", "classe", "class", "segmento", "segment"],
    "sector": ["sector", "setor"],
    "quantity": ["quantity", "quantidade", "qtd", "qtde", "amount", "volume", "consumo", "vendas"],
    "unit": ["unit", "unidade", "units", "unidade de medida"],
    "provider": ["provider", "concessionária", "distribuidora", "fornecedor"],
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
_BOOKKEEPING = re.compile(r"|(note|nota|obs|observac|comment|coment|source|fonte|total|unnamed)\w*( .*)?")


def _tables(file: SourceFile) -> list[Table]:
    # "Quantidade (m³)" names the quantity and its unit at once.
    cells = {cell for sheet in file.sheets for row in sheet.head[:20] for cell in row if len(cell) < 60}
    with_unit = [cell for cell in sorted(cells) if _unit_in_header(cell)]
    columns = COLUMNS | {"quantity": [*COLUMNS["quantity"], *with_unit]}
    found = [*file.find_tables(columns, ["fuel", "quantity"]), *file.find_tables(columns, ["fuel", "unit"])]
    found = [table for table in found if not _BALANCE_HEADERS & set(map(fold, table.headers))]
    return list({table.source: table for table in reversed(found)}.values())[::-1]


def _unit_in_header(header: str) -> str:
    match = _UNIT_IN_HEADER.fullmatch(header)
    return find_unit(match[2]) if match and fold(match[1]) in COLUMNS["quantity"] else ""


def recognise(file: SourceFile) -> bool:
    return bool(_tables(file))


def read(file: SourceFile) -> Reading:
    """Read every sheet that holds such a table. Rows add up."""
    tables = _tables(file)
    activity, resale = _without_resale(stack([_activity(table) for table in tables]))
    return Reading(
        activity=activity, findings=[_repeats(activity), resale, *(f for table in tables for f in table.findings)]
    )


def _activity(table: Table) -> pd.DataFrame:
    _refuse_bad_header(table)
    rows = table.origin().assign(**{name: table.text(name) for name in _TEXTS})
    if "quantity" in table and (unit := _unit_in_header(table.header_of("quantity"))) and "unit" not in table:
        rows["unit"] = constant(unit, len(rows))
    rows["trust"] = recode(table.text("level"), lambda level: "none" if level == "unplaced" else "")
    rows = rows.assign(months=12, month_bits=0, last_row=0)
    if "quantity" in table:
        rows = rows.assign(year=table.years("year"), quantity=table.numbers("quantity"))
    else:
        cells = table.melt(list(table.year_headers), blanks=["", "-", "–"])
        years = cells["column"].map(table.year_headers).to_numpy()
        rows = rows.take(cells["position"]).assign(year=years, quantity=cells["value"].to_numpy())
    _refuse_lone_total(table, rows)
    return _by_year(table, rows)[rows.columns] if "month" in table and "quantity" in table else rows


def _refuse_bad_header(table: Table) -> None:
    where = f"{table.source}, row {table.header_row}"
    if _RESULT_HEADER in table.headers:
        raise InputError(f"{table.source} holds the results of a run, not sales. Give the files that it was made from.")
    has_unit = "unit" in table or _unit_in_header(table.header_of("quantity"))
    needed = {"unit": has_unit, "year": "year" in table or "quantity" not in table}
    needed["quantity"] = "quantity" in table or bool(table.year_headers)
    for name in (name for name, present in needed.items() if not present):
        near = near_matches(name, table.other_headers.values())
        raise InputError(f'{where}: no column is headed "{name}" or "{COLUMNS[name][1]}". Add or rename one.{near}')
    unused = [text for at, text in table.other_headers.items() if at not in table.year_headers or "quantity" in table]
    if unused := [text for text in unused if not _BOOKKEEPING.fullmatch(fold(text))]:
        # A misspelt place column would turn every town's sales into the region's or the state's.
        placeless = "ibge_code" not in table and "municipality" not in table
        if placeless and (odd := [text for text in unused if re.search(r"muni|ibge|cidade|city|town", fold(text))]):
            raise InputError(f'{where}: "{odd[0]}" looks like a place column. Head it "ibge_code" or "municipality".')
        message = f"{table.source}: these columns are not read: {listing(unused)}."
        table.findings.append(finding("note", "columns_unused", message, source=table.source))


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
    for (has_year, has_town), own in keys.groupby([keys["year"] != 0, keys["town"] != ""]):
        stated = ["fuel", *["year"] * bool(has_year), *["town"] * bool(has_town)]
        lone[own.index] = ~pd.MultiIndex.from_frame(own[stated]).isin(pd.MultiIndex.from_frame(parts[stated]))
    if (lone := lone & (fuel != "").to_numpy()).any():
        reason = 'this row says "total", but no other row has its fuel, place and year. Clear that word, and it counts.'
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
    message = label(rows["source"]) + ", row " + label(rows["row"]) + ": resale is not final consumption; left out."
    return activity[~resale], findings_for(rows, "note", "not_consumption", message)


def _by_year(table: Table, rows: pd.DataFrame) -> pd.DataFrame:
    text = table.text("month")
    months = lookup(text, month_in, np.int8)
    if (faulty := (months == 0) & (text != "").to_numpy()).any():
        raise table.error(int(faulty.argmax()), f'"{text[faulty].iloc[0]}" is not a month. Use 1 to 12, or its name.')
    monthly = sum_months(rows.drop(columns=["months", "month_bits", "last_row"]).assign(month=months)[months > 0])
    by_place = rows.assign(month=months)[months > 0].groupby([*_TOWN, "uf", "fuel", "year"], observed=True)
    places = by_place.agg(source=("source", "first"), row=("row", "min"), months=("month", "nunique")).reset_index()
    in_file = places.groupby(["fuel", "year"], observed=True)["months"].transform("max")
    short = places[places["months"] < in_file]
    message = (
        label(short["source"]) + ", row " + label(short["row"]) + ": this place has only " + label(short["months"])
    )
    message += " month(s) of " + label(short["fuel"]) + " in " + label(short["year"]) + ", fewer than the others."
    table.findings.append(findings_for(short[["source", "row", "year"]], "warning", "part_year", message))
    return stack([rows[months == 0], monthly])


def _repeats(activity: pd.DataFrame) -> pd.DataFrame:
    repeated = pd.Series(row_key(activity, [*_TEXTS, "year", "quantity"])).duplicated().to_numpy()
    rows = activity[repeated & (activity["quantity"] != 0)][["source", "row", "year"]]
    message = label(rows["source"]) + ", row " + label(rows["row"]) + " repeats an earlier row. Both count."
    return findings_for(rows, "warning", "repeated_row", message)
