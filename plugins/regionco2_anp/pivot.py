"""ANP's workbook of pivot tables. Its sheets show only the nation; the states' rows are in the pivot caches."""

import re
from xml.etree import ElementTree

import pandas as pd

from regionco2.plugin import InputError, Message, Reading, SourceFile, find_state, month_in
from regionco2_anp.common import fuel_of
from regionco2_anp.state import as_reading, split_product

_DEFINITION = re.compile(r"xl/pivotCache/pivotCacheDefinition(\d+)\.xml")
_FIELDS = ("COMBUSTÍVEL", "ANO", "ESTADO", "Jan")
# The caches cut the same sales in several ways. For each year and fuel, the most telling cut is kept.
_CUTS = ["segment", "container", "grade", ""]


def _caches(file: SourceFile) -> list[str]:
    if file.kind != "workbook" or not file.content.startswith(b"PK"):
        return []
    matches = filter(None, map(_DEFINITION.fullmatch, file.archive.namelist()))
    return [m[1] for m in matches if all(f'name="{name}"'.encode() in file.archive.read(m[0]) for name in _FIELDS)]


def recognise(file: SourceFile) -> bool:
    return bool(_caches(file))


def read(file: SourceFile) -> Reading:
    rows = pd.concat([_months(file, number) for number in _caches(file)], ignore_index=True)
    rank = rows["breakdown"].map(_CUTS.index)
    return as_reading(rows[rank == rank.groupby([rows["year"], rows["fuel"]]).transform("min")], [])


def _records(file: SourceFile, number: str) -> pd.DataFrame:
    definition, records = (
        ElementTree.fromstring(file.archive.read(f"xl/pivotCache/pivotCache{part}{number}.xml"))
        for part in ("Definition", "Records")
    )
    fields = definition.findall(".//{*}cacheField")
    shared = [[item.get("v") for item in field.findall("{*}sharedItems/*")] for field in fields]
    cells = [
        [shared[at][int(cell.attrib["v"])] if cell.tag.endswith("}x") else cell.get("v") for at, cell in enumerate(row)]
        for row in records
    ]
    return pd.DataFrame(cells, columns=[field.get("name") for field in fields])


def _months(file: SourceFile, number: str) -> pd.DataFrame:
    records, source = _records(file, number), f"{file.name} [pivot cache {number}]"
    product, category, breakdown = zip(*records["COMBUSTÍVEL"].map(split_product), strict=True)
    by_segment = "SEGMENTO" in records
    rows = records.assign(
        source=source,
        row=records.index + 1,
        year=records["ANO"].astype(int),
        uf=records["ESTADO"].map(find_state),
        fuel=list(map(fuel_of, product)),
        category=records["SEGMENTO"] if by_segment else category,
        breakdown="segment" if by_segment else breakdown,
    )
    if (unknown := (rows["fuel"] == "") | (rows["uf"] == "")).any():
        message = Message("{source}, record {record}: unknown product or state. Use ANP's CSV files.")
        raise InputError(message.format(source=source, record=unknown.idxmax() + 1))
    # TOTAL is wrong in places, so the months are summed.
    kept = ["source", "row", "year", "uf", "fuel", "category", "breakdown"]
    months = rows.melt(kept, [name for name in records if month_in(name)], "month", "quantity").dropna()
    return months.assign(month=months["month"].map(month_in), quantity=months["quantity"].astype(float))
