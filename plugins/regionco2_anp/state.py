"""ANP's monthly sales by state, in m3: all products, by segment, by diesel grade and by LPG container."""

import numpy as np
import pandas as pd

from regionco2.plugin import (
    Message,
    Reading,
    SourceFile,
    Table,
    constant,
    find_state,
    find_unit,
    fold,
    lookup,
    month_in,
    recode,
    row_key,
    stack,
    sum_months,
)
from regionco2_anp.common import PUBLISHER, drop_repeats, require_fuels, with_series_breaks

_COLUMNS = {
    "year": ["ANO"],
    "month": ["MÊS"],
    "state": ["UNIDADE DA FEDERAÇÃO"],
    "product": ["PRODUTO", "VASILHAME"],
    "segment": ["SEGMENTO"],
    "sales": ["VENDAS"],
    "unit": ["UNIDADE", "unit"],
}
_REQUIRED = ["year", "month", "state", "product", "sales"]


def recognise(file: SourceFile) -> bool:
    return file.find_table(_COLUMNS, _REQUIRED) is not None


def split_product(text: str) -> tuple[str, str, str]:
    """Return the product, the category, and the breakdown in a name such as "ÓLEO DIESEL S-10"."""
    name = fold(text).removesuffix(" m3")
    if name.startswith("oleo diesel "):
        return "ÓLEO DIESEL", name.removeprefix("oleo diesel ").upper(), "grade"
    if name.startswith("glp "):
        return "GLP", "P13" if "p13" in name.replace(" ", "") else "OUTROS", "container"
    return text.removesuffix(" (m3)"), "", ""


def read(file: SourceFile) -> Reading:
    return as_reading(stack([_months(table) for table in file.find_tables(_COLUMNS, _REQUIRED)]), [])


def as_reading(rows: pd.DataFrame, findings: list[pd.DataFrame]) -> Reading:
    """Turn monthly rows in m3 into yearly activity."""
    if rows.empty:
        return Reading(findings=findings)
    repeated = pd.Series(row_key(rows, ["year", "month", "uf", "fuel", "category", "quantity"])).duplicated()
    rows, copies = drop_repeats(rows.assign(unit=constant("m3", len(rows))), repeated.to_numpy())
    # ANP leaves out a month with no sales.
    yearly = sum_months(rows, absent_is_zero=True).assign(publisher=PUBLISHER)
    yearly, breaks = with_series_breaks(yearly, municipal=False)
    return Reading(activity=yearly, findings=[*findings, copies, *breaks])


def _months(table: Table) -> pd.DataFrame:
    table = table.without_sum("sales", ",")
    table.ignore("GRANDE REGIÃO", "the state gives it")
    if (other := lookup(table.text("unit"), lambda unit: bool(unit) and find_unit(unit) != "m3", bool)).any():
        reason = Message("ANP's state series are in m3. Convert the sales, and write m3 here.")
        raise table.error(int(other.argmax()), reason)
    product, category, breakdown = (recode(table.text("product"), lambda t: split_product(t)[at]) for at in range(3))  # noqa: B023
    if "segment" in table:
        category, breakdown = table.text("segment"), pd.Series(constant("segment", len(table)))
    rows = table.origin().assign(
        year=table.years("year"),
        month=lookup(table.text("month"), month_in, np.int8),
        uf=recode(table.text("state"), find_state),
        fuel=require_fuels(table, product),
        category=category,
        breakdown=breakdown,
        quantity=table.numbers("sales", ","),
    )
    for name, faulty, reason in (
        ("month", rows["month"] == 0, Message('"{text}" is not a month. Correct it.')),
        ("state", rows["uf"] == "", Message('"{text}" is not a state. Correct it.')),
    ):
        if faulty.any():
            position = int(faulty.to_numpy().argmax())
            raise table.error(position, reason.format(text=table.text(name).iloc[position]))
    return rows
